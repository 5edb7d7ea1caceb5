"""An entry's activity data in a few words, for a table of lines."""

from basics.quantities.numbers import plain
from basics.quantities.text import COMMA, DOT, Text
from basics.quantities.units import parse_unit
from basics.quantities.years import year_label
from inventory.core.engine.calculate import work_out
from inventory.core.engine.entries import EntryData, InventoryData
from inventory.core.methods.terms import Input, Periods
from inventory.records.trail import value_label


def _figure(entry: EntryData, given: Input) -> Text:
    """An entered figure as it was typed. Months and days are given as their sum."""
    if len(given.periods) == 1:
        return value_label(entry.key, given.term.name, entry.values[given.term.name, given.periods[0]])
    return Text.of(" ").join([plain(given.value or 0), parse_unit(given.unit).label])


def activity_of(entry: EntryData, data: InventoryData) -> list[Text]:
    """Each entered figure that the counted method uses. Of a landfill's history, the latest year stands for all."""
    if entry.notation:
        return [Text.of(entry.notation.reference or entry.reference)]
    by_term: dict[str, list[Input]] = {}
    for given in work_out(entry, entry.counted, data).inputs:
        if given.periods:
            by_term.setdefault(given.term.name, []).append(given)
    shown = []
    for inputs in sorted(by_term.values(), key=lambda inputs: not inputs[0].term.lead):
        label = inputs[0].term.label
        if inputs[0].term.periods is Periods.HISTORY:
            latest = max(inputs, key=lambda given: given.year)
            years = Text("共 {count} 個年度", "years given: {count}").format(count=len(inputs))
            label, inputs = DOT.join([label, year_label(latest.year), years]), [latest]
        shown.append(Text("：", ": ").join([label, COMMA.join(_figure(entry, given) for given in inputs)]))
    return shown
