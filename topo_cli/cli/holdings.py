"""Which jobs a book holds."""

from topo_cli.fieldbook.book import Book
from topo_cli.fieldbook.instruments import FORMATS
from topo_cli.survey.messages import Message, _

_SECTIONS = {
    "traverse": "traverse",
    "level": "leveling",
    "triangulate": "triangulation",
    "trilaterate": "trilateration",
    "adjust": "network",
    "earthwork": "earthwork",
    "area": "area",
}
_KINDS_OF_BOOK = {
    "traverse": _("a traverse book"),
    "level": _("a level book"),
    "reduce": _("a book of observations"),
    "triangulate": _("a triangulation book"),
    "trilaterate": _("a trilateration book"),
    "adjust": _("a book of observations"),
    "earthwork": _("an earthwork book"),
    "area": _("a parcel's book"),
}


def held_jobs(book: Book) -> list[str]:
    """The jobs that have a section in the book, and one for observations that none of them takes."""
    present = {path.partition(".")[0] for path in (*book.sections, *filter(book.table, book.tables))}
    jobs = [job for job, section in _SECTIONS.items() if section in present]
    routed = "traverse" in jobs and not book.table("traverse.stations")
    observations = book.table("observations")
    if not observations or routed or {"triangulate", "trilaterate", "adjust"} & set(jobs):
        return jobs
    one_station = len(set(observations.column("station"))) == 1
    to_reduce = "reductions" in present and not any(
        name.startswith("sigma") for name in book.settings("instrument").values
    )
    raw = book.format in FORMATS and book.format != "gama"
    return [*jobs, "reduce" if one_station or to_reduce or raw else "adjust"]


def advice(book: Book) -> Message | None:
    """What to run on a book that was given to the wrong command."""
    if jobs := held_jobs(book):
        return _("this is {kind}; try topo {command}", kind=_KINDS_OF_BOOK[jobs[0]], command=jobs[0])
    return None
