"""A level book as its hand sheet, its profile and its JSON keys."""

from topo_cli.sheets.leveling.keys import record
from topo_cli.sheets.leveling.page import sheet
from topo_cli.sheets.leveling.profile import drawings

__all__ = ["drawings", "record", "sheet"]
