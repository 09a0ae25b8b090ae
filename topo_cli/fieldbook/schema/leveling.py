"""The `leveling` section."""

from topo_cli.fieldbook.kinds import LENGTH, NAME, NUMBER, TEXT, choice
from topo_cli.fieldbook.schema.common import HEIGHT, NOT_NEGATIVE, POSITIVE
from topo_cli.fieldbook.schema.spec import Field, Section, TableSpec
from topo_cli.survey.messages import N_

READINGS = TableSpec(
    "readings",
    (
        Field("point", NAME, required=True, also=("station", "setup", "target")),
        Field("line", TEXT),
        Field("backsight", LENGTH),
        Field("intermediate", LENGTH),
        Field("foresight", LENGTH),
        Field("distance", LENGTH, bound=NOT_NEGATIVE, also=("length",)),
        Field("back_distance", LENGTH, bound=NOT_NEGATIVE),
        Field("fore_distance", LENGTH, bound=NOT_NEGATIVE),
        HEIGHT,
    ),
    needs_one=("backsight", "foresight"),
    computed=(
        "collimation",
        "instrument_height",
        "rise",
        "fall",
        "height_difference",
        "correction",
        "corrected",
    ),
    arriving=("distance",),
)

LEVELING = Section(
    "leveling",
    (
        Field("from", NAME, N_("The first point of a book with a row a set-up.")),
        Field("to", NAME, N_("The last point of a book with a row a set-up.")),
        Field("tolerance", NUMBER, N_("Largest misclosure, in mm a root kilometre."), POSITIVE),
        Field("distribute", choice("distance", "setups"), N_("How the misclosure is spread.")),
        Field("sheet", choice("collimation", "rise-fall"), N_("The form of the sheet.")),
    ),
    (READINGS,),
    main="readings",
)
