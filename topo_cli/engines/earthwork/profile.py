"""A line across the road, from left to right: the ground, or the design."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

# Lengths this close are one length: the rest is the noise of converting units.
NOISE = 1e-9


class Spot(NamedTuple):
    """A point of a cross-section. The offset is negative to the left of the centre line."""

    offset: float
    elevation: float

    def towards(self, other: "Spot", share: float) -> "Spot":
        return Spot(
            self.offset + share * (other.offset - self.offset),
            self.elevation + share * (other.elevation - self.elevation),
        )

    @property
    def mirrored(self) -> "Spot":
        return Spot(-self.offset, self.elevation)


# Offsets never decrease. Two spots at one offset are a vertical face.
Profile: TypeAlias = Sequence[Spot]


def mirrored(line: Profile) -> list[Spot]:
    """The line seen from the other end of the road, so that one rule serves both sides."""
    return [spot.mirrored for spot in reversed(line)]


def reaches(line: Profile, offset: float) -> bool:
    return line[0].offset - NOISE <= offset <= line[-1].offset + NOISE


def elevations_at(line: Profile, offset: float) -> tuple[float, float]:
    """The elevation just left and just right of an offset that the line reaches."""
    first = bisect_left(line, (offset - NOISE, -math.inf))
    past = bisect_right(line, (offset + NOISE, math.inf), first)
    if first < past:
        return line[first].elevation, line[past - 1].elevation
    (left, low), (right, high) = line[first - 1], line[first]
    elevation = low + (high - low) * (offset - left) / (right - left)
    return elevation, elevation


def paired(first: Profile, second: Profile, start: float, end: float) -> Iterator[tuple[float, float, float]]:
    """The offset and both elevations at each break of either line; twice at a vertical face."""
    inner = sorted({spot.offset for spot in (*first, *second) if start + NOISE < spot.offset < end - NOISE})
    yield start, elevations_at(first, start)[1], elevations_at(second, start)[1]
    for offset in inner:
        left, right = zip(elevations_at(first, offset), elevations_at(second, offset), strict=True)
        yield offset, left[0], left[1]
        if right != left:
            yield offset, right[0], right[1]
    yield end, elevations_at(first, end)[0], elevations_at(second, end)[0]


def mean_line(first: Profile, second: Profile) -> list[Spot]:
    """The line half-way between two, offset by offset, as far as both reach."""
    start, end = max(first[0].offset, second[0].offset), min(first[-1].offset, second[-1].offset)
    if start >= end:
        return []
    return [Spot(offset, (one + other) / 2) for offset, one, other in paired(first, second, start, end)]


def stretched(line: Profile, marks: Sequence[float], onto: Sequence[float]) -> list[Spot]:
    """The line from its first mark to its last, with each mark moved and the rest in proportion."""
    spots = []
    for start, end, new_start, new_end in zip(marks, marks[1:], onto, onto[1:], strict=False):
        scale = (new_end - new_start) / (end - start) if end > start else 0.0
        part = [
            Spot(new_start + scale * (at - start), height) for at, height, _ in paired(line, line, start, end)
        ]
        spots += [*part[:-1], Spot(new_end, part[-1].elevation)]
    return spots
