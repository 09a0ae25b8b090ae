"""The table of stations that a route picks out of reduced sights."""

import math
from collections.abc import Sequence
from itertools import pairwise

from topo_cli.engines.reductions import Reduced
from topo_cli.engines.traverse.datum import Datum
from topo_cli.engines.traverse.given import CheckDistance, Station, Traverse
from topo_cli.survey.angles import mean_direction, normalize
from topo_cli.survey.messages import _, some
from topo_cli.survey.notices import Notice, Place, SurveyError, refuse
from topo_cli.survey.points import Control, KnownAzimuth


def traverse_along(route: Sequence[str], reduced: Reduced, control: Control, place: Place | None) -> Traverse:
    """Each end on a control point is oriented by all its sights to known marks."""
    _check_names(route, reduced, place)
    control = _with_observed_azimuths(route, reduced, control)
    sights = _RouteSights(reduced, control, place)
    backsight, stations, foresight = sights.ends(list(route))
    if stations[0] == stations[-1] and not backsight and foresight in (None, stations[1]):
        stations, foresight = sights.from_oriented_station(stations), None
    if stations[-1] in stations[:-1] and not foresight:
        closing = stations[stations.index(stations[-1]) + 1]
        foresight = closing if reduced.angle(stations[-1], stations[-2], closing) is not None else None
    backsight = backsight or sights.best_mark(stations[0], stations[1])
    foresight = foresight or sights.best_mark(stations[-1], stations[-2])
    checks = {
        frozenset((station, mark)): CheckDistance(station, mark, distance)
        for station, mark in ((stations[-1], foresight), (stations[0], backsight))
        if mark and mark not in stations[1:-1] and (distance := reduced.distance(station, mark))
    }
    rows = sights.rows(backsight, stations, foresight)
    return Traverse(rows, control, check_distances=tuple(reversed(checks.values())))


def _with_observed_azimuths(route: Sequence[str], reduced: Reduced, control: Control) -> Control:
    """Where angles carry the directions, an azimuth observed along the route or at an end is held."""
    if not any(name in reduced.stations for name in route):
        return control
    datum, lines = Datum(control), {frozenset(line) for line in pairwise(route)}
    observed = {
        frozenset(line): KnownAzimuth(*line, sight.azimuth, sight.place)
        for line, sight in reduced.sights.items()
        if sight.azimuth is not None
        and datum.azimuth(*line) is None
        and (frozenset(line) in lines or (line[0] in (route[0], route[-1]) and sight.direction is not None))
    }
    return control._replace(azimuths=(*control.azimuths, *observed.values()))


def _check_names(route: Sequence[str], reduced: Reduced, place: Place | None) -> None:
    if len(set(route)) < 2:
        raise SurveyError(_("a route needs at least two stations"), place)
    sighted = dict.fromkeys(name for line in reduced.sights for name in line)
    if strangers := [name for name in route if name not in sighted]:
        message = _(
            "the route has {strangers}, which no observation names; the stations are {stations}",
            strangers=some(strangers),
            stations=some(list(dict.fromkeys(station for station, _target in reduced.sights))),
        )
        raise SurveyError(message, place)
    refuse([Notice(_("{station} follows itself", station=a), place) for a, b in pairwise(route) if a == b])


