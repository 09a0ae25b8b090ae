"""A table as it was written: its columns named, its cells still text."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from topo_cli.fieldbook.grid import Grid
from topo_cli.fieldbook.headers import IGNORED, Header, Heading, fields_of, find_header, has_figures
from topo_cli.fieldbook.kinds import Family
from topo_cli.fieldbook.log import Log
from topo_cli.fieldbook.schema import TABLES
from topo_cli.fieldbook.table import Table
from topo_cli.fieldbook.vocabulary import fold, nearest, tokens
from topo_cli.survey.messages import _
from topo_cli.survey.notices import Place

_MISSPELLED = 0.8
_SIDES = {"r", "l", "d", "i", "der", "izq", "right", "left", "derecha", "izquierda", "+", "-"}
_OTHER_UNITS = {"feet", "ft", "pies", "gon", "gons", "centesimales"}


@dataclass
class WrittenTable:
    """`units` holds what headers say after a column's name. `x` and `y` are not yet north and east."""

    path: str
    cells: Table
    units: dict[str, str] = field(default_factory=dict)
    delimiter: str = ""
    totals: list[tuple[int, Table]] = field(default_factory=list)  # each after so many rows


def best_header(grids: Iterable[Grid], paths: Sequence[str]) -> tuple[Grid, Header] | None:
    """The grid and the table that fit best; of equals, the first."""
    best: tuple[tuple[bool, float, bool], Grid, Header] | None = None
    for grid in grids:
        if best and best[0][0] and best[0][2] and grid.delimiter == " ":
            break
        for path in paths:
            if header := find_header(grid.head(), path, 1 if grid.delimiter == " " else 3):
                complete, score = header.merit
                strangers = sum(1 for heading in header.headings if heading.text and not heading.field)
                merit = (complete, score - 0.3 * strangers, grid.delimiter != "\t" or _rows_fit(grid, header))
                if not best or merit > best[0]:
                    best = (merit, grid, header)
    return (best[1], best[2]) if best else None


def _rows_fit(grid: Grid, header: Header) -> bool:
    """Tabs that only line columns up leave values under no header."""
    titled = {index for index, heading in enumerate(header.headings) if heading.text}
    return all(index in titled for row in grid.head()[header.end :] for index, cell in enumerate(row) if cell)


def written_table(grid: Grid, header: Header, log: Log, *, strict: bool) -> WrittenTable:
    """Name the grid's columns. An unknown one is an error if `strict`, as it is inside a book."""
    _check_titles(grid, header, log)
    grid.anchor(header.first)
    columns = grid.columns(header.end)
    count = len(columns[0]) if columns else 0
    headings = header.headings + [Heading("")] * (len(columns) - len(header.headings))
    columns += [[""] * count for _column in headings[len(columns) :]]
    header = header._replace(headings=_settled(headings, columns, header.path))
    _join_deflection_sides(header.headings, columns)

    indices: dict[str, list[int]] = defaultdict(list)
    for index, heading in enumerate(header.headings):
        place = grid.locate(header.end - 1, index)
        if heading.field is None:
            _unknown_column(heading, index, columns[index], grid, header, log, strict=strict)
        elif heading.field in indices and not heading.part:
            log.error(_("the column {name} is here twice", name=heading.text), place)
        elif heading.field != IGNORED:
            indices[heading.field].append(index)
    for need in header.missing:
        message = _("the table has no column for {names}", names=" / ".join(need))
        log.error(message, grid.locate(header.first, 0))

    def locate(row: int, name: str | None) -> Place:
        return grid.locate(header.end + row, indices[name][0] if name in indices else 0)

    units = {name: header.headings[each[0]].unit for name, each in indices.items()}
    cells = {name: _joined([columns[i] for i in each], units[name]) for name, each in indices.items()}
    return WrittenTable(
        header.path, Table(cells, locate, grid.locate(header.first, 0)), units, grid.delimiter
    )


def _check_titles(grid: Grid, header: Header, log: Log) -> None:
    for index, row in enumerate(grid.head()[: header.first]):
        if has_figures(row) >= 2 and grid.delimiter != " ":
            log.warn(
                _("the figures in this row are above the header, and are not read"), grid.locate(index, 0)
            )
        elif units := _OTHER_UNITS.intersection(tokens(" ".join(row)[:500])):
            message = _(
                "this title speaks of {unit}, but a title sets no unit; "
                "make sure that the headers, --length-unit or --angle-unit do",
                unit=min(units),
            )
            log.warn(message, grid.locate(index, 0))


