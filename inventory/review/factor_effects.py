"""What a change of factors would do to each inventory that uses them, before it is saved."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from factors.drafts import Draft
from factors.models import County
from inventory.core.engine.calculate import calculate
from inventory.core.engine.figures import Figures, change
from inventory.models import Inventory
from inventory.records.entries import read_entries
from inventory.records.recomputation import counted_inputs, stale, users_of
from inventory.records.summaries import of_submissions


@dataclass(frozen=True, slots=True)
class Effect:
    inventory: Inventory
    before: float | None
    """With today's factors, even if the year is frozen, so that earlier revisions are no part of the change."""
    after: float | None
    apart: float
    """The change in what stands outside the total."""
    frozen: float | None
    """The total as it was submitted, if the year is in review or approved."""

    @property
    def change(self) -> float | None:
        return change(self.after, self.before)


def _outside(figures: Figures) -> float:
    return sum(figures.co2e(line) or 0 for line in figures.lines.values()) - (figures.total or 0)


def _effect_on(inventory: Inventory, drafts: Collection[Draft]) -> Effect | None:
    """None where the drafts replace no factor that its lines depend on."""
    entries = read_entries(inventory)
    now, then = (
        counted_inputs(inventory.county_id, inventory.year, inventory.gwp, entries, pending) for pending in ((), drafts)
    )
    results = calculate(now), calculate(then)
    if all(now.factors.get(key) == then.factors.get(key) for key in results[0].factor_keys):
        return None
    old, new = (Figures(each.lines, each.statistics, inventory.gwp) for each in results)
    submission = inventory.submission_id
    frozen = of_submissions([submission])[submission].total if submission else None
    return Effect(inventory, old.total, new.total, round(_outside(new) - _outside(old), 6), frozen)


def effects_of(drafts: Collection[Draft], counties: Iterable[County]) -> list[Effect]:
    """What new factors would do to each inventory that uses them."""
    spans = [draft.span for draft in drafts]
    # One that has yet to be calculated may use them too.
    users = {*users_of({span.key for span in spans}), *stale().values_list("pk", flat=True)}
    inventories = Inventory.objects.filter(pk__in=users, county__in=counties).select_related("county")
    candidates = (
        each
        for each in inventories.order_by("county__position", "-year")
        if any(span.covers(each.county_id, each.year) for span in spans)
    )
    return [effect for each in candidates if (effect := _effect_on(each, drafts))]
