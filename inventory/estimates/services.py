"""Putting the estimate into inventories, updating it there, and taking either back."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from basics.editing.permissions import EDIT, Actor, require
from basics.quantities.text import Refusal, Text, first_few
from basics.quantities.years import year_label
from factors.models import County
from inventory.compilation import Compilation
from inventory.core.engine.edits import Difference, applied
from inventory.core.engine.entries import EntryData, EntryKey, Origin
from inventory.core.engine.entry_layers import estimated_values
from inventory.core.engine.figures import Figures
from inventory.core.estimate.filling import counting, to_fill, to_update
from inventory.core.methods.other import STATISTIC
from inventory.entering.services.entries import lock_for_edit, origin_now, store
from inventory.entering.services.undoing import undo_year
from inventory.entering.services.whole_lists import under_lists
from inventory.entering.services.years import create_inventory, inheritance, previous_inventory, require_new
from inventory.models import Change, Inventory, Operation
from inventory.records import trail
from inventory.records.entries import read_entries
from inventory.records.estimates import entries_of, estimate_of
from inventory.records.locks import lock_years
from inventory.records.recomputation import digest, figures_of

_NO_ESTIMATE = Text(
    "統計資料庫沒有可用來推估{inventory}的資料。{need}",
    "The library has nothing from which to estimate {inventory}. {need}",
)
_NOT_WHOLE = Text(
    "統計資料庫還無法完整推估 {year}，缺少：{lacks}。請改選其他年度，或改用其他方式開始，之後再到「推估」頁填入已有的部分。",
    "The library cannot estimate all of {year} yet. It lacks: {lacks}. Choose another year, or start this one another way and fill in what there is from its Estimate page.",
)
_UNDOABLE = (Operation.Action.FILL, Operation.Action.UPDATE_ESTIMATE)


class Filled(NamedTuple):
    inventory: Inventory
    sources: int
    """How many were filled."""
    started: bool

    @property
    def message(self) -> Text:
        if self.sources:
            said = Text(
                "{inventory}：已以推估填入 {count} 個排放源。",
                "{inventory}: sources filled in from the estimate: {count}.",
            )
        else:
            said = Text(
                "{inventory}：可推估的排放源都已有資料，未填入任何數值。",
                "{inventory}: every source that can be estimated has something entered, so nothing was filled in.",
            )
        return said.format(inventory=self.inventory.label, count=self.sources)


@transaction.atomic
def fill_years(actor: Actor, county: County, years: Collection[int]) -> list[Filled]:
    """Starts those years that do not exist, and lays the estimate under what they have, as one operation."""
    lock_years(actor, county.code)
    with transaction.atomic():
        operation = trail.begin(actor, Operation.Action.FILL)
        filled = [_fill_year(actor, operation, county, year) for year in sorted(set(years))]
        # The trail is never pruned, so an operation that did nothing must not be committed.
        transaction.set_rollback(not any(each.sources or each.started for each in filled))
    return filled


def _fill_year(actor: Actor, operation: Operation, county: County, year: int) -> Filled:
    estimate = entries_of(county.code, year)
    if not estimate.entries:
        calculated = estimate_of(county.code, year)
        raise Refusal(_NO_ESTIMATE, inventory=calculated.label, need=calculated.needs[0].message)
    inventory, created = create_inventory(operation, county, year)
    inventory = lock_for_edit(actor, inventory)
    stored = read_entries(inventory)
    previous = previous_inventory(county, year) if created else None
    entries = {**stored, **(inheritance(previous, structure=False) if previous else {})}
    filled = under_lists(inventory, entries, to_fill(entries, estimate, origin_now(actor)))
    differences = [
        Difference(key, stored.get(key), entry)
        for key, entry in applied(entries, filled).items()
        if entry != stored.get(key)
    ]
    if differences:
        store(operation, inventory, stored, differences)
    sources = {key.source for key in counting(entries, filled)}
    return Filled(inventory, len(sources - {STATISTIC}) or len(sources), created)


@transaction.atomic
def start_from_estimate(actor: Actor, county: County, year: int) -> Inventory:
    """Refuses a year whose estimate lacks statistics, which would pass for a whole one."""
    require(actor, EDIT, county)
    require_new(county, year)
    if entries_of(county.code, year).lacks:
        needs = estimate_of(county.code, year).needs
        raise Refusal(_NOT_WHOLE, year=year_label(year), lacks=first_few([need.what for need in needs]))
    return fill_years(actor, county, [year])[0].inventory


class Update(NamedTuple):
    """What today's library would change in a draft's estimated lines."""

    differences: list[Difference]
    """Those that bear on a figure. The estimates under the county's own figures are updated with them."""
    before: Figures
    after: Figures

    @property
    def token(self) -> str:
        """Differs if the update would do anything else."""
        after = [(each.key, each.after and each.after.to_json()) for each in self.differences]
        return digest([after, self.before.total])[:16]

    @property
    def keeps_total(self) -> bool:
        return round((self.after.total or 0) - (self.before.total or 0), 3) == 0

    @property
    def lines(self) -> list[tuple[EntryKey, float | None, float | None]]:
        """Each changed entry, with its tonnes now and afterwards."""
        return [(key, self.before.co2e_of(key), self.after.co2e_of(key)) for key, _, _ in self.differences]


