"""The true values that a written one may stand for, after the slips that people make."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from topo_cli.engines.traverse.given import Turned
from topo_cli.engines.traverse.result import Slip
from topo_cli.survey.angles import DEGREE, RADIANS_IN, format_angle, from_dms, normalize
from topo_cli.survey.units import GON, AngleUnit, Units

# Of all the blunders in one value, the share that each particular slip is taken to have.
SHARES = {
    Slip.ONE_WAY: 0.5,
    Slip.SIDE: 0.15,
    Slip.QUADRANT: 0.1,
    Slip.HALF_TURN: 0.05,
    Slip.SWAP: 0.02,
    Slip.POINT: 0.02,
    Slip.DIGIT: 0.006,
    Slip.ROUND: 0.005,
}


class Reading(NamedTuple):
    """What should have been written, if this slip was made."""

    value: float
    slip: Slip


def distance_readings(written: tuple[float, ...], error: float, units: Units) -> Iterator[Reading]:
    """`written` is one distance, or the fore and the back one. `error` is about how wrong it is."""
    unit, mean = units.length.metres, sum(written) / len(written)
    if max(written) - min(written) > abs(error):
        yield from (Reading(each, Slip.ONE_WAY) for each in written)
    yield from (Reading(mean * 10.0**power, Slip.POINT) for power in (-3, -2, -1, 1, 2))
    digits = _digit_readings(f"{mean / unit:.2f}", mean, lambda text: float(text) * unit)
    whole = Reading(mean - round(error / unit, int(abs(error) < 0.95 * unit)) * unit, Slip.ROUND)
    yield from (reading for reading in (*digits, whole) if reading.value > 0)


def angle_readings(written: float, error: float, turned: Turned, units: Units) -> Iterator[Reading]:
    yield Reading(turned.tidy(-written), Slip.SIDE)
    yield from _circle_readings(written, error, units)


def azimuth_readings(written: float, error: float, units: Units) -> Iterator[Reading]:
    yield Reading(normalize(-written), Slip.QUADRANT)
    yield Reading(normalize(math.pi - written), Slip.QUADRANT)
    yield from _circle_readings(written, error, units)


def _circle_readings(written: float, error: float, units: Units) -> Iterator[Reading]:
    yield Reading(normalize(written + math.pi), Slip.HALF_TURN)
    size, sign = abs(written), math.copysign(1, written)
    if units.angle in RADIANS_IN:
        unit = RADIANS_IN[units.angle]
        readings = _digit_readings(f"{size / unit:07.3f}", size, lambda text: float(text) * unit)
    else:
        readings = _digit_readings(format_angle(size, AngleUnit.DMS).zfill(10), size, _sexagesimal)
    yield from (Reading(sign * value, slip) for value, slip in readings if value < math.tau)
    whole = GON if units.angle is AngleUnit.GON else DEGREE
    yield Reading(written - round(error / whole) * whole, Slip.ROUND)


def _sexagesimal(text: str) -> float:
    """From ddd°mm'ss"; infinite where the digits make no angle."""
    degrees, minutes, seconds = int(text[:3]), int(text[4:6]), int(text[7:9])
    return from_dms(degrees, minutes, seconds) if max(minutes, seconds) < 60 else math.inf


def _digit_readings(text: str, value: float, read: Callable[[str], float]) -> Iterator[Reading]:
    """Each digit changed, and each pair of neighbours swapped. `text` is `value`, cut short."""
    rest = value - read(text)
    places = [index for index, character in enumerate(text) if character.isdigit()]
    for index in places:
        for digit in "0123456789".replace(text[index], ""):
            yield Reading(read(text[:index] + digit + text[index + 1 :]) + rest, Slip.DIGIT)
    for left, right in pairwise(places):
        if text[left] != text[right]:
            swapped = text[:left] + text[right] + text[left + 1 : right] + text[left] + text[right + 1 :]
            yield Reading(read(swapped) + rest, Slip.SWAP)
