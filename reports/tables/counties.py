"""The counties side by side, for one year and under one GWP set."""

from basics.quantities.text import COMMA, DOT, Text
from inventory.core.engine.coverage import PARTIAL_SUM
from inventory.core.engine.selection import TOTAL, Selection
from inventory.core.methods.groups import GROUPS
from inventory.models import Inventory
from inventory.records.summaries import Summary
from reports.tables.table import SUM, Cell, Column, Style, Table
from reports.tables.totals import in_tonnes
from reports.tables.years import NOT_RESTATED

Standing = dict[Inventory, Summary]
"""Those that have a total, the largest first."""


def marked(label: object, summary: Summary) -> str:
    return str(DOT.join([str(label), PARTIAL_SUM]) if summary.partial else label)


def comparison(standing: Standing, gwp: str) -> Table:
    heads = (SUM, Text("人均排放", "Per person"), *GROUPS.values())
    columns = [Column(Text("狀態", "Status"), numeric=False), *map(in_tonnes, heads)]
    columns.append(Column(Text("推估值占比", "Estimated")))
    table = Table(Text("各縣市排放量", "Emissions by county"), Text("縣市", "County"), columns, slug="counties")
    for inventory, summary in standing.items():
        total, *groups = (
            Cell(value, Style.WHOLE, url="" if value is None else inventory.url("explain", gwp=gwp, **part.to_query()))
            for value, part in ((summary.total, TOTAL), *((summary.places[g], Selection(g)) for g in GROUPS))
        )
        status = Cell(marked(inventory.get_status_display(), summary), url=inventory.get_absolute_url())
        estimated = Cell(summary.reliance and summary.reliance.share, Style.SHARE)
        table.add(inventory.county, status, total, Cell(summary.per_person, Style.GRADE), *groups, estimated)
    if partial := [each.county.label for each, summary in standing.items() if not summary.finished]:
        note = Text("尚有排放源未填報：{counties}。", "Not every source is entered yet: {counties}.")
        table.note(note.format(counties=COMMA.join(partial)))
    if foreign := [each.county.label for each, summary in standing.items() if summary.foreign_sets]:
        table.note(NOT_RESTATED.format(gwp=gwp, years=COMMA.join(foreign)))
    return table
