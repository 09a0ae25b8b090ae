"""Volumes between sections, and the mass ordinate (Casanova, section 1.1.7.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import accumulate, pairwise
from typing import NamedTuple

from topo_cli.engines.earthwork.curves import Curve
from topo_cli.engines.earthwork.shape import CutFill, Shape, total
from topo_cli.engines.earthwork.staking import Slopes
from topo_cli.survey.checks import Check
from topo_cli.survey.messages import Text, _
from topo_cli.survey.notices import Notice, Place
from topo_cli.survey.points import Point
from topo_cli.survey.quantities import CHAINAGE

# Stations this close are one station, and a mass ordinate this small is in balance.
SAME_STATION = 1e-6
_BALANCED = 1e-6


class Method(StrEnum):
    END_AREA = "end-area"
    PRISMOIDAL = "prismoidal"


class Transition(StrEnum):
    GRADE_POINT = "grade-point"
    TAPER = "taper"


class Rules(NamedTuple):
    """`fill_factor` is the cut that one unit of fill takes. `place` is where the method was chosen."""

    method: Method = Method.END_AREA
    transition: Transition = Transition.GRADE_POINT
    fill_factor: float = 1.0
    place: Place | None = None


class Section(NamedTuple):
    """A section that was given by its areas has no shape."""

    station: float
    areas: CutFill
    shape: Shape | None = None


class Strip(NamedTuple):
    """A band of an interval, with its areas at each end.

    `grade_point` is the distance from the first end at which cut and fill change places, if they do.
    """

    label: Text | None
    first: CutFill
    second: CutFill
    volumes: CutFill
    grade_point: float | None = None


class Interval(NamedTuple):
    """A prismoid has `middle` areas and no strips. The volumes include the `curve_correction`."""

    start: float
    end: float
    volumes: CutFill
    strips: Sequence[Strip] = ()
    middle: CutFill | None = None
    curve_correction: CutFill | None = None


@dataclass(frozen=True)
class EarthworkResult:
    """`masses` has the mass ordinate at each section. The last is waste if positive, else borrow."""

    rules: Rules
    sections: Sequence[Section]
    intervals: Sequence[Interval]
    volumes: CutFill
    masses: Sequence[float]
    balance_stations: Sequence[float]
    width: float | None = None
    slopes: Slopes | None = None
    curves: Sequence[Curve] = ()
    warnings: Sequence[Notice] = ()
    checks: Sequence[Check] = ()
    points: Sequence[Point] = ()

    @property
    def surplus(self) -> float:
        return self.masses[-1]


def changes_kind(first: CutFill, second: CutFill) -> bool:
    """Whether one end is all cut and the other all fill."""
    return bool(first.cut and second.fill and not (first.fill or second.cut)) or bool(
        first.fill and second.cut and not (first.cut or second.fill)
    )


def strip_between(
    label: Text | None, first: CutFill, second: CutFill, distance: float, transition: Transition
) -> Strip:
    """End areas (eq. 1.19), or from cut to fill a wedge on each side of the grade point (1.24, 1.25)."""
    cut, fill = first.cut + second.cut, first.fill + second.fill
    if transition is Transition.TAPER or not changes_kind(first, second):
        return Strip(label, first, second, CutFill(cut * distance / 2, fill * distance / 2))
    share = distance / (cut + fill)
    return Strip(label, first, second, CutFill(cut**2 * share / 2, fill**2 * share / 2), sum(first) * share)


def prismoid(first: float, middle: float, second: float, distance: float) -> float:
    """Casanova, eq. 1.26."""
    return distance * (first + 4 * middle + second) / 6


def sum_up(sections: Sequence[Section], intervals: Sequence[Interval], rules: Rules) -> EarthworkResult:
    nets = (each.volumes.cut - rules.fill_factor * each.volumes.fill for each in intervals)
    masses = tuple(accumulate(nets, initial=0.0))
    balances = balance_stations([section.station for section in sections], masses)
    volumes = total([interval.volumes for interval in intervals])
    return EarthworkResult(rules, tuple(sections), tuple(intervals), volumes, masses, balances)


def balance_stations(stations: Sequence[float], masses: Sequence[float]) -> tuple[float, ...]:
    """Where the mass ordinate comes back to zero, on a straight line between sections."""
    found = []
    for (start, before), (end, after) in pairwise(zip(stations, masses, strict=True)):
        if abs(before) <= _BALANCED:
            continue
        if abs(after) <= _BALANCED:
            found.append(end)
        elif before * after < 0:
            found.append(start + (end - start) * before / (before - after))
    return tuple(found)


def order_faults(stations: Sequence[tuple[float, Place | None]]) -> list[Notice]:
    """Each station that is repeated, or out of order."""
    faults = []
    seen = {station for station, _place in stations[:1]}
    for (before, _place), (station, place) in pairwise(stations):
        if station in seen or abs(station - before) <= SAME_STATION:
            message = _("station {station} is repeated; give each station once", station=CHAINAGE(station))
            faults.append(Notice(message, place))
        elif station < before:
            message = _(
                "station {station} is out of order: it comes after {before}, and stations must increase",
                station=CHAINAGE(station),
                before=CHAINAGE(before),
            )
            faults.append(Notice(message, place))
        seen.add(station)
    return faults


def section_faults(stations: Sequence[tuple[float, Place | None]]) -> list[Notice]:
    """Why sections at these stations bound no volume."""
    if len(stations) < 2:
        message = _("a volume needs sections at two stations or more; found {count}", count=len(stations))
        return [Notice(message, stations[0][1] if stations else None)]
    return order_faults(stations)
