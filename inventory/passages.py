"""The sections of the report that officers write, and which text holds for a year."""

from typing import NamedTuple

from factors.text import Text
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


class Written(NamedTuple):
    text: str
    year: int


def written_for(inventory: Inventory) -> dict[str, dict[str, Written]]:
    """By language and section: the year's own text, or else the latest before it."""
    passages = Passage.objects.filter(inventory__county=inventory.county_id, inventory__year__lte=inventory.year)
    found: dict[str, dict[str, Written]] = {}
    rows = passages.order_by("inventory__year").values_list("language", "section", "text", "inventory__year")
    for language, section, text, year in rows:
        found.setdefault(language, {})[section] = Written(text, year)
    return found
