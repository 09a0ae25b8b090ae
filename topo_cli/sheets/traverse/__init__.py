"""A traverse as the textbook's sheet, as a plan, and as JSON."""

from topo_cli.sheets.traverse.keys import record
from topo_cli.sheets.traverse.page import sheet
from topo_cli.sheets.traverse.plan import drawings

__all__ = ["drawings", "record", "sheet"]
