"""GNU Gama's local network files (.gkf). Every element is one observation, and the space is flat."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from topo_cli.fieldbook.book import Book
from topo_cli.fieldbook.instruments.gama_points import (
    HEIGHT,
    PLAN,
    GamaPoint,
    Role,
    control_rows,
    datum_names,
    declare,
)
from topo_cli.fieldbook.instruments.gama_values import (
    MILLIMETRE,
    angle_of,
    axes_of,
    covariance_of,
    number_in,
    number_of,
    one_of,
    positive,
    text_of,
)
from topo_cli.fieldbook.log import Log
from topo_cli.fieldbook.schema.network import COVARIANCES, DIFFERENCES, POSITION, VARIANCES
from topo_cli.fieldbook.source import Source
from topo_cli.fieldbook.table import Entry, Table
from topo_cli.fieldbook.xml_tree import Element, read_xml
from topo_cli.survey.angles import normalize
from topo_cli.survey.messages import _, some
from topo_cli.survey.notices import Place, SurveyError
from topo_cli.survey.units import ARCSEC, CC, AngleUnit, Units


class _Sighted(NamedTuple):
    """An element's columns in the book, the attribute with its default deviation, and the parts it needs."""

    column: str
    sigma: str
    default: str
    parts: tuple[str, ...]


_SIGHTED = {
    "direction": _Sighted("direction", "sigma_angle", "direction-stdev", (PLAN,)),
    "angle": _Sighted("angle", "sigma_angle", "angle-stdev", (PLAN,)),
    "azimuth": _Sighted("azimuth", "sigma_angle", "azimuth-stdev", (PLAN,)),
    "z-angle": _Sighted("zenith", "sigma_zenith", "zenith-angle-stdev", (PLAN, HEIGHT)),
    "distance": _Sighted("distance", "sigma_distance", "distance-stdev", (PLAN,)),
    "s-distance": _Sighted("slope_distance", "sigma_distance", "distance-stdev", (PLAN, HEIGHT)),
    "dh": _Sighted("height_difference", "sigma_height", "", (HEIGHT,)),
}
_GROUPS = {
    "obs": tuple(_SIGHTED),
    "height-differences": ("dh",),
    "coordinates": ("point",),
    "vectors": ("vec",),
}
_PATHS = {"observations": "observations", "vectors": "network.vectors", "coordinates": "network.coordinates"}
_COVARIANCE_OF = {axes: name for name, axes in COVARIANCES.items()}

Row = dict[str, Any]


class _Value(NamedTuple):
    """One observation in its row. `unit` is the signed size, in the book, of the file's mm, cc or second."""

    table: str
    number: int  # of the row, from 1; 0 if it is left out
    row: Row
    column: str
    precision: str
    unit: float


def read(source: Source, log: Log) -> Book:
    root = read_xml(source)
    networks = root.named("network")
    if len(networks) != 1:
        raise SurveyError(
            _("a gama-local file holds one network; this one has {count}", count=len(networks)), root.place
        )
    reader = _Reader(networks[0], log)
    log.stop_on_errors()
    return reader.book(source)


