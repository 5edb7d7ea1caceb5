"""A county's registered sites, ranked, from the library and from what its inventories give for them."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from basics.quantities.text import NOTHING, Text, fold
from basics.quantities.years import runs_label, year_label
from factors.library.observations import Library
from factors.library.series import FACILITIES, POWER, SITES, SITES_INDIRECT
from inventory.core.analysis.sites import control_numbers, plant_lines
from inventory.core.engine.entries import OTHER_REGISTERED, EntryKey, InventoryData
from inventory.core.engine.figures import Figures, add, change
from inventory.core.engine.selection import Selection
from inventory.core.estimate.lookups import Lookup
from inventory.core.methods.hosts import SITE_KINDS, register_of
from reports.tables.table import SHARE, SUM, Cell, Column, Style, Table, share, text_columns
from reports.tables.totals import in_tonnes

_TITLES = {
    "industry": Text("列管事業的直接排放量", "Registered sites by direct emissions"),
    POWER: Text("發電廠（另行列示，不計入總量）", "Power plants, apart from the total"),
}
_SITE = Text("事業", "Site")
_OWN = Text("本縣市填報", "The county's own")
_CARRIED = Text("沿用 {year}", "Carried from {year}")
_INDIRECT_NOTE = Text(
    "能源間接排放量已含在用電的排放中，僅供參考，不與直接排放量相加。",
    "Indirect emissions are already in the county's electricity. They are shown for information, and never added.",
)
_OWN_NOTE = Text(
    "標示「本縣市填報」者為盤查中該事業燃料與製程各項目的和。",
    "A figure marked as the county's own is the sum of that site's fuel and process lines in the inventory.",
)
_RANK_NOTE = Text(
    "排名只限表列的事業，其他列管事業中可能有更大者。係數管理員將環境部的清單載入統計資料庫後，即列出所有事業。",
    "The rank is among the sites listed, and one of the others may be larger. Every site is listed once a steward loads the ministry's register into the library.",
)
_JOINED_NOTE = Text(
    "其他列管事業中，有 {tonnes} 公噸來自 111 年起才納管的事業，較早的年度不含這些事業。",
    "Of the other registered sites, {tonnes} t is from those that joined the register in 2022. Earlier years lack them.",
)


class Plant(NamedTuple):
    """One named line of an inventory."""

    key: EntryKey
    number: str
    tonnes: float | None
    estimated: bool


def plants_of(figures: Figures, inputs: InventoryData | None = None) -> list[Plant]:
    numbers = control_numbers(figures, inputs)
    return [
        Plant(
            line.key.today,
            numbers.get(line.key, ""),
            0.0 if line.notation == "NO" else figures.co2e(line),
            line.estimated,
        )
        for line in plant_lines(figures)
    ]


@dataclass(slots=True)
class Site:
    number: str
    name: str
    kind: str
    industry: str = ""
    registered: dict[int, float] = field(default_factory=dict)
    indirect: dict[int, float] = field(default_factory=dict)
    own: dict[int, list[Plant]] = field(default_factory=dict)
    """Its lines, in the years for which the county gives a figure of its own."""

    def direct(self, year: int) -> float | None:
        return add(plant.tonnes for plant in self.own[year]) if year in self.own else self.registered.get(year)


def _sites(library: Library, county: str, plants: Mapping[int, list[Plant]]) -> list[Site]:
    """The library's sites, and any other to which an inventory gives a control number or a fuel."""
    sites: dict[str, Site] = {}
    numbers: dict[str, str] = {}
    for each in sorted(library.of_county(SITES, county), key=lambda each: each.year):
        if each.item:
            site = sites.setdefault(each.item, Site(each.item, each.name, each.kind))
            site.name, site.kind, site.industry = each.name, each.kind, each.industry
            site.registered[each.year], numbers[fold(each.name)] = float(each.number), each.item
    for each in library.of_county(SITES_INDIRECT, county):
        if each.item in sites:
            sites[each.item].indirect[each.year] = float(each.number)
    numbers |= {fold(plant.key.name): plant.number for year in plants.values() for plant in year if plant.number}
    for year, of_year in plants.items():
        by_site = defaultdict(list)
        for plant in of_year:
            by_site[plant.number or numbers.get(fold(plant.key.name), fold(plant.key.name))].append(plant)
        for identity, lines in by_site.items():
            first = lines[0]
            known = identity in sites or first.number or first.key.source in SITE_KINDS
            if known and any(not each.estimated and each.tonnes is not None for each in lines):
                new = Site(first.number, first.key.name, SITE_KINDS[register_of(first.key.source)])
                sites.setdefault(identity, new).own[year] = lines
    return list(sites.values())


