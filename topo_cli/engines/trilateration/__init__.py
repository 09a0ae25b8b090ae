"""Coordinates from distances alone (Tema 9, §2.2 and §3.2)."""

from topo_cli.engines.trilateration.computation import TrilaterationResult, trilaterate
from topo_cli.engines.trilateration.triangles import Clockwise

__all__ = ["Clockwise", "TrilaterationResult", "trilaterate"]
