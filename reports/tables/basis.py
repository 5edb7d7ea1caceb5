"""What an inventory rests on: its exclusions, data sources, formulas and factors."""

from collections import Counter
from decimal import Decimal
from functools import cached_property

from basics.quantities.gwp import ORIGINS
from basics.quantities.numbers import plain
from basics.quantities.text import COMMA, DOT, SEMICOLON, Text
from basics.quantities.units import parse_unit, unit_for
from factors.facts import FactorFact
from inventory.compilation import Compilation
from inventory.core.engine.catalogue import Catalogue
from inventory.core.engine.entries import CONTROL_NUMBER, NOTATION_KEYS, EntryData, EntryKey
from inventory.core.estimate.derivation import worded
from inventory.core.methods.agriculture import COUNTED_IN_ZHI
from inventory.core.methods.declaration import MASS
from inventory.core.methods.reported import REPORTED
from reports.confidential import NOTE, listed_activities, withheld
from reports.explanation import formulas_in_words
from reports.largest_sites import smaller_sites
from reports.tables.table import SOURCE, Cell, Column, Table, text_columns

_OWN = Text("自填係數", "Own factor")
_ASSUMED = Text("（假設值）", " (assumed)")
_AGE = Text("經過年數", "Years since deposit")
_AGE_DEFINED = Text(
    "經過年數＝盤查年度 − 掩埋年度；採掩埋次年才開始分解的方法者，再減 1 年。",
    "Years since deposit are the inventory's year less the deposit's, and one fewer where the method starts decay in the year after.",
)


def factor_label(fact: FactorFact, catalogue: Catalogue) -> str:
    return f"{catalogue.factor_key(fact.key).label}{_ASSUMED if fact.assumed else ''}"


def counted_in(unit: Text, animal: str) -> Text:
    """A unit's name with the measure word that Chinese has for this animal: 隻 for poultry, where the unit says 頭."""
    return Text(unit.zh.replace("頭", "隻"), unit.en) if animal in COUNTED_IN_ZHI else unit


def references_of(entry: EntryData) -> list[str]:
    given = (entry.reference, *(value.reference for value in entry.values.values()))
    return [str(worded(each, entry)) for each in dict.fromkeys(filter(None, given))]


def _with_units(factors: Table) -> Table:
    """Values as published have no decimals in common, so a report sets each with its unit and not as a column of numbers."""
    table = Table(factors.title, factors.stub, [*text_columns(factors.columns[0].head), *factors.columns[2:]])
    for row in factors.rows:
        value, unit, *rest = row.cells
        table.add(row.label, Cell(f"{value.text} {unit.text}".strip()), *rest)
    return table


