"""One book, from its file to its reports or its errors."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from topo_cli.cli.holdings import advice, held_jobs
from topo_cli.cli.job import Job, job_named
from topo_cli.cli.status import Status
from topo_cli.cli.streams import fault_notice
from topo_cli.fieldbook.book import Book
from topo_cli.fieldbook.log import Log
from topo_cli.fieldbook.overrides import Overrides
from topo_cli.fieldbook.reader import read_book
from topo_cli.fieldbook.schema import MAIN_TABLES
from topo_cli.fieldbook.source import Source
from topo_cli.output.report import Report
from topo_cli.output.style import Style
from topo_cli.sheets.record import Scale
from topo_cli.survey.messages import _
from topo_cli.survey.notices import Notice, SurveyError


class Request(NamedTuple):
    """What is asked of every book. With no `command`, each job that it holds is computed."""

    command: str | None
    overrides: Overrides
    style: Style
    paper: str


class Failure(NamedTuple):
    errors: list[Notice]


@dataclass
class Computed:
    """`jobs` has each command's report or failure; the command is None where the book was not read."""

    source: str
    style: Style
    log: Log = field(default_factory=Log)
    jobs: list[tuple[str | None, Report | Failure]] = field(default_factory=list)
    status: Status = Status.PASSED

    def fail(self, error: Exception) -> Failure:
        """Put an error in the log, and make the status as bad as it is."""
        if isinstance(error, SurveyError):
            errors, status = list(error.notices), Status.BAD_INPUT
        elif isinstance(error, MemoryError):
            errors, status = [Notice(_("there is not enough memory for this book"))], Status.BAD_INPUT
        else:
            errors, status = [fault_notice(error)], Status.OUR_FAULT
        self.log.errors += errors
        self.status = max(self.status, status)
        return Failure(errors)


def compute_book(file: str | Source, request: Request) -> Computed:
    computed = Computed(file if isinstance(file, str) else file.name, request.style)
    log = Log()
    try:
        tables = job_named(request.command).tables if request.command else MAIN_TABLES
        book = read_book(file, request.overrides, tables=tables, log=log)
        computed.style = request.style._replace(units=book.units)
        commands = _commands(book, request.command)
    except Exception as error:
        computed.jobs.append((request.command, computed.fail(error)))
        commands = []
    computed.log.warnings += log.warnings
    computed.log.notes += log.notes
    computed.log.files += log.files
    for command in commands:
        book.log = Log()
        try:
            report = _report(job_named(command), book, log.warnings, computed.style, request.paper)
            computed.log.warnings += report.result.warnings
            computed.jobs.append((command, report))
            computed.status = max(computed.status, Status.PASSED if report.ok else Status.FAILED)
        except Exception as error:
            computed.jobs.append((command, computed.fail(error)))
        computed.log.warnings += book.log.warnings
        computed.log.notes += book.log.notes
    return computed


def _commands(book: Book, command: str | None) -> list[str]:
    if command is None:
        if jobs := held_jobs(book):
            return jobs
        raise SurveyError(_("the book holds no job; topo new writes one to fill in"))
    serves = any(map(book.table, job_named(command).tables)) or command in held_jobs(book)
    if not serves and (wrong_command := advice(book)):
        raise SurveyError(wrong_command)
    return [command]


def _report(job: Job[Any], book: Book, reading_warnings: list[Notice], style: Style, paper: str) -> Report:
    result = job.compute(book)
    book.log.stop_on_errors()
    return Report(
        kind=job.kind,
        source=book.source.name,
        sha256=book.source.sha256,
        title_block={key: text for key, text in book.settings("job").values.items() if text},
        crs=book.settings("reductions").text("crs"),
        style=style,
        result=result,
        warnings=[*reading_warnings, *book.log.warnings, *result.warnings],
        make_sheet=lambda brief: (job.brief_sheet if brief and job.brief_sheet else job.sheet)(result),
        make_drawings=lambda: job.drawings(result),
        make_record=lambda: job.record(result, Scale(book.units)),
        paper=paper,
    )
