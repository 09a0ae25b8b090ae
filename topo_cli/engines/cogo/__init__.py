"""Coordinate geometry and mensuration (Casanova, chapter 1). A position is north + east·j."""

from topo_cli.engines.cogo.circles import Resection, intersect_circle, intersect_distances, resect
from topo_cli.engines.cogo.lines import (
    Course,
    Equation,
    Foot,
    Mark,
    equation,
    forward,
    intersect_azimuths,
    intersect_lines,
    inverse,
    perpendicular,
)
from topo_cli.engines.cogo.mensuration import Measured, shape_area, solid_volume
from topo_cli.engines.cogo.triangles import Triangle, solve_triangle

__all__ = [
    "Course",
    "Equation",
    "Foot",
    "Mark",
    "Measured",
    "Resection",
    "Triangle",
    "equation",
    "forward",
    "intersect_azimuths",
    "intersect_circle",
    "intersect_distances",
    "intersect_lines",
    "inverse",
    "perpendicular",
    "resect",
    "shape_area",
    "solid_volume",
    "solve_triangle",
]
