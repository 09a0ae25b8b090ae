"""topo reduce"""

from topo_cli.cli.job import Job
from topo_cli.engines.reductions import reduce_and_locate
from topo_cli.fieldbook.jobs.reductions import read_observed
from topo_cli.sheets.figures.reduction import drawings, record, sheet
from topo_cli.survey.messages import N_

JOB = Job(
    name="reduce",
    kind="reduction",
    help=N_(
        "Reduce rounds, eccentric stations, distances and heights.\n\n"
        "Faces and sets are meaned, and each correction to a distance has its own column. "
        "Points that polar sights reach from an oriented station get coordinates."
    ),
    examples=(
        "topo reduce rounds.yaml",
        "topo reduce sights.csv --prism-constant -0.030 --mean-height 1630 --scale-factor 0.9996",
        "topo reduce day.gsi --control marks.csv --format points",
    ),
    sections=("reductions", "instrument"),
    tables=("observations",),
    compute=lambda book: reduce_and_locate(*read_observed(book)),
    sheet=sheet,
    drawings=drawings,
    record=record,
)
