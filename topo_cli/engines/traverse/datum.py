"""What the control says about a traverse: the known directions, and the stations that are held."""

import math
from typing import NamedTuple

from topo_cli.engines.traverse.course import Course
from topo_cli.survey import plane
from topo_cli.survey.angles import mean_direction, normalize, signed
from topo_cli.survey.messages import _
from topo_cli.survey.notices import Notice, SurveyError
from topo_cli.survey.points import Control
from topo_cli.survey.quantities import AZIMUTH, LENGTH
from topo_cli.survey.units import ARCSEC

# A given azimuth and the coordinates of its ends disagree when they are this far apart in both ways.
_AGREED_ANGLE, _AGREED_OFFSET = 10 * ARCSEC, 0.02


class Reference(NamedTuple):
    """A sight that orients a station. The residual is its known azimuth minus the oriented one."""

    station: str
    target: str
    azimuth: float
    length: float | None
    residual: float


class Datum:
    """The control, ready to be asked for the direction of any line."""

    def __init__(self, control: Control) -> None:
        self.control = control
        self._given = {(line.start, line.end): line.azimuth for line in control.azimuths}
        self._given |= {(end, start): normalize(each + math.pi) for (start, end), each in self._given.items()}

    def given(self, start: str, end: str) -> float | None:
        return self._given.get((start, end))

    def chord(self, start: str, end: str) -> complex | None:
        """The line between two held points."""
        origin, target = self.control.held_position(start), self.control.held_position(end)
        if origin is None or target is None:
            return None
        if origin == target:
            message = _(
                "{start} and {end} have the same coordinates, so they give no direction", start=start, end=end
            )
            raise SurveyError(message, self.control.points[end].place)
        return target - origin

    def azimuth(self, start: str, end: str) -> float | None:
        """A line's given azimuth, or else the one from its coordinates."""
        given = self.given(start, end)
        chord = self.chord(start, end) if given is None else None
        return given if chord is None else plane.azimuth(0, chord)

    def orient(self, station: str, readings: dict[str, float]) -> tuple[float, list[Reference]] | None:
        """The azimuth of a circle's zero: the mean over the known lines, weighted by their length."""
        lines = [
            (target, known) for target in readings if (known := self.azimuth(station, target)) is not None
        ]
        if not lines:
            return None
        chords = [self.chord(station, target) for target, _known in lines]
        longest = max((abs(chord) for chord in chords if chord), default=1.0)
        zeros = [known - readings[target] for target, known in lines]
        zero = mean_direction(zeros, [abs(chord or longest) for chord in chords])
        return zero, [
            Reference(station, target, known, abs(chord) if chord else None, signed(own - zero))
            for (target, known), chord, own in zip(lines, chords, zeros, strict=True)
        ]


def known_directions(course: Course, datum: Datum) -> tuple[dict[int, float], list[Reference]]:
    """The known azimuth of each line that has one, and the sights behind any that is a mean."""
    legs = range(course.first, course.last)
    known = {leg: given for leg in legs if (given := datum.given(*course.line(leg))) is not None}
    references: list[Reference] = []
    ends = [(0, 1, 0, math.pi)] * course.first
    if course.last < len(course.rows) - 1 and not course.plain_loop:
        ends.append((course.last, course.last, course.last + 1, 0.0))
    for line, station, mark, reversal in ends:
        row = course.rows[station]
        if oriented := datum.orient(row.name, {course.rows[mark].name: 0.0, **dict(row.others)}):
            known[line] = normalize(oriented[0] + reversal)
            references += oriented[1] if row.others else []
    if not known and course.loop_start is not None and not course.by_azimuths:
        chords = ((leg, datum.chord(*course.line(leg))) for leg in legs)
        known = next(({leg: plane.azimuth(0, chord)} for leg, chord in chords if chord), {})
    return known, references


def anchors(course: Course, control: Control, warnings: list[Notice]) -> dict[str, complex]:
    """The stations whose coordinates are held. With none, one is assumed."""
    names = course.names
    held = {name: position for name in names if (position := control.held_position(name)) is not None}
    return held or assumed_start(names, control, warnings)


def assumed_start(names: list[str], control: Control, warnings: list[Notice]) -> dict[str, complex]:
    """The first station that has approximate coordinates, or else the first one at the origin."""
    points = (control.points[name] for name in names if name in control.points)
    name, position = next(((p.id, p.position) for p in points if p.position is not None), (names[0], 0j))
    message = _(
        "no station is a fixed point, so {station} is placed at north {north}, east {east}; "
        "give one under control, or with --point",
        station=name,
        north=LENGTH(position.real),
        east=LENGTH(position.imag),
    )
    warnings.append(Notice(message))
    return {name: position}


def doubts(course: Course, datum: Datum, known: dict[int, float]) -> list[Notice]:
    """Where the book gives a direction that the traverse cannot use, or two that disagree."""
    found = []
    for line in {0, len(course.rows) - 2} - {*range(course.first, course.last), *known}:
        start, end = course.line(line)
        if line in (0, course.last) and not _repeats(course, start, end):
            message = _(
                "the direction of {start}-{end} is not known, so it neither orients nor checks the angles; "
                "give its azimuth, or the coordinates of both ends",
                start=start,
                end=end,
            )
            found.append(Notice(message, course.rows[line].place))
    for given in datum.control.azimuths:
        chord = datum.chord(given.start, given.end)
        apart = abs(signed(plane.azimuth(0, chord) - given.azimuth)) if chord else 0.0
        if chord and apart > _AGREED_ANGLE and apart * abs(chord) > _AGREED_OFFSET:
            message = _(
                "the azimuth of {start}-{end} is given as {given}, which is used, "
                "but the coordinates of its ends give {computed}",
                start=given.start,
                end=given.end,
                given=AZIMUTH(given.azimuth),
                computed=AZIMUTH(plane.azimuth(0, chord)),
            )
            found.append(Notice(message, given.place))
    return found


def _repeats(course: Course, start: str, end: str) -> bool:
    """Whether the traverse sights along this line twice, which checks the angles in between."""
    return sum({start, end} == {*course.line(line)} for line in range(len(course.rows) - 1)) > 1
