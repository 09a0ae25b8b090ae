"""What each column of a grid is, from a header of one, two or three rows."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import zip_longest
from typing import NamedTuple

from topo_cli.fieldbook.kinds import Family
from topo_cli.fieldbook.numbers import METRES_IN
from topo_cli.fieldbook.schema import TABLES
from topo_cli.fieldbook.schema.common import CARRIED
from topo_cli.fieldbook.schema.spec import Field
from topo_cli.fieldbook.vocabulary import fold, meant, spellings, tokens
from topo_cli.fieldbook.words import COLUMNS
from topo_cli.survey.units import AngleUnit

IGNORED = "(ignored)"
PARTS = ("degrees", "minutes", "seconds")
_PART_MARKS = {
    "°": 0,
    "º": 0,
    "'": 1,
    "′": 1,
    "’": 1,
    "´": 1,
    "c": 1,
    '"': 2,
    "″": 2,
    "”": 2,
    "''": 2,
    "cc": 2,
}
_BRACKETED = re.compile(r"(.*?) *[(\[]([^()\[\]]*)[)\]]\.?")
_SUFFIXED = re.compile(r"(.+?)(?:[ _/,]+(?:in |en )?(us[ _-]?ft|[^ _/,]+)| ?([°º'\"]))")
_FIGURE = re.compile(r"[NS+-]? ?[.,]?\d")
_LONGEST = 80


class Heading(NamedTuple):
    """One column. `field` is a field's name, `x` or `y`, IGNORED, or None if it is not known.

    `rank` is lower the more surely the words mean that field. `part` counts the degrees, minutes
    and seconds of an angle in three columns.
    """

    text: str
    field: str | None = None
    rank: int = 0
    unit: str = ""
    part: int | None = None


class Header(NamedTuple):
    """The header of the table at `path` fills the rows from `first` up to `end`."""

    path: str
    first: int
    end: int
    headings: list[Heading]

    @property
    def names(self) -> set[str]:
        found = {heading.field for heading in self.headings if heading.field not in (None, IGNORED)}
        return {{"x": "east", "y": "north"}.get(name, name) for name in filter(None, found)}

    @property
    def missing(self) -> list[tuple[str, ...]]:
        """For each need of the table that is not met, the columns that would meet it."""
        spec, names = TABLES[self.path], self.names
        needs = [(field.name,) for field in spec.fields if field.required] + [spec.needs_one]
        needs += [(partner,) for name, partner in spec.partners if name in names]
        return [need for need in needs if need and names.isdisjoint(need)]

    @property
    def merit(self) -> tuple[bool, float]:
        known = [heading for heading in self.headings if heading.field]
        columns = {(h.field, h.part, h.rank) for h in known if h.field != IGNORED}
        extras = sum(bool(h.unit) + (h.field == IGNORED) for h in known)
        return not self.missing, len(columns) + 0.1 * extras - 0.01 * sum(h.rank > 0 for h in known)


@cache
def fields_of(path: str) -> dict[str, Field]:
    return {field.name: field for field in (*TABLES[path].fields, *CARRIED)}


@cache
def _meanings(path: str) -> dict[str, tuple[str, int]]:
    """Each word that a header of this table may spell, with its field and rank, best first."""
    fields = fields_of(path).values()
    meanings = {field.name: (field.name, 0) for field in fields}
    for word in TABLES[path].computed:
        meanings.setdefault(word, (IGNORED, 0))
    for field in fields:
        for rank, word in enumerate(field.also, 1):
            meanings.setdefault(word, (field.name, rank))
    if "north" in meanings:
        meanings |= {"x": ("x", 0), "y": ("y", 0)}
    key = TABLES[path].fields[0]
    meanings["number"] = (key.name, 9) if key.kind.family is Family.NAME else (IGNORED, 0)
    return meanings


def angle_unit(text: str) -> AngleUnit | None:
    if re.fullmatch(r"[°º] ?['′’´] ?(?:[\"″”]|'')", text):
        return AngleUnit.DMS
    return (
        AngleUnit.DEG
        if text in ("°", "º")
        else next((u for u in AngleUnit if fold(text) in spellings(u)), None)
    )


def is_unit(text: str) -> bool:
    return (
        text.lower().rstrip(".²2") in METRES_IN
        or angle_unit(text) is not None
        or text in _PART_MARKS
        or fold(text) in spellings("seconds")
    )


def _split_unit(text: str) -> tuple[str, str]:
    if bracketed := _BRACKETED.fullmatch(text):
        return bracketed[1], bracketed[2].strip()
    if (suffixed := _SUFFIXED.fullmatch(text)) and (
        is_unit(last := suffixed[2] or suffixed[3]) or _part(last)
    ):
        return suffixed[1], last.replace("_", "-")
    return text, ""


def _part(text: str) -> int | None:
    if text in _PART_MARKS:
        return _PART_MARKS[text]
    return next((index for index, word in enumerate(PARTS) if fold(text) in spellings(word)), None)


@lru_cache(maxsize=4096)
def read_heading(text: str, path: str) -> Heading:
    """One header cell, or one key of a row that is written as a mapping."""
    meanings = _meanings(path)
    if not text or len(text) > _LONGEST:
        return Heading(text)
    stem, unit = _split_unit(text)
    if whole := meant(text, ("number",) if is_unit(unit) else meanings):
        return Heading(text, *meanings[whole])
    if word := _stem_word(text, stem, unit, meanings):
        restated = not is_unit(unit) and (meant(unit, (word, "x", "y")) or unit in ("+", "-"))
        return Heading(text, *meanings[word], "" if restated else unit)
    results = [word for word, (field, _rank) in meanings.items() if field == IGNORED]
    if any(meant(token, results) for token in tokens(stem) if len(token) > 2):
        return Heading(text, IGNORED)
    return Heading(text)


def _stem_word(text: str, stem: str, unit: str, meanings: dict[str, tuple[str, int]]) -> str | None:
    """The word of a header that has a unit or a gloss after it, as `Lectura atrás LA` has."""
    if unit and not is_unit(unit) and (meant(text, COLUMNS) or meant(unit, ("corrected",))):
        return None  # "Distance (slope)" is no horizontal distance
    if unit:
        return meant(stem, meanings)
    words, _space, last = text.rpartition(" ")
    word = meant(words, meanings)
    return word if word and meant(last, (word,)) else None


def _stacked(cells: Sequence[str], groups: Sequence[str], path: str) -> Heading:
    """A column's header cells from the top down. `groups` has those that spill over from the left."""
    texts = [cell for cell in cells if cell and cell != "-"] or [cell for cell in cells if cell]
    unit = ""
    if len(cells) > 1 and texts and texts[-1] == cells[-1] and is_unit(bare := texts[-1].strip("()[]")):
        unit, texts = bare, texts[:-1]
    above = [group for group in groups[:-1] if group]
    for group in above:
        if read_heading(group, path).field == IGNORED and texts:
            return Heading(" ".join(texts), IGNORED)
    stems = [_split_unit(text) for text in (*above, *texts[-1:])]
    joined = " ".join(dict.fromkeys(stem for stem, _unit in stems))
    attempts = [joined, *reversed(texts)] if len(stems) > 1 and texts else texts[::-1]
    for index, attempt in enumerate(attempts):
        heading = read_heading(attempt, path)
        if heading.field:
            inherited = next((u for _stem, u in reversed(stems) if is_unit(u)), "")
            related = not index or any(read_heading(group, path).field for group in above)
            return heading._replace(unit=unit or heading.unit or (inherited if related else ""))
    return Heading(" ".join([*texts, unit]).strip())


