"""A total station's set-up, and the sights taken from it."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from topo_cli.survey.angles import normalize
from topo_cli.survey.notices import Place
from topo_cli.survey.observations import Sight
from topo_cli.survey.plane import polar


class Coordinates(NamedTuple):
    north: float | None = None
    east: float | None = None
    height: float | None = None
    place: Place | None = None

    @property
    def position(self) -> complex | None:
        return None if self.north is None or self.east is None else complex(self.north, self.east)


@dataclass(eq=False)
class Setup:
    """One setting of the circle at a station.

    `circle` is the reading to the backsight, and `zero` the azimuth of the circle's zero where the
    file states one. `computed` pairs sights with the coordinates that the instrument made of them.
    """

    station: str
    place: Place
    named: bool = True
    backsight: str | None = None
    circle: float | None = None
    zero: float | None = None
    sights: list[Sight] = field(default_factory=list)
    computed: list[tuple[Sight, Coordinates]] = field(default_factory=list)

    def unsighted_backsight(self) -> Sight | None:
        """The circle's setting on a backsight that was not recorded as a sight."""
        if self.circle is None or self.backsight in (None, self.station) or not self.backsight:
            return None
        if any(sight.target == self.backsight and sight.direction is not None for sight in self.sights):
            return None
        return Sight(self.station, self.backsight, normalize(self.circle), place=self.place)

    def pointings(self) -> list[Sight]:
        setting = self.unsighted_backsight()
        return [setting, *self.sights] if setting else self.sights


def face_one(sight: Sight) -> float | None:
    """The circle reading as face 1 would show it."""
    return None if sight.direction is None else normalize(sight.direction - math.pi * (sight.face == 2))


def reach(sight: Sight) -> float | None:
    """The horizontal distance, with no correction."""
    if sight.slope_distance and sight.zenith is not None:
        return sight.slope_distance * abs(math.sin(sight.zenith))
    return sight.distance


def rise(sight: Sight) -> float | None:
    """From the station's mark to the target's, on a flat Earth."""
    if sight.slope_distance and sight.zenith is not None:
        return sight.slope_distance * math.cos(sight.zenith) + heights_between(sight)
    return sight.height_difference


def heights_between(sight: Sight) -> float:
    """What turns a rise from the telescope to the prism into one from mark to mark."""
    return (sight.instrument_height or 0.0) - (sight.target_height or 0.0)


def offset(sight: Sight, along: float, right: float, up: float) -> Sight | None:
    """The sight to a point that stands off from the prism; None if the sight has no distance."""
    level = reach(sight)
    if not level or sight.direction is None:
        return None
    shifted = complex(level + along, right)
    sight = sight._replace(direction=normalize(sight.direction + math.atan2(right, level + along)))
    if not sight.slope_distance or sight.zenith is None:
        raised = None if sight.height_difference is None else sight.height_difference + up
        return sight._replace(distance=abs(shifted), height_difference=raised)
    vertical = sight.slope_distance * math.cos(sight.zenith) + up
    zenith = math.atan2(abs(shifted), vertical)
    return sight._replace(
        slope_distance=math.hypot(abs(shifted), vertical),
        zenith=math.tau - zenith if sight.zenith > math.pi else zenith,
    )


def station_behind(setup: Setup) -> Coordinates | None:
    """Where the instrument took itself to be, from the coordinates that it computed.

    It is None unless the circle read azimuths, so that the sights all lead back to one place.
    """
    positions, heights = [], []
    for sight, computed in setup.computed:
        direction, level, climb = face_one(sight), reach(sight), rise(sight)
        if computed.position is not None and direction is not None and level:
            positions.append(computed.position - polar(direction + (setup.zero or 0.0), level))
            if computed.height is not None and climb is not None:
                heights.append(computed.height - climb)
    near = [each for each in positions if abs(each - positions[0]) < 0.05]
    if 2 * len(near) <= len(positions):
        return None
    mean = sum(near) / len(near)
    height = round(sorted(heights)[len(heights) // 2], 3) if heights else None
    return Coordinates(round(mean.real, 3), round(mean.imag, 3), height, setup.place)


def number_sets(sights: list[Sight]) -> list[int]:
    """A new set begins on the first target, where the round that follows repeats the last."""
    numbers: list[int] = []
    seen: set[tuple[str, int]] = set()
    number, opening = 1, None
    for index, sight in enumerate(sights):
        if sight.target == sights[0].target:
            opening = index if sight.face == sights[0].face else opening
        else:
            if opening and (sight.target, sight.face) in seen:
                number += 1
                numbers[opening:] = [number] * (index - opening)
                seen.clear()
            seen.add((sight.target, sight.face))
            opening = None
        numbers.append(number)
    return numbers
