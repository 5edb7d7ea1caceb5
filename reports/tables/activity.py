"""The activity data of a set of lines, beside an earlier year's, with factor, result and source."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from basics.quantities.text import COMMA, NOTHING, SEMICOLON, Text
from basics.quantities.years import ROC_OFFSET, year_label
from inventory.core.analysis.sites import control_numbers
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.figures import add
from inventory.core.engine.selection import Selection
from inventory.core.estimate.overlay import OTHER_SITES
from inventory.core.methods.declaration import KG_PER_T
from inventory.core.methods.reported import REPORTED
from inventory.core.methods.terms import Input, Periods
from reports.activity import Activity, Quantity, quantity_of
from reports.confidential import NOTE, SummedActivity, listed_activities
from reports.earlier import earlier_year
from reports.largest_sites import ranked_sites, smaller_sites
from reports.tables.basis import BasisTables, counted_in, references_of
from reports.tables.decimals import Printed, activity_figure, aligned, factor_figure, with_unit
from reports.tables.table import EMISSIONS, SOURCE, Cell, Column, Style, Table, text_columns
from reports.tables.totals import in_tonnes

_ESTIMATED = Text("推估", "estimated")
_WITH_ESTIMATES = Text("{label}（含推估）", "{label} (with estimates)")
_BY_FORMULA = Text("依公式計算", "By formula")
_FACTOR = Text("排放係數\n（公斤 CO₂e\n／單位）", "Factor\n(kg CO₂e\na unit)")


def marked(activity: Activity, label: Text = NOTHING) -> Text:
    """The line's label, or this one, with what a reader must know of its figure."""
    line, months = activity.line, sum("-" in gap for gap in activity.line.gaps)
    marks = COMMA.join(
        [
            OTHER_SITES if line.rest else NOTHING,
            _ESTIMATED if line.estimated else NOTHING,
            Text("缺 {n} 個月", "months missing: {n}").format(n=months) if months else NOTHING,
        ]
    )
    label = label or line.key.label
    return Text("{label}（{marks}）", "{label} ({marks})").format(label=label, marks=marks) if marks else label


class _Row(NamedTuple):
    label: Text
    unit: Text
    before: Printed
    now: Printed
    factor: Printed
    result: Cell
    cited: str
    depth: int = 0