def _updates(inventory: Inventory, stored: Mapping[EntryKey, EntryData], origin: Origin) -> list[Difference]:
    estimate = entries_of(inventory.county_id, inventory.year)
    differences = to_update(stored, estimate, origin)
    if all(estimated_values(each.before) for each in differences):
        return differences
    removals = Change.objects.filter(
        county=inventory.county_id,
        year=inventory.year,
        kind=Change.Kind.ENTRY,
        after__isnull=True,
        operation__action__in=(Operation.Action.EDIT, Operation.Action.UPLOAD),
    )
    declined = [entry for change in removals if (entry := trail.difference_of(change).before)]
    return to_update(stored, estimate, origin, declined)


def pending_update(inventory: Inventory, stored: Mapping[EntryKey, EntryData] | None = None) -> Update | None:
    """What today's library would change in a year's estimated lines.

    None while a draft's estimated lines agree with the library, and for a frozen year.
    """
    if not inventory.editable:
        return None
    return _update_of(inventory, read_entries(inventory) if stored is None else stored)


def pending_correction(compilation: Compilation) -> Update | None:
    """What a correction of an approved, provisional year would change, once statistics that it lacked have arrived."""
    inventory, submission = compilation.inventory, compilation.submission
    standing = submission and submission.pk == inventory.submission_id and inventory.status == Inventory.Status.APPROVED
    if not (standing and compilation.reliance.provisional) or compilation.restated:
        return None
    update = _update_of(inventory, read_entries(inventory))
    return update and update._replace(before=compilation.figures)


def _update_of(inventory: Inventory, stored: Mapping[EntryKey, EntryData]) -> Update | None:
    differences = _updates(inventory, stored, Origin())
    if not (moved := counting(stored, differences)):
        return None
    before, after = (
        figures_of(inventory.county_id, inventory.year, inventory.gwp, entries)
        for entries in (stored, applied(stored, differences))
    )
    return Update([each for each in differences if each.key in moved], before, after)


@transaction.atomic
def update_estimates(actor: Actor, inventory: Inventory, token: str) -> None:
    """Applies the pending update, if it is still the one whose `token` the officer saw."""
    inventory = lock_for_edit(actor, inventory)
    stored = read_entries(inventory)
    update = pending_update(inventory, stored)
    if not update or update.token != token:
        raise Refusal(
            Text(
                "您開啟此頁後，統計資料庫或這份盤查又有變動。尚未更新，請重新確認。",
                "The library or this inventory changed after you opened the page. Nothing is updated yet: look again.",
            )
        )
    differences = _updates(inventory, stored, origin_now(actor))
    store(trail.begin(actor, Operation.Action.UPDATE_ESTIMATE), inventory, stored, differences)


def undoable(inventory: Inventory) -> QuerySet[Operation]:
    """The fills and updates of this year that are not undone, the latest first."""
    changes = Change.objects.filter(county=inventory.county_id, year=inventory.year)
    started = changes.filter(kind=Change.Kind.INVENTORY, before__isnull=True).order_by("-pk").first()
    since = changes.filter(pk__gte=started.pk if started else 0, operation__action__in=_UNDOABLE)
    return Operation.objects.filter(pk__in=since.values("operation"), undone_by=None).order_by("-pk")


@transaction.atomic
def undo_fill(actor: Actor, inventory: Inventory, operation_id: int) -> int:
    """Takes back this year's latest fill or update, in every year that it changed and that is still open.

    Returns how many values were left because they have been changed since, or their year is frozen.
    """
    years = lock_years(actor, inventory.county_id)
    inventory = lock_for_edit(actor, inventory)
    done = undoable(inventory).first()
    if not done or done.pk != operation_id:
        raise Refusal(
            Text(
                "此操作已經復原，或之後又有新的填入或更新。",
                "This is undone already, or a later fill or update has followed it.",
            )
        )
    operation = Operation.objects.create(action=Operation.Action.UNDO_FILL, actor_id=actor.pk, undoes=done)
    by_year: dict[int, list[Change]] = {}
    for change in done.changes.order_by("pk"):
        by_year.setdefault(change.year or 0, []).append(change)
    left = 0
    for year, changes in by_year.items():
        if year in years and years[year].editable:
            left += undo_year(actor, operation, years[year], changes)
        elif year in years:
            left += sum(change.kind == Change.Kind.ENTRY for change in changes)
    return left
