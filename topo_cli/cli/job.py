"""A Job ties one engine to the book and to its sheet. The command line does all the rest."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Generic, TypeVar

from topo_cli.fieldbook.book import Book
from topo_cli.sheets.drawing import Drawing
from topo_cli.sheets.record import Record, Scale
from topo_cli.sheets.sheet import Sheet
from topo_cli.survey.checks import Result

R = TypeVar("R", bound=Result)

JOB_COMMANDS = ("traverse", "level", "reduce", "triangulate", "trilaterate", "adjust", "earthwork", "area")


@dataclass(frozen=True)
class Job(Generic[R]):
    """Each job command's module has one, named JOB.

    name, kind: the command, and the `kind` of its JSON.
    help: the first line is the summary. `examples` are whole command lines.
    sections: those whose settings become options; the job's own comes first.
    tables: those that a bare CSV or workbook may be.
    compute: raises a SurveyError for bad input, and must stop on errors in the book's log.
    record: the keys of this kind; it may give `points` with more keys than the usual.
    brief_sheet: for standard output, where the whole sheet may be too long.
    """

    name: str
    kind: str
    help: str
    examples: tuple[str, ...]
    sections: tuple[str, ...]
    tables: tuple[str, ...]
    compute: Callable[[Book], R]
    sheet: Callable[[R], Sheet]
    drawings: Callable[[R], Sequence[Drawing]]
    record: Callable[[R, Scale], Record]
    brief_sheet: Callable[[R], Sheet] | None = None


def job_named(name: str) -> Job[Any]:
    job: Job[Any] = import_module(f"topo_cli.cli.commands.{name}").JOB
    return job