class _RouteSights:
    def __init__(self, reduced: Reduced, control: Control, place: Place | None) -> None:
        self.reduced = reduced
        self.datum = Datum(control)
        self.place = place

    def ends(self, route: list[str]) -> tuple[str | None, list[str], str | None]:
        """The backsight, the stations and the foresight."""
        backsight = route.pop(0) if len(route) > 2 and self._only_sighted(route[0], route[1]) else None
        closed_already = route[-2] in route[:-2]
        only_sighted = len(route) > 2 and self._only_sighted(route[-1], route[-2])
        foresight = route.pop() if closed_already or only_sighted else None
        return backsight, route, foresight

    def _only_sighted(self, mark: str, station: str) -> bool:
        """Both are control points, or there is no distance between them."""
        return self.datum.chord(station, mark) is not None or not self.reduced.distance(station, mark)

    def from_oriented_station(self, loop: list[str]) -> list[str]:
        """The same loop, begun where a sight to a mark outside it gives the orientation."""
        inside = set(loop)
        for index, (station, after) in enumerate(pairwise(loop)):
            if self._marks(station, after).keys() - inside:
                return loop[index:-1] + loop[: index + 1]
        return loop

    def best_mark(self, station: str, neighbour: str) -> str | None:
        """The farthest known mark that an end of the traverse sights."""
        marks = self._marks(station, neighbour)
        marks.pop(neighbour, None)
        return max(marks, key=lambda mark: abs(self.datum.chord(station, mark) or math.inf), default=None)

    def _marks(self, station: str, zero: str) -> dict[str, float]:
        """The targets in known directions, each with the angle to it from `zero`."""
        targets = (
            target for bundle in self.reduced.stations.get(station, ()) for target in bundle.directions
        )
        return {
            target: angle
            for target in targets
            if self.datum.azimuth(station, target) is not None
            and (angle := self.reduced.angle(station, zero, target)) is not None
        }

    def rows(self, backsight: str | None, stations: list[str], foresight: str | None) -> list[Station]:
        names = [name for name in (backsight, *stations, foresight) if name]
        first = int(backsight is not None)
        rows, faults = [], list[Notice]()
        for index, name in enumerate(names[:-1]):
            row = self._direction(names[index - 1] if index else None, name, names[index + 1], faults)
            is_leg = first <= index < first + len(stations) - 1
            rows.append(self._with_leg(row, names[index + 1], faults) if is_leg else row)
        refuse(faults)
        rows.append(Station(names[-1], place=self.place))
        if backsight:
            rows[1] = self._with_others(rows[1], backsight, stations[1])
        if foresight and foresight not in stations[1:-1]:
            rows[-2] = self._with_others(rows[-2], foresight, stations[-2])
        if any(row.angle is not None for row in rows):
            rows[0] = rows[0]._replace(azimuth=None)
        return rows

    def _direction(self, before: str | None, name: str, after: str, faults: list[Notice]) -> Station:
        """A row with its angle or, where there is none, with the azimuth observed to the next."""
        sight = self.reduced.sights.get((name, after))
        angle = self.reduced.angle(name, before, after) if before else None
        azimuth = self._azimuth(name, after) if angle is None else None
        row = Station(name, angle, azimuth=azimuth, place=sight.place if sight else self.place)
        if before and angle is None and azimuth is None:
            message = _(
                "no set-up at {station} gives the angle from {backsight} to {target}; check the route "
                "and, if a point has two names, join them with --same",
                station=name,
                backsight=before,
                target=after,
            )
            faults.append(Notice(message, row.place))
        return row

    def _azimuth(self, start: str, end: str) -> float | None:
        ways = (
            (self.reduced.sights.get((start, end)), 0.0),
            (self.reduced.sights.get((end, start)), math.pi),
        )
        observed = [sight.azimuth + turn for sight, turn in ways if sight and sight.azimuth is not None]
        return mean_direction(observed) if observed else None

    def _with_leg(self, row: Station, after: str, faults: list[Notice]) -> Station:
        distance = self.reduced.distance(row.name, after)
        if not distance:
            message = _("no sight gives the distance from {start} to {end}", start=row.name, end=after)
            faults.append(Notice(message, row.place))
        ways = (self.reduced.sights.get((row.name, after)), self.reduced.sights.get((after, row.name)))
        written = tuple(sight.horizontal_distance for sight in ways if sight and sight.horizontal_distance)
        return row._replace(
            distance=distance, written=written, rise=self.reduced.height_difference(row.name, after)
        )

    def _with_others(self, row: Station, mark: str, neighbour: str) -> Station:
        marks = self._marks(row.name, mark)
        others = [
            (target, normalize(angle)) for target, angle in marks.items() if target not in (mark, neighbour)
        ]
        return row._replace(others=tuple(others))
