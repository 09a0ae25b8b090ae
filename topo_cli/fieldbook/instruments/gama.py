"""GNU Gama's local network files (.gkf). Every element is one observation, and the space is flat."""

import math
from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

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
from topo_cli.fieldbook.instruments.gama_sights import SIGHTED, Conventions, Row
from topo_cli.fieldbook.instruments.gama_values import (
    MILLIMETRE,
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
from topo_cli.survey.messages import _, some
from topo_cli.survey.notices import Place, SurveyError
from topo_cli.survey.units import ARCSEC, AngleUnit, Units

_GROUPS = {
    "obs": tuple(SIGHTED),
    "height-differences": ("dh",),
    "coordinates": ("point",),
    "vectors": ("vec",),
}
_PATHS = {"observations": "observations", "vectors": "network.vectors", "coordinates": "network.coordinates"}
_COVARIANCE_OF = {axes: name for name, axes in COVARIANCES.items()}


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
        self.parameters = network.child("parameters") or Element("parameters", {}, network.place)
        self.points: dict[str, GamaPoint] = {}
        self.rows: dict[str, list[Row]] = {name: [] for name in (*_PATHS, "correlations")}
        self.places: dict[str, list[Place]] = {name: [] for name in self.rows}
        self.sets: Counter[str] = Counter()
        self.units: set[float] = set()  # of the deviations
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
            conventions = Conventions(network, self.parameters, block)
            for group in self._known(block, ("point", *_GROUPS)):
                if group.name != "point":
                    self._read_group(group, conventions)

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

    def _read_group(self, group: Element, conventions: Conventions) -> None:
        values: list[_Value] = []
        errors, matrix = len(self.log.errors), group.child("cov-mat")
        sets: dict[str, str] = {}  # the label of this group's directions at each station
        for element in self._known(group, (*_GROUPS[group.name], "cov-mat")):
            try:
                if element.name in SIGHTED:
                    row, number = self._sight(element, group, sets)
                    self.units.add(unit := conventions.fill(row, element, group))
                    if matrix:
                        values.append(_Value("observations", number, row, *SIGHTED[element.name][:2], unit))
                elif element.name != "cov-mat":
                    values += self._vector(element, matrix)
            except SurveyError as error:
                self.log.caught(error)
        if matrix and len(self.log.errors) == errors:
            try:
                self._weigh(values, matrix)
            except SurveyError as error:
                self.log.caught(error)

    def _sight(self, element: Element, group: Element, sets: dict[str, str]) -> tuple[Row, int]:
        """A row with the element's points, and its number in the table: 0 if it is left out."""
        station = text_of(element, "from", group.attributes.get("from", "").strip())
        if element.name == "angle":
            row = {"station": station, "target": text_of(element, "fs"), "backsight": text_of(element, "bs")}
        else:
            row = {"station": station, "target": text_of(element, "to")}
        held = element.name == "z-angle" and self._held_for_zenith(row.values())
        if not self._take_part(row.values(), (HEIGHT,) if held else SIGHTED[element.name].parts, element):
            return row, 0
        if element.name == "direction":
            if station not in sets:
                self.sets[station] += 1
                sets[station] = str(self.sets[station])
            row["set"] = sets[station]
        return row, self._add("observations", row, element.place)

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

    def _held_for_zenith(self, names: Collection[str]) -> bool:
        """Hold the given positions that are neither fixed nor sought: Gama lets a zenith use them."""
        idle = [self.points.get(name) for name in names if name not in self.active[PLAN]]
        given = [point for point in idle if point and point.given(PLAN)]
        for point in given:
            point.roles[PLAN] = Role.HELD
        return len(given) == len(idle)

    def _take_part(self, names: Collection[str], parts: tuple[str, ...], element: Element) -> bool:
        for part in parts:
            if not self.active[part].issuperset(names):
                for name in names:
                    if name not in self.active[part]:
                        self.idle.setdefault(name, element.place)
                return False
        return True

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
        sexagesimal = ARCSEC in map(abs, self.units)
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
        self._warn_of_the_unused(book)
        return book

    def _warn_of_the_unused(self, book: Book) -> None:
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
            tables = [table for path, table in book.tables.items() if path != "control"]
            observed = {name for table in tables for end in ends for name in table.columns.get(end, ())}
            if lost := [name for name in bare if name not in observed]:
                message = _("nothing observes {points}, so the adjustment leaves them out", points=some(lost))
                self.log.warn(message, self.points[lost[0]].place)
