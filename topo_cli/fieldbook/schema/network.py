"""The `network` section."""

from topo_cli.fieldbook.kinds import FLAG, NUMBER, choice
from topo_cli.fieldbook.schema.common import POSITIVE
from topo_cli.fieldbook.schema.spec import Field, Section
from topo_cli.survey.messages import N_

NETWORK = Section(
    "network",
    (
        Field("confidence", NUMBER, N_("Confidence of the ellipses and the tests."), POSITIVE),
        Field("scale", choice("aposteriori", "apriori"), N_("The variance that scales the sigmas.")),
        Field("robust", FLAG, N_("Take weight from the observations that do not fit.")),
    ),
)
