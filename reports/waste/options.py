"""What another division of waste between treatments would emit, by the inventory's own formulas."""

from dataclasses import dataclass, field

from basics.quantities.text import Text
from factors.keys import all_keys
from inventory.compilation import Compilation
from inventory.core.engine.binding import arguments_of
from inventory.core.engine.calculate import work_out
from inventory.core.engine.decay import with_deposits
from inventory.core.engine.entries import EntryData, EntryKey, InventoryData, ValueData
from inventory.core.engine.figures import add
from inventory.core.methods.groups import BIOGENIC
from inventory.core.methods.terms import AMOUNT
from inventory.core.methods.waste import COMPONENTS
from inventory.records.recomputation import factors_used, with_factors

LANDFILL, INCINERATION, RECYCLING = "waste.landfill", "waste.incineration", "recycling"
ROUTES = (LANDFILL, INCINERATION, "waste.compost", "waste.digestion", RECYCLING)
_ELECTRICITY, _DIESEL = EntryKey("electricity.services"), EntryKey("fuel.road", "diesel")
# One tonne's methane over all its years equals one year's methane from a tonne in each earlier year.
_YEARS_OF_DECAY = 400


@dataclass(slots=True)
class Route:
    key: EntryKey
    tonnes: float | None
    """What the inventory sends this way now."""
    basis: EntryData
    """Its largest entry, whose parameters a moved tonne is given."""
    sold: float | None = None
    unweighed: float | None = None
    """The inventory's tonnes CO2e of entries that give no tonnes of waste for the year, as reported emissions."""
    direct: float | None = None
    indirect: float | None = None
    avoided: float | None = None
    """These three are tonnes CO2e for each tonne."""
    missing: list[Text] = field(default_factory=list)

    @property
    def net(self) -> float | None:
        return None if self.missing else add([self.direct, self.indirect, self.avoided and -self.avoided])


class Options:
    def __init__(self, compilation: Compilation, material: str) -> None:
        self.gwp, self.catalogue, stored = compilation.gwp, compilation.catalogue, compilation.inputs.today
        keys = [EntryKey(source, material if source == RECYCLING else "") for source in ROUTES]
        blanks = {key: EntryData.blank(key) for key in (*keys, _ELECTRICITY, _DIESEL)}
        factors = with_factors(compilation.inventory.county_id, stored.year, blanks).factors | factors_used(stored)
        self.data = InventoryData(stored.year, stored.entries, factors)
        figures = compilation.figures
        self._counted = {key.today: figures.co2e(line) for key, line in figures.lines.items()}
        self.routes = [self._route(key) for key in keys]

    def _given(self, entry: EntryData, method: str, name: str) -> float | None:
        found = arguments_of(entry, entry.key.methods[method], self.data)[name]
        return add(
            each.value for each in (found if isinstance(found, tuple) else [found]) if each.year == self.data.year
        )

    def _route(self, key: EntryKey) -> Route:
        first = next(iter(key.methods))
        own = [each for each in self.data.entries.values() if each.key[:2] == key[:2] and not each.notation]
        sizes = [(self._given(each, first, AMOUNT), each) for each in own]
        tonnes, basis = max(sizes, key=lambda pair: pair[0] or 0, default=(None, EntryData.blank(key)))
        sold = self._given(basis, first, "sold") if key.source == INCINERATION else None
        unweighed = add(self._counted.get(each.key) for size, each in sizes if not size)
        return Route(key, add(size for size, _ in sizes), basis, sold / tonnes if sold and tonnes else None, unweighed)

    def _co2e(self, entry: EntryData, method: str, route: Route) -> float | None:
        working = work_out(entry, entry.key.methods[method], self.data)
        route.missing += (*(all_keys()[key].label for key in working.missing_factors), *working.impossible)
        route.missing += (entry.key.terms[name].label for name in working.missing_terms)
        if working.emissions is None:
            return None
        return sum(
            each.tonnes * (each.weight(self.gwp, self.catalogue) or 0)
            for each in working.emissions
            if each.place != BIOGENIC
        )

    def _of(self, key: EntryKey, amount: float | None, unit: str, route: Route) -> float | None:
        entry = EntryData.blank(key)._replace(values={(AMOUNT, ""): ValueData(f"{amount or 0:f}", unit)})
        return None if amount is None else self._co2e(entry, "factor", route)

    def _direct(self, route: Route) -> float | None:
        """The direct emissions of one moved tonne.

        Recovery is a yearly mass, not a share, so a moved tonne is counted without it.
        """
        basis, year = route.basis, self.data.year
        counted = basis.counted
        method = counted.code if counted.code in ("fod", "composition", "life_cycle") else next(iter(basis.key.methods))
        if route.key.source == LANDFILL:
            latest = max((period for name, period in basis.values if name in COMPONENTS), default="")
            values = {
                slot: value for slot, value in basis.values.items() if slot[0] not in COMPONENTS or slot[1] == latest
            }
            history = dict.fromkeys(range(year - _YEARS_OF_DECAY, year + 1), 1.0)
            return self._co2e(
                with_deposits(basis._replace(values=values), history, without=("recovered",)), method, route
            )
        dropped = (AMOUNT, "recovered", "sold", "generated", "boundary")
        values = {slot: value for slot, value in basis.values.items() if slot[0] not in dropped}
        # All of an incinerator's fossil carbon is emitted; its sales count under avoided instead.
        values |= {(AMOUNT, ""): ValueData("1", "t"), ("sold_share", ""): ValueData("0", "")}
        return self._co2e(basis._replace(values=values), method, route)

    def assess(self, route: Route, electricity: float | None, diesel: float | None, sold: float | None) -> None:
        """Takes what the officer assumes for each tonne: kWh used, litres for collection and haulage, and kWh sold."""
        route.indirect = add([self._of(_ELECTRICITY, electricity, "kWh", route), self._of(_DIESEL, diesel, "L", route)])
        if route.key.source == RECYCLING:
            route.avoided = self._direct(route)
        else:
            route.direct, route.avoided = self._direct(route), self._of(_ELECTRICITY, sold, "kWh", route)