class _Reader:
    def __init__(self, network: Element, log: Log) -> None:
        self.network, self.log = network, log
        self.axes = axes_of(network)
        self.turn = 1 if one_of(network, "angles", "left-handed", "right-handed") == "left-handed" else -1
        self.parameters = network.child("parameters") or Element("parameters", {}, network.place)
        self.points: dict[str, GamaPoint] = {}
        self.rows: dict[str, list[Row]] = {name: [] for name in (*_PATHS, "correlations")}
        self.places: dict[str, list[Place]] = {name: [] for name in self.rows}
        self.sets: Counter[str] = Counter()
        self.angle_units: Counter[float] = Counter()
        self.idle: dict[str, Place] = {}  # points that observations name, and that take no part
        blocks = list(self._known(network, ("description", "parameters", "points-observations")))
        blocks = [block for block in blocks if block.name == "points-observations"]
        for block in blocks:
            self._declare_points(block)
        self.active = {
            part: {name for name, point in self.points.items() if point.takes_part(part)}
            for part in (PLAN, HEIGHT)
        }
        for block in blocks:
            for group in self._known(block, ("point", *_GROUPS)):
                if group.name != "point":
                    self._read_group(group, block)

    def _known(self, parent: Element, names: tuple[str, ...]) -> Iterator[Element]:
        for child in parent.children:
            if child.name in names:
                yield child
            else:
                message = _(
                    "{parent} cannot hold {name}; it holds {names}",
                    parent=parent.name,
                    name=child.name,
                    names=list(names),
                )
                self.log.error(message, child.place)

    def _declare_points(self, block: Element) -> None:
        for child in block.children:
            observed = child.name == "coordinates"
            for element in child.named("point") if observed else [child] if child.name == "point" else ():
                try:
                    declare(self.points, element, self.axes, observed=observed)
                except SurveyError as error:
                    self.log.caught(error)

    def _read_group(self, group: Element, defaults: Element) -> None:
        values: list[_Value] = []
        errors, matrix = len(self.log.errors), group.child("cov-mat")
        self.sets.update(
            {
                element.attributes.get("from", group.attributes.get("from", "")).strip()
                for element in group.named("direction")
            }
        )
        for element in self._known(group, (*_GROUPS[group.name], "cov-mat")):
            try:
                if element.name in _SIGHTED:
                    values.append(self._sight(element, group, defaults))
                elif element.name != "cov-mat":
                    values += self._vector(element, matrix)
            except SurveyError as error:
                self.log.caught(error)
        if matrix and len(self.log.errors) == errors:
            try:
                self._weigh(values, matrix)
            except SurveyError as error:
                self.log.caught(error)

    def _sight(self, element: Element, group: Element, defaults: Element) -> _Value:
        column, sigma, default, parts = _SIGHTED[element.name]
        station = text_of(element, "from", group.attributes.get("from", "").strip())
        row: Row = {"station": station, "target": text_of(element, "fs" if column == "angle" else "to")}
        if column == "angle":
            row["backsight"] = text_of(element, "bs")
        names = list(row.values())
        needed = (HEIGHT,) if column == "zenith" and self._held_for_zenith(names) else parts
        takes_part = self._take_part(names, needed, element)
        stdev = positive(element, "stdev")
        if sigma in ("sigma_angle", "sigma_zenith"):
            angle, unit = angle_of(element)
            self.angle_units[unit] += 1
            sign = self.turn if sigma == "sigma_angle" else -1 if normalize(angle) > math.pi else 1
            row[column] = normalize(angle * (sign if sigma == "sigma_angle" else 1))
            stdev, unit = stdev or positive(defaults, default), unit * sign
        elif column == "height_difference":
            row[column], unit = number_in(text_of(element, "val"), element), MILLIMETRE
            if kilometres := number_of(element, "dist") and positive(element, "dist"):
                row["length"] = 1000 * kilometres
                stdev = stdev or (positive(self.parameters, "sigma-apr") or 10.0) * math.sqrt(kilometres)
        else:
            text_of(element, "val")
            row[column], unit = positive(element, "val"), MILLIMETRE
            stdev = stdev or _distance_stdev(defaults, row[column])
        row[sigma] = stdev and stdev * abs(unit)
        if column == "direction":
            row["set"] = str(self.sets[station])
        if len(parts) == 2:
            row["instrument_height"] = number_of(
                element if "from_dh" in element.attributes else group, "from_dh"
            )
            row["target_height"] = number_of(element, "to_dh")
        number = self._add("observations", row, element.place) if takes_part else 0
        return _Value("observations", number, row, column, sigma, unit)

    def _vector(self, element: Element, matrix: Element | None) -> list[_Value]:
        """The parts of a `vec`, or of a `point` whose coordinates are observed."""
        if matrix is None:
            raise SurveyError(
                _("this group needs a cov-mat, to give its observations a weight"), element.place
            )
        if element.name == "vec":
            table, columns = "vectors", DIFFERENCES
            row: Row = {end: text_of(element, end) for end in ("from", "to")}
            numbers: list[float | None] = [
                number_in(text_of(element, name), element) for name in ("dx", "dy", "dz")
            ]
            if number_of(element, "from_dh") or number_of(element, "to_dh"):
                self.log.warn(_("the heights from_dh and to_dh of a vector are not applied"), element.place)
        else:
            table, columns, row = "coordinates", POSITION, {"point": text_of(element, "id")}
            numbers = [number_of(element, name) for name in "xyz"]
        names, values = list(row.values()), []
        for number, axis in zip(numbers, self.axes, strict=True):
            if number is not None:
                kept = self._take_part(names, (HEIGHT if axis.along == 2 else PLAN,), element)
                row[columns[axis.along]] = axis.sign * number if kept else None
                position = len(self.rows[table]) + 1 if kept else 0
                values.append(
                    _Value(
                        table,
                        position,
                        row,
                        columns[axis.along],
                        VARIANCES[axis.along],
                        axis.sign * MILLIMETRE,
                    )
                )
        if any(value.number for value in values):
            self._add(table, row, element.place)
        return values

    def _held_for_zenith(self, names: list[str]) -> bool:
        """Hold the given positions that are neither fixed nor sought: Gama lets a zenith use them."""
        idle = [self.points.get(name) for name in names if name not in self.active[PLAN]]
        given = [point for point in idle if point and point.given(PLAN)]
        for point in given:
            point.roles[PLAN] = Role.HELD
        return len(given) == len(idle)

    def _take_part(self, names: list[str], parts: tuple[str, ...], element: Element) -> bool:
        idle = [name for part in parts for name in names if name not in self.active[part]]
        for name in idle:
            self.idle.setdefault(name, element.place)
        return not idle

    def _add(self, table: str, row: Row, place: Place) -> int:
        self.rows[table].append(row)
        self.places[table].append(place)
        return len(self.rows[table])

    def _weigh(self, values: list[_Value], matrix: Element) -> None:
        sigmas, correlations = covariance_of(matrix, len(values))
        for value, sigma in zip(values, sigmas, strict=True):
            if value.number:
                value.row[value.precision] = abs(sigma * value.unit) ** (
                    2 if value.precision in VARIANCES else 1
                )
        for (i, j), coefficient in correlations.items():
            first, second = values[i], values[j]
            if not (first.number and second.number):
                continue
            if first.row is second.row:
                one, other = sorted(VARIANCES.index(value.precision) for value in (first, second))
                first.row[_COVARIANCE_OF[one, other]] = (
                    coefficient * sigmas[i] * first.unit * sigmas[j] * second.unit
                )
            else:
                names = [f"{value.table} {value.number} {value.column}" for value in (first, second)]
                signed = coefficient * math.copysign(1, first.unit * second.unit)
                self._add(
                    "correlations",
                    {"first": names[0], "second": names[1], "correlation": signed},
                    matrix.place,
                )

    def book(self, source: Source) -> Book:
        place = self.network.place
        sexagesimal = self.angle_units[ARCSEC] > self.angle_units[CC]
        book = Book(source, self.log, Units(AngleUnit.DMS if sexagesimal else AngleUnit.GON))
        for name, path in (_PATHS | {"correlations": "network.correlations"}).items():
            if self.rows[name]:
                book.tables[path] = Table.of_rows(self.rows[name], self.places[name], place)
        rows, places = control_rows(self.points)
        if rows:
            book.tables["control"] = Table.of_rows(rows, places, place)
        settings = {
            "confidence": positive(self.parameters, "conf-pr"),
            "scale": one_of(self.parameters, "sigma-act", "aposteriori", "apriori"),
            "flat": True,
            "plan_datum": datum_names(self.points, PLAN),
            "height_datum": datum_names(self.points, HEIGHT),
        }
        book.sections["network"] = Entry.at(
            self.parameters.place, {key: value for key, value in settings.items() if value}
        )
        if (description := self.network.child("description")) and description.text:
            book.sections["job"] = Entry.at(
                description.place, {"title": description.text.splitlines()[0].strip()}
            )
        self._warn_of_the_unused()
        return book

    def _warn_of_the_unused(self) -> None:
        if self.idle:
            message = _(
                "observations of {points} are left out, as in Gama: no point element holds or adjusts the "
                "coordinates that they need",
                points=some(list(self.idle)),
            )
            self.log.warn(message, next(iter(self.idle.values())))
        bare = [
            name
            for name, point in self.points.items()
            if Role.SOUGHT in point.roles.values() and point.coordinates == [None] * 3
        ]
        if bare:
            ends = ("station", "target", "backsight", "from", "to", "point")
            observed = {row.get(end) for rows in self.rows.values() for row in rows for end in ends}
            if lost := [name for name in bare if name not in observed]:
                message = _("nothing observes {points}, so the adjustment leaves them out", points=some(lost))
                self.log.warn(message, self.points[lost[0]].place)


def _distance_stdev(defaults: Element, metres: float) -> float | None:
    """a + b·Dᶜ millimetres, with D in kilometres."""
    terms = [number_in(text, defaults) for text in defaults.attributes.get("distance-stdev", "").split()]
    if not terms:
        return None
    constant, factor, power = (*terms, *(0.0, 0.0, 1.0)[len(terms) :])[:3]
    if (
        len(terms) > 3
        or not 0 <= power <= 10
        or (stdev := constant + factor * math.pow(metres / 1000, power)) <= 0
    ):
        raise SurveyError(
            _("distance-stdev is a, b and c of a + b·D^c, and must give more than zero"), defaults.place
        )
    return stdev
