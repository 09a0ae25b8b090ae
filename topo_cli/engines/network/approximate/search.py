"""The last resort for points that no construction places: least squares from many starts."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from topo_cli.engines.network.equations import oriented
from topo_cli.engines.network.graphs import Groups, components
from topo_cli.engines.network.model import DISTANCES, HEIGHT, Flags, Floats, Ints, Network
from topo_cli.engines.network.solver import relax
from topo_cli.engines.network.weights import Deviations, sigmas

STARTS = 24
STEPS = 40
MOST_POINTS = 30  # in one group
MOST_GROUPS = 20
# A second solution whose sum of squares is within this of the best one's fits as well.
AS_GOOD = 25.0


class Rival(NamedTuple):
    """A point that two solutions put in different places, each as north, east and height."""

    point: int
    first: Floats
    second: Floats


def unplaced_groups(network: Network, missing: Flags) -> list[Ints]:
    """The points with a missing parameter, in groups that share observations."""
    points = network.by_point(missing).any(axis=1)
    start, end = network.observations.lines(np.ones(len(network.observations), bool))
    both = points[start] & points[end]
    labels = components(network.count, start[both], end[both])
    groups = Groups(labels)
    return [groups[label] for label in np.unique(labels[points]).tolist()]


def search(
    network: Network,
    deviations: Deviations,
    parameters: Floats,
    group: Ints,
    mirrored: Mapping[int, tuple[complex, complex]],
) -> Rival | None:
    """Fill in a group's missing parameters with the best solution found. Returns a rival to it, if any."""
    coordinates = network.by_point(parameters)
    missing = np.isnan(coordinates) & network.by_point(network.used & network.is_coordinate)
    inside = np.isin(np.arange(network.count), group)
    part = _around(network, inside, inside | ~missing.any(axis=1))
    missing &= inside[:, None]
    near = coordinates[part.touched(np.ones(len(part.observations), bool)) & ~network.mark]
    centre = np.array(
        [column[np.isfinite(column)].mean() if np.isfinite(column).any() else 0.0 for column in near.T]
    )
    lengths = part.observations.value[part.observations.of(*DISTANCES)]
    reach = max(np.nan_to_num(np.abs(near - centre)).max(), lengths.max(initial=1.0))
    random, found = np.random.default_rng(0), []
    for number in range(STARTS):
        start = parameters.copy()
        guess = centre + random.normal(size=(len(group), 3)) * reach * np.array([1, 1, 0.5])
        for row, point in enumerate(group.tolist()):
            if point in mirrored:
                side = mirrored[point][number % 2 if number < 2 else random.integers(2)]
                guess[row, :HEIGHT] = side.real, side.imag
        network.by_point(start)[group] = np.where(missing[group], guess, coordinates[group])
        start = oriented(part, np.nan_to_num(start))
        solved, square_sum = relax(part, start, sigmas(part, deviations, start), STEPS)
        found.append((square_sum, number, network.by_point(solved)[group]))
    found.sort()
    least, _number, best = found[0]
    coordinates[group] = np.where(missing[group], best, coordinates[group])
    for square_sum, _number, other in found[1:]:
        gaps = np.linalg.norm((other - best) * missing[group], axis=1)
        if square_sum < 2 * least + AS_GOOD and gaps.max() > 1e-3 * reach:
            row = int(gaps.argmax())
            return Rival(int(group[row]), best[row], other[row])
    return None


def _around(network: Network, inside: Flags, usable: Flags) -> Network:
    """The observations that bear on a group, with every other point held."""
    observations = network.observations
    rows = ~observations.within(~inside)
    stations = np.zeros(network.count, bool)
    stations[observations.station[rows]] = True
    rows |= stations[observations.station]  # what orients those stations
    held = network.held | (network.is_coordinate & ~inside[network.owner])
    return replace(network, observations=observations.picked(rows & observations.within(usable)), held=held)
