"""topo triangulate"""

from topo_cli.cli.job import Job
from topo_cli.fieldbook.jobs.triangulation import compute_triangulation
from topo_cli.sheets.figures.triangulation import drawings, record, sheet
from topo_cli.survey.messages import N_

JOB = Job(
    name="triangulate",
    kind="triangulation",
    help=N_(
        "Adjust a chain, a braced quadrilateral or a central polygon.\n\n"
        "The figure, or the base extension, is recognised from the angles or directions in any order. "
        "Its conditions are met one at a time, as in the textbooks, or all at once."
    ),
    examples=(
        "topo triangulate chain.yaml --order 3",
        "topo triangulate quadrilateral.yaml --method conditions -o quadrilateral.pdf",
        "topo triangulate angles.csv --point A,10000,10000 --azimuth A,B,24-28-36",
    ),
    sections=("triangulation", "reductions", "instrument"),
    tables=("observations",),
    compute=compute_triangulation,
    sheet=sheet,
    drawings=drawings,
    record=record,
)
