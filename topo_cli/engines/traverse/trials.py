"""Suppose each distance and each angle wrong in turn, at a constant cost, and see what is left."""

import cmath
import math
from collections.abc import Iterator
from itertools import accumulate, chain
from typing import NamedTuple

from topo_cli.engines.traverse.closure import Closure, LinearClosure
from topo_cli.engines.traverse.given import Rules
from topo_cli.engines.traverse.result import Culprit
from topo_cli.survey.angles import signed
from topo_cli.survey.plane import cross, dot, polar
from topo_cli.survey.units import ARCSEC

# The noise of ordinary work. The tails are heavy (Student's t), so rougher work is ranked as well.
_ANGLE_SIGMA, _DISTANCE_SIGMA, _FREEDOM = 6 * ARCSEC, 0.007, 3
_FINE, _SHORTEST_LEG = 0.02, 0.1  # metres
# Half of all blunders follow no pattern, and spread evenly over three decades of size, of either sign.
_SPREAD = 2 * 2 * math.log(1000)


class _Noise(NamedTuple):
    """The standard deviations of the angular misclosure, and of the linear one along an axis."""

    angular: float
    linear: float

    def fit(self, miss: float, axes: int = 1) -> float:
        """The density of a linear miss. One traverse in ten is far better than its length promises."""
        return 0.9 * density(miss, self.linear, axes) + 0.1 * density(miss, min(self.linear, _FINE), axes)


class Trial(NamedTuple):
    """The value in a row supposed wrong by `error` ± `sigma`. An angular error is a change of azimuth.

    `left` is the linear misclosure that remains, and `fit` the density in sound work of all that does.
    """

    culprit: Culprit
    row: int
    error: float
    sigma: float
    left: float
    fit: float
    closes_angles: bool = False

    @property
    def weight(self) -> float:
        """How likely the misclosures are, after a blunder here of no particular size."""
        return self.fit / (_SPREAD * (abs(self.error) + self.sigma))


def density(miss: float, sigma: float, axes: int = 1) -> float:
    """Of a miss along one axis or two."""
    return math.pow(0.4 / sigma, axes) * math.pow(1 + (miss / sigma) ** 2 / _FREEDOM, -(_FREEDOM + axes) / 2)


def trials(closure: Closure, rules: Rules) -> Iterator[Trial]:
    """With no linear closure, every checked angle is as likely as the next."""
    noise, linear, angular = _noise(closure, rules), closure.linear, closure.azimuths.closure
    if linear is None:
        if angular:
            error = angular.misclosure
            yield from (
                Trial(Culprit.ANGLE, row, error, noise.angular, 0.0, 1.0, True) for row in angular.rows
            )
        return
    yield from _checked_angles(closure, linear, noise)
    fit = density(angular.misclosure, noise.angular) if angular else 1.0
    others = chain(
        _distances(closure, linear, noise),
        _azimuths(closure, linear, noise),
        _unchecked_angles(closure, linear, noise),
    )
    yield from (trial._replace(fit=trial.fit * fit) for trial in others)


def _noise(closure: Closure, rules: Rules) -> _Noise:
    angle = max(_ANGLE_SIGMA, (rules.least_count or 0.0) / 3)
    angular = closure.azimuths.closure
    legs = closure.linear.legs if closure.linear else []
    corners = list(accumulate((closure.projections[leg] for leg in legs), initial=0j))
    centre = sum(corners) / len(corners)
    swing = angle**2 * sum(abs(corner - centre) ** 2 for corner in corners)
    linear = math.sqrt((swing + len(corners) * _DISTANCE_SIGMA**2) / 2)
    if closure.linear and closure.linear.tolerance:  # which sound work is expected to meet
        linear = min(linear, closure.linear.tolerance / 2)
    return _Noise(angle * math.sqrt(len(angular.rows) if angular else 1), linear)


def _distances(closure: Closure, linear: LinearClosure, noise: _Noise) -> Iterator[Trial]:
    """A wrong distance leaves a misclosure parallel to its leg."""
    for leg in linear.legs:
        length = abs(closure.projections[leg])
        heading = closure.projections[leg] / length
        error, left = dot(heading, linear.misclosure), abs(cross(heading, linear.misclosure))
        if error < length - _SHORTEST_LEG:
            row = leg + closure.course.first
            yield Trial(Culprit.DISTANCE, row, error, noise.linear, left, noise.fit(left))


def _checked_angles(closure: Closure, linear: LinearClosure, noise: _Noise) -> Iterator[Trial]:
    """Run forward and backward with the unadjusted angles, the two runs agree at a wrong one."""
    azimuths, angular = closure.azimuths, closure.azimuths.closure
    if angular is None:
        return
    steps = _steps(closure, linear)
    chord = sum(steps) - linear.misclosure
    unadjusted = (polar(azimuths.carried(line), abs(step)) for line, step in enumerate(steps))
    forward = list(accumulate(unadjusted, initial=0j))
    for row in angular.rows:
        backward = chord - (forward[-1] - forward[row]) * polar(-angular.misclosure, 1)
        gap = abs(forward[row] - backward)
        fit = noise.fit(gap, 2)
        yield Trial(Culprit.ANGLE, row, angular.misclosure, noise.angular, gap, fit, closes_angles=True)


def _unchecked_angles(closure: Closure, linear: LinearClosure, noise: _Noise) -> Iterator[Trial]:
    """A wrong angle swings the part of the traverse that lies beyond it from the known azimuth."""
    azimuths = closure.azimuths
    reached = list(accumulate(_steps(closure, linear), initial=0j))
    for row, station in enumerate(closure.course.rows):
        if station.angle is None or (azimuths.closure and row in azimuths.closure.rows):
            continue
        ahead = row > (azimuths.datum or 0)
        arm = reached[-1] - reached[row] if ahead else reached[row]
        if abs(arm) > abs(linear.misclosure) / 2 and abs(arm - linear.misclosure) > noise.linear:
            trial = _swing(Culprit.ANGLE, row, arm, linear, noise)
            yield trial if ahead else trial._replace(error=-trial.error)


def _azimuths(closure: Closure, linear: LinearClosure, noise: _Noise) -> Iterator[Trial]:
    """A wrong bearing swings its own leg alone."""
    rows = closure.course.rows
    for leg in linear.legs:
        row = leg + closure.course.first
        if rows[row].azimuth is not None and rows[row + 1].angle is None:
            yield _swing(Culprit.AZIMUTH, row, closure.projections[leg], linear, noise)


def _swing(culprit: Culprit, row: int, arm: complex, linear: LinearClosure, noise: _Noise) -> Trial:
    """The rotation of an arm, which keeps its length, that best accounts for the misclosure."""
    true = arm - linear.misclosure
    error, left = signed(cmath.phase(arm) - cmath.phase(true)), abs(abs(true) - abs(arm))
    return Trial(culprit, row, error, noise.linear / abs(arm), left, noise.fit(left) / abs(arm))


def _steps(closure: Closure, linear: LinearClosure) -> list[complex]:
    """Each line's projections; zero where it is not in the linear closure."""
    steps = [0j] * len(closure.azimuths.corrected)
    for leg in linear.legs:
        steps[leg + closure.course.first] = closure.projections[leg]
    return steps
