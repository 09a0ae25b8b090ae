"""The classical figures of triangulation, adjusted step by step or all at once."""

from topo_cli.engines.triangulation.adjustment import triangulate
from topo_cli.engines.triangulation.result import TriangulationResult
from topo_cli.engines.triangulation.rules import Method, Rules, SideMethod

__all__ = ["Method", "Rules", "SideMethod", "TriangulationResult", "triangulate"]
