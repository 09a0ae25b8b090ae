"""What the sheet says of a traverse that failed."""

from topo_cli.engines.traverse import TraverseResult, Turned
from topo_cli.engines.traverse.result import Culprit, Slip, Suspect
from topo_cli.sheets.sheet import Column, Row, Table
from topo_cli.survey.angles import signed
from topo_cli.survey.messages import Message, _
from topo_cli.survey.quantities import ANGLE, LENGTH, NUMBER, RATIO, Measure

# A suspect at least this likely, against the first, cannot be told apart from it.
_RIVAL_ODDS = 0.1
_SLIPS = {
    Slip.DIGIT: _("a wrong digit"),
    Slip.SWAP: _("two digits swapped"),
    Slip.ROUND: _("a round amount"),
    Slip.ONE_WAY: _("only the fore or the back distance"),
    Slip.SIDE: _("turned the wrong way"),
    Slip.HALF_TURN: _("half a circle"),
    Slip.QUADRANT: _("the wrong quadrant"),
}


def suspect_table(result: TraverseResult) -> list[Table]:
    """Only where there is a choice; a lone suspect needs no more than its sentence."""
    if len(result.suspects) < 2:
        return []
    columns = [
        Column(_("Suspect"), key=True),
        Column(_("Written"), NUMBER),
        Column(_("Would be"), NUMBER),
        Column(_("Closes at"), RATIO),
        Column(_("Slip")),
    ]
    return [Table(_("Suspects, likeliest first"), columns, list(map(_row, result.suspects)))]


def _row(suspect: Suspect) -> Row:
    if suspect.culprit is Culprit.CONTROL:
        return (_name(suspect), None, None, suspect.ratio, _("north and east swapped"))
    measure, slip = _measure(suspect), _SLIPS[suspect.slip] if suspect.slip else None
    return (_name(suspect), measure(suspect.written), measure(suspect.likely), suspect.ratio, slip)


def _measure(suspect: Suspect) -> Measure:
    """A distance to the centimetre, unless it was written finer and its slip keeps those digits."""
    if suspect.culprit is not Culprit.DISTANCE:
        return ANGLE
    in_centimetres = abs(suspect.written * 100 - round(suspect.written * 100)) < 1e-6
    return LENGTH.to(2) if in_centimetres else LENGTH


def _name(suspect: Suspect) -> Message:
    if suspect.culprit is Culprit.CONTROL:
        return _("control point {point}", point=suspect.start)
    if suspect.end is None:
        return _("the angle at {station}", station=suspect.start)
    if suspect.culprit is Culprit.DISTANCE:
        return _("distance {start}-{end}", start=suspect.start, end=suspect.end)
    if suspect.culprit is Culprit.AZIMUTH:
        return _("azimuth {start}-{end}", start=suspect.start, end=suspect.end)
    return _("azimuth {start}-{end} and each one after it", start=suspect.start, end=suspect.end)


def conclusions(result: TraverseResult) -> list[Message]:
    if result.mirrored:
        message = _(
            "Most likely: the angles were turned the other way, or every control point has north and east "
            "swapped. With each angle turned the other way the traverse closes."
        )
        return [message]
    if not result.suspects:
        return _no_suspect(result)
    first, *others = result.suspects
    said = [_("{finding} {outcome}", finding=_finding(first, result), outcome=_outcome(first))]
    if rivals := [_name(other) for other in others if other.odds >= _RIVAL_ODDS]:
        said.append(_("The closure cannot tell it apart from {rivals}: check those too.", rivals=rivals))
    return said


def _no_suspect(result: TraverseResult) -> list[Message]:
    if all(check.ok is not False for check in result.checks if check.name in ("linear", "angular")):
        return []
    if result.closure and result.closure.locates_blunders:
        return [_("No single blunder explains the misclosure: there are several, or the control is wrong.")]
    return [_("This traverse has too few checks to show where its blunder lies.")]


def _finding(suspect: Suspect, result: TraverseResult) -> Message:
    if suspect.culprit is Culprit.CONTROL:
        return _("Most likely: north and east of {point} are swapped.", point=suspect.start)
    measure, error = _measure(suspect), suspect.written - suspect.likely
    what, written, likely = _name(suspect), measure(suspect.written), measure(suspect.likely)
    if suspect.slip is Slip.SIDE and result.closure and result.closure.course.turned is Turned.DEFLECTION:
        template = _("Most likely: {what} is on the wrong side ({written} written for {likely}?).")
    elif suspect.slip is Slip.SIDE:
        template = _("Most likely: {what} was turned the wrong way ({written} written for {likely}?).")
    elif suspect.culprit is Culprit.DISTANCE and error > 0:
        template = _("Most likely: {what} is {size} too long ({written} written for {likely}?).")
    elif suspect.culprit is Culprit.DISTANCE:
        template = _("Most likely: {what} is {size} too short ({written} written for {likely}?).")
    elif (error := signed(error) if suspect.end else error) > 0:
        template = _("Most likely: {what} is {size} too large ({written} written for {likely}?).")
    else:
        template = _("Most likely: {what} is {size} too small ({written} written for {likely}?).")
    return template._replace(
        fields={"what": what, "size": measure(abs(error)), "written": written, "likely": likely}
    )


def _outcome(suspect: Suspect) -> Message:
    if suspect.ratio is None:
        return _("Without it the angles close.")
    if suspect.clears:
        return _("Without it the traverse closes at {ratio}.", ratio=RATIO(suspect.ratio))
    return _("Without it the traverse closes at {ratio}, but still fails.", ratio=RATIO(suspect.ratio))
