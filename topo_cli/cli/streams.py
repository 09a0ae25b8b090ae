"""Standard output and standard error: results on one, diagnostics on the other."""

import os
import sys
from pathlib import PurePath
from typing import TextIO

from topo_cli.fieldbook.log import Log
from topo_cli.output.screen import Screen
from topo_cli.output.style import Style, inert
from topo_cli.survey.messages import _
from topo_cli.survey.notices import Notice, Place, SurveyError


def emit(content: bytes) -> None:
    """Write to standard output. A reader that has gone, such as `head`, is no error."""
    try:
        _write(sys.stdout, content)
    except OSError as error:
        raise SurveyError(_("the output cannot be written: {cause}", cause=error.strerror or "")) from None


def emit_text(text: str) -> None:
    emit(Screen.of(sys.stdout).shown(text).encode())


def tell(text: str) -> None:
    """Write to standard error."""
    if text:
        sys.stderr.write(text)
        sys.stderr.flush()


def _write(stream: TextIO, content: bytes) -> None:
    try:
        stream.buffer.write(content)
        stream.buffer.flush()
    except OSError as error:
        # Python flushes again as it exits, and would complain of the same thing.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if not isinstance(error, BrokenPipeError):
            raise


def diagnostics(log: Log, source: str, style: Style, screen: Screen) -> str:
    """All that the log holds, in a compiler's form and in the order of the file; then its notes."""
    found = [(notice, _("warning"), "bold yellow") for notice in log.warnings]
    found += [(notice, _("error"), "bold red") for notice in log.errors]
    found.sort(key=lambda entry: file_order(entry[0]))
    found += [(notice, _("note"), "bold") for notice in log.notes]
    lines = (
        screen.shown(
            f"{inert(str(place or source))}: {screen.paint(style.text(severity), look)}: "
            f"{style.text(message)}\n"
        )
        for (message, place), severity, look in found
    )
    return "".join(dict.fromkeys(lines))


def file_order(notice: Notice) -> tuple[bool, Place]:
    """Notices with a line come first; those about the whole book keep the order they were found in."""
    place = notice.place
    return (False, place) if place and place.line else (True, Place(""))


def complain(error: SurveyError, style: Style) -> None:
    """Report an error that belongs to no one book."""
    log = Log()
    log.errors += error.notices
    tell(diagnostics(log, "topo", style, Screen.of(sys.stderr)))


def fault_notice(error: Exception) -> Notice:
    """A bug of ours in one line, with where it happened. TOPO_DEBUG=1 lets it through whole."""
    if os.environ.get("TOPO_DEBUG"):
        raise error
    import traceback

    frame = traceback.extract_tb(error.__traceback__)[-1]
    cause = f"{type(error).__name__} ({PurePath(frame.filename).name}, {frame.lineno}): {error}"
    return Notice(
        _("this is a fault of topo's, not of the book; please report it: {cause}", cause=cause[:300])
    )
