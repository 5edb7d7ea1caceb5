"""A county's years: which is the base year, and which are approved."""

from collections.abc import Iterable

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from basics.editing.permissions import EDIT, VIEW, VIEW_ALL, Actor
from factors.county_names import counties_of
from factors.models import County
from inventory.compilation.checks.findings import Drift
from inventory.core.methods.other import STATISTIC
from inventory.models import Entry, Inventory, Submission
from inventory.records.summaries import frozen_figures, summaries, with_coverage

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


def years_of(county: County) -> list[Inventory]:
    """All of a county's years, oldest first, with the marks that `base_year_of` and `is_listed` read."""
    return years_by_county([county])[county]


def years_by_county(counties: list[County]) -> dict[County, list[Inventory]]:
    """The `years_of` several counties, in one query."""
    marked = with_emissions(Inventory.objects.annotate(empty=~Exists(_entries())))
    years: dict[County, list[Inventory]] = {county: [] for county in counties}
    by_code = {county.code: county for county in counties}
    for each in marked.filter(county__in=counties).order_by("year"):
        each.county = by_code[each.county_id]
        years[each.county].append(each)
    return years


def is_listed(inventory: Inventory) -> bool:
    """Whether `listed` keeps a year that came from `years_of`."""
    chosen = not inventory.editable or inventory.year == inventory.county.base_year
    return chosen or bool(getattr(inventory, "emits") or getattr(inventory, "empty"))  # noqa: B009


def listed_years(county: County) -> list[Inventory]:
    return list(filter(is_listed, years_of(county)))


def _entries() -> QuerySet[Entry]:
    return Entry.objects.filter(inventory=OuterRef("pk"))


def base_year_of(county: County, inventories: Iterable[Inventory]) -> int | None:
    """The county's base year.

    Until one is set, the earliest that is not partial. While all are partial, the earliest stands in.

    Loading decades of population does not make 1990 the base year.
    """
    if county.base_year:
        return county.base_year
    years = sorted(inventories, key=lambda each: each.year)
    candidates = tuple(each for each in years if getattr(each, "emits")) or tuple(years)  # noqa: B009
    return _earliest_whole(candidates) if candidates else None


def _earliest_whole(candidates: tuple[Inventory, ...]) -> int:
    """Most often it is the first, and then the others are not read."""
    for batch in (candidates[:1], candidates[1:]) if len(candidates) > 1 else ():
        for each, summary in with_coverage(summaries(batch)).items():
            if summary.total is not None and not summary.partial:
                return each.year
    return candidates[0].year


def last_approved(inventory: Inventory) -> Submission | None:
    """The year's latest approved version. Its content is fetched only if it is read."""
    return inventory.submissions.filter(state=Submission.State.APPROVED).defer("content").order_by("-number").first()


def standing_version(inventory: Inventory) -> Submission | None:
    """`inventory.submission`, whose content is fetched only if it is read."""
    return Submission.objects.defer("content").get(pk=inventory.submission_id) if inventory.submission_id else None


def approved_years(county: County) -> dict[int, Submission]:
    """The latest approved version of each year, oldest year first. It stands while a correction is drafted."""
    approved = Submission.objects.filter(inventory__county=county, state=Submission.State.APPROVED).defer("content")
    ordered = approved.select_related("inventory__county").order_by("inventory__year", "number")
    return {each.inventory.year: each for each in ordered}


def marked_versions(inventories: Iterable[Inventory]) -> dict[int, Submission]:
    """By inventory, its latest approved version, where that is withdrawn or under correction."""
    approved = Submission.objects.filter(state=Submission.State.APPROVED).defer("content", "summary")
    later = approved.filter(inventory=OuterRef("inventory"), number__gt=OuterRef("number"))
    marked = approved.filter(~Exists(later), inventory__in=inventories).exclude(publication="")
    return {each.inventory_id: each for each in marked}


def withdrawn_versions() -> QuerySet[Submission]:
    """The versions that nothing public may show: each one that is withdrawn, and those that it had replaced."""
    withdrawn = Submission.objects.filter(publication=Inventory.Publication.WITHDRAWN)
    since = withdrawn.filter(inventory=OuterRef("inventory"), number__gte=OuterRef("number"))
    return Submission.objects.filter(Exists(since)).defer("content")


def drift_of(base: Inventory) -> Drift | None:
    """How far an approved base year would move if it were calculated today."""
    if not (approved := last_approved(base)):
        return None
    then = frozen_figures(approved)
    now = summaries([base], then.gwp, live=True)[base]
    return Drift(base.year, then.total, now.total or 0, base.county.threshold) if then.total else None


def counties_shown_to(actor: Actor) -> list[County]:
    """Those that the actor may see. In one county's installation, a national role is not shown the 21 empty ones."""
    visible = counties_of(actor, VIEW)
    if not actor.has_perm(VIEW_ALL):
        return visible
    used = set(Inventory.objects.values_list("county", flat=True).distinct()[:2])
    hers = counties_of(actor, EDIT)
    return visible if len(used) > 1 else [each for each in visible if each.code in used or each in hers]
