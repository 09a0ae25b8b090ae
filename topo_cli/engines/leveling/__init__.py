"""Differential leveling: reduce a level book, close it on its benchmarks and spread the misclosure."""

from topo_cli.engines.leveling.adjust import adjust_levels
from topo_cli.engines.leveling.result import Leveling, Line, Role, Row, Slip, SlipKind, Stretch
from topo_cli.engines.leveling.runs import Form, Reading, Rules, Run, Setup, Spread, three_wires

__all__ = [
    "Form",
    "Leveling",
    "Line",
    "Reading",
    "Role",
    "Row",
    "Rules",
    "Run",
    "Setup",
    "Slip",
    "SlipKind",
    "Spread",
    "Stretch",
    "adjust_levels",
    "three_wires",
]
