"""`topo area`."""

from topo_cli.cli.job import Job
from topo_cli.fieldbook.jobs.area import compute_area
from topo_cli.sheets.area import drawings, record, sheet
from topo_cli.sheets.in_unit import InUnit
from topo_cli.survey.messages import N_

JOB = Job(
    name="area",
    kind="area",
    help=N_(
        "Compute an area by coordinates or by offsets.\n\n"
        "A parcel's sides may be straight or circular arcs. Offsets from a base line go by Simpson's rule, "
        "with equal or unequal intervals, or by trapezoids."
    ),
    examples=(
        "topo area parcel.csv -o parcel.pdf",
        "topo traverse lot12.yaml --format points | topo area - --boundary A,B,C,D",
        "topo area offsets.csv --method trapezoid",
    ),
    sections=("area",),
    tables=("area.points", "area.offsets"),
    compute=lambda book: InUnit(compute_area(book), book.units.length),
    sheet=sheet,
    drawings=drawings,
    record=record,
)
