import itertools
import random

import pytest

from topo_cli.survey.plane import self_crossing, signed_area


def test_area_loses_nothing_at_utm_coordinates():
    origin = 4_400_000.123 + 500_000.456j
    clockwise = [origin + corner for corner in (0, 0.25, 0.25 + 0.5j, 0.5j)]
    assert signed_area(clockwise) == pytest.approx(0.125, abs=1e-9)
    assert signed_area(clockwise[::-1]) == pytest.approx(-0.125, abs=1e-9)


def crossing_pairs(ring):
    """Every pair of sides solved for where they meet."""
    sides = [(ring[i], ring[(i + 1) % len(ring)] - ring[i]) for i in range(len(ring))]
    for (i, (p, u)), (j, (q, v)) in itertools.combinations(enumerate(sides), 2):
        s, t = ((q - p) / v).imag / (u / v).imag, ((p - q) / u).imag / (v / u).imag
        if 1 < j - i < len(ring) - 1 and 0 <= s <= 1 and 0 <= t <= 1:
            yield i, j


def test_crossings_agree_with_trying_every_pair():
    chance = random.Random(2)
    simple = 0
    for _ in range(400):
        ring = [complex(chance.random(), chance.random()) for _ in range(chance.randint(3, 9))]
        pairs = set(crossing_pairs(ring))
        simple += not pairs
        assert self_crossing(ring) in (pairs or {None})
    assert 40 < simple < 360