class BasisTables:
    def __init__(self, compilation: Compilation) -> None:
        self.compilation, self.catalogue = compilation, compilation.catalogue
        self.activities = listed_activities(compilation.inputs, compilation.figures, public=compilation.public)
        self.worked = [(each.line, each.entry, each.working) for each in self.activities.values()]

    @cached_property
    def facts(self) -> list[FactorFact]:
        return list(dict.fromkeys(i.fact for *_about, working in self.worked for i in working.inputs if i.fact))

    @cached_property
    def publications(self) -> dict[str, int]:
        """The publications that are cited, each with its number in the list of references."""
        return {name: n for n, name in enumerate(dict.fromkeys(fact.publication for fact in self.facts), 1)}

    def exclusions(self) -> Table:
        table = Table(
            Text("未量化的排放源及理由", "Sources without a figure"),
            SOURCE,
            text_columns(Text("註記代號", "Notation key"), Text("理由", "Reason")),
        )
        for key, line in self.compilation.figures.lines.items():
            if line.notation:
                reason = worded(line.reason, self.compilation.inputs.entries[key]) if line.estimated else line.reason
                meaning = DOT.join([NOTATION_KEYS[line.notation], line.host and key.catalogue.source(line.host).label])
                table.add(key.label, Cell(f"{line.notation} {meaning}"), Cell(str(reason)))
        return table

    def data_sources(self) -> Table:
        table = Table(
            Text("活動數據來源", "Where the activity data come from"),
            SOURCE,
            text_columns(Text("計算方法", "Method"), Text("等級", "Tier"), Text("資料來源", "Reference")),
        )
        items: dict[tuple[Text, ...], list[Text]] = {}
        pooled = {
            line.key: key.name for key, lines in smaller_sites(self.compilation.figures).items() for line in lines
        }
        for line, entry, _working in self.worked:
            references = references_of(entry)
            if line.site:  # the sites of one list are one row
                references = [CONTROL_NUMBER.sub("", each).strip() for each in references]
            about = (entry.key.source_label, entry.counted.label, Text.of(line.tier), SEMICOLON.join(references))
            items.setdefault(about, []).append(line.key.item_label or Text.of(pooled.get(line.key, line.key.name)))
        for (source, *about_it), names in items.items():
            table.add(
                DOT.join([source, COMMA.join(dict.fromkeys(names))]), *(Cell(str(each) or None) for each in about_it)
            )
        table.note(withheld(self.compilation) and NOTE, self.compilation.estimate_caveat)
        return table

    def formulas(self) -> Table:
        table = Table(Text("計算公式", "Formulas used"), SOURCE, text_columns(Text("公式", "Formula")))
        sources: dict[str, list[EntryKey]] = {}
        for line, _entry, working in self.worked:
            if line.method != REPORTED:
                sources.setdefault("\n".join(formulas_in_words(working.releases, self.catalogue)), []).append(line.key)
        formulas = Counter(source for keys in sources.values() for source in {key.source for key in keys})
        for formula, keys in sources.items():
            names: dict[Text, list[Text]] = {key.source_label: [] for key in keys}
            for key in keys:
                if formulas[key.source] > 1:
                    names[key.source_label].append(key.item_label or Text.of(key.name))
            labels = (DOT.join([source, COMMA.join(dict.fromkeys(items))]) for source, items in names.items())
            table.add(SEMICOLON.join(labels), Cell(formula))
        if any(str(_AGE) in formula for formula in sources):
            table.note(_AGE_DEFINED)
        return table

    def factors(self, *, numbered: bool = False) -> Table:
        """The table of the factors that were used. `numbered` gives each publication's number in place of its name, and each value with its unit."""
        columns = [
            Column(Text("數值", "Value")),
            *text_columns(Text("單位", "Unit"), Text("等級", "Tier"), Text("出處", "Publication")),
        ]
        table = Table(Text("排放係數一覽", "Factors used"), Text("係數", "Factor"), columns)
        for fact in self.facts:
            unit = unit_for(fact.unit, self.catalogue.factor_key(fact.key).unit).label
            if fact.key.startswith("livestock."):
                unit = counted_in(unit, fact.key.split(".")[1])
            cited = f"[{self.publications[fact.publication]}]" if numbered else fact.publication
            cells = (f"{Decimal(fact.value):,f}", unit, fact.tier, cited)
            table.add(factor_label(fact, self.catalogue), *(Cell(str(each)) for each in cells))
        for line, _entry, working in self.worked:
            for own in working.inputs:
                if own.periods and own.term.factor and own.term.graded:
                    cells = (plain(own.value or 0), parse_unit(own.unit).label, 1, str(_OWN))
                    table.add(DOT.join([line.key.label, own.term.label]), *(Cell(str(each)) for each in cells))
        return _with_units(table) if numbered else table

    def potentials(self) -> Table:
        gwp = self.compilation.gwp
        table = Table(
            Text("全球暖化潛勢（IPCC {gwp}）", "Global warming potentials (IPCC {gwp})").format(gwp=gwp),
            Text("氣體", "Gas"),
            [Column("GWP")],
        )
        used = (each.gas for line, *_rest in self.worked for each in line.emissions or () if each.basis == MASS)
        for gas in dict.fromkeys(("CO2", "CH4", "N2O", *used)):
            table.add(self.catalogue.gas_label(gas), Cell(plain(self.catalogue.potential(gas, gwp) or 0)))
        table.note(ORIGINS[gwp])
        return table
