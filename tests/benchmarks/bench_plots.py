"""The plan of a network of 10,000 points, with 30,000 lines and an ellipse and a name at each point."""

import random
import sys
import time

from tests.benchmarks.timing import judge
from topo_cli.output import svg
from topo_cli.output.plot import draw
from topo_cli.output.plot.lettering import Lettering
from topo_cli.output.plot.shapes import Room
from topo_cli.output.style import Style
from topo_cli.sheets.drawing import Ellipse, Line, Marker, Plan
from topo_cli.survey.messages import _

SIDE = 100


def network():
    chance = random.Random(1)
    places = {
        (row, column): complex(200 * row + chance.uniform(-60, 60), 200 * column + chance.uniform(-60, 60))
        for row in range(SIDE)
        for column in range(SIDE)
    }
    lines = [
        Line([place, places[neighbour]])
        for (row, column), place in places.items()
        for neighbour in ((row + 1, column), (row, column + 1), (row + 1, column + 1))
        if neighbour in places
    ]
    markers = [Marker(place, f"P{number}") for number, place in enumerate(places.values())]
    ellipses = [Ellipse(place, 0.006, 0.003, chance.uniform(0, 3)) for place in places.values()]
    return Plan(_("Network"), markers, lines, ellipses=ellipses)


def main():
    plan = network()
    start = time.process_time()
    (picture,) = draw([plan], Lettering(Style()), Room(540, 560))
    svg.element(picture)
    return 0 if judge("CPU seconds to lay out and write the plan", time.process_time() - start, 3) else 1


if __name__ == "__main__":
    sys.exit(main())