def _with_angle_parts(headings: list[Heading], columns: list[list[str]], path: str) -> list[Heading]:
    """Mark the runs of columns that are the degrees, minutes and seconds of one angle."""
    angles = [name for name, field in fields_of(path).items() if field.kind.family is Family.ANGLE]
    marks = [_part_mark(cells, path, angles) for cells in columns]
    parts = [*map(_part, marks), None, None]
    for index, heading in enumerate(headings if angles else ()):
        count = 3 if parts[index + 2] == 2 else 2
        named = heading.field in angles
        if parts[index + 1] != 1 or not (parts[index] == 0 or named) or (count, marks[index + 1]) == (2, "m"):
            continue
        turned = "angle" in angles and any(each.field == "backsight" for each in headings)
        field = heading.field if named else "angle" if turned else angles[0]
        unit = "gon" if marks[index + 1] == "c" else ""
        for part in range(count):
            headings[index + part] = Heading(headings[index + part].text, field, 0, unit, part)
    return headings


def _part_mark(cells: list[str], path: str, angles: list[str]) -> str:
    """The word that may name a part of an angle: "min" of "Angle min", but not "m" of "Distance m"."""
    *above, last = [cell for cell in cells if cell] or [""]
    stem, mark = ("", last.strip("()[]")) if _part(last.strip("()[]")) is not None else _split_unit(last)
    owners = {read_heading(text, path).field for text in (*above, stem)}
    return mark if owners <= {None, *angles} else ""


def header_at(rows: Sequence[Sequence[str]], first: int, end: int, path: str) -> Header:
    columns = [
        [" ".join(cell.split()) for cell in cells] for cells in zip_longest(*rows[first:end], fillvalue="")
    ]
    headings, groups = [], [""] * (end - first)
    for cells in columns:
        fresh = next((level for level, cell in enumerate(cells) if cell), 0)
        groups = groups[:fresh] + cells[fresh:]
        headings.append(_stacked(cells, groups, path))
    return Header(path, first, end, _with_angle_parts(headings, columns, path))


def has_figures(row: Sequence[str]) -> int:
    """How many cells of a row begin as a number or an angle does."""
    return sum(bool(_FIGURE.match(cell)) for cell in row)


def find_header(rows: Sequence[Sequence[str]], path: str, tallest: int = 3) -> Header | None:
    """The rows that best read as this table's header; None if no row names two of its columns."""
    best: Header | None = None
    for first in range(len(rows)):
        if best and first >= best.end and not best.missing:
            break
        for end in range(first + 1, min(first + tallest, len(rows)) + 1):
            if has_figures(rows[end - 1]) * 2 >= sum(map(bool, rows[end - 1])):
                break
            header = header_at(rows, first, end, path)
            if end > first + 1 and not _is_subheader(rows[end - 1], header):
                break
            if len(header.names) >= 2 and (
                not best or header.merit > best.merit or _wins_tie(header, best, rows)
            ):
                best = header
    return best


def _is_subheader(row: Sequence[str], header: Header) -> bool:
    """A row of names, such as a link's first, has nothing under a column of figures."""
    fields = fields_of(header.path)
    return not has_figures(row) and any(
        cell not in ("", "-")
        and heading.field
        and (
            heading.field not in fields or fields[heading.field].kind.family not in (Family.NAME, Family.TEXT)
        )
        for cell, heading in zip(row, header.headings, strict=False)
    )


def _wins_tie(header: Header, best: Header, rows: Sequence[Sequence[str]]) -> bool:
    """A row above that adds nothing is a title; a row of units below is part of the header."""
    if header.merit != best.merit:
        return False
    if header.first > best.first:
        return header.end == best.end
    return any(is_unit(cell.strip("()[]")) for cell in rows[header.end - 1] if cell)
