"""What a change of factors would do to each inventory that uses them, before it is saved."""

from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass

from django.db.models import Q

from factors.drafts import Draft
from factors.models import County, Factor
from inventory.calculations.recomputation import dependents, figures_of
from inventory.calculations.summaries import summaries
from inventory.engine.figures import add, change
from inventory.methods.catalog import sources_using
from inventory.methods.other import STATISTIC
from inventory.models import Inventory
from inventory.storage.entries import read_entries


@dataclass(frozen=True, slots=True)
class Effect:
    inventory: Inventory
    before: float | None
    """As it stands: the frozen total, if it is submitted or approved."""
    after: float | None
    apart: float
    """The change in what stands outside the total."""

    @property
    def change(self) -> float | None:
        return change(self.after, self.before)


def users_of(drafts: Iterable[Draft], counties: Iterable[County]) -> list[Inventory]:
    using = Q(pk__in=[])
    for draft in drafts:
        using |= dependents(Factor(**asdict(draft.span)))
    return list(
        Inventory.objects.filter(using, county__in=counties)
        .select_related("county")
        .order_by("county__position", "-year")
    )


def effects_of(drafts: Collection[Draft], counties: Iterable[County]) -> list[Effect]:
    """What new factors would do to each inventory that uses them.

    Only the sources that can use the factors are calculated again, and their difference added to the total.
    """
    counties = list(counties)
    # SQLite limits how deep a condition may be.
    batches = (list(drafts)[start : start + 50] for start in range(0, len(drafts), 50))
    inventories = list(dict.fromkeys(each for batch in batches for each in users_of(batch, counties)))
    sources = {STATISTIC, *(source for draft in drafts for source in sources_using(draft.span.key))}
    standing, live = summaries(inventories), summaries(inventories, live=True)
    effects = []
    for inventory in inventories:
        entries = read_entries(inventory, sources)
        old, new = (
            figures_of(inventory.county_id, inventory.year, inventory.gwp, entries, pending) for pending in ((), drafts)
        )
        after = add([live[inventory].total, new.total, old.total and -old.total])
        outside = [
            sum(figures.co2e(line) or 0 for line in figures.lines.values()) - (figures.total or 0)
            for figures in (old, new)
        ]
        effects.append(Effect(inventory, standing[inventory].total, after, round(outside[1] - outside[0], 6)))
    return effects
