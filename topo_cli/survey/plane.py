"""Plane geometry on complex numbers: north + east·j, so that a phase is an azimuth."""

import cmath
from collections.abc import Sequence

from topo_cli.survey.angles import normalize


def azimuth(start: complex, end: complex) -> float:
    return normalize(cmath.phase(end - start))


def polar(azimuth: float, distance: float) -> complex:
    """The projections of a line (Casanova, eqs. 1.3 and 1.4)."""
    return cmath.rect(distance, azimuth)


def cross(a: complex, b: complex) -> float:
    """Positive where `b` points to the right of `a`."""
    return a.real * b.imag - a.imag * b.real


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def signed_area(ring: Sequence[complex]) -> float:
    """Gauss's formula, positive for a clockwise ring.

    It is taken about the first corner, so that UTM-sized coordinates lose nothing.
    """
    origin = ring[0]
    return sum(cross(ring[i - 1] - origin, ring[i] - origin) for i in range(2, len(ring))) / 2


def self_crossing(ring: Sequence[complex]) -> tuple[int, int] | None:
    """Two sides of a ring that cross or touch, if any do. Side i runs from corner i to the next.

    Boxes round runs of sides are halved only while they overlap, so a long ring is quick.
    """
    count = len(ring)
    corners = [corner - ring[0] for corner in (*ring, ring[0])]
    boxes: dict[tuple[int, int], tuple[float, float, float, float]] = {}

    def box(run: tuple[int, int]) -> tuple[float, float, float, float]:
        if run not in boxes:
            norths = [corner.real for corner in corners[run[0] : run[1] + 1]]
            easts = [corner.imag for corner in corners[run[0] : run[1] + 1]]
            boxes[run] = (min(norths), max(norths), min(easts), max(easts))
        return boxes[run]

    pending = [((0, count), (0, count))]
    while pending:
        first, second = pending.pop()
        a, b = box(first), box(second)
        if a[1] < b[0] or b[1] < a[0] or a[3] < b[2] or b[3] < a[2]:
            continue
        if first[1] - first[0] < second[1] - second[0]:
            first, second = second, first
        if first[1] - first[0] > 1:
            middle = (first[0] + first[1]) // 2
            low, high = (first[0], middle), (middle, first[1])
            same = first == second
            pending += [(high, high), (low, high), (low, low)] if same else [(high, second), (low, second)]
            continue
        i, j = sorted((first[0], second[0]))
        if 1 < j - i < count - 1 and _meet(corners[i], corners[i + 1], corners[j], corners[j + 1]):
            return i, j
    return None


def _meet(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Whether two segments whose boxes overlap have a point in common."""
    return cross(b - a, c - a) * cross(b - a, d - a) <= 0 and cross(d - c, a - c) * cross(d - c, b - c) <= 0
