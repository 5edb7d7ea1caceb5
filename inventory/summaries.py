"""What lists and trends need of many inventories at once."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any

from django.core.cache import cache

from inventory.engine.figures import Figures
from inventory.engine.lines import Line
from inventory.methods.groups import PLACES
from inventory.models import Calculation, Inventory, Submission
from inventory.review.checks.missing_source import progress


def figures_from(result: dict[str, Any] | None, own_gwp: str, gwp: str = "") -> Figures:
    """From a calculation's stored result. Without one there are no figures yet."""
    result = result or {"lines": [], "statistics": {}}
    return Figures(map(Line.from_json, result["lines"]), result["statistics"], own_gwp, gwp)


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

    @property
    def finished(self) -> bool:
        return self.complete and self.progress[0] == self.progress[1]

    @staticmethod
    def from_json(stored: dict[str, Any]) -> "Summary":
        values = (stored[each.name] for each in fields(Summary))
        return Summary(*(tuple(value) if isinstance(value, list) else value for value in values))  # type: ignore[arg-type]

    @staticmethod
    def of(figures: Figures) -> "Summary":
        return Summary(
            figures.total,
            dict.fromkeys(PLACES) | figures.by_place(),
            figures.per_person,
            figures.statistics.get("population"),
            figures.grade(),
            figures.complete,
            tuple(figures.foreign),
            progress(figures),
        )


# Each is cached under the hash of what it was summed from, so it cannot outlive its lines.


def of_submissions(ids: Iterable[int], gwp: str = "") -> dict[int, Summary]:
    submissions = Submission.objects.filter(pk__in=list(ids))
    keys = {pk: f"frozen:{sha256}:{gwp}" for pk, sha256 in submissions.values_list("pk", "sha256")}
    found = _cached(keys)
    for pk, content in submissions.filter(pk__in=keys.keys() - found.keys()).values_list("pk", "content").iterator(20):
        frozen = json.loads(content)
        found[pk] = _remember(keys[pk], figures_from(frozen["result"], frozen["gwp"], gwp))
    return found


def _of_calculations(own_gwp: dict[int, str], gwp: str) -> dict[int, Summary]:
    def cache_key(pk: int, fingerprint: str) -> str:
        return f"draft:{fingerprint}:{own_gwp[pk]}:{gwp}"

    calculations = Calculation.objects.filter(inventory__in=list(own_gwp))
    found, keys = {}, {}
    for pk, fingerprint, stored in calculations.values_list("pk", "fingerprint", "summary"):
        if stored and stored["gwp"] == own_gwp[pk] == (gwp or own_gwp[pk]):
            found[pk] = Summary.from_json(stored)
        else:
            keys[pk] = cache_key(pk, fingerprint)
    found |= _cached(keys)
    missing = calculations.filter(pk__in=keys.keys() - found.keys())
    for pk, fingerprint, result in missing.values_list("pk", "fingerprint", "result").iterator(20):
        found[pk] = _remember(cache_key(pk, fingerprint), figures_from(result, own_gwp[pk], gwp))
    return found


def _cached(keys: dict[int, str]) -> dict[int, Summary]:
    cached = cache.get_many(keys.values())
    return {pk: cached[key] for pk, key in keys.items() if key in cached}


def _remember(key: str, figures: Figures) -> Summary:
    summary = Summary.of(figures)
    cache.set(key, summary, None)
    return summary


def summaries(inventories: Iterable[Inventory], gwp: str = "", *, live: bool = False) -> dict[Inventory, Summary]:
    """Of each as it stands. `live` passes over frozen copies."""
    every = list(inventories)
    submissions = {each: each.submission_id for each in every if each.submission_id and not live}
    frozen = of_submissions(submissions.values(), gwp)
    drafts = _of_calculations({each.pk: each.gwp for each in every if each not in submissions}, gwp)
    return {
        each: frozen[submissions[each]]
        if each in submissions
        else drafts.get(each.pk) or Summary.of(figures_from(None, each.gwp))
        for each in every
    }
