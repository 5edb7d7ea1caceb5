"""What lists and trends need of many inventories at once."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import Any, TypeVar

from django.core.cache import cache

from factors.county_names import every_county
from factors.models import County
from inventory.core.engine.as_published import publications_of
from inventory.core.engine.coverage import Coverage, Scale, coverage_of, progress
from inventory.core.engine.figures import Figures, change
from inventory.core.engine.lines import Line
from inventory.core.engine.memoising import once
from inventory.core.engine.tallies import Tally, tallies_of
from inventory.core.estimate.reliance import Reliance, reliance_of
from inventory.core.submissions.reading import read_record
from inventory.core.submissions.years import FrozenFigures
from inventory.models import Calculation, Inventory, Submission
from inventory.records.estimates import current_basis, estimates_in_total

_SHAPE = 6
"""Raised when a cached class gains a field, since a cache can outlive a release."""

T = TypeVar("T")
Derive = Callable[[Figures], T]


def figures_from(result: dict[str, Any] | None, own_gwp: str, gwp: str = "") -> Figures:
    """Reads the figures from a calculation's stored result. Without one there are no figures yet."""
    result = result or {"lines": [], "statistics": {}}
    return Figures(map(Line.from_json, result["lines"]), result["statistics"], own_gwp, gwp)


@lru_cache(maxsize=24)
def figures_in(result: str, engine: str, own_gwp: str, gwp: str) -> Figures:
    """The figures in a calculation's result, as JSON. They are remembered under that very text, so none can be stale.

    `engine` stands for the GWP values with which the lines are weighed. Every page of a draft starts here, so this is
    kept for the target of 300 ms with 50 users.
    """
    return figures_from(json.loads(result), own_gwp, gwp)


def frozen_figures(submission: Submission, gwp: str = "") -> Figures:
    """A submission's own figures. Once they are remembered, its content is not even fetched, if it was deferred."""
    if "content" in submission.get_deferred_fields():
        return _frozen_figures(submission.pk, submission.sha256, gwp)
    return read_record(submission.content).own.figures(gwp)


@lru_cache(maxsize=64)
def _frozen_figures(pk: int, sha256: str, gwp: str) -> Figures:
    """Enough for every county's base year and last year, at under a megabyte each."""
    return read_record(Submission.objects.values_list("content", flat=True).get(pk=pk)).own.figures(gwp)


@dataclass(frozen=True, slots=True)
class Summary:
    total: float | None
    places: dict[str, float | None]
    per_person: float | None
    population: float | None
    grade: float | None
    complete: bool
    foreign_sets: tuple[str, ...]
    progress: tuple[int, int]
    tallies: tuple[Tally, ...] = ()
    """A draft's, from which `with_coverage` works out its coverage against the library as it is now."""
    coverage: Coverage | None = None
    reliance: Reliance | None = None
    """None in the summary that an earlier release stored, when no year could be provisional."""
    publications: tuple[str, ...] = ()
    """Empty unless the year is as published."""

    @property
    def partial(self) -> bool:
        """Whether its total is only a partial sum."""
        return bool(self.total is not None and self.coverage and self.coverage.partial)

    def compares_with(self, other: "Summary") -> bool:
        assert self.coverage
        assert other.coverage
        return self is other or self.coverage.compares_with(other.coverage)

    def change_from(self, other: "Summary | None") -> float | None:
        return change(self.total, other.total) if other and self.compares_with(other) else None

    @property
    def finished(self) -> bool:
        return self.complete and (bool(self.publications) or self.progress[0] == self.progress[1])

    def to_json(self) -> dict[str, Any]:
        stored = {each.name: getattr(self, each.name) for each in fields(self)}
        return stored | {"coverage": self.coverage and self.coverage.to_json()}

    @staticmethod
    def from_json(stored: dict[str, Any]) -> "Summary":
        return Summary(
            stored["total"],
            stored["places"],
            stored["per_person"],
            stored["population"],
            stored["grade"],
            stored["complete"],
            tuple(stored["foreign_sets"]),
            tuple(stored["progress"]),
            tuple(Tally(*each) for each in stored["tallies"]),
            stored["coverage"] and Coverage.from_json(stored["coverage"]),
            Reliance(*stored["reliance"]) if "reliance" in stored else None,
            tuple(stored.get("publications", ())),
        )

    @staticmethod
    @once
    def of(figures: Figures) -> "Summary":
        stated = figures.coverage if isinstance(figures, FrozenFigures) else None
        return Summary(
            figures.total,
            dict.fromkeys(figures.catalogue.places) | figures.by_place(),
            figures.per_person,
            figures.statistics.get("population"),
            figures.grade(),
            figures.complete,
            tuple(figures.foreign),
            progress(figures),
            () if stated else tallies_of(figures),
            stated,
            reliance_of(figures),
            publications_of(figures),
        )


def summary_text(content: str) -> str:
    """What is stored beside a submission's content, so that a trend of 20 years need not parse 20 of them."""
    figures = read_record(content).own.figures()
    return json.dumps({"gwp": figures.gwp, **Summary.of(figures).to_json()})


# Each is cached under the hash of what it was summed from, so it cannot outlive its lines.


