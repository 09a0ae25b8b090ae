"""topo level"""

from topo_cli.cli.job import Job
from topo_cli.engines.leveling import adjust_levels
from topo_cli.fieldbook.jobs.leveling import read_leveling
from topo_cli.sheets.leveling import drawings, record, sheet
from topo_cli.survey.messages import N_

JOB = Job(
    name="level",
    kind="leveling",
    help=N_(
        "Reduce, check and adjust a level book.\n\n"
        "The book has a row a point or a row a set-up, or is a digital level's own file. Each stretch "
        "between known heights closes by itself, and one that fails is searched for the slip that would "
        "explain it."
    ),
    examples=(
        "topo level book.yaml",
        "topo level book.csv --tolerance 12 --sheet rise-fall",
        "topo level line.gsi --control benchmarks.csv -o line.pdf",
    ),
    sections=("leveling",),
    tables=("leveling.readings",),
    compute=lambda book: adjust_levels(*read_leveling(book)),
    sheet=sheet,
    drawings=drawings,
    record=record,
)
