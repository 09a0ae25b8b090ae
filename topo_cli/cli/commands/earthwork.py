"""`topo earthwork`."""

from topo_cli.cli.job import Job
from topo_cli.fieldbook.jobs.earthwork import compute_earthwork
from topo_cli.sheets.earthwork import drawings, record, sheet
from topo_cli.sheets.in_unit import InUnit
from topo_cli.survey.messages import N_

JOB = Job(
    name="earthwork",
    kind="earthwork",
    help=N_(
        "Compute cut, fill and mass haul.\n\n"
        "The book gives end areas, or ground cross-sections with a grade line and a template or with design "
        "sections, or a grid of levels. From cross-sections it finds the slope stakes too."
    ),
    examples=(
        "topo earthwork road.yaml",
        "topo earthwork areas.csv --fill-factor 1.25 -o mass-haul.svg",
        "topo earthwork ground.csv --grade grade.csv --width 9 --cut-slope 0.5 --fill-slope 1.5",
    ),
    sections=("earthwork",),
    tables=("earthwork.areas", "earthwork.ground", "earthwork.grid"),
    compute=lambda book: InUnit(compute_earthwork(book), book.units.length),
    sheet=sheet,
    drawings=drawings,
    record=record,
)
