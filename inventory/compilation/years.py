"""A county's years: which is the base year, and which are approved."""

from collections.abc import Iterable

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from factors.models import County
from inventory.calculations.summaries import summaries, with_scales
from inventory.methods.other import STATISTIC
from inventory.models import Entry, Inventory, Submission

_BY_PRODUCT = Q(source=STATISTIC) | Q(method="share")


def with_emissions(inventories: QuerySet[Inventory]) -> QuerySet[Inventory]:
    """Marks those that have more than statistics and shares, which is what `base_year_of` needs to know."""
    return inventories.annotate(emits=Exists(_entries().exclude(_BY_PRODUCT)))


def listed(inventories: QuerySet[Inventory]) -> QuerySet[Inventory]:
    """The inventories to list, without the years that have only statistics, or fuel shared out by them.

    Uploads make such years in passing. They stay out of lists and comparisons until someone works on them,
    submits them or makes one the base year.
    """
    chosen = Q(submission__isnull=False) | Q(year=F("county__base_year"))
    return inventories.filter(Exists(_entries().exclude(_BY_PRODUCT)) | ~Exists(_entries()) | chosen)


def _entries() -> QuerySet[Entry]:
    return Entry.objects.filter(inventory=OuterRef("pk"))


def base_year_of(county: County, inventories: Iterable[Inventory]) -> int | None:
    """The county's base year.

    Until one is set, the earliest that is not partial. While all are partial, the earliest stands in.

    Loading decades of population does not make 1990 the base year.
    """
    if county.base_year:
        return county.base_year
    years = list(inventories)
    candidates = [each for each in years if getattr(each, "emits")] or years  # noqa: B009
    if len(candidates) > 1:
        found = with_scales(summaries(candidates)).items()
        candidates = [
            each for each, summary in found if summary.total is not None and not summary.partial
        ] or candidates
    return min((each.year for each in candidates), default=None)


def last_approved(inventory: Inventory) -> Submission | None:
    return inventory.submissions.filter(state=Submission.State.APPROVED).order_by("-number").first()


def approved_years(county: County) -> dict[int, Submission]:
    """The latest approved version of each year, oldest year first. It stands while a correction is drafted."""
    approved = Submission.objects.filter(inventory__county=county, state=Submission.State.APPROVED).defer("content")
    ordered = approved.select_related("inventory__county").order_by("inventory__year", "number")
    return {each.inventory.year: each for each in ordered}
