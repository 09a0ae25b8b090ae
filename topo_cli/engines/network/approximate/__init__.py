"""Approximate coordinates, for the iteration to start from."""

from topo_cli.engines.network.approximate.start import sketched, starting_values

__all__ = ["sketched", "starting_values"]
