"""The supported Python interface: read a book, and run a job on it. docs/python.md has examples.

Results are frozen and unrounded, in radians and metres whatever the book's units. Each has `checks`,
`warnings` and `points`. Bad input raises a SurveyError; a failed check does not.
"""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, TypeVar

from topo_cli.engines.areas import OffsetsResult, ParcelResult
from topo_cli.engines.earthwork import EarthworkResult, PitResult
from topo_cli.engines.leveling import Leveling, adjust_levels
from topo_cli.engines.reductions import ReductionResult, reduce_and_locate
from topo_cli.engines.traverse import TraverseResult
from topo_cli.engines.triangulation import TriangulationResult
from topo_cli.engines.trilateration import TrilaterationResult
from topo_cli.fieldbook import reader
from topo_cli.fieldbook.book import Book
from topo_cli.fieldbook.jobs.area import compute_area
from topo_cli.fieldbook.jobs.earthwork import compute_earthwork
from topo_cli.fieldbook.jobs.leveling import read_leveling
from topo_cli.fieldbook.jobs.reductions import read_observed
from topo_cli.fieldbook.jobs.traverse import compute_traverse
from topo_cli.fieldbook.jobs.triangulation import compute_triangulation
from topo_cli.fieldbook.jobs.trilateration import compute_trilateration
from topo_cli.fieldbook.overrides import Overrides
from topo_cli.fieldbook.schema import SECTIONS, settings_of
from topo_cli.fieldbook.source import load
from topo_cli.survey.checks import Check, passed
from topo_cli.survey.notices import Notice, Place, SurveyError
from topo_cli.survey.points import Point

if TYPE_CHECKING:
    from topo_cli.engines.network import NetworkResult

__all__ = [
    "Book",
    "Check",
    "Notice",
    "Place",
    "Point",
    "SurveyError",
    "adjust",
    "area",
    "earthwork",
    "level",
    "passed",
    "read_book",
    "reduce",
    "traverse",
    "triangulate",
    "trilaterate",
]

_R = TypeVar("_R")


def read_book(
    file: str | os.PathLike[str],
    *,
    settings: Mapping[str, Mapping[str, str | float]] | None = None,
    control: Iterable[str | os.PathLike[str]] = (),
) -> Book:
    """Read a YAML book, a CSV file, a workbook or an instrument's file.

    `settings` win over the book's, and are read as its values are: `{"traverse": {"method": "transit"}}`.
    `control` names files of known points. Warnings about the input gather in `book.log.warnings`.
    """
    texts = {}
    for section, values in (settings or {}).items():
        if section not in SECTIONS or not values.keys() <= settings_of(section).keys():
            raise ValueError(f"not all of {', '.join(values)} are settings of a section named {section}")
        texts[section] = {name: str(value) for name, value in values.items()}
    overrides = Overrides(texts, control=tuple(load(os.fspath(name)) for name in control))
    return reader.read_book(file, overrides)


def traverse(book: Book) -> TraverseResult:
    """Close and adjust the book's traverse, as `topo traverse` does."""
    return _run(compute_traverse, book)


def level(book: Book) -> Leveling:
    """Reduce, check and adjust the level book, as `topo level` does."""
    return _run(lambda book: adjust_levels(*read_leveling(book)), book)


def reduce(book: Book) -> ReductionResult:
    """Mean and reduce the observations, as `topo reduce` does."""
    return _run(lambda book: reduce_and_locate(*read_observed(book)), book)


def triangulate(book: Book) -> TriangulationResult:
    """Recognise and adjust a classical figure, as `topo triangulate` does."""
    return _run(compute_triangulation, book)


def trilaterate(book: Book) -> TrilaterationResult:
    """Compute coordinates from distances alone, as `topo trilaterate` does."""
    return _run(compute_trilateration, book)


def adjust(book: Book) -> "NetworkResult":
    """Adjust every observation in the book by least squares, as `topo adjust` does."""
    from topo_cli.fieldbook.jobs.network import adjust_book

    return _run(adjust_book, book)


def earthwork(book: Book) -> EarthworkResult | PitResult:
    """Compute the volumes of a road or, from a grid, of a pit, as `topo earthwork` does."""
    return _run(compute_earthwork, book)


def area(book: Book) -> ParcelResult | OffsetsResult:
    """Compute an area by coordinates or by offsets, as `topo area` does."""
    return _run(compute_area, book)


def _run(job: Callable[[Book], _R], book: Book) -> _R:
    """One job's errors do not outlive it, so that another can be run on the same book."""
    try:
        result = job(book)
        book.log.stop_on_errors()
        return result
    finally:
        book.log.errors.clear()
