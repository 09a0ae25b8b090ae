"""What a traverse is computed from: its rows, its control and its rules. Radians and metres."""

import math
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from topo_cli.survey.angles import normalize, signed
from topo_cli.survey.notices import Place
from topo_cli.survey.points import Control
from topo_cli.survey.tolerances import LinearTolerance
from topo_cli.survey.units import Units


class Turned(StrEnum):
    """How the angles were measured."""

    RIGHT = "right"
    LEFT = "left"
    DEFLECTION = "deflection"

    @property
    def sense(self) -> int:
        """What the azimuths gain when an angle grows by one."""
        return -1 if self is Turned.LEFT else 1

    def turn(self, angle: float) -> float:
        """The change of azimuth that an angle makes (Casanova, eq. 5.5)."""
        return angle if self is Turned.DEFLECTION else self.sense * (angle - math.pi)

    def tidy(self, angle: float) -> float:
        """The same angle, in the range in which it is written."""
        return signed(angle) if self is Turned.DEFLECTION else normalize(angle)


class Method(StrEnum):
    COMPASS = "compass"
    TRANSIT = "transit"
    CRANDALL = "crandall"
    NONE = "none"


class Station(NamedTuple):
    """One row, in the order walked. A backsight or a foresight is a row with only a name.

    angle: at this station, from the row before to the row after.
    azimuth: observed along the line to the next row, where no angle was.
    distance: to the next row, reduced, the mean of all its measurements.
    written: that distance as the book has it, once or fore and back.
    rise: the difference of height to the next row.
    others: at an end, further marks that were sighted, each with the angle to it, clockwise from
        the backsight or the foresight.
    """

    name: str
    angle: float | None = None
    distance: float | None = None
    azimuth: float | None = None
    written: tuple[float, ...] = ()
    rise: float | None = None
    others: tuple[tuple[str, float], ...] = ()
    place: Place | None = None


class CheckDistance(NamedTuple):
    """A distance that is compared with the coordinates, and is no leg."""

    start: str
    end: str
    distance: float


class Traverse(NamedTuple):
    """`clockwise` is the way round a loop, where the book says."""

    stations: Sequence[Station]
    control: Control = Control()
    turned: Turned = Turned.RIGHT
    clockwise: bool | None = None
    check_distances: tuple[CheckDistance, ...] = ()


class Rules(NamedTuple):
    """How to adjust and judge. `units` are those of the book, in which a digit may have slipped."""

    method: Method = Method.COMPASS
    least_count: float | None = None
    secondary: bool = False
    angular_tolerance: float | None = None
    linear_tolerance: LinearTolerance | None = None
    height_tolerance: float | None = None
    correct_at: tuple[str, ...] = ()
    correct_at_place: Place | None = None
    units: Units = Units()

    def angular_limit(self, angles: int) -> float | None:
        """a·√n for a principal traverse, a·√n + a for a secondary one (Casanova §5.1.1.1)."""
        if self.angular_tolerance is not None or self.least_count is None:
            return self.angular_tolerance
        return self.least_count * (math.sqrt(angles) + self.secondary)

    def linear_limit(self, length: float) -> float | None:
        return self.linear_tolerance.limit(length) if self.linear_tolerance else None
