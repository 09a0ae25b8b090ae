"""Read any file as a Book."""

import os
import re
from collections.abc import Sequence
from pathlib import Path, PurePath

from topo_cli.fieldbook import instruments
from topo_cli.fieldbook.book import Book
from topo_cli.fieldbook.decoding import decode
from topo_cli.fieldbook.delimited import table_lines
from topo_cli.fieldbook.draft import Draft, type_draft, type_settings
from topo_cli.fieldbook.log import Log
from topo_cli.fieldbook.names import rename, true_names, warn_of_lookalikes
from topo_cli.fieldbook.numbers import Notation
from topo_cli.fieldbook.overrides import (
    Overrides,
    add_azimuths,
    add_control,
    option_azimuths,
    option_place,
    option_points,
    same_pairs,
)
from topo_cli.fieldbook.schema import MAIN_TABLES
from topo_cli.fieldbook.source import Source, load
from topo_cli.fieldbook.table import Table
from topo_cli.fieldbook.table_file import text_table, workbook_table
from topo_cli.fieldbook.vocabulary import meant
from topo_cli.fieldbook.yaml_book import draft_of, keys_of
from topo_cli.fieldbook.yaml_tree import Pairs, Scalar, parse_yaml
from topo_cli.survey.messages import _
from topo_cli.survey.notices import Place, SurveyError
from topo_cli.survey.units import AngleUnit, LengthUnit, Units

OWN_FORMATS = ("yaml", "csv", "xlsx")
_DATUM = ("control", "azimuths")
_SECTION_LINE = re.compile(
    r"""^[{ "']{0,4}(\w[\w ]{1,30})["']? ?:[ \t]*(?:$|[|>{\[#]|["']?[^\n]{1,200}\.\w{2,4}["']? *$)""", re.M
)


def read_book(
    file: str | os.PathLike[str] | Source,
    overrides: Overrides = Overrides(),  # noqa: B008
    *,
    tables: Sequence[str] = MAIN_TABLES,
    log: Log | None = None,
) -> Book:
    """Read a YAML book, a CSV file, a workbook or an instrument's file.

    `tables` are those that a bare table may be. All that is wrong is raised in one SurveyError;
    the warnings are in the book's `log`.
    """
    source = file if isinstance(file, Source) else load(os.fspath(file))
    book = Book(source, log or Log())
    try:
        _fill(book, overrides, tables)
    except SurveyError as error:
        book.log.caught(error)
    book.log.stop_on_errors()
    return book


def _fill(book: Book, overrides: Overrides, tables: Sequence[str]) -> None:
    book.format, contents = _open(book.source, overrides.input_format, tables, book.log, any_job=True)
    draft = contents if isinstance(contents, Draft) else Draft()
    options = Draft(
        {
            path: {name: Scalar(text, option_place(path, name)) for name, text in settings.items()}
            for path, settings in overrides.settings.items()
        }
    )
    named = _named_files(draft, overrides, book)
    recordings = [each for each in (contents, *named.values()) if isinstance(each, Book)]
    _settle_units(book, (draft, options), contents if isinstance(contents, Book) else None, recordings)

    for recording in recordings:
        book.sections = recording.sections | book.sections
        book.tables |= {
            path: table
            for path, table in recording.tables.items()
            if path not in _DATUM and recording is contents
        }
    type_draft(draft, book)
    for path, each in named.items():
        book.tables[path] = _table_of(each, path, book)
    for path in options.settings.keys() - {"units"}:
        type_settings(path, options, Notation(book.units, grouping=False), book)

    for source in overrides.control:
        book.files.append(source.name)
        add_control(
            book, _table_of(_open(source, None, ["control"], book.log)[1], "control", book, source.name)
        )
    add_control(book, option_points(overrides.points, book))
    add_azimuths(book, option_azimuths(overrides.azimuths, book))
    book.log.stop_on_errors()

    surveys = [
        each
        for each in recordings
        if each is contents or each in (named.get("observations"), named.get("leveling.readings"))
    ]
    if pairs := draft.same + same_pairs(overrides.same, book):
        names = true_names(pairs, book)
        for each in surveys:
            _forget_second_names(each, names)
        rename(book, names)
    for each in surveys:
        instruments.combine_datum(book, each)
    warn_of_lookalikes(book)


