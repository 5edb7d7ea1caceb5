"""The sections of the report that officers write, and which text holds for a year."""

from typing import NamedTuple

from basics.quantities.text import Text
from inventory.compilation.narrative.marks import from_plain
from inventory.models import Inventory, Passage

LIMIT = 20_000
SECTIONS = {
    "purpose": Text("前言", "Purpose"),
    "profile": Text("地理、人口與產業", "Geography, people and industry"),
    "base_year": Text("基準年", "Base year"),
    "boundary": Text("盤查邊界", "Boundary"),
    "change": Text("排放變化的說明", "Reasons for the change"),
    "strategy": Text("減量策略", "Strategy"),
    "management": Text("報告書管理", "Management of the report"),
}
STANDARD = {
    "purpose": Text(
        "本報告說明{縣市}行政轄區 {年度}的溫室氣體排放量，以及所依據的資料與方法，供規劃減量措施與追蹤成效之用。",
        "This report gives the greenhouse-gas emissions of {county} in {year}, with the data and methods behind them. It serves to plan reductions and to follow their effect.",
    ),
    "boundary": Text(
        "盤查以{縣市}的行政轄區為邊界，期間為 {年度}1 月 1 日至 12 月 31 日。",
        "The boundary is the administrative area of {county}, and the period is 1 January to 31 December {year}.",
    ),
    "management": Text(
        "本報告涵蓋一個年度，經審查核定後發行。核定的版本不再更動；如需更正，另發行新版本並載明理由。",
        "This report covers one year and is issued once a reviewer has approved it. An approved version does not change: a correction is issued as a new version, with its reason.",
    ),
}
"""The wording of a section that no officer has written."""
OF_ONE_YEAR = ("change",)
"""The sections that are true only of their own year, and so are not carried over."""


class Written(NamedTuple):
    text: str
    year: int
    marked: bool = False
    """False for text that is printed as typed, as all was in the first release."""

    @property
    def with_marks(self) -> str:
        return self.text if self.marked else from_plain(self.text)


def written_for(inventory: Inventory) -> dict[str, dict[str, Written]]:
    """The officers' text by language and section: the year's own text, or else the latest that carries over."""
    found: dict[str, dict[str, Written]] = {}
    passages = Passage.objects.filter(inventory__county=inventory.county_id, inventory__year__lte=inventory.year)
    rows = passages.order_by("inventory__year").values_list("language", "section", "text", "inventory__year", "marked")
    for language, section, text, year, marked in rows:
        if year == inventory.year or section not in OF_ONE_YEAR:
            found.setdefault(language, {})[section] = Written(text, year, marked)
    return found


def not_carried_over(inventory: Inventory, language: str, section: str) -> Written | None:
    """The latest earlier text of a section that does not carry over, for the officer to start from."""
    if section not in OF_ONE_YEAR:
        return None
    earlier = Passage.objects.filter(inventory__county=inventory.county_id, inventory__year__lt=inventory.year)
    written = earlier.filter(language=language, section=section).exclude(text="").order_by("inventory__year")
    found = written.values_list("text", "inventory__year", "marked").last()
    return Written(*found) if found else None
