"""A figure is a selection of emissions. The same selection gives its number and explains it."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace

from basics.quantities.text import DOT, Refusal, Text
from inventory.core.engine.catalogue import TODAY, Catalogue
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.lines import Emission, Line
from inventory.core.methods.groups import AVOIDED, BIOGENIC


def _gpc_labels(catalogue: Catalogue) -> dict[str, Text]:
    rows = {code: Text.of(" ").join([code, row.label]) for code, row in catalogue.gpc_rows.items()}
    return {**catalogue.gpc_totals, **rows}


@dataclass(frozen=True, slots=True)
class Selection:
    """Which lines and gases a figure adds up.

    With nothing set it is the inventory's total. Each attribute narrows it.
    """

    place: str = ""
    """A group, or a place outside the total."""
    sector: str = ""
    category: str = ""
    scope: str = ""
    source: str = ""
    item: str | None = None
    name: str | None = None
    gas: str = ""
    part: str = ""
    gpc: str = ""
    """A GPC row, or one of its totals. These reach beyond the inventory's own total."""
    act_sector: str = ""
    """One of the six sectors of the Climate Change Response Act."""

    @staticmethod
    def of(line: Line) -> "Selection":
        return Selection(line.place, source=line.key.source, item=line.key.item, name=line.key.name)

    def narrowed(self, **more: str) -> "Selection":
        return replace(self, **more)

    @property
    def key(self) -> EntryKey | None:
        """The one entry that it selects, if it is that narrow."""
        if self.source and self.item is not None and self.name is not None:
            return EntryKey(self.source, self.item, self.name)
        return None

    def takes_place(self, place: str, catalogue: Catalogue = TODAY) -> bool:
        usual = place not in (BIOGENIC, AVOIDED) if self.gpc else place in catalogue.groups
        inside = place == self.place if self.place else usual
        if self.act_sector and catalogue.act_sector_of.get(place) != self.act_sector:
            return False
        return inside and (not self.sector or catalogue.sector_of(place) == self.sector)

    def takes_line(self, line: Line) -> bool:
        key = line.key
        return (
            self.scope in ("", line.scope)
            and self.source in ("", key.source)
            and self.item in (None, key.item)
            and self.name in (None, key.name)
            and (not self.category or self.category == key.declared.category)
        )

    def takes_gpc(self, line: Line, place: str) -> bool:
        if not self.gpc:
            return True
        catalogue = line.key.catalogue
        row = catalogue.gpc_rows.get(catalogue.gpc_row(line.key.source, line.boundary, place))
        return row is not None and self.gpc in (row.code, *row.totals)

    def takes(self, emission: Emission, catalogue: Catalogue = TODAY) -> bool:
        return self.takes_place(emission.place, catalogue) and self.takes_gas(emission, catalogue)

    def takes_gas(self, emission: Emission, catalogue: Catalogue = TODAY) -> bool:
        """Whether it takes the emission's gas and its part, such as manure, wherever that is reported."""
        return self.part in ("", emission.part) and (not self.gas or self.gas == catalogue.family(emission.gas))

    @property
    def label(self) -> Text:
        """The selection in words, by today's catalogue."""
        return self.label_in(TODAY)

    def label_in(self, catalogue: Catalogue) -> Text:
        source = catalogue.sources.get(self.source)
        names = [
            self.gpc and _gpc_labels(catalogue).get(self.gpc),
            self.act_sector and Text("{name}部門", "{name} sector").format(name=catalogue.act_sectors[self.act_sector]),
            catalogue.sectors.get(self.sector),
            catalogue.categories.get(self.category),
            None if source and source.place == self.place else catalogue.places.get(self.place),
            source and source.label,
            source and self.item and source.item_label(self.item),
            self.name,
            catalogue.scopes.get(self.scope),
            catalogue.parts.get(self.part),
            catalogue.gases.get(self.gas),
        ]
        return DOT.join(dict.fromkeys(filter(None, names))) or Text("總排放量", "Total emissions")

    def to_query(self) -> dict[str, str]:
        return {name: value for name, default in _DEFAULTS.items() if (value := getattr(self, name)) != default}

    @staticmethod
    def from_query(query: Mapping[str, object], catalogue: Catalogue = TODAY) -> "Selection":
        given = {f.name: str(query[f.name]) for f in fields(Selection) if f.name in query}
        known: dict[str, Mapping[str, object]] = {
            "place": catalogue.places,
            "sector": catalogue.sectors,
            "act_sector": catalogue.act_sectors,
            "category": catalogue.categories,
            "scope": catalogue.scopes,
            "source": catalogue.sources,
            "gas": catalogue.gases,
            "part": catalogue.parts,
            "gpc": _gpc_labels(catalogue),
        }
        if any(given.get(name) and given[name] not in codes for name, codes in known.items()):
            raise Refusal(Text("查無此數字。", "There is no such figure."))
        return Selection(**given)


TOTAL = Selection()
_DEFAULTS = {each.name: each.default for each in fields(Selection)}