class ActivityData:
    """A year's counted lines, and the tables that print what they were calculated from."""

    def __init__(self, basis: BasisTables) -> None:
        self.basis, self.compilation = basis, basis.compilation
        self.activities = basis.activities
        self.earlier = earlier = earlier_year(self.compilation)
        public = self.compilation.public
        self.before = listed_activities(earlier.inputs, earlier.figures, public=public) if earlier else {}
        if earlier:
            self._match_sites(control_numbers(earlier.figures, earlier.inputs))

    def _match_sites(self, numbers: Mapping[EntryKey, str]) -> None:
        """Puts a site's earlier figures under the name that it has now."""
        former = {(*key[:2], number): key for key, number in numbers.items() if key in self.before}
        for key, activity in self.activities.items():
            if then := former.get((*key[:2], activity.line.site)):
                self.before[key] = self.before[then]

    def is_absent(self, activity: Activity) -> bool:
        """Whether the statistics find none of it in either year, as with a railway on a small island."""
        years = filter(None, (activity, self.before.get(activity.line.key)))
        return activity.line.estimated and not any(
            each.co2e or any(quantity.number for quantity in each.quantities) for each in years
        )

    def _earlier_figure(self, key: EntryKey, quantity: Quantity, alone: bool) -> Printed:
        """In this year's unit. A figure of another kind, from another method, is given with its own unit."""
        then = self.before[key].quantities if key in self.before else []
        for each in then:
            if each.kind == quantity.kind and each.unit.gwp == quantity.unit.gwp:
                return activity_figure(each, each.unit.convert(each.number, quantity.unit))
        unlike = [each for each in then if alone or each.name == quantity.name]
        return str(Text.of("\n").join(map(with_unit, unlike))) or None

    def _cited(self, activity: Activity, sources: dict[str, int]) -> str:
        """The numbers of the activity data's sources, which it adds to `sources`, and of the factors' publications."""
        references = references_of(activity.entry)
        for given in activity.working.inputs:
            if (
                given.term.statistic
                and not given.periods
                and (entry := self.compilation.inputs.statistic_entry(given.term.statistic))
            ):
                references += references_of(entry)
        data = {sources.setdefault(each, len(sources) + 1) for each in references}
        factors = {self.basis.publications[each.fact.publication] for each in activity.working.inputs if each.fact}
        return " ".join([*(f"({n})" for n in sorted(data)), *(f"[{n}]" for n in sorted(factors))])

    def _rows(self, activity: Activity, cited: str) -> list[_Row]:
        key, quantities, factors = activity.line.key, activity.quantities, activity.factors()
        result = Cell(activity.co2e, Style.LINE, Selection.of(activity.line))
        if not quantities:
            return [_Row(marked(activity), NOTHING, None, None, str(_BY_FORMULA), result, cited)]
        rows, alone = [], len(quantities) == 1
        for n, quantity in enumerate(quantities):
            if activity.line.method == REPORTED:
                gwp = activity.potential(quantity)
                factor: Printed = factor_figure(gwp) if gwp and gwp != 1 else None
            else:
                factor = factor_figure(factors[n]) if factors else str(_BY_FORMULA)
            part = Cell(float(quantity.number) * factors[n] / KG_PER_T if factors else "", Style.LINE)
            rows.append(
                _Row(
                    marked(activity, _named(activity, quantity)) if alone else quantity.label,
                    counted_in(quantity.unit.label, key.item),
                    self._earlier_figure(key, quantity, alone),
                    activity_figure(quantity),
                    factor,
                    result if alone else part,
                    cited if alone else "",
                    depth=0 if alone else 1,
                )
            )
        return rows if alone else [_Row(marked(activity), NOTHING, "", "", "", result, cited), *rows]

    def _by_size(self, activities: Sequence[Activity]) -> tuple[list[Activity], list[_Row]]:
        """The lines to list, with the largest registered sites first, and a row for the rest of each source's sites."""
        figures, left, rows = self.compilation.figures, {each.line.key: each for each in activities}, []
        for key, lines in smaller_sites(figures).items():
            if rest := [left.pop(line.key) for line in lines if line.key in left]:
                label = _WITH_ESTIMATES.format(label=key.label) if any(line.estimated for line in lines) else key.label
                rows.append(
                    _Row(label, NOTHING, None, None, None, Cell(add(each.co2e for each in rest), Style.LINE), "")
                )
        largest = [left.pop(line.key) for line in ranked_sites(figures) if line.key in left]
        return [*largest, *left.values()], rows

    def table(self, title: Text, activities: Sequence[Activity]) -> Table:
        """Of lines that are all calculated, or all reported. A column that would be empty is left out."""
        sources: dict[str, int] = {}
        listed, pooled = self._by_size(activities)
        rows = [row for each in listed for row in self._rows(each, self._cited(each, sources))] + pooled
        before, now = aligned([[row.before for row in rows], [row.now for row in rows]])
        (factors,) = aligned([[row.factor for row in rows]])
        reported = all(each.line.method == REPORTED for each in activities)
        what = Text("填報值", "As reported") if reported else Text("活動數據", "Activity")
        columns = [
            Column(Text("單位", "Unit"), numeric=False),
            Column(f"{what}\n{self.earlier.label if self.earlier else ''}"),
            Column(f"{what}\n{year_label(self.compilation.year)}"),
            Column(Text("GWP 值", "GWP value") if reported else _FACTOR),
            in_tonnes(EMISSIONS),
            Column(Text("來源", "Ref."), numeric=False),
        ]
        table = Table(title, SOURCE, columns)
        for y, row in enumerate(rows):
            cited = Cell(row.cited or ("" if row.depth else None))
            table.add(row.label, Cell(str(row.unit)), before[y], now[y], factors[y], row.result, cited, depth=row.depth)
        if len(activities) > 1:
            whole = Cell(add(each.co2e for each in activities), Style.LINE)
            table.add(Text("小計", "Subtotal"), Cell(), Cell(), Cell(), Cell(), whole, weight="total")
        table.drop_empty_columns()
        confidential = any(isinstance(each, SummedActivity) for each in activities)
        table.note(
            _sources_note(sources), confidential and NOTE, _assumed_note(activities), *self._earlier_notes(listed)
        )
        return table

    def _earlier_notes(self, activities: Sequence[Activity]) -> list[Text]:
        if not self.earlier:
            return []
        then = [self.before[each.line.key].line for each in activities if each.line.key in self.before]
        year, notes = year_label(self.earlier.year), []
        if (estimated := [line for line in then if line.estimated]) == then and then:
            notes.append(
                Text("{year} 的數值均為推估值。", "All the figures of {year} are estimates.").format(year=year)
            )
        elif estimated:
            note = Text("{year} 的{lines}為推估值。", "Estimated in {year}: {lines}.")
            notes.append(note.format(year=year, lines=COMMA.join(line.key.label for line in estimated)))
        if short := [line.key.label for line in then if any("-" in gap for gap in line.gaps)]:
            note = Text("{year} 的{lines}未滿 12 個月。", "Months are missing in {year}: {lines}.")
            notes.append(note.format(year=year, lines=COMMA.join(short)))
        return notes


