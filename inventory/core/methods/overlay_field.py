"""The field in which an entry says how it stands to the other entries of its source."""

from basics.quantities.text import Text
from inventory.core.methods.terms import Choice, Term

ALL_LISTED = "all"
"""On an estimated entry: the county's own entries are all that there is, so the estimate is set aside."""
BESIDE = "beside"
"""On an entry of the county's: no other entry includes it, and it includes no other."""

OVERLAY = Term(
    "overlay",
    Text("與合計的關係", "Relation to the total"),
    "",
    optional=True,
    options=(
        Choice(ALL_LISTED, Text("已全部列出", "All are listed")),
        Choice(BESIDE, Text("另計", "Counted in addition")),
    ),
)
