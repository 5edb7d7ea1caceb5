"""A landfill's deposits and methane in each year, from its opening to 2050."""

from collections.abc import Hashable

from inventory.core.engine.binding import arguments_of
from inventory.core.engine.calculate import inputs_of_line, value_of, work_out
from inventory.core.engine.entries import EntryData, InventoryData, ValueData, WorkedInputs
from inventory.core.engine.lines import Line
from inventory.core.methods.declaration import Method
from inventory.core.methods.terms import AMOUNT

HORIZON = 2050

Curve = dict[int, tuple[float | None, float]]

_CURVES_REMEMBERED = 200
_known: dict[Hashable, dict[int, float]] = {}
"""Each year's methane, under all that it was calculated from. A curve runs the whole formula once for every year."""


def decay_method(line: Line) -> Method | None:
    """The counted method if it follows decay over time, or else one that does and has its terms."""
    methods = (line.key.methods[code] for code in (line.method, *line.results) if code in line.results)
    return next((method for method in methods if method.cumulative), None)


def with_deposits(entry: EntryData, tonnes: dict[int, float], without: tuple[str, ...]) -> EntryData:
    kept = {slot: value for slot, value in entry.values.items() if slot[0] not in (AMOUNT, "opened", *without)}
    history = {(AMOUNT, str(year)): ValueData(f"{each:.12f}", "t") for year, each in tonnes.items()}
    return entry._replace(values=kept | history)


def curve(entry: EntryData, method: Method, data: InventoryData) -> Curve:
    """Tonnes deposited and tonnes of methane generated in each year, if nothing more is deposited."""
    if isinstance(data, WorkedInputs):
        return data.curves[entry.key]
    assert method.deposits
    arguments = arguments_of(entry, method, data)
    deposits = method.deposits(arguments[AMOUNT], arguments["opened"], arguments["growth"])
    history = {year: value_of(each) for year, each in deposits.items()}
    site = with_deposits(entry, history, without=("recovered", "ox"))
    question = (method.formula, inputs_of_line(site, data))
    if (methane := _known.get(question)) is None:
        years = range(min(history), max(HORIZON, data.year) + 1)
        made = {year: work_out(site, method, data._replace(year=year)).emissions or () for year in years}
        if len(_known) >= _CURVES_REMEMBERED:
            _known.clear()
        methane = _known[question] = {year: sum(each.tonnes for each in made[year]) for year in years}
    return {year: (history.get(year), tonnes) for year, tonnes in methane.items()}
