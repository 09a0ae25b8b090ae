"""A traverse along a route through raw sights, with the side shots from its stations."""

from collections.abc import Sequence
from itertools import pairwise

from topo_cli.engines.reductions import Reduced, radiate
from topo_cli.engines.reductions.polar import unlocated_warning
from topo_cli.engines.traverse.adjustment import adjust_traverse
from topo_cli.engines.traverse.candidates import find_route
from topo_cli.engines.traverse.given import Rules, Traverse
from topo_cli.engines.traverse.result import CheckShot, Shape, SideShot, TraverseResult
from topo_cli.engines.traverse.route_rows import traverse_along
from topo_cli.survey.messages import _, some
from topo_cli.survey.notices import Notice, Place, SurveyError
from topo_cli.survey.points import Control


def adjust_route(
    reduced: Reduced,
    control: Control,
    route: Sequence[str] | None = None,
    rules: Rules | None = None,
    place: Place | None = None,
) -> TraverseResult:
    """Adjust the traverse along `route`, then compute the side shots from its adjusted stations.

    With no route, the only traverse in the set-ups is taken, and several are a SurveyError that lists
    them. Where there is none, the result holds the side shots alone. `place` is that of the route.
    """
    rules = rules or Rules()
    route = route or find_route(reduced, control)
    if route:
        traverse = traverse_along(route, reduced, control, place)
        result = adjust_traverse(traverse, rules, _heights_from_marks(traverse, reduced))
    else:
        result = TraverseResult(Shape.OPEN, rules, control, [], [], _no_traverse(reduced))
    result = _with_side_shots(result, reduced)
    if not result.side_shots and not result.legs:
        message = _(
            "these sights hold no traverse and no side shot: none has a direction and a distance "
            "from a station that can be placed; topo adjust may be able to use them"
        )
        raise SurveyError(message)
    return result._replace(
        checks=[*result.checks, *(check for check in reduced.checks if check.ok is not None)],
        warnings=[*reduced.warnings, *result.warnings],
        reductions=reduced.reductions,
    )


def _no_traverse(reduced: Reduced) -> list[Notice]:
    if len(reduced.stations) < 2:
        return []
    message = _(
        "the set-ups at {stations} make no traverse, so all points are side shots and nothing is adjusted",
        stations=some(list(reduced.stations)),
    )
    return [Notice(message)]


def _heights_from_marks(traverse: Traverse, reduced: Reduced) -> dict[str, float]:
    """The heights that stations with none take from a benchmark that they measured to.

    The two ends take theirs. Another station does so only where the traverse would have no height.
    """
    benchmarks = traverse.control.held_heights()
    legs = [(row.name, after.name) for row, after in pairwise(traverse.stations) if row.distance]
    stations, along = [legs[0][0], *(end for _start, end in legs)], set(map(frozenset, legs))
    tied: dict[str, float] = {}
    for (station, target), sight in reduced.sights.items():
        measured = sight.horizontal_distance and frozenset((station, target)) not in along
        if measured and target in benchmarks and sight.height_difference is not None:
            tied.setdefault(station, benchmarks[target] - sight.height_difference)
    chosen = [name for name in (stations[0], stations[-1]) if name in tied]
    if not chosen and benchmarks.keys().isdisjoint(stations):
        chosen = [name for name in stations if name in tied][:1]
    return {name: tied[name] for name in chosen}


def _with_side_shots(result: TraverseResult, reduced: Reduced) -> TraverseResult:
    stations = {point.id: point for point in result.points}
    positions = result.closure.carried.values if result.closure else {}
    heights = {name: point.height for name, point in stations.items() if point.height is not None}
    radiation = radiate(reduced, result.control, positions, heights, assume_datum=not stations)
    located = {point.id: point for point in radiation.points}
    side_shots = [
        SideShot(station, located[target], azimuth, distance, _code(reduced, station, target))
        for station, target, azimuth, distance in radiation.shots
    ]
    # The closures have judged the sights along the traverse already.
    rows = result.closure.course.rows if result.closure else ()
    lines = {frozenset((row.name, after.name)) for row, after in pairwise(rows)}
    places = {sight.place for line, sight in reduced.sights.items() if frozenset(line) in lines} - {None}
    check_shots = [
        CheckShot(*each)
        for each in radiation.discrepancies
        if frozenset(each[:2]) not in lines and reduced.distance(each.station, each.target)
    ]
    warnings = [warning for warning in radiation.warnings if warning.place not in places]
    marks = {row.name for row in rows} | {name for line in result.control.azimuths for name in line[:2]}
    if unlocated := [name for name in radiation.unlocated if name not in marks]:
        warnings.append(unlocated_warning(unlocated))
    return result._replace(
        points=list(
            (stations | {name: each for name, each in located.items() if name not in stations}).values()
        ),
        side_shots=side_shots,
        check_shots=check_shots,
        warnings=[*result.warnings, *warnings],
    )


def _code(reduced: Reduced, station: str, target: str) -> str | None:
    sight = reduced.sights.get((station, target))
    return sight.code if sight else None
