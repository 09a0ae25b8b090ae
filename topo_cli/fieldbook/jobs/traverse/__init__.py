"""The `traverse` section: a table of stations, or a route over the book's observations."""

from topo_cli.fieldbook.jobs.traverse.job import compute_traverse
from topo_cli.fieldbook.jobs.traverse.sights import traverse_sights
from topo_cli.fieldbook.jobs.traverse.stations import read_stations

__all__ = ["compute_traverse", "read_stations", "traverse_sights"]