def _cached(keys: dict[int, str]) -> dict[int, Any]:
    cached = cache.get_many(keys.values())
    return {pk: cached[key] for pk, key in keys.items() if key in cached}


def _remember(key: str, derived: T) -> T:
    cache.set(key, derived, None)
    return derived


def _serves(stored: dict[str, Any], gwp: str) -> bool:
    """Whether a stored summary is under the GWP set that is wanted, and has all that this release sums."""
    return "tallies" in stored and gwp in ("", stored["gwp"])


def _submitted_summaries(ids: Iterable[int], gwp: str) -> Iterator[tuple[int, Summary]]:
    """Those that were stored at submission, where they serve."""
    for pk, text in Submission.objects.filter(pk__in=ids).exclude(summary="").values_list("pk", "summary"):
        stored = json.loads(text)
        if _serves(stored, gwp):
            yield pk, Summary.from_json(stored)


def of_each_submission(derive: Derive[T], ids: Iterable[int], gwp: str) -> dict[int, T]:
    """What `derive` makes of each submission's figures, by its id."""
    if not (ids := list(ids)):
        return {}
    hashes = Submission.objects.filter(pk__in=ids).values_list("pk", "sha256")
    keys = {pk: f"{derive.__qualname__}:{sha256}:{gwp}:{_SHAPE}" for pk, sha256 in hashes}
    found = _cached(keys)
    if derive is Summary.of and (missing := keys.keys() - found.keys()):
        found |= {pk: _remember(keys[pk], summary) for pk, summary in _submitted_summaries(missing, gwp)}
    if missing := keys.keys() - found.keys():
        for pk, content in Submission.objects.filter(pk__in=missing).values_list("pk", "content").iterator(20):
            found[pk] = _remember(keys[pk], derive(read_record(content).own.figures(gwp)))
    return found


def _of_calculations(derive: Derive[T], own_gwp: dict[int, str], gwp: str) -> dict[int, T]:
    def cache_key(pk: int, fingerprint: str) -> str:
        return f"{derive.__qualname__}:{fingerprint}:{own_gwp[pk]}:{gwp}:{_SHAPE}"

    if not own_gwp:
        return {}
    calculations = Calculation.objects.filter(inventory__in=list(own_gwp))
    keys = {pk: cache_key(pk, fingerprint) for pk, fingerprint in calculations.values_list("pk", "fingerprint")}
    found = _cached(keys)
    missing = calculations.filter(pk__in=keys.keys() - found.keys())
    for pk, fingerprint, result in missing.values_list("pk", "fingerprint", "result").iterator(20):
        found[pk] = _remember(cache_key(pk, fingerprint), derive(figures_from(result, own_gwp[pk], gwp)))
    return found


def of_submissions(ids: Iterable[int], gwp: str = "") -> dict[int, Summary]:
    return of_each_submission(Summary.of, ids, gwp)


def of_each(
    derive: Derive[T], inventories: Iterable[Inventory], gwp: str = "", *, live: bool = False
) -> dict[Inventory, T]:
    """What `derive` makes of each one's figures as they stand. `live` passes over frozen copies."""
    every = list(inventories)
    if not every:
        return {}
    submissions = {each: each.submission_id for each in every if each.submission_id and not live}
    frozen = of_each_submission(derive, submissions.values(), gwp)
    drafts = _of_calculations(derive, {each.pk: each.gwp for each in every if each not in submissions}, gwp)
    found = {each: frozen[pk] for each, pk in submissions.items()} | {e: drafts[e.pk] for e in every if e.pk in drafts}
    return {each: found[each] if each in found else derive(figures_from(None, each.gwp)) for each in every}


def summaries(inventories: Iterable[Inventory], gwp: str = "", *, live: bool = False) -> dict[Inventory, Summary]:
    """The summary of each inventory.

    A draft's summary under its own GWP set is stored with its lines, so even the first reading is quick.
    """
    every = list(inventories)
    drafts = {each.pk: each for each in every if (live or each.editable) and gwp in ("", each.gwp)}
    rows = Calculation.objects.filter(inventory__in=list(drafts)).values_list("pk", "summary")
    found = {drafts[pk]: Summary.from_json(stored) for pk, stored in rows if stored and _serves(stored, drafts[pk].gwp)}
    found |= of_each(Summary.of, (each for each in every if each not in found), gwp, live=live)
    return {each: found[each] for each in every}


def with_coverage(found: dict[Inventory, Summary]) -> dict[Inventory, Summary]:
    """The same summaries, each with its coverage. The library is read once for all of them."""
    if all(each.coverage for each in found.values()):
        return found
    basis, thresholds = current_basis(), {county.code: county.threshold for county in every_county()}

    def weighed(inventory: Inventory, summary: Summary) -> Summary:
        county, year = inventory.county_id, inventory.year
        scale = Scale(year, estimates_in_total(basis, county, year, inventory.gwp), thresholds[county])
        return replace(summary, coverage=coverage_of(summary.tallies, scale))

    return {each: own if own.coverage else weighed(each, own) for each, own in found.items()}


def scale_of(county: County, year: int, gwp: str) -> Scale:
    """What a draft is weighed with today."""
    return Scale(year, estimates_in_total(current_basis(), county.code, year, gwp), county.threshold)
