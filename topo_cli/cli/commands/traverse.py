"""topo traverse"""

from topo_cli.cli.job import Job
from topo_cli.fieldbook.jobs.traverse import compute_traverse
from topo_cli.sheets.traverse import drawings, record, sheet
from topo_cli.survey.messages import N_

JOB = Job(
    name="traverse",
    kind="traverse",
    help=N_(
        "Compute a closed, link or open traverse, and its side shots.\n\n"
        "The book holds a table of stations, or raw observations with or without a route. "
        "If the traverse does not close, the likeliest blunder is named."
    ),
    examples=(
        "topo traverse lot12.yaml",
        "topo traverse lot12.csv --point A,1040.82,1340.16 --azimuth A,B,113-13-24",
        "topo traverse job.rw5 --route 1,2,3,4,1 --linear-tolerance 1:10000 -o job.pdf",
    ),
    sections=("traverse", "reductions"),
    tables=("traverse.stations", "observations"),
    compute=compute_traverse,
    sheet=sheet,
    drawings=drawings,
    record=record,
)