def _named(activity: Activity, quantity: Quantity) -> Text:
    """Says what is counted where the source's name and the unit do not, as with waste, herds and gases."""
    label = activity.line.key.label
    usual = activity.line.key.declared.sector in ("energy", "process") and activity.line.method != REPORTED
    if usual or quantity.name == "co2e":
        return label
    return Text("{label}：{what}", "{label}: {what}").format(label=label, what=quantity.label)


def _assumed_note(activities: Sequence[Activity]) -> Text:
    resting = (each for each in activities if any(given.fact and given.fact.assumed for given in each.working.inputs))
    if not (names := COMMA.join(dict.fromkeys(each.line.key.source_label for each in resting))):
        return NOTHING
    note = Text(
        "{names}的排放係數含假設值，詳見附錄的係數表。",
        "The factor rests on an assumed value, marked in the appendix, for: {names}.",
    )
    return note.format(names=names)


def _sources_note(sources: Mapping[str, int]) -> Text:
    if not sources:
        return NOTHING
    listed = SEMICOLON.join(f"({number}) {name.rstrip('。.')}" for name, number in sources.items())
    return Text("資料來源：{listed}。", "Sources: {listed}.").format(listed=listed)


def _listed(inputs: Iterable[Input], activity: Activity) -> Text:
    def figure(given: Input) -> Text:
        shown = with_unit(quantity_of(given, activity.entry))
        if given.term.periods is Periods.DAYS and len(given.periods) > 1:
            days = Text("{figure}（{n} 天的讀值合計）", "{figure} (the sum of {n} days' readings)")
            return days.format(figure=shown, n=len(given.periods))
        if given.term.periods is not Periods.HISTORY:
            return shown
        return Text(f"{given.year - ROC_OFFSET} 年 {shown.zh}", f"{given.year}: {shown.en}")

    return SEMICOLON.join(map(figure, sorted(inputs, key=lambda each: each.year)))


def parameters(activities: Iterable[Activity]) -> Table:
    """What else the formulas took from the county: shares, recovery, own factors, and each landfill's history."""
    columns = text_columns(Text("參數", "Parameter"), Text("數值", "Value"))
    table = Table(Text("其他計算參數", "Other figures in the formulas"), SOURCE, columns)
    for activity in activities:
        by_term: dict[Text, list[Input]] = {}
        for given in activity.parameters:
            by_term.setdefault(given.term.label, []).append(given)
        for label, inputs in by_term.items():
            table.add(marked(activity), Cell(str(label)), Cell(str(_listed(inputs, activity))))
        for term in activity.entry.counted.terms:
            if term.calendar_year and (value := activity.entry.values.get((term.name, ""))) and value.is_number:
                table.add(marked(activity), Cell(str(term.label)), Cell(value.content))
    return table
