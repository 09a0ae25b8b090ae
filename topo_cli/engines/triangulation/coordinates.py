"""From adjusted angles to sides, coordinates, and the points intersected from them."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, combinations, pairwise
from statistics import fmean
from typing import NamedTuple

from topo_cli.engines.reductions import Reduced
from topo_cli.engines.triangulation.datum import Datum, neighbours
from topo_cli.engines.triangulation.figure import Angles, Figure
from topo_cli.engines.triangulation.shape import Line, Walk
from topo_cli.survey.angles import DEGREE, mean_direction
from topo_cli.survey.messages import Message, _
from topo_cli.survey.notices import Notice
from topo_cli.survey.plane import azimuth, cross, dot, polar
from topo_cli.survey.points import Control
from topo_cli.survey.quantities import ANGLE, LENGTH

WEAKEST, WIDEST = 30 * DEGREE, 150 * DEGREE  # Casanova §5.2.1
_PARALLEL = DEGREE / 10


class Closing(NamedTuple):
    """A held point as the triangles reach it, less its known position."""

    point: str
    misclosure: complex
    length: float  # of the route to it

    @property
    def label(self) -> Message:
        return _("Coordinates of {point}", point=self.point)


class Placed(NamedTuple):
    """`sine_law` has each side from the first base; `scale` is then applied to them all."""

    sine_law: Mapping[Line, float]
    scale: float
    positions: Mapping[str, complex]
    closings: Sequence[Closing]


def place(figure: Figure, datum: Datum, walk: Walk, angles: Angles, *, mean_scale: bool = False) -> Placed:
    """At the scale of the first base that joins held points, or else of the first base.

    The `mean_scale` of two bases is Casanova's half of the relative error.
    """
    shape = walk.positions(angles)
    scales = [base.value / abs(shape[base.line[1]] - shape[base.line[0]]) for base in datum.bases]
    fixed = [each for each, base in zip(scales, datum.bases, strict=True) if base.fixed]
    scale = fmean(scales) if mean_scale else (fixed or scales)[0]
    (start, end), direction = datum.azimuths[0].line, datum.azimuths[0].value
    turn = polar(direction - azimuth(shape[start], shape[end]), scale)
    origin, at = datum.origin
    positions = {name: at + (shape[name] - shape[origin]) * turn for name in figure.vertices}
    sine_law = {line: abs(vector) * scales[0] for line, vector in walk.vectors(angles).items()}
    return Placed(sine_law, scale / scales[0], *_compass_rule(positions, datum))


def _compass_rule(positions: Mapping[str, complex], datum: Datum) -> tuple[dict[str, complex], list[Closing]]:
    """The vertices, in the order computed, are a traverse between the held ones (Tema 9, §3.1 C)."""
    lengths = accumulate((abs(end - start) for start, end in pairwise(positions.values())), initial=0.0)
    chainages = dict(zip(positions, lengths, strict=True))
    held = [name for name in positions if name in datum.held] or [datum.origin[0]]
    marks = [chainages[name] for name in held]
    errors = [positions[name] - datum.held.get(name, positions[name]) for name in held]
    corrected = {}
    for name, chainage in chainages.items():
        after = bisect_left(marks, chainage)
        if 0 < after < len(marks):
            part = (chainage - marks[after - 1]) / (marks[after] - marks[after - 1])
            error = errors[after - 1] + part * (errors[after] - errors[after - 1])
        else:
            error = errors[min(after, len(marks) - 1)]
        corrected[name] = datum.held.get(name, positions[name] - error)
    origin = datum.origin[0]
    closings = [
        Closing(name, error, abs(chainages[name] - chainages[origin]))
        for name, error in zip(held, errors, strict=True)
        if any(name == end for _start, end in datum.ties) or abs(error) > 1e-4
    ]
    return corrected, closings


class Ray(NamedTuple):
    station: str
    azimuth: float


class Intersection(NamedTuple):
    """`angle` is that of the strongest pair of rays, and `miss` the farthest that any ray passes."""

    point: str
    position: complex
    rays: Sequence[Ray]
    angle: float
    miss: float | None


def intersect(
    reduced: Reduced, positions: Mapping[str, complex], control: Control
) -> tuple[list[Intersection], list[Notice]]:
    """Every new point outside the figure that two or more of its vertices sighted."""
    vertices = set(positions)
    rays: dict[str, list[Ray]] = defaultdict(list)
    for station, target in reduced.sights:
        if station in vertices and target not in vertices:
            directions = [
                azimuth(positions[station], positions[name]) + (reduced.angle(station, name, target) or 0.0)
                for name in neighbours(reduced, station, target, vertices)
            ]
            if directions:
                rays[target].append(Ray(station, mean_direction(directions)))
    found, warnings = [], []
    for point, own in rays.items():
        if len(own) < 2 or control.held_position(point) is not None:
            continue
        where = reduced.sights[own[-1].station, point].place
        crossing = _crossing(point, own, positions)
        if crossing is None:
            message = _(
                "the sights to {point} do not meet, so it is not intersected; check them", point=point
            )
            warnings.append(Notice(message, where))
            continue
        found.append(crossing)
        if not WEAKEST <= crossing.angle <= WIDEST:
            message = _(
                "the sights to {point} meet at {angle}, a weak intersection",
                point=point,
                angle=ANGLE(crossing.angle),
            )
            warnings.append(Notice(message, where))
        if crossing.miss and crossing.miss > 0.05 + abs(crossing.position - positions[own[0].station]) / 5000:
            message = _(
                "a sight to {point} misses it by {miss}; check the sights",
                point=point,
                miss=LENGTH(crossing.miss),
            )
            warnings.append(Notice(message, where))
    return found, warnings


def _crossing(point: str, rays: Sequence[Ray], positions: Mapping[str, complex]) -> Intersection | None:
    """The crossings of each pair of rays, weighted as least squares would weight them."""
    lines = [(positions[ray.station], polar(ray.azimuth, 1.0)) for ray in rays]
    origin, moment, weights, angles = lines[0][0], 0j, 0.0, []
    for (start, along), (other_start, other_along) in combinations(lines, 2):
        sine = cross(along, other_along)
        if abs(sine) < _PARALLEL:
            continue
        reach, other_reach = (cross(other_start - start, each) / sine for each in (other_along, along))
        if min(reach, other_reach) <= 0:
            return None
        weight = (sine / (reach * other_reach)) ** 2
        moment += weight * (start - origin + reach * along)
        weights += weight
        angles.append(math.atan2(abs(sine), dot(along, other_along)))
    if not angles:
        return None
    position = origin + moment / weights
    miss = max(abs(cross(along, position - start)) for start, along in lines) if len(rays) > 2 else None
    return Intersection(point, position, rays, max(angles, key=math.sin), miss)
