"""topo adjust"""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from topo_cli.cli.job import Job
from topo_cli.survey.messages import N_


def _on_call(module: str, name: str) -> Callable[..., Any]:
    """A function that is imported when it is called, so that the help does not wait for NumPy."""
    return lambda *arguments: getattr(import_module(f"topo_cli.{module}"), name)(*arguments)


JOB: Job[Any] = Job(
    name="adjust",
    kind="network",
    help=N_(
        "Adjust every observation in the book by least squares.\n\n"
        "It takes observations, a traverse, a level book and GNSS vectors, alone or together, a total "
        "station's own file, or a GNU Gama network. It finds approximate coordinates and the datum by "
        "itself, and gives error ellipses, the chi-square test and the likely blunders."
    ),
    examples=(
        "topo adjust book.yaml",
        "topo adjust sights.csv --control control.csv --sigma-direction 2 --sigma-distance 0.003",
        "topo adjust network.gkf --robust -o network.pdf",
    ),
    sections=("network", "instrument", "reductions"),
    tables=("observations", "traverse.stations", "leveling.readings", "network.vectors"),
    compute=_on_call("fieldbook.jobs.network", "adjust_book"),
    sheet=_on_call("sheets.network.sheet", "sheet"),
    drawings=_on_call("sheets.network.drawings", "drawings"),
    record=_on_call("sheets.network.record", "record"),
    brief_sheet=_on_call("sheets.network.sheet", "brief_sheet"),
)
