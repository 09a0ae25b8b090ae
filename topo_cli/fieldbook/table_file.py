"""Find the table in a piece of text or a workbook."""

from collections.abc import Sequence
from itertools import chain

from topo_cli.fieldbook.aligned import aligned_grids
from topo_cli.fieldbook.delimited import Lines, delimited_grids
from topo_cli.fieldbook.grid import Grid
from topo_cli.fieldbook.headers import Header
from topo_cli.fieldbook.log import Log
from topo_cli.fieldbook.schema import MAIN_TABLES, TABLES
from topo_cli.fieldbook.source import Source
from topo_cli.fieldbook.written import WrittenTable, best_header, written_table
from topo_cli.survey.messages import _
from topo_cli.survey.notices import Place, SurveyError


def text_table(
    lines: Lines, paths: Sequence[str], log: Log, *, strict: bool = False, any_job: bool = False
) -> WrittenTable:
    """The table at whichever of `paths` the text's header fits.

    With `any_job`, a table that is plainly another job's is read as that, for the job to refuse.
    """
    grids = list(delimited_grids(lines, log))
    found = best_header(chain(grids, aligned_grids(lines, log)), paths)
    if any_job:
        found = _or_another_jobs(found, grids)
    if not found:
        raise _no_header(paths, Place(lines.file, lines.numbers[0] if lines.texts else 0, 1))
    return written_table(*found, log, strict=strict)


def workbook_table(source: Source, paths: Sequence[str], log: Log, *, any_job: bool = False) -> WrittenTable:
    from topo_cli.fieldbook.workbook import worksheets

    grids = worksheets(source)
    found = best_header(grids, paths)
    if any_job:
        found = _or_another_jobs(found, grids)
    if not found:
        raise _no_header(paths, Place(source.name))
    grid, header = found
    for other in grids:
        if other is not grid and (twin := best_header([other], [header.path])) and not twin[1].missing:
            message = _(
                "this sheet holds such a table too, but only {sheet} is read", sheet=grid.locate(0, 0).sheet
            )
            log.warn(message, other.locate(twin[1].first, 0))
    return written_table(grid, header, log, strict=False)


def _or_another_jobs(found: tuple[Grid, Header] | None, grids: list[Grid]) -> tuple[Grid, Header] | None:
    if found and not found[1].missing:
        return found
    other = best_header(grids, MAIN_TABLES)
    better = other and not other[1].missing and (not found or other[1].merit[1] > found[1].merit[1])
    return other if better else found


def _no_header(paths: Sequence[str], place: Place) -> SurveyError:
    spec = TABLES[paths[0]]
    names = [
        field.name
        for field in spec.fields
        if field.required or field.name in (*spec.needs_one[:2], "distance")
    ]
    return SurveyError(
        _("no header was found; a table begins with its column names, such as {names}", names=names), place
    )
