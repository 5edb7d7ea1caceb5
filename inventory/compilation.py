"""An inventory as it stands: its figures, its base year's, and what the checks find."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.core.cache import cache
from django.db.models import Exists, OuterRef, QuerySet

from factors.models import County
from inventory.engine.entries import InventoryData
from inventory.engine.figures import Figures, change
from inventory.engine.lines import Line
from inventory.engine.selection import Selection
from inventory.methods.groups import PLACES
from inventory.methods.other import STATISTIC
from inventory.models import Calculation, Entry, Inventory
from inventory.recomputation import engine_hash
from inventory.review.checks import run_checks
from inventory.review.checks.missing_source import progress
from inventory.review.findings import Finding, Subject


def figures_from(result: dict[str, Any] | None, own_gwp: str, gwp: str = "") -> Figures:
    """From a calculation's stored result. Without one there are no figures yet."""
    result = result or {"lines": [], "statistics": {}}
    return Figures(map(Line.from_json, result["lines"]), result["statistics"], own_gwp, gwp)


def with_emissions(inventories: QuerySet[Inventory]) -> QuerySet[Inventory]:
    """Marks those that have more than statistics, which is what `base_year_of` needs to know."""
    entries = Entry.objects.filter(inventory=OuterRef("pk")).exclude(source=STATISTIC)
    return inventories.annotate(emits=Exists(entries))


def base_year_of(county: County, inventories: Iterable[Inventory]) -> int | None:
    """Until one is set, the earliest. Loading decades of population does not make 1990 the base year."""
    ranked = sorted((not getattr(each, "emits"), each.year) for each in inventories)  # noqa: B009
    return county.base_year or (ranked[0][1] if ranked else None)


class Compilation:
    def __init__(self, inventory: Inventory, gwp: str = "", *, with_inputs: bool = False) -> None:
        """`gwp` restates it. `with_inputs` reads the calculation's inputs along with its lines."""
        self.inventory = inventory
        self.gwp = gwp or inventory.gwp
        calculations = Calculation.objects.filter(inventory=inventory)
        self.calculation = (calculations if with_inputs else calculations.defer("inputs")).first()
        self.figures = figures_from(self.calculation.result if self.calculation else None, inventory.gwp, gwp)

    @property
    def stale(self) -> bool:
        calculation = self.calculation
        return not calculation or calculation.revision < self.inventory.revision or calculation.engine != engine_hash()

    @property
    def restated(self) -> bool:
        return self.gwp != self.inventory.gwp

    @cached_property
    def inputs(self) -> InventoryData:
        if not self.calculation:
            return InventoryData(self.inventory.year, {}, {})
        return InventoryData.from_json(self.calculation.inputs)

    @cached_property
    def years(self) -> dict[int, Inventory]:
        """All of the county's inventories, oldest first."""
        return {each.year: each for each in with_emissions(self.inventory.county.inventories.order_by("year"))}

    @property
    def base_year(self) -> int:
        return base_year_of(self.inventory.county, self.years.values()) or self.inventory.year

    def of_year(self, year: int) -> Figures | None:
        """Another year's figures, under the same GWP set."""
        if year == self.inventory.year:
            return self.figures
        return Compilation(self.years[year], self.gwp).figures if year in self.years else None

    @cached_property
    def base(self) -> Figures | None:
        return self.of_year(self.base_year)

    @property
    def change(self) -> float | None:
        return change(self.figures.total, self.base.total if self.base else None)

    @cached_property
    def findings(self) -> list[Finding]:
        return run_checks(Subject(self.inventory.year, self.figures, self.base_year, self.base))

    @property
    def progress(self) -> tuple[int, int]:
        return progress(self.figures)


@dataclass(frozen=True, slots=True)
class Summary:
    """What lists and trends need of an inventory."""

    total: float | None
    places: dict[str, float | None]
    per_person: float | None
    population: float | None
    grade: float | None
    complete: bool
    foreign_sets: tuple[str, ...]
    progress: tuple[int, int]

    @property
    def finished(self) -> bool:
        return self.complete and self.progress[0] == self.progress[1]

    @staticmethod
    def of(figures: Figures) -> "Summary":
        return Summary(
            figures.total,
            {place: figures.sum(Selection(place)) for place in PLACES},
            figures.per_person,
            figures.statistics.get("population"),
            figures.grade(),
            figures.complete,
            tuple(figures.foreign),
            progress(figures),
        )


def summaries(inventories: Iterable[Inventory], gwp: str = "") -> dict[Inventory, Summary]:
    """Cached under each calculation's fingerprint, so a summary cannot outlive its lines."""
    by_id = {inventory.pk: inventory for inventory in inventories}

    def cache_key(pk: int, fingerprint: str) -> str:
        return f"summary:{fingerprint}:{by_id[pk].gwp}:{gwp}"

    calculations = Calculation.objects.filter(inventory__in=list(by_id))
    keys = {pk: cache_key(pk, fingerprint) for pk, fingerprint in calculations.values_list("pk", "fingerprint")}
    cached = cache.get_many(keys.values())
    found = {pk: cached[key] for pk, key in keys.items() if key in cached}
    missing = calculations.filter(pk__in=keys.keys() - found.keys())
    for pk, fingerprint, result in missing.values_list("pk", "fingerprint", "result").iterator(20):
        found[pk] = Summary.of(figures_from(result, by_id[pk].gwp, gwp))
        cache.set(cache_key(pk, fingerprint), found[pk], None)
    return {each: found.get(pk) or Summary.of(figures_from(None, each.gwp)) for pk, each in by_id.items()}
