"""Coordinates that were stored only because the instrument asked for some."""

from collections.abc import Iterator

from topo_cli.fieldbook.instruments.setups import Coordinates, Setup, reach
from topo_cli.fieldbook.instruments.stored import Origin, StoredPoints
from topo_cli.survey.messages import Message, _
from topo_cli.survey.notices import Notice


def without_dummies(
    points: StoredPoints, setups: list[Setup], warnings: list[Notice]
) -> tuple[dict[str, Coordinates], set[str]]:
    """The given points that can be believed, and the names of the others, each with a warning."""
    given, dummies = dict(points.given), set(points.free)
    stations: dict[complex, str] = {}
    for setup in setups:
        for name, message in _dummies_at(setup, given, points, stations):
            if point := given.pop(name, None) or (name not in dummies and points.computed.get(name)):
                warnings.append(Notice(message, point.place))
            dummies.add(name)
    return given, dummies


def _dummies_at(
    setup: Setup, given: dict[str, Coordinates], points: StoredPoints, stations: dict[complex, str]
) -> Iterator[tuple[str, Message]]:
    station = setup.station
    if station in points.free:
        message = _(
            "the set-up record of {station} has blank coordinates, so it is free and these are not held",
            station=station,
        )
        yield station, message
        return
    at = points.recorded(station).position
    if at is None:
        return
    keyed = points.origins.get(station, Origin.SET_UP) is not Origin.SET_UP
    if (first := stations.setdefault(at, station)) != station and not keyed:
        message = _(
            "{station} has the same coordinates as the station {first}, so they are not held",
            station=station,
            first=first,
        )
        yield station, message
    elif station in given:
        for name in _out_of_place(setup, at, given, keyed=keyed):
            message = _(
                "the coordinates of {point} do not fit the sights at all, so they are not held", point=name
            )
            yield name, message


def _out_of_place(setup: Setup, at: complex, given: dict[str, Coordinates], *, keyed: bool) -> list[str]:
    """Only plain cases: an error in true control is left for the job's checks to show."""
    ends, fits = {}, {}
    for sight in setup.pointings():
        if sight.target in given and (end := given[sight.target].position) is not None:
            ends[sight.target] = end
            if level := reach(sight):
                fits[sight.target] = abs(abs(end - at) - level) < 1 + level / 10
    misfits = [name for name, fit in fits.items() if not fit]
    dummies = [name for name, end in ends.items() if end == at or (end == 0 and name in misfits)]
    misfits = [name for name in misfits if name not in dummies]
    if misfits and not any(fits.values()) and (at == 0 or (len(misfits) > 1 and not keyed)):
        return [setup.station, *dummies]
    return dummies
