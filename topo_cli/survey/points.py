"""Points, known and computed. Coordinates are (north, east), in metres."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from topo_cli.survey.notices import Place


class Point(NamedTuple):
    """A point of a result."""

    id: str
    north: float | None = None
    east: float | None = None
    height: float | None = None
    fixed: bool = False


class Hold(StrEnum):
    """The `fixed` column of the control table."""

    YES = "yes"
    NO = "no"  # approximate
    DATUM = "datum"  # holds a free network
    PLAN = "plan"
    HEIGHT = "height"


class ControlPoint(NamedTuple):
    """A point as the book gives it. North and east are both there or both None."""

    id: str
    north: float | None = None
    east: float | None = None
    height: float | None = None
    hold: Hold = Hold.YES
    place: Place | None = None

    @property
    def position(self) -> complex | None:
        """North + east·j, held or only approximate."""
        return None if self.north is None or self.east is None else complex(self.north, self.east)

    @property
    def held_position(self) -> complex | None:
        return self.position if self.hold in (Hold.YES, Hold.PLAN) else None

    @property
    def held_height(self) -> float | None:
        return self.height if self.hold in (Hold.YES, Hold.HEIGHT) else None


class KnownAzimuth(NamedTuple):
    start: str
    end: str
    azimuth: float
    place: Place | None = None


class Control(NamedTuple):
    """The datum of a book: its given points by name, and its known directions."""

    points: Mapping[str, ControlPoint] = {}
    azimuths: tuple[KnownAzimuth, ...] = ()

    def held_position(self, name: str) -> complex | None:
        point = self.points.get(name)
        return point.held_position if point else None

    def held_height(self, name: str) -> float | None:
        point = self.points.get(name)
        return point.held_height if point else None

    def held_positions(self) -> dict[str, complex]:
        return {name: at for name, point in self.points.items() if (at := point.held_position) is not None}

    def given_positions(self) -> dict[str, complex]:
        """The approximate ones too."""
        return {name: at for name, point in self.points.items() if (at := point.position) is not None}

    def held_heights(self) -> dict[str, float]:
        return {name: held for name, point in self.points.items() if (held := point.held_height) is not None}
