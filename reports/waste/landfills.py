"""A landfill's deposits and methane, from its opening to 2050."""

from django.utils.translation import gettext as _

from basics.quantities.numbers import fixed
from basics.quantities.years import year_label
from inventory.core.engine.decay import curve
from inventory.core.engine.entries import EntryData, InventoryData
from inventory.core.methods.declaration import Method
from reports.charts.results import ACCENT, GROUP_COLOURS, LINES, STACK, Chart, Series
from reports.tables.table import Cell, Column, Table


def decay_blocks(entry: EntryData, method: Method, data: InventoryData) -> tuple[list[Chart], Table]:
    years = curve(entry, method, data)
    columns = [Column(_("Deposited (t)")), Column(_("Methane generated (t CH₄)"))]
    table = Table(_("Deposits and methane by year"), _("Year"), columns, slug="decay")
    for year, (deposit, methane) in years.items():
        table.add(year_label(year), Cell(deposit), Cell(methane), weight="subtotal" if year == data.year else "")
    note = _(
        "By “%(method)s” with this year's factors, before recovery and oxidation. It assumes no deposit after %(year)s."
    )
    table.note(note % {"method": method.label, "year": year_label(data.year)})
    if ("opened", "") in entry.values:
        table.note(_("Deposits before the first figure are assumed, backwards at the growth rate."))
    peak, (_deposit, most) = max(years.items(), key=lambda each: each[1][1])
    deposited = Series(columns[0].head, [each[0] for each in years.values()], [GROUP_COLOURS["waste"]])
    generated = Series(columns[1].head, [each[1] for each in years.values()], [ACCENT])
    in_all = _("%(tonnes)s t deposited in all") % {"tonnes": fixed(sum(filter(None, deposited.values)), 0)}
    peaks = _("Methane peaks in %(year)s at %(tonnes)s t") % {"year": year_label(peak), "tonnes": fixed(most, 0)}
    return [
        Chart(in_all, STACK, list(years), [deposited], "decay", _("t")),
        Chart(peaks, LINES, list(years), [generated], "decay", _("t CH₄"), table.notes),
    ], table
