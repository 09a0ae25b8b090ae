"""A report, or a failure, as one line of JSON: always in English, and never rounded."""

import json
from collections.abc import Iterable

from topo_cli.output.report import Report
from topo_cli.output.screen import Screen
from topo_cli.output.style import Style
from topo_cli.sheets.record import Record, Scale
from topo_cli.survey.notices import Notice

SCHEMA = 1


def json_line(record: Record) -> str:
    """A NaN is a fault of ours, and stops here."""
    return json.dumps({"schema": SCHEMA, **record}, allow_nan=False, check_circular=False) + "\n"


def write(report: Report, screen: Screen) -> str:
    scale, record = Scale(report.style.units), report.make_record()
    common: Record = {
        "kind": report.kind,
        "source": report.source,
        "ok": report.ok,
        "length_unit": scale.unit.value,
        "checks": list(map(scale.check, report.result.checks)),
        "warnings": notices(report.warnings, report.style),
    }
    if "points" not in record:
        common["points"] = list(map(scale.point, report.result.points))
    return json_line(common | record)


def failure(source: str, errors: Iterable[Notice], style: Style) -> str:
    return json_line({"source": source, "ok": False, "errors": notices(errors, style)})


def notices(found: Iterable[Notice], style: Style) -> list[Record]:
    english = Style(units=style.units)
    return [
        {
            "file": place and place.file,
            "line": (place and place.line) or None,
            "column": (place and place.line and place.column) or None,
            "message": english.text(message),
        }
        for message, place in found
    ]
