"""The `traverse` section."""

from topo_cli.fieldbook.kinds import (
    ANGLE,
    AZIMUTH,
    BEARING,
    DEFLECTION,
    LENGTH,
    NAME,
    NAMES,
    SECONDS,
    choice,
)
from topo_cli.fieldbook.schema.common import EAST, HEIGHT, NORTH, POSITIVE
from topo_cli.fieldbook.schema.spec import Field, Section, TableSpec
from topo_cli.survey.messages import N_

STATIONS = TableSpec(
    "stations",
    (
        Field("station", NAME, required=True, also=("point", "from")),
        Field("to", NAME, also=("target", "foresight")),
        Field("backsight", NAME),
        Field("angle", ANGLE),
        Field("deflection", DEFLECTION),
        Field("deflection_right", ANGLE),
        Field("deflection_left", ANGLE),
        Field("azimuth", AZIMUTH),
        Field("bearing", BEARING),
        Field("distance", LENGTH, bound=POSITIVE, also=("length",)),
        Field("back_distance", LENGTH, bound=POSITIVE),
        NORTH,
        EAST,
        HEIGHT,
    ),
    needs_one=("angle", "deflection", "deflection_right", "deflection_left", "azimuth", "bearing"),
    computed=("correction", "corrected", "projections", "side"),
    between=("distance", "back_distance", "azimuth", "bearing"),
)

TRAVERSE = Section(
    "traverse",
    (
        Field("route", NAMES, N_("The stations in the order walked, over raw observations.")),
        Field("angles", choice("right", "left", "interior", "exterior"), N_("How the angles were turned.")),
        Field("direction", choice("clockwise", "counterclockwise"), N_("The way round a loop.")),
        Field("method", choice("compass", "transit", "crandall", "none"), N_("The linear adjustment.")),
        Field("least_count", SECONDS, N_("Least count of the circle, in seconds or cc."), POSITIVE),
        Field("class", choice("principal", "secondary"), N_("The class, for the angular tolerance.")),
        Field("angular_tolerance", SECONDS, N_("Largest angular misclosure, in seconds or cc."), POSITIVE),
        Field("correct_at", NAMES, N_("The stations that share the angular correction.")),
    ),
    (STATIONS,),
    main="stations",
)
