"""An inventory's inputs as plain data."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from operator import attrgetter
from typing import Any, NamedTuple

from basics.quantities.numbers import narrow
from basics.quantities.text import DOT, Text
from factors.facts import FactorFact
from inventory.core.engine.catalogue import TODAY, Catalogue
from inventory.core.methods.declaration import Method, Release, Source
from inventory.core.methods.groups import SCOPE_3
from inventory.core.methods.hosts import HOST, SITE_KINDS, register_of
from inventory.core.methods.other import STATISTIC
from inventory.core.methods.terms import AMOUNT, BOUNDARY, OUTSIDE, OVERLAY, Term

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
CONTROL_NUMBER = re.compile(r"管制編號(?:\s*[:：]\s*|\s+|(?=[A-Za-z]\d))([A-Za-z0-9][A-Za-z0-9-]*|\w+)")
"""How a value's reference names a registered facility."""
_BARE_NUMBER = re.compile(r"(?:^|\(|管編[\s:]*)([A-Z]\d\d[A-Z\d]\d{4})\b", re.ASCII | re.IGNORECASE)
"""One without those words starts the text or a bracket, or follows 管編. Elsewhere it may be of another site."""
ESTIMATED_SITE = re.compile(f"（{CONTROL_NUMBER.pattern}）")
"""How the label of a figure in a derivation does."""
OTHER_REGISTERED = Text("其他列管事業", "Other registered sites")
"""The label of the derivation that takes the named sites out of the registered facilities' total."""
LEFT_OVER = Text("四部門及軌道以外的售電", "Sales outside the four sectors and railways")
"""The name of that line of the estimate, and the label of its derivation."""

Slot = tuple[str, str]
"""A field and a period."""

KEY_SLOT: Slot = (AMOUNT, "")
"""Where the notation key of a whole entry stands, whatever its method."""
HOST_SLOT: Slot = (HOST, "")
OVERLAY_SLOT: Slot = (OVERLAY.name, "")

_ESTIMATE = attrgetter("origin.estimate")


def number_in(reference: str) -> str:
    """The control number that a reference or a name gives, in capitals."""
    text = narrow(reference)
    found = CONTROL_NUMBER.search(text) or _BARE_NUMBER.search(text)
    return found[1].upper().replace("-", "") if found else ""


class EntryKey(NamedTuple):
    source: str
    item: str = ""
    name: str = ""

    @property
    def catalogue(self) -> Catalogue:
        """What its codes are looked up in. The keys of a submission's entries give that submission's own."""
        return TODAY

    @property
    def today(self) -> "EntryKey":
        """The same codes, looked up in today's catalogue."""
        return EntryKey(*self)

    @property
    def declared(self) -> Source:
        return self.catalogue.source(self.source)

    @property
    def rank(self) -> tuple[int, int, str]:
        """The order of every list and table."""
        return (*self.catalogue.rank(self.source, self.item), self.name)

    @property
    def source_label(self) -> Text:
        return self.declared.label

    @property
    def item_label(self) -> Text:
        return self.declared.item_label(self.item)

    @property
    def label(self) -> Text:
        kind = self.catalogue.kind_label(self.source, self.item)
        return DOT.join([kind, LEFT_OVER if self.name == LEFT_OVER.zh else self.name]) if self.name else kind

    @property
    def methods(self) -> dict[str, Method]:
        return self.catalogue.methods(self.source, self.item)

    @property
    def terms(self) -> dict[str, Term]:
        return self.catalogue.terms(self.source, self.item)

    def method_label(self, code: str) -> Text:
        return self.catalogue.method_label(self.source, self.item, code)


