"""The circular curves of the centre line."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from topo_cli.engines.earthwork.profile import NOISE
from topo_cli.survey.messages import _
from topo_cli.survey.notices import Notice, Place
from topo_cli.survey.quantities import CHAINAGE


class Curve(NamedTuple):
    """From one station to another. The radius is positive where the road turns right."""

    start: float
    end: float
    radius: float
    place: Place | None = None


def curve_faults(curves: Sequence[Curve]) -> list[Notice]:
    """What is wrong with curves that are sorted by their start."""
    faults = []
    for start, end, radius, place in curves:
        if end <= start:
            message = _(
                "the curve from {start} ends at {end}; it must end at a later station",
                start=CHAINAGE(start),
                end=CHAINAGE(end),
            )
            faults.append(Notice(message, place))
        if not radius:
            message = _("the curve from {start} has no radius; leave a straight out", start=CHAINAGE(start))
            faults.append(Notice(message, place))
    for first, second in pairwise(curves):
        if second.start < first.end - NOISE:
            message = _(
                "the curve from {start} begins before the one that ends at {end}; curves cannot overlap",
                start=CHAINAGE(second.start),
                end=CHAINAGE(first.end),
            )
            faults.append(Notice(message, second.place))
    return faults


def curves_within(curves: Sequence[Curve], start: float, end: float) -> Sequence[Curve]:
    first = bisect_right(curves, start + NOISE, key=lambda curve: curve.end)
    return curves[first : bisect_left(curves, end - NOISE, key=lambda curve: curve.start)]


def mean_curvature(curves: Sequence[Curve], start: float, end: float) -> float:
    """1/R over an interval; each curve counts for the part of the interval that lies on it."""
    turn = sum((min(curve.end, end) - max(curve.start, start)) / curve.radius for curve in curves)
    return turn / (end - start)
