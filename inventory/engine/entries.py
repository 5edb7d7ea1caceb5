"""An inventory's inputs as plain data."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from factors.facts import FactorFact
from factors.text import DOT, Text
from inventory.methods.catalog import SOURCES, all_methods_of, methods_of, place_of, terms_of
from inventory.methods.declaration import Method
from inventory.methods.groups import SCOPE_3
from inventory.methods.other import STATISTIC
from inventory.methods.terms import AMOUNT, BOUNDARY, OUTSIDE, Term

NOTATION_KEYS = {
    "NO": Text("未發生", "Not occurring"),
    "NE": Text("未估算", "Not estimated"),
    "IE": Text("已列於他處", "Included elsewhere"),
    "C": Text("機密", "Confidential"),
}
TIERS = {
    1: Text("經查證或第一手資料", "Verified or first-hand"),
    2: Text("政府的縣市統計", "County statistics from a government body"),
    3: Text("估算或由全國數值分配", "Estimated or allocated"),
}
USUAL_TIER = 2
NAME_LIMIT, REFERENCE_LIMIT, NOTE_LIMIT = 200, 1000, 5000

Slot = tuple[str, str]
"""A field and a period."""

KEY_SLOT: Slot = (AMOUNT, "")
"""Where the notation key of a whole entry stands, whatever its method."""


@cache
def _rank(source: str, item: str) -> tuple[int, int]:
    declared = SOURCES[source]
    items = [*declared.usual_items, *(each.code for each in declared.items), ""]
    return list(SOURCES).index(source), items.index(item)


class EntryKey(NamedTuple):
    source: str
    item: str = ""
    name: str = ""

    @property
    def rank(self) -> tuple[int, int, str]:
        """The order of every list and table."""
        return (*_rank(self.source, self.item), self.name)

    @property
    def source_label(self) -> Text:
        return SOURCES[self.source].label

    @property
    def item_label(self) -> Text:
        return SOURCES[self.source].item_label(self.item)

    @property
    def label(self) -> Text:
        return DOT.join([self.source_label, self.item_label, self.name])

    @property
    def methods(self) -> dict[str, Method]:
        return methods_of(self.source, self.item)

    @property
    def terms(self) -> dict[str, Term]:
        return terms_of(self.source, self.item)

    def method_label(self, code: str) -> Text:
        method = self.methods.get(code) or all_methods_of(self.source).get(code)
        return method.label if method else Text.of(code)


class Origin(NamedTuple):
    """Who stored a value and, for an upload, where in the file it stood."""

    author: str = ""
    time: str = ""
    file_id: int | None = None
    file: str = ""
    sheet: str = ""
    cells: str = ""


class ValueData(NamedTuple):
    content: str
    """A decimal number, a notation key, or the key of the registry factor chosen."""
    unit: str = ""
    tier: int = USUAL_TIER
    reference: str = ""
    origin: Origin = Origin()

    @property
    def is_number(self) -> bool:
        return not self.content[0].isalpha()

    @property
    def is_key(self) -> bool:
        return self.content in NOTATION_KEYS

    @property
    def number(self) -> Decimal:
        return Decimal(self.content)


class EntryData(NamedTuple):
    key: EntryKey
    method: str
    tier: int
    reference: str
    note: str
    values: dict[Slot, ValueData]

    @staticmethod
    def blank(key: EntryKey) -> "EntryData":
        return EntryData(key, next(iter(key.methods)), USUAL_TIER, "", "", {})

    @property
    def counted(self) -> Method:
        methods = self.key.methods
        return methods.get(self.method) or next(iter(methods.values()))

    @property
    def boundary(self) -> str:
        """Blank for the county's own waste, treated inside it, and for any other source."""
        value = self.values.get((BOUNDARY.name, ""))
        return value.content if value else ""

    @property
    def place(self) -> str:
        return SCOPE_3 if self.boundary == OUTSIDE else place_of(self.key.source, self.key.item)

    def series(self, field: str) -> dict[str, ValueData]:
        return {period: value for (name, period), value in self.values.items() if name == field}

    def leads(self) -> Iterator[ValueData]:
        """The values that give the activity itself."""
        names = {term.name for term in self.counted.terms if term.lead}
        return (value for (name, _), value in self.values.items() if name in names)

    @property
    def notation(self) -> ValueData | None:
        """The notation key under which the whole entry stands, if any."""
        if (value := self.values.get(KEY_SLOT)) and value.is_key:
            return value
        leads = sorted(self.leads(), key=lambda lead: lead.content)
        return leads[0] if leads and all(lead.is_key for lead in leads) else None

    def to_json(self) -> list[Any]:
        return [*self[:5], [[*slot, *value] for slot, value in sorted(self.values.items())]]

    @staticmethod
    def from_json(row: list[Any]) -> "EntryData":
        key, method, tier, reference, note, values = row
        slots = {(v[0], v[1]): ValueData(v[2], v[3], v[4], v[5], Origin(*v[6])) for v in values}
        return EntryData(EntryKey(*key), method, tier, reference, note, slots)


class InventoryData(NamedTuple):
    """Everything that a calculation reads."""

    year: int
    entries: dict[EntryKey, EntryData]
    factors: dict[str, FactorFact]

    def statistic_entry(self, item: str) -> EntryData | None:
        return self.entries.get(EntryKey(STATISTIC, item))

    def to_json(self) -> dict[str, Any]:
        entries = [self.entries[key].to_json() for key in sorted(self.entries)]
        return {"year": self.year, "entries": entries, "factors": sorted(self.factors.values())}

    @staticmethod
    def from_json(stored: dict[str, Any]) -> "InventoryData":
        entries = map(EntryData.from_json, stored["entries"])
        facts = (FactorFact(*row) for row in stored["factors"])
        return InventoryData(stored["year"], {e.key: e for e in entries}, {f.key: f for f in facts})