class Origin(NamedTuple):
    """Who stored a value and, for an upload, where in the file it stood."""

    author: str = ""
    time: str = ""
    file_id: int | None = None
    file: str = ""
    sheet: str = ""
    cells: str = ""
    estimate: str = ""
    """For a value taken from the estimate, its `Derivation` as JSON."""

    @property
    def carried_from(self) -> int:
        """The other year whose figure stands in for an estimated value's own. A derivation then ends with it."""
        last = json.loads(self.estimate)[-1] if self.estimate else 0
        return last if isinstance(last, int) else 0

    def to_json(self) -> tuple[Any, ...]:
        """The origin as JSON, without a blank derivation, as the first release stored it."""
        return self if self.estimate else self[:6]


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
    covered: Mapping[Slot, ValueData] = {}
    """The estimated values that lie under `values`, and do not count."""

    @staticmethod
    def blank(key: EntryKey) -> "EntryData":
        return EntryData(key, next(iter(key.methods)), USUAL_TIER, "", "", {})

    @property
    def counted(self) -> Method:
        methods = self.key.methods
        return methods.get(self.method) or next(iter(methods.values()))

    @property
    def boundary(self) -> str:
        """Where the waste comes from or goes to.

        Blank for the county's own waste, treated inside it, and for any other source.
        """
        value = self.values.get((BOUNDARY.name, ""))
        return value.content if value else ""

    @property
    def is_included(self) -> bool:
        """Whether it is marked as included elsewhere."""
        return (key := self.notation) is not None and key.content == "IE"

    @property
    def host(self) -> str:
        """The source that holds it, if it is `IE` and names one."""
        value = self.values.get(HOST_SLOT)
        return value.content if value and self.is_included else ""

    @property
    def place(self) -> str:
        return SCOPE_3 if self.boundary == OUTSIDE else self.key.catalogue.place_of(self.key.source, self.key.item)

    @property
    def vacant(self) -> bool:
        """Whether it only keeps a reference for a figure that is not there. It counts as not entered."""
        return not (self.values or self.method or self.key.name)

    @property
    def estimated(self) -> bool:
        """Whether any of its values still comes from the estimate."""
        return any(map(_ESTIMATE, self.values.values()))

    @property
    def overlay(self) -> str:
        """What has been said of how it stands to the estimate: one of the options of `OVERLAY`, or nothing."""
        value = self.values.get(OVERLAY_SLOT)
        return value.content if value else ""

    @property
    def registered(self) -> bool:
        """Whether it is a facility of the ministry's register."""
        return bool(self.key.name and CONTROL_NUMBER.search(self.reference))

    @property
    def register_estimate(self) -> ValueData | None:
        """The estimate of registered facilities' emissions that it holds, whether or not that shows."""
        if self.key.source not in SITE_KINDS or self.key.item:
            return None
        return next((value for value in (*self.covered.values(), *self.values.values()) if value.origin.estimate), None)

    @property
    def estimated_site(self) -> str:
        """The control number of the site whose estimate it holds, if that is one site's."""
        derivation = value.origin.estimate if (value := self.register_estimate) else ""
        found = OTHER_REGISTERED.zh not in derivation and ESTIMATED_SITE.search(derivation)
        return found[1] if found else ""

    @property
    def control_number(self) -> str:
        """That of the site whose direct emissions it gives: its estimate's, or else the one in its reference or its name."""
        if not self.key.name or register_of(self.key.source) not in SITE_KINDS:
            return ""
        return self.estimated_site or number_in(self.reference) or number_in(self.key.name)

    @property
    def is_rest(self) -> bool:
        """Whether it is what is left of an estimate, once named sites or the county's own entries are taken out."""
        if (value := self.register_estimate) and ESTIMATED_SITE.search(value.origin.estimate):
            return self.estimated and not self.estimated_site
        return any(slot in self.values and self.values[slot].origin.estimate for slot in self.covered)

    def series(self, field: str) -> dict[str, ValueData]:
        return {period: value for (name, period), value in self.values.items() if name == field}

    def leads(self) -> Iterator[ValueData]:
        """The values that give the activity itself."""
        names = self.counted.leads
        return (value for (name, _), value in self.values.items() if name in names)

    @property
    def notation(self) -> ValueData | None:
        """The notation key under which the whole entry stands, if any."""
        if (value := self.values.get(KEY_SLOT)) and value.is_key:
            return value
        keys = []
        for lead in self.leads():
            if not lead.is_key:
                return None
            keys.append(lead)
        return min(keys, key=lambda lead: lead.content, default=None)

    def to_json(self) -> list[Any]:
        row = [*self[:5], values_to_json(self.values)]
        return [*row, values_to_json(self.covered)] if self.covered else row

    @staticmethod
    def from_json(row: list[Any], key_type: type[EntryKey] = EntryKey) -> "EntryData":
        key, method, tier, reference, note, *layers = row
        return EntryData(key_type(*key), method, tier, reference, note, *map(values_from_json, layers))


def values_to_json(values: Mapping[Slot, ValueData]) -> list[Any]:
    return [
        [field, period, content, unit, tier, reference, origin.to_json()]
        for (field, period), (content, unit, tier, reference, origin) in sorted(values.items())
    ]


def values_from_json(rows: list[Any]) -> dict[Slot, ValueData]:
    return {
        (field, period): ValueData(content, unit, tier, reference, Origin(*origin))
        for field, period, content, unit, tier, reference, origin in rows
    }


class InventoryData(NamedTuple):
    """Everything that a calculation reads."""

    year: int
    entries: dict[EntryKey, EntryData]
    factors: dict[str, FactorFact]

    @property
    def today(self) -> "InventoryData":
        """The same values and factors under today's catalogue, for today's formulas to work on."""
        entries = {key.today: entry._replace(key=key.today) for key, entry in self.entries.items()}
        return InventoryData(self.year, entries, self.factors)

    def statistic_entry(self, item: str) -> EntryData | None:
        return self.entries.get(EntryKey(STATISTIC, item))

    def to_json(self) -> dict[str, Any]:
        entries = [self.entries[key].to_json() for key in sorted(self.entries)]
        return {"year": self.year, "entries": entries, "factors": sorted(self.factors.values())}

    @staticmethod
    def from_json(stored: dict[str, Any], key_type: type[EntryKey] = EntryKey) -> "InventoryData":
        entries = (EntryData.from_json(row, key_type) for row in stored["entries"])
        facts = (FactorFact(*row) for row in stored["factors"])
        return InventoryData(stored["year"], {e.key: e for e in entries}, {f.key: f for f in facts})


class WorkedInputs(InventoryData):
    """A submission's inputs, with what the formulas of its day made of them. No formula runs on them again."""

    releases: Callable[[EntryKey, Method], list[Release]]
    """The working of an entry under a method that gave it a result."""
    curves: Mapping[EntryKey, dict[int, tuple[float | None, float]]]
    """Each landfill's tonnes deposited and tonnes of methane, by year."""