def _settled(headings: list[Heading], columns: list[list[str]], path: str) -> list[Heading]:
    """Where two columns could be one field, keep the surer; then see to those with no known title."""
    fields, spec = fields_of(path), TABLES[path]
    surest: dict[str | None, int] = {}
    for heading in headings:
        surest[heading.field] = min(heading.rank, surest.get(heading.field, heading.rank))
    settled = [
        heading
        if heading.rank == surest[heading.field]
        else Heading(heading.text, IGNORED if _names_rows(heading, path) else None)
        for heading in headings
    ]
    for index, heading in enumerate(settled):
        # One title merged over three columns of degrees, minutes and seconds.
        is_angle = heading.field in fields and fields[heading.field].kind.family is Family.ANGLE
        blank = [each.text for each in settled[index + 1 : index + 3]] == ["", ""]
        if is_angle and blank and all(any(column) for column in columns[index + 1 : index + 3]):
            whole = all(
                cell.lstrip("+-").isdigit()
                for column in columns[index : index + 2]
                for cell in column
                if cell
            )
            if whole:
                settled[index : index + 3] = [heading._replace(part=part) for part in range(3)]
    key = spec.fields[0].name
    if spec.any_first_header and key not in surest and settled[0].field in (None, IGNORED):
        settled[0] = Heading(settled[0].text, key)
    return settled


def _names_rows(heading: Heading, path: str) -> bool:
    return heading.field == TABLES[path].fields[0].name and heading.rank >= 9


def _join_deflection_sides(headings: list[Heading], columns: list[list[str]]) -> None:
    """A column of L and R beside the deflections gives them their sign, whatever its title."""
    sizes = [index for index, heading in enumerate(headings) if heading.field == "deflection"]
    for index, heading in enumerate(headings if sizes else ()):
        sides = {fold(cell) for cell in columns[index] if cell}
        if heading.field in (None, IGNORED) and sides - {"-"} and sides <= _SIDES:
            signed = "+" in sides
            target = sizes[0] if signed else sizes[-1]
            columns[target] = [
                size
                if not size or (side == "-" and not signed)
                else f"{side}{size}"
                if signed
                else f"{size} {side}"
                for size, side in zip(columns[target], columns[index], strict=True)
            ]
            headings[index] = Heading(heading.text, IGNORED)


def _unknown_column(
    heading: Heading, index: int, cells: list[str], grid: Grid, header: Header, log: Log, *, strict: bool
) -> None:
    if not heading.text:
        _untitled_column(index, cells, grid, header, log)
        return
    place = grid.locate(header.end - 1, index)
    absent = [name for name in fields_of(header.path) if name not in header.names]
    guess = nearest(heading.text, absent, _MISSPELLED)
    if strict or guess or header.missing:
        _word, spelling = guess or nearest(heading.text, absent or fields_of(header.path)) or ("", "")
        log.error(
            _("unknown column {name}; the nearest known one is {known}", name=heading.text, known=spelling),
            place,
        )
    else:
        log.warn(_("the column {name} is not known, and is left out", name=heading.text), place)


def _untitled_column(index: int, cells: list[str], grid: Grid, header: Header, log: Log) -> None:
    rows = [row for row, cell in enumerate(cells) if cell]
    if not rows or (index == 0 and all(cell.isdigit() for cell in cells if cell) and not header.missing):
        return  # empty, or the row numbers that a data frame writes
    figures = [row for row in rows if has_figures([cells[row]])]
    row = (figures or rows)[0]
    place = grid.locate(header.end + row, index)
    if figures and grid.delimiter == ",":
        message = _(
            "this row has more cells than the header: a comma cannot be both the separator and the "
            "decimal mark; separate with semicolons, or write decimal points"
        )
        log.error(message, place)
    elif figures:
        log.error(_("{text} stands under no header; name its column, or remove it", text=cells[row]), place)
    else:
        log.warn(_("{text} stands under no header, and its column is left out", text=cells[row]), place)


def _joined(parts: list[list[str]], unit: str) -> list[str]:
    """One column, or the angle that two or three columns spell."""
    if len(parts) == 1:
        return parts[0]
    marks = ("g", "c", "cc") if unit == "gon" else ("°", "'", '"')
    return [
        "".join(_marked(cell, mark) for cell, mark in zip(row, marks, strict=False))
        if set(row) - {"", "-"}
        else ""
        for row in zip(*parts, strict=True)
    ]


def _marked(cell: str, mark: str) -> str:
    """An empty part shows as ?, so that the angle is refused and not read as a whole minute."""
    figure, _space, side = cell.partition(" ")
    return (figure.rstrip("°º'′\"″") or "?") + mark + side
