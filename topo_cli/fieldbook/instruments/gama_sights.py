"""The observations of a GNU Gama file that are rows of the `observations` table."""

import math
from typing import Any, NamedTuple

from topo_cli.fieldbook.instruments.gama_points import HEIGHT, PLAN
from topo_cli.fieldbook.instruments.gama_values import (
    MILLIMETRE,
    angle_of,
    number_in,
    number_of,
    one_of,
    positive,
    text_of,
)
from topo_cli.fieldbook.xml_tree import Element
from topo_cli.survey.messages import _
from topo_cli.survey.notices import SurveyError

Row = dict[str, Any]


class Sighted(NamedTuple):
    """An element's columns in the book, and the parts of its points that it needs."""

    column: str
    sigma: str
    parts: tuple[str, ...]


SIGHTED = {
    "direction": Sighted("direction", "sigma_angle", (PLAN,)),
    "angle": Sighted("angle", "sigma_angle", (PLAN,)),
    "azimuth": Sighted("azimuth", "sigma_angle", (PLAN,)),
    "z-angle": Sighted("zenith", "sigma_zenith", (PLAN, HEIGHT)),
    "distance": Sighted("distance", "sigma_distance", (PLAN,)),
    "s-distance": Sighted("slope_distance", "sigma_distance", (PLAN, HEIGHT)),
    "dh": Sighted("height_difference", "sigma_height", (HEIGHT,)),
}
_DEFAULT_STDEV = {
    "direction": "direction-stdev",
    "angle": "angle-stdev",
    "azimuth": "azimuth-stdev",
    "z-angle": "zenith-angle-stdev",
}


class Conventions:
    """How a `points-observations` element writes its values, and its default deviations."""

    def __init__(self, network: Element, parameters: Element, block: Element) -> None:
        self._turn = 1 if one_of(network, "angles", "left-handed", "right-handed") == "left-handed" else -1
        self._sigma_apr = positive(parameters, "sigma-apr") or 10.0
        self._angular = {name: positive(block, attribute) for name, attribute in _DEFAULT_STDEV.items()}
        terms = [number_in(text, block) for text in block.attributes.get("distance-stdev", "").split()]
        self._constant, self._factor, self._power = (*terms, *(0.0, 0.0, 1.0)[len(terms) :])[:3]
        if len(terms) > 3 or (terms and min(terms) < 0) or self._power > 10:
            raise SurveyError(
                _("distance-stdev is a, b and c of a + b·D^c, none of them negative"), block.place
            )

    def fill(self, row: Row, element: Element, group: Element) -> float:
        """Put an element's value and deviation in its row, and return the deviation's signed unit."""
        column, sigma, parts = SIGHTED[element.name]
        if element.name in self._angular:
            row[column], unit = self._angle(element)
            default = self._angular[element.name]
        elif element.name == "dh":
            row[column], unit = number_in(text_of(element, "val"), element), MILLIMETRE
            kilometres = number_of(element, "dist") and positive(element, "dist")
            row["length"] = 1000 * kilometres if kilometres else None
            default = kilometres and self._sigma_apr * math.sqrt(kilometres)
        else:
            row[column] = metres = number_in(text_of(element, "val"), element)
            if metres <= 0:
                raise SurveyError(_("{name} must be more than zero", name="val"), element.place)
            unit, default = MILLIMETRE, self._constant + self._factor * (metres / 1000) ** self._power
        stdev = positive(element, "stdev") or default if "stdev" in element.attributes else default
        row[sigma] = stdev * abs(unit) if stdev else None
        if len(parts) == 2:
            # Zero, where a book's blank would repeat an earlier height.
            holder = element if "from_dh" in element.attributes else group
            row["instrument_height"] = number_of(holder, "from_dh") or 0.0
            row["target_height"] = number_of(element, "to_dh") or 0.0
        return unit

    def _angle(self, element: Element) -> tuple[float, float]:
        """Clockwise. The unit is negative where the angle that is adjusted runs against the written one."""
        angle, unit = angle_of(element)
        if element.name != "z-angle":
            return self._turn * angle % math.tau, self._turn * unit
        return angle % math.tau, unit if angle % math.tau <= math.pi else -unit
