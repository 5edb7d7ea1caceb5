"""The names that officers may put in braces in the report's text. The report fills in their figures."""

import re

from basics.quantities.text import Text
from inventory.core.engine.catalogue import Catalogue

BRACED = re.compile(r"[{｛]([^{}｛｝\n]{1,40})[}｝]")

_NAMES = (
    Text("縣市", "county"),
    Text("年度", "year"),
    Text("總排放量", "total"),
    Text("總排放量約數", "total_rounded"),
    Text("人口", "population"),
    Text("人均排放量", "per_person"),
    Text("基準年", "base_year"),
    Text("基準年排放量", "base_total"),
    Text("較基準年增減", "change"),
    Text("較基準年增減情形", "change_in_words"),
    Text("範疇一", "scope1"),
    Text("範疇二", "scope2"),
    Text("林業", "forest"),
    Text("清冊分數", "grade"),
    Text("清冊等級", "level"),
    Text("GWP", "gwp"),
)


def placeholder_names(catalogue: Catalogue) -> list[Text]:
    """All the names that may stand in braces. Either language's name serves in any text."""
    names = list(_NAMES)
    for code, label in catalogue.groups.items():
        names += [Text(label.zh, code), Text(f"{label.zh}占比", f"{code}_share")]
    return names
