"""The figures in a year's formulas that are neither its activity data nor the registry's factors."""

from collections.abc import Iterable

from basics.quantities.text import SEMICOLON, Text
from basics.quantities.years import ROC_OFFSET
from inventory.core.methods.terms import Input, Periods
from reports.activity import Activity, quantity_of
from reports.tables.activity import marked
from reports.tables.decimals import with_unit
from reports.tables.table import SOURCE, Cell, Table, text_columns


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
    """Whatever else the formulas took from the county: shares, recovery, own factors, and each landfill's history."""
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
