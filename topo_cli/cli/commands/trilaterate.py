"""topo trilaterate"""

from topo_cli.cli.job import Job
from topo_cli.fieldbook.jobs.trilateration import compute_trilateration
from topo_cli.sheets.figures.trilateration import drawings, record, sheet
from topo_cli.survey.messages import N_

JOB = Job(
    name="trilaterate",
    kind="trilateration",
    help=N_(
        "Compute coordinates from distances alone.\n\n"
        "Angles come from the cosine law, and spare distances are adjusted by least squares. "
        "Left and right come from the triangles, each named clockwise, or from approximate coordinates."
    ),
    examples=(
        "topo trilaterate bridge.yaml",
        'topo trilaterate distances.csv --control marks.csv --triangles "A,B,C;D,C,B"',
    ),
    sections=("trilateration", "reductions", "instrument"),
    tables=("observations",),
    compute=compute_trilateration,
    sheet=sheet,
    drawings=drawings,
    record=record,
)
