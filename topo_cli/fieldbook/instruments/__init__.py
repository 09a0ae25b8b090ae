"""The registry of instruments' and other programs' formats: a module each, loaded when needed.

An instrument's module has `read(recording)`, which tells a Recording what each record means; the
Recording becomes a Book with the ordinary tables, so no job knows a format.
"""

import re
from collections.abc import Mapping
from importlib import import_module

from topo_cli.fieldbook.book import Book
from topo_cli.fieldbook.log import Log
from topo_cli.fieldbook.source import Source

# The start of a record that no other format has, and no table of ours.
_RECORDS = {
    "m5": rb"For[ _]M5\|",
    "gsi": rb"\*?(?:11|41)[0-9.]{4}[+-](?:[^\r\n]{16}|[^\r\n]{8})(?: +[0-9]{2}[0-9.]{4}[+-]| *[\r\n])",
    "sdr": rb"00[A-Z]{2}SDR ?[23]|(?:0[28](?:TP|NM|KI|CO)|09(?:F1|F2|MD|MC))[ 0-9][^,;\t\r\n]{24}",
    "rw5": rb"(?:--)?(?:JB,NM|MO,(?:AD|UN)[0-9])|OC,OP[^,\r\n]*,N |BK,OP[^,\r\n]*,BP|LS,H[IR][0-9]"
    rb"|SP,PN[^,\r\n]*,N |(?:SS|TR|BD|FD),OP[^,\r\n]*,FP",
    "nikon": rb"CO, ?(?:Nikon RAW|Ruide Raw|Dist Units:|Angle Units:|HA Raw data:)"
    rb"|ST,[^,\r\n]+,[^,\r\n]*,[^,\r\n]*,,[0-9.]+,[0-9.]*,[0-9.]+[\r\n]+(?:F1|SS),",
    "gts7": rb"GTS-[67]00|UNITS +[MF],[DG]|JOB +[^:,\r\n]*(?:,[^\r\n]*)?[\r\n]+(?:INST|DATE|NAME) +[^:=\s]"
    rb"|(?:BS|FS|SS) +[^,\s][^,\r\n]*,[^\r\n]*[\r\n]+(?:SD|HV|HD) +-?[0-9.]+, *-?[0-9.]+",
}
_ROOTS = {b"LandXML": "landxml", b"gama-local": "gama", b"gama-xml": "gama"}
_HEAD = 8192

FORMATS = (*sorted(_RECORDS), "landxml", "gama")
# The note on a row of observations that was not sighted: the backsight on which the circle was set.
CIRCLE_SETTING = "circle setting"


def detect(content: bytes) -> str | None:
    """The format of a file, from its first records; None for a field book or a table."""
    head = content[:_HEAD]
    if head.startswith((b"\xff\xfe", b"\xfe\xff")):
        head = head.decode("utf-16", "ignore").encode()
    head = head.removeprefix(b"\xef\xbb\xbf").lstrip()
    if head.startswith(b"<"):
        prolog_cut = re.sub(rb"(?s)<!--.*?-->", b"", content[: 16 * _HEAD] if b"<!--" in head else head)
        if root := re.search(rb"<(?:\w+:)?(LandXML|gama-local|gama-xml)\b", prolog_cut.replace(b"\0", b"")):
            return _ROOTS[root[1]]
    lines = b"\n" + re.sub(rb"[\x00\x02\x03]", b"", head).replace(b"\r", b"\n") + b"\n"
    # One cheap test spares a field book the cost of compiling every pattern.
    if not re.search(rb"\n(?:For|\*?[14]1[0-9.]{4}[+-]|0[0289][A-Z]|(?:--)?[A-Z]{2}[A-Z]*[, -])", lines):
        return None
    found = {name: re.search(rb"\n(?:%s)" % record, lines) for name, record in _RECORDS.items()}
    starts = {name: match.start() for name, match in found.items() if match}
    return min(starts, key=starts.__getitem__, default=None)


def read(format: str, source: Source, log: Log, units: Mapping[str, str] | None = None) -> Book:
    """A file of one of FORMATS as a Book. One with no usable record is a SurveyError.

    `units` may give the `angle` and `length` that the user named; they count where the file is silent.
    """
    reader = import_module(f"{__name__}.{format}")
    if format == "gama":
        book: Book = reader.read(source, log)
    else:
        from topo_cli.fieldbook.instruments.recorded_book import read_recording

        book = read_recording(reader.read, source, log, units or {})
    book.format = format
    return book


def combine_datum(book: Book, recorded: Book, names: Mapping[str, str] | None = None) -> None:
    """Add to the user's own `control` and `azimuths` in `book` what should be kept of a file's.

    `names` are the second names of points, by which both books have been renamed.
    """
    from topo_cli.fieldbook.instruments.own_control import add_recorded_datum

    add_recorded_datum(book, recorded, names or {})
