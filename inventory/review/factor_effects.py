"""What a change of factors would do to each inventory that uses them, before it is saved."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from basics.quantities.numbers import plain
from basics.quantities.text import Text
from basics.quantities.units import parse_unit, unit_for
from factors.drafts import Draft, Span, Statement
from factors.grid_factors import is_grid_factor
from factors.keys import all_keys
from factors.library.observations import carried_years
from factors.models import County
from factors.services import current_revisions
from inventory.core.engine.calculate import calculate
from inventory.core.engine.figures import Figures, change
from inventory.models import Inventory
from inventory.records.entries import read_entries
from inventory.records.recomputation import counted_inputs, stale, users_of
from inventory.records.summaries import of_submissions
from inventory.uploads.planning.library.changes import STARTLING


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
    if all(now.factors.get(key) == then.factors.get(key) for each in results for key in each.factor_keys):
        return None
    old, new = (Figures(each.lines, each.statistics, inventory.gwp) for each in results)
    submission = inventory.submission_id
    frozen = of_submissions([submission])[submission].total if submission else None
    return Effect(inventory, old.total, new.total, round(_outside(new) - _outside(old), 6), frozen)


def _may_serve(span: Span, inventory: Inventory) -> bool:
    """Whether the factor is of the inventory's year, or is a grid factor that may be carried into it."""
    earlier = carried_years(inventory.year) if is_grid_factor(span.key) else ()
    return any(span.covers(inventory.county_id, year) for year in (inventory.year, *earlier))


def effects_of(drafts: Collection[Draft], counties: Iterable[County]) -> list[Effect]:
    """What new factors would do to each inventory that uses them."""
    spans = [draft.span for draft in drafts]
    # One that has yet to be calculated may use them too.
    users = {*users_of({span.key for span in spans}), *stale().values_list("pk", flat=True)}
    inventories = Inventory.objects.filter(pk__in=users, county__in=counties).select_related("county")
    candidates = (
        each
        for each in inventories.order_by("county__position", "-year")
        if any(_may_serve(span, each) for span in spans)
    )
    return [effect for each in candidates if (effect := _effect_on(each, drafts))]


def startling_factors(drafts: Iterable[Draft]) -> Iterator[Text]:
    """Warns of each draft that is far from every factor of its key, be it the nation's or its own county's."""
    warning = Text(
        "{factor}為 {new} {unit}，與係數庫中的 {old} 相差甚遠，請確認單位。",
        "{factor} is {new} {unit}, far from the registry's {old}. Check its unit.",
    )
    held: dict[tuple[str, str | None], list[Decimal]] = {}
    for span, revision in current_revisions().items():
        if span.key in all_keys() and not revision.withdrawn:
            held.setdefault((span.key, span.county_id), []).append(_number(span, Statement.of(revision)))
    for draft in drafts:
        key, new = all_keys()[draft.span.key], _number(draft.span, draft.statement)
        known = [*held.get((key.code, None), ()), *held.get((key.code, draft.span.county_id), ())]
        old = min(known, key=lambda each: abs(each - new), default=None)
        if old and not draft.statement.withdrawn and not old / STARTLING <= new <= old * STARTLING:
            figures = {"new": plain(float(new)), "old": plain(float(old))}
            yield warning.format(factor=key.label, unit=parse_unit(key.unit).label, **figures)


def _number(span: Span, statement: Statement) -> Decimal:
    """The factor in its key's unit."""
    unit = all_keys()[span.key].unit
    return unit_for(statement.unit, unit).convert(Decimal(statement.value), parse_unit(unit))
