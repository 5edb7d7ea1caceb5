"""All that gives a figure its meaning: sources and their methods, classes, labels and GWP values.

A draft is read against `TODAY`. A submission is read against its own copy, so code that shows figures
asks `figures.catalogue` or an entry's key, and never the declarations themselves.
"""

from collections.abc import Mapping
from functools import cache

from basics.quantities import gwp
from basics.quantities.text import DOT, NOTHING, Text
from factors.keys import Key, all_keys
from inventory.core.methods import catalog, gpc
from inventory.core.methods import groups as classes
from inventory.core.methods.declaration import PARTS, Limit, Method, Source, always
from inventory.core.methods.expression import Number
from inventory.core.methods.other import PUBLISHED
from inventory.core.methods.reported import gas_label
from inventory.core.methods.terms import Term

_NOT_KNOWN = Text("目前的系統版本無此排放源或項目。", "This release does not have this source or item.")
_NO_METHOD = Method("", _NOT_KNOWN, (), lambda: [Limit(Number(1), Number(0), _NOT_KNOWN)])


class Catalogue:
    """This release's declarations. A stored code that it lacks is shown as it is, and calculates nothing."""

    sources: Mapping[str, Source] = catalog.SOURCES
    sectors: Mapping[str, Text] = classes.SECTORS
    groups: Mapping[str, Text] = classes.GROUPS
    act_sectors: Mapping[str, Text] = classes.SIX_SECTORS
    act_sector_of: Mapping[str, str] = classes.ACT_SECTOR_OF
    apart: Mapping[str, Text] = classes.APART
    places: Mapping[str, Text] = classes.PLACES
    scopes: Mapping[str, Text] = classes.SCOPES
    categories: Mapping[str, Text] = classes.CATEGORIES
    parts: Mapping[str, Text] = PARTS
    gas_names: Mapping[str, Text] = {gas: gas_label(gas) for gas in gwp.FAMILIES}
    families: Mapping[str, str] = {gas: gwp.family(gas) for gas in (*gwp.HFCS, *gwp.PFCS)}
    potentials: Mapping[str, Mapping[str, float]] = gwp.POTENTIALS
    gpc_rows: Mapping[str, gpc.Reference] = gpc.REFERENCES
    gpc_totals: Mapping[str, Text] = gpc.TOTALS
    gpc_sectors: Mapping[str, Text] = gpc.SECTORS

    def __init__(self) -> None:
        # Asked for many times an entry, so each catalogue remembers its answers.
        self.methods = cache(self._methods)
        self.terms = cache(self._terms)
        self.rank = cache(self._rank)
        self.kind_label = cache(self._kind_label)

    @property
    def factor_keys(self) -> Mapping[str, Key]:
        return all_keys()

    def declares(self, source: str, item: str) -> bool:
        declared = self.sources.get(source)
        return bool(declared and (not item or any(each.code == item for each in declared.items)))

    def _methods(self, source: str, item: str) -> dict[str, Method]:
        return catalog.methods_of(source, item) if self.declares(source, item) else {"": _NO_METHOD}

    def _terms(self, source: str, item: str) -> dict[str, Term]:
        return catalog.terms_of(source, item) if self.declares(source, item) else {}

    def _rank(self, source: str, item: str) -> tuple[int, int]:
        if not self.declares(source, item):
            return len(self.sources), 0
        declared = self.sources[source]
        items = [*declared.usual_items, *(each.code for each in declared.items), ""]
        return list(self.sources).index(source), items.index(item)

    def _kind_label(self, source: str, item: str) -> Text:
        """The label of a source with one of its items, which an entry's name is added to."""
        declared = self.source(source)
        return DOT.join([declared.label, declared.item_label(item)])

    def source(self, code: str) -> Source:
        if code in self.sources:
            return self.sources[code]
        return Source(code, Text.of(code), "other", "", classes.SCOPE_3, "3", "", NOTHING, always(), required=False)

    def factor_key(self, code: str) -> Key:
        return self.factor_keys.get(code) or Key(code, Text.of(code), NOTHING, "")

    def method_label(self, source: str, item: str, code: str) -> Text:
        """The label of an entry's method.

        An entry without its item may name a method that only the source's items offer.
        """
        for each in (item, *(first.code for first in self.source(source).items[:1])):
            if method := self.methods(source, each).get(code):
                return method.label
        return Text.of(code)

    def place_of(self, source: str, item: str) -> str:
        return item if source == PUBLISHED else self.source(source).place

    def sector_of(self, place: str) -> str:
        return place if place in self.sectors else "energy"

    def groups_of(self, sector: str) -> tuple[str, ...]:
        return tuple(group for group in self.groups if self.sector_of(group) == sector)

    @property
    def required(self) -> list[Source]:
        """The sources for which an inventory must have a figure or a notation key."""
        return [source for source in self.sources.values() if source.required]

    def gpc_row(self, source: str, boundary: str, place: str) -> str:
        return gpc.row_for(self.source(source).gpc, boundary, place)

    @property
    def gases(self) -> dict[str, Text]:
        """The families by which tables divide the total."""
        return {**self.gas_names, gwp.CO2E: Text("未區分氣體種類", "Gas not known")}

    def gas_label(self, gas: str) -> Text:
        return self.gas_names.get(gas) or Text.of(gas)

    def family(self, gas: str) -> str:
        return self.families.get(gas, gas)

    def potential(self, gas: str, gwp_set: str) -> float | None:
        """A gas's global warming potential in one set.

        None where the set gives no value, as the SAR gives none for NF3.
        """
        return self.potentials.get(gwp_set, {}).get(gas)


TODAY = Catalogue()
