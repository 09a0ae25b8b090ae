"""The rows of a table as people lay them out: totals, notes, dashes, dittos and staggered legs."""

from typing import Any

from topo_cli.fieldbook.headers import fields_of, has_figures, read_heading
from topo_cli.fieldbook.kinds import Family
from topo_cli.fieldbook.log import Log
from topo_cli.fieldbook.schema import TABLES
from topo_cli.fieldbook.table import Table
from topo_cli.fieldbook.vocabulary import spellings, tokens
from topo_cli.fieldbook.written import WrittenTable
from topo_cli.survey.messages import _
from topo_cli.survey.notices import Place

_DASHES = frozenset(("-", "–", "—", "−", "--", "---"))
_DITTOS = frozenset(("", '"', "''", "〃", "”"))
_TOTAL_INITIALS = frozenset("tTsSgGΣ∑")


def tidy_rows(written: WrittenTable, log: Log) -> None:
    """Leave one row for each station, sight or point, and put the rows of totals aside."""
    spec, table = TABLES[written.path], written.cells
    for name, column in table.columns.items():
        if not _DASHES.isdisjoint(column):
            table.columns[name] = ["" if cell in _DASHES else cell for cell in column]
    key = spec.fields[0].name
    table = _without_furniture(written, key if key in table.columns else next(iter(table.columns), key), log)
    if key in table.columns and not _DITTOS.isdisjoint(table.columns[key]):
        if spec.ditto:
            table.columns[key] = _repeated_down(table.columns[key])
        elif spec.between or spec.arriving:
            table = _unstaggered(written, table, key)
    written.cells = table


def _cells(table: Table, row: int) -> list[str]:
    return [column[row] for column in table.columns.values()]


def _is_total(cell: str) -> bool:
    words = tokens(cell[:40])
    return bool(words) and (
        "".join(words) in spellings("total")
        or (words[0] in spellings("total") and all(map(str.isalpha, words)))
    )


def _without_furniture(written: WrittenTable, key: str, log: Log) -> Table:
    """Only rows whose first cell is odd are looked at, so a long table costs no loop of its own."""
    table = written.cells
    keys = table.column(key)
    distinct = set(keys)
    totals = {cell for cell in distinct if cell[:1] in _TOTAL_INITIALS and cell[-1] > "9" and _is_total(cell)}
    titles = {cell for cell in distinct if len(distinct) < 5000 and cell.lower() in _titles(key)}
    odd = totals | titles | ({""} & distinct)
    dropped, total_rows = set(), []
    for row in (row for row, cell in enumerate(keys) if cell in odd) if odd else ():
        cells = _cells(table, row)
        if keys[row] in totals or (not keys[row] and _is_total(next(filter(None, cells), ""))):
            total_rows.append(row)
        elif not any(cells) or sum(
            bool(read_heading(cell, written.path).field) for cell in cells
        ) > 2 > has_figures(cells):
            dropped.add(row)
    dropped.update(total_rows)
    for row in _footnotes(written, dropped, total_rows):
        log.warn(_("this line below the table is read as a note, and is left out"), table.locate(row, None))
        dropped.add(row)
    if not dropped:
        return table
    kept = [row for row in range(len(table)) if row not in dropped]
    written.totals = [
        (row - sum(other < row for other in dropped), table.picked([row])) for row in total_rows[:1000]
    ]
    return table.picked(kept)


def _titles(key: str) -> set[str]:
    """How the first cell of a header that is repeated on each page may read."""
    return {*spellings(key), *spellings("station"), *spellings("point"), "estación", "est."}


def _footnotes(written: WrittenTable, dropped: set[int], total_rows: list[int]) -> list[int]:
    """Prose at the foot of a table or, below its totals, anything short of a full row."""
    table, notes = written.cells, []
    fields = fields_of(written.path)
    figures = [
        name
        for name in table.columns
        if name not in fields or fields[name].kind.family not in (Family.NAME, Family.TEXT)
    ]
    for row in reversed(range(len(table))):
        if row in dropped:
            continue
        filled = [cell for cell in _cells(table, row) if cell]
        count = has_figures([table.columns[name][row] for name in figures])
        prose = not count and any(len(cell.split()) > 3 or ": " in cell + " " for cell in filled[:1])
        if not (prose or (total_rows and row > total_rows[-1] and count < 2 and len(filled[0]) > 4)):
            break
        notes.append(row)
    return notes[::-1]


def _repeated_down(cells: list[str]) -> list[str]:
    filled, last = [], ""
    for cell in cells:
        last = last if cell in _DITTOS else cell
        filled.append(last)
    return filled


def _unstaggered(written: WrittenTable, table: Table, key: str) -> Table:
    """Move each leg that has a row of its own into the row of the station that it belongs to."""
    spec = TABLES[written.path]
    keys = table.columns[key]
    moved: dict[tuple[int, str | None], int] = {}
    kept: list[int] = []
    for row, name in enumerate(keys):
        filled = {column for column, cells in table.columns.items() if cells[row]}
        legs = filled & {*spec.between, *spec.arriving}
        home = row + 1 if legs & set(spec.arriving) else row - 1
        fits = not name and legs and 0 <= home < len(keys) and keys[home]
        if not fits or filled - legs - {"note", "remarks"} or any(table.columns[leg][home] for leg in legs):
            kept.append(row)
            continue
        for leg in legs:
            cells: list[Any] = table.columns[leg]
            cells[home], moved[home, leg] = cells[row], row
    written.totals = [(sum(row < count for row in kept), total) for count, total in written.totals]

    def locate(row: int, column: str | None) -> Place:
        return table.locate(moved.get((kept[row], column), kept[row]), column)

    return Table(table.picked(kept).columns, locate, table.place)
