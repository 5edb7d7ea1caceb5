"""A landfill's deposits and methane, from its opening to 2050."""

from django.utils.translation import gettext as _

from factors.numbers import fixed
from factors.years import year_label
from inventory.engine.binding import arguments_of
from inventory.engine.calculate import value_of, work_out
from inventory.engine.entries import EntryData, InventoryData, ValueData
from inventory.engine.lines import Line
from inventory.methods.declaration import Method
from inventory.methods.landfill import deposits
from inventory.methods.terms import AMOUNT
from reports.charts import ACCENT, GROUP_COLOURS, LINES, STACK, Chart, Series
from reports.tables.table import Cell, Column, Table

HORIZON = 2050


def decay_method(line: Line) -> Method | None:
    """The counted method if it follows decay over time, or else one that does and has its terms."""
    methods = (line.key.methods[code] for code in (line.method, *line.results) if code in line.results)
    return next((method for method in methods if method.cumulative), None)


def with_deposits(entry: EntryData, tonnes: dict[int, float], without: tuple[str, ...]) -> EntryData:
    kept = {slot: value for slot, value in entry.values.items() if slot[0] not in (AMOUNT, "opened", *without)}
    history = {(AMOUNT, str(year)): ValueData(f"{each:.12f}", "t") for year, each in tonnes.items()}
    return entry._replace(values=kept | history)


def curve(entry: EntryData, method: Method, data: InventoryData) -> dict[int, tuple[float | None, float]]:
    """Tonnes deposited and tonnes of methane generated in each year, if nothing more is deposited."""
    arguments = arguments_of(entry, method, data)
    history = {
        year: value_of(each)
        for year, each in deposits(arguments[AMOUNT], arguments["opened"], arguments["growth"]).items()
    }
    site = with_deposits(entry, history, without=("recovered", "ox"))
    years = range(min(history), max(HORIZON, data.year) + 1)
    made = {year: work_out(site, method, data._replace(year=year)).emissions or () for year in years}
    return {year: (history.get(year), sum(each.tonnes for each in made[year])) for year in years}


def decay_blocks(entry: EntryData, method: Method, data: InventoryData) -> tuple[list[Chart], Table]:
    years = curve(entry, method, data)
    columns = [Column(_("Deposited (t)")), Column(_("Methane generated (t CH₄)"))]
    table = Table(_("Deposits and methane by year"), _("Year"), columns, slug="decay")
    for year, (deposit, methane) in years.items():
        table.add(year_label(year), Cell(deposit), Cell(methane), weight="subtotal" if year == data.year else "")
    note = _(
        "By “%(method)s” with this year's factors, before recovery and oxidation. It assumes no deposit after %(year)s."
    )
    table.notes.append(note % {"method": method.label, "year": year_label(data.year)})
    if ("opened", "") in entry.values:
        table.notes.append(_("Deposits before the first figure are assumed, backwards at the growth rate."))
    peak = max(years, key=lambda year: years[year][1])
    deposited = Series(columns[0].head, [each[0] for each in years.values()], [GROUP_COLOURS["waste"]])
    generated = Series(columns[1].head, [each[1] for each in years.values()], [ACCENT])
    tonnes = fixed(sum(filter(None, deposited.values)), 0)
    return [
        Chart(
            _("%(tonnes)s t deposited in all") % {"tonnes": tonnes},
            STACK,
            list(years),
            [deposited],
            "decay",
            unit=_("t"),
        ),
        Chart(
            _("Methane peaks in %(year)s at %(tonnes)s t")
            % {"year": year_label(peak), "tonnes": fixed(years[peak][1], 0)},
            LINES,
            list(years),
            [generated],
            "decay",
            unit=_("t CH₄"),
            notes=table.notes,
        ),
    ], table
