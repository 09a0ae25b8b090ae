"""Approximate coordinates, for the iteration to start from."""

from topo_cli.engines.network.approximate.start import starting_values

__all__ = ["starting_values"]
