"""A county's years: which is the base year, and which are approved."""

from collections.abc import Iterable

from django.db.models import Exists, OuterRef, QuerySet

from factors.models import County
from inventory.methods.other import STATISTIC
from inventory.models import Entry, Inventory, Submission


def with_emissions(inventories: QuerySet[Inventory]) -> QuerySet[Inventory]:
    """Marks those that have more than statistics, which is what `base_year_of` needs to know."""
    entries = Entry.objects.filter(inventory=OuterRef("pk")).exclude(source=STATISTIC)
    return inventories.annotate(emits=Exists(entries))


def base_year_of(county: County, inventories: Iterable[Inventory]) -> int | None:
    """Until one is set, the earliest. Loading decades of population does not make 1990 the base year."""
    ranked = sorted((not getattr(each, "emits"), each.year) for each in inventories)  # noqa: B009
    return county.base_year or (ranked[0][1] if ranked else None)


def last_approved(inventory: Inventory) -> Submission | None:
    return inventory.submissions.filter(state=Submission.State.APPROVED).order_by("-number").first()


def approved_years(county: County) -> dict[int, Submission]:
    """The latest approved version of each year, oldest year first. It stands while a correction is drafted."""
    approved = Submission.objects.filter(inventory__county=county, state=Submission.State.APPROVED).defer("content")
    ordered = approved.select_related("inventory__county").order_by("inventory__year", "number")
    return {each.inventory.year: each for each in ordered}
