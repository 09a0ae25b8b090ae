"""Least-squares adjustment of height, plane and three-dimensional networks.

Importing this package loads NumPy and SciPy. `adjust_network` is its one entry.
"""

from topo_cli.engines.network.adjustment import adjust_network
from topo_cli.engines.network.inputs import Correlation, Kind, Options, Reading, Vector
from topo_cli.engines.network.results import NetworkResult, Precision, Residual, Statistics, Suspect

__all__ = [
    "Correlation",
    "Kind",
    "NetworkResult",
    "Options",
    "Precision",
    "Reading",
    "Residual",
    "Statistics",
    "Suspect",
    "Vector",
    "adjust_network",
]
