"""The `earthwork` and `area` sections."""

from topo_cli.fieldbook.kinds import AREA, CHAINAGE, LENGTH, NAME, NUMBER, TEXT, choice
from topo_cli.fieldbook.schema.common import EAST, HEIGHT, NORTH, NOT_NEGATIVE, POSITIVE
from topo_cli.fieldbook.schema.spec import Field, Section, TableSpec
from topo_cli.survey.messages import N_

_STATION = Field("station", CHAINAGE, required=True, also=("chainage",))
_ELEVATION = Field("elevation", LENGTH, required=True, also=("height",))
_CROSS_SECTION = (_STATION, Field("offset", LENGTH, required=True, also=("distance",)), _ELEVATION)
_CORNER = (NORTH._replace(required=True), EAST._replace(required=True))

EARTHWORK = Section(
    "earthwork",
    (
        Field("method", choice("end-area", "prismoidal"), N_("How the volume between sections is found.")),
        Field("transition", choice("grade-point", "taper"), N_("How a cut runs into a fill.")),
        Field("fill_factor", NUMBER, N_("Cut needed for one unit of fill."), POSITIVE),
    ),
    (
        TableSpec(
            "areas",
            (
                _STATION,
                Field("strip", TEXT, also=("side",)),
                Field("cut", AREA, bound=NOT_NEGATIVE),
                Field("fill", AREA, bound=NOT_NEGATIVE),
            ),
            needs_one=("cut", "fill"),
            computed=("distance", "volume", "mass"),
            ditto=True,
        ),
        TableSpec("ground", _CROSS_SECTION, ditto=True),
        TableSpec("design", _CROSS_SECTION, N_("A table of design sections."), ditto=True),
        TableSpec("grade", (_STATION, _ELEVATION), N_("A table of the grade line.")),
        TableSpec(
            "grid",
            (*_CORNER, Field("ground", LENGTH, required=True), Field("design", LENGTH, required=True)),
        ),
        TableSpec(
            "curves",
            (
                Field("from", CHAINAGE, required=True),
                Field("to", CHAINAGE, required=True),
                Field("radius", LENGTH, required=True),
            ),
            N_("A table of the curves of the centre line."),
        ),
    ),
    (
        Section(
            "template",
            (
                Field("width", LENGTH, N_("Width of the roadbed."), POSITIVE),
                Field("cut_slope", NUMBER, N_("Side slope in cut, run over rise."), NOT_NEGATIVE),
                Field("fill_slope", NUMBER, N_("Side slope in fill, run over rise."), NOT_NEGATIVE),
            ),
        ),
    ),
)

AREA_SECTION = Section(
    "area",
    (Field("method", choice("simpson", "trapezoid"), N_("The rule for an area by offsets.")),),
    (
        TableSpec(
            "points",
            (Field("point", NAME, also=("station",)), *_CORNER, HEIGHT, Field("radius", LENGTH)),
        ),
        TableSpec(
            "offsets",
            (
                Field("distance", CHAINAGE, also=("chainage", "station")),
                Field("interval", LENGTH, bound=NOT_NEGATIVE),
                Field("offset", LENGTH, required=True),
            ),
            needs_one=("distance", "interval"),
        ),
    ),
    main="points",
)