def _open(
    source: Source, form: str | None, tables: Sequence[str], log: Log, *, any_job: bool = False
) -> tuple[str, Draft | Book]:
    """A file's format, and what it holds: text to be typed, or an instrument's typed records."""
    place = Place(source.name)
    form = form or (
        "xlsx" if source.content.startswith(b"PK\x03\x04") else instruments.detect(source.content)
    )
    if form == "xlsx":
        return form, Draft(tables=[workbook_table(source, tables, log, any_job=any_job)])
    if form and form not in OWN_FORMATS:
        return form, instruments.read(form, source, log)
    text = decode(source, log)
    if not text or text.isspace():
        raise SurveyError(_("the file is empty"), place)
    if form == "yaml" or (not form and _looks_like_yaml(text, source.name)):
        root = parse_yaml(text, source.name)
        if isinstance(root, Pairs):
            return "yaml", draft_of(root, text, log)
        if not isinstance(root, Scalar):
            raise SurveyError(_("a field book is a set of sections, such as control: and traverse:"), place)
    return "csv", Draft(
        tables=[text_table(table_lines(text, source.name, log), tables, log, any_job=any_job)]
    )


def _looks_like_yaml(text: str, name: str) -> bool:
    suffix = PurePath(name).suffix.lower()
    if suffix in (".yaml", ".yml", ".json"):
        return True
    keys = {meant(key, keys_of("")) for key in _SECTION_LINE.findall(text[:20_000])}
    return bool(
        keys
        - {
            None,
            "job",
            "instrument",
            "note",
            "remarks",
            "description",
            "code",
            "observations" if suffix == ".csv" else None,
        }
    )


def _named_files(draft: Draft, overrides: Overrides, book: Book) -> dict[str, Draft | Book]:
    """The files that hold a table of the book, opened."""
    opened = {}
    for path in draft.files | dict(overrides.tables):
        try:
            if path in overrides.tables:
                source = overrides.tables[path]
            else:
                name = draft.files[path]
                source = load(_beside(book.source, name), name.place)
            book.files.append(source.name)
            opened[path] = _open(source, None, [path], book.log)[1]
        except SurveyError as error:
            book.log.caught(error)
    return opened


def _settle_units(book: Book, drafts: Sequence[Draft], own: Book | None, recordings: Sequence[Book]) -> None:
    """The options win over the book, and the book over an instrument's file."""
    for draft in drafts:
        type_settings("units", draft, Notation(), book)
    said = book.settings("units")
    units = own.units if own else Units()
    if not own and recordings and "length" not in said and recordings[0].units.length is not units.length:
        units = units._replace(length=recordings[0].units.length)
        message = _(
            "the book gives no unit of length, so its own values are read in {unit}, as {file} has them",
            unit=units.length.value,
            file=recordings[0].source.name,
        )
        book.log.warn(message)
    book.units = Units(
        AngleUnit(said.get("angle", units.angle)), LengthUnit(said.get("length", units.length))
    )


def _table_of(contents: Draft | Book, path: str, book: Book, file: str = "") -> Table:
    """One table from another file. A table file has the book's units; another book has its own."""
    other = contents
    if isinstance(other, Draft):
        draft, other = other, Book(book.source, book.log, book.units, {"units": book.settings("units")})
        if draft.settings:
            other.sections = {}
            _settle_units(other, [draft], None, [])
        type_draft(draft, other, own_file=bool(draft.settings))
    if path not in other.tables:
        raise SurveyError(_("the file has no table of {name}", name=path), Place(file or other.source.name))
    return other.tables[path]


def _forget_second_names(recording: Book, names: dict[str, str]) -> None:
    """What an instrument stored under a point's second name is its own result, and no control."""
    if stored := recording.table("control"):
        points = stored.column("point")
        known = set(points)
        recording.tables["control"] = stored.picked(
            [row for row, name in enumerate(points) if names.get(name) not in known]
        )
    rename(recording, names)


def files_named_in(path: Path) -> list[str]:
    """The files that a YAML book keeps its tables in; none if it cannot be read."""
    try:
        source = load(str(path))
        if not re.search(rb"(?i)\.\0?[a-z]", source.content):
            return []
        contents = _open(source, "yaml", MAIN_TABLES, Log())[1]
    except SurveyError:
        return []
    return [_beside(source, name) for name in contents.files.values()] if isinstance(contents, Draft) else []


def holds_table(content: bytes) -> bool:
    """Whether some text has the header of a job's table."""
    try:
        return isinstance(_open(Source("", content), "csv", MAIN_TABLES, Log())[1], Draft)
    except SurveyError:
        return False


def _beside(source: Source, name: Scalar) -> str:
    """A book written on Windows names its folders with backslashes. No table is standard input."""
    path = source.folder / name.text.strip().replace("\\", "/")
    return str(path.absolute() if str(path) == "-" else path)