class Facilities:
    """The tables of one county's year. `plants` are its inventories' named lines by year, and `figures` this year's."""

    def __init__(
        self,
        library: Library,
        county: str,
        year: int,
        plants: Mapping[int, list[Plant]],
        figures: Figures | None = None,
    ) -> None:
        self.library, self.county, self.year, self.figures = library, county, year, figures
        self.sites = _sites(library, county, plants)
        self.register_year = Lookup(library, county, year).year_of(FACILITIES, "industry") or year
        """The year of the library's figures, which is another while this one's are not published."""

    def tables(self) -> list[Table]:
        return [table for table in (*map(self._ranking, _TITLES), self._history()) if table.rows]

    def _year_of(self, site: Site) -> int:
        return self.year if self.year in site.own else self.register_year

    def _ranked(self, kind: str) -> list[Site]:
        """Largest first. Those that have a figure only for another year come last."""
        of_kind = (site for site in self.sites if site.kind == kind)
        return sorted(of_kind, key=lambda site: (-(site.direct(self._year_of(site)) or 0), site.name))

    def _others(self, kind: str, year: int) -> float | None:
        """The registered total less the sites that are listed. None where nothing is left."""
        total = self.library.figure(FACILITIES, kind, self.county, year)
        listed = add(site.registered.get(year) for site in self.sites if site.kind == kind) or 0
        return left if total and (left := float(total.number) - listed) >= 1 else None

    def _others_now(self, kind: str, sites: list[Site]) -> float | None:
        """The same, less the sites that only the county lists. None once its own list has replaced the estimate."""
        own = [site for site in sites if self.year in site.own]
        source = next(code for code, each in SITE_KINDS.items() if each == kind)
        if own and self.figures and EntryKey(source) not in self.figures.lines:
            return None
        unlisted = add(site.direct(self.year) for site in own if self.register_year not in site.registered) or 0
        left = (self._others(kind, self.register_year) or 0) - unlisted
        return left if left >= 1 else None

    def _remark(self, year: int) -> Text:
        return NOTHING if year == self.year else _CARRIED.format(year=year_label(year))

    def _direct(self, site: Site) -> Cell:
        """Leads to its explanation if it is one line of the inventory."""
        lines = site.own.get(self.year, [])
        line = self.figures.lines.get(lines[0].key) if self.figures and len(lines) == 1 else None
        return Cell(site.direct(self._year_of(site)), Style.WHOLE, Selection.of(line) if line else None)

    def _ranking(self, kind: str) -> Table:
        sites = [site for site in self._ranked(kind) if site.direct(self._year_of(site)) is not None]
        others = self._others_now(kind, sites)
        whole = add([*(site.direct(self._year_of(site)) for site in sites), others])
        columns = [
            Column(Text("排名", "Rank")),
            in_tonnes(Text("直接排放量", "Direct")),
            Column(SHARE),
            in_tonnes(Text("較前一年增減", "Change on the year before")),
            Column(Text("增減率", "Change")),
            indirect := in_tonnes(Text("能源間接排放量", "Indirect")),
            *text_columns(Text("行業", "Industry"), Text("管制編號", "Control number"), Text("備註", "Note")),
        ]
        table = Table(_TITLES[kind], _SITE, columns, slug=f"facilities-{kind}")
        for rank, site in enumerate(sites, 1):
            year, direct = self._year_of(site), self._direct(site)
            now, before = site.direct(year), site.direct(year - 1)
            table.add(
                site.name,
                Cell(rank, Style.WHOLE),
                direct,
                share(direct, whole),
                Cell(None if now is None or before is None else now - before, Style.WHOLE),
                Cell(change(now, before), Style.CHANGE),
                Cell(site.indirect.get(year), Style.WHOLE),
                Cell(site.industry),
                Cell(site.number),
                Cell(str(_OWN if year in site.own else self._remark(year))),
            )
        table.drop_empty_columns(after=3)
        if others:
            table.add(OTHER_REGISTERED, Cell(), left := Cell(others, Style.WHOLE), share(left, whole))
        if whole:
            table.add(SUM, Cell(), total := Cell(whole, Style.WHOLE), share(total, whole), weight="total")
        table.note(
            indirect in table.columns and _INDIRECT_NOTE,
            any(self.year in site.own for site in sites) and _OWN_NOTE,
            others and sites and others > min(site.direct(self._year_of(site)) or 0 for site in sites) and _RANK_NOTE,
            others and self._joined_note(kind, others),
        )
        return table

    def _joined_note(self, kind: str, others: float) -> Text:
        """The sum of the small sites that joined the register is a part of the others, and never a row beside them."""
        joined = self.library.figure(SITES, "", self.county, self.register_year)
        if not joined or joined.observations[0].kind != kind or round(joined.number) > round(others):
            return NOTHING
        return _JOINED_NOTE.format(tonnes=Style.WHOLE.format(float(joined.number)))

    def _history(self) -> Table:
        years = sorted({year for site in self.sites for year in (*site.registered, *site.own)}, reverse=True)
        title = Text("各事業歷年直接排放量（公噸 CO₂e）", "Each site's direct emissions by year (t CO₂e)")
        table = Table(title, _SITE, [Column(year_label(year)) for year in years], slug="facilities-history")
        for kind, label in (("industry", Text("工業", "Industry")), (POWER, Text("發電廠", "Power plants"))):
            if sites := self._ranked(kind):
                table.add(label, weight="subtotal")
            for site in sites:
                table.add(site.name, *(Cell(site.direct(year), Style.WHOLE) for year in years), depth=1)
        if own := [year for year in years if any(year in site.own for site in self.sites)]:
            note = Text(
                "{years}含本縣市填報的數值。", "The county's own figures are used where it gave them, in {years}."
            )
            table.note(note.format(years=runs_label(own)))
        return table
