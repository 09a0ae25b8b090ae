"""A table of stations whose distances have still to be reduced."""

from topo_cli.engines.reductions import Reductions, grid_scales, reduce_distance
from topo_cli.engines.traverse.adjustment import adjust_traverse
from topo_cli.engines.traverse.closure import close
from topo_cli.engines.traverse.course import lay_out
from topo_cli.engines.traverse.given import Rules, Traverse
from topo_cli.engines.traverse.result import TraverseResult


def reduce_and_adjust(traverse: Traverse, reductions: Reductions, rules: Rules) -> TraverseResult:
    """`adjust_traverse`, with each distance first taken through the prism, the air, sea level and grid."""
    rows = traverse.stations
    start = next((row.name for row in rows if row.distance), "")
    lines = list(zip((row.name for row in rows), (*(row.name for row in rows[1:]), start), strict=False))
    positions = traverse.control.held_positions()
    if reductions.projection and positions:
        positions |= close(lay_out(traverse, []), traverse.control, rules).carried.values
    reduced = [
        row._replace(distance=reduce_distance(row.distance, reductions, scale=scale, place=row.place).grid)
        if row.distance
        else row
        for row, scale in zip(rows, grid_scales(lines, positions, reductions), strict=True)
    ]
    return adjust_traverse(traverse._replace(stations=reduced), rules)._replace(reductions=reductions)
