"""The library's national figures under the registry's keys.

`share` entries, factor sheets and frozen calculations name a national figure by a key such as `national.population`.
The figure lives in the library. This module reads it as a factor, and turns a factor sheet's row into its revisions.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

from django.utils import timezone

from basics.quantities.counties import NATION
from basics.quantities.years import FIRST_REPORTING_YEAR
from factors.drafts import Draft, Span, Statement
from factors.facts import FactorFact
from factors.library.keys import KEYED_SERIES, key_of, subject_of
from factors.library.models import SHARED, StatisticRevision
from factors.library.observations import Library, Observation
from factors.library.services import says, successor
from factors.library.store import Slot, last_revisions
from factors.models import ALWAYS_FROM, ALWAYS_TO

_USUAL: dict[str, Any] = {"tier": 2, "minus_percent": None, "plus_percent": None, "note": "", "assumed": False}


def stored_figures(**lookups: Any) -> dict[Slot, StatisticRevision]:
    return last_revisions(series__in=KEYED_SERIES, county=NATION, **lookups)


def _statement(revision: StatisticRevision) -> Statement:
    stated = _USUAL | {name: value for name, value in (revision.as_factor or {}).items() if name in _USUAL}
    if revision.file and not stated["note"]:
        stated["note"] = f"{revision.file} {revision.place.zh}"
    return Statement(
        revision.value, revision.unit, publication=revision.publisher, withdrawn=revision.withdrawn, **stated
    )


def as_draft(revision: StatisticRevision) -> Draft:
    year = revision.observation.year
    return Draft(
        Span(key_of(revision.subject), revision.holder or None, year, year), _statement(revision), revision.reason
    )


def facts_for(year: int, keys: Collection[str], county: str) -> dict[Span, FactorFact]:
    """The installation's figures of that year, and those that the county holds. A fact's `factor_id` is 0."""
    stored = stored_figures(period__startswith=str(year), holder__in=(SHARED, county))
    facts = {}
    for holder in (SHARED, county):
        held = Library(each.observation for each in stored.values() if each.holder == holder and not each.withdrawn)
        for key in keys:
            if figure := held.figure(*subject_of(key, year)[:3], year):
                last = stored[figure.observations[-1].subject, holder]
                draft = as_draft(last)
                if len(figure.observations) > 1:
                    draft = replace(
                        draft, statement=replace(draft.statement, value=f"{figure.number:f}", unit=figure.unit)
                    )
                facts[draft.span] = draft.fact._replace(revision=last.number)
    return facts


def _years(span: Span) -> range:
    """The years that a factor's span covers.

    An observation is of one year, so a factor for several becomes one for each. An open end stops at next year.
    """
    first = min(FIRST_REPORTING_YEAR, span.last_year) if span.first_year == ALWAYS_FROM else span.first_year
    last = max(first, timezone.localdate().year + 1) if span.last_year == ALWAYS_TO else span.last_year
    return range(first, last + 1)


def _stated_for(revision: StatisticRevision) -> list[int]:
    return (revision.as_factor or {}).get("years") or [revision.observation.year] * 2


def _yields(last: StatisticRevision | None, draft: Draft) -> bool:
    """Whether a year's figure gives way to the draft. As in the registry, the span that starts last holds."""
    span = draft.span
    if last is None or last.withdrawn:
        return not draft.statement.withdrawn
    first_year, last_year = _stated_for(last)
    if draft.statement.withdrawn:
        return (first_year, last_year) == (span.first_year, span.last_year)
    return (first_year, -last_year) <= (span.first_year, -span.last_year)


def revisions_for(drafts: Iterable[Draft], stored: Mapping[Slot, StatisticRevision]) -> list[StatisticRevision]:
    """The unsaved revisions by which the library would say what these factors say."""
    state, revisions = dict(stored), []
    for draft in drafts:
        span, statement, holder = draft.span, draft.statement, draft.span.county_id or SHARED
        for year in _years(span):
            subject = subject_of(span.key, year)
            last = state.get((subject, holder))
            observation = Observation(*subject, statement.value, statement.unit, statement.publication)
            if not _yields(last, draft) or (last and _agrees(last, observation, statement)):
                continue
            revision = successor(last, observation, holder, draft.reason)
            revision.withdrawn = statement.withdrawn
            revision.as_factor = {name: getattr(statement, name) for name in _USUAL}
            revision.as_factor["years"] = [span.first_year, span.last_year]
            revisions.append(revision)
            state[subject, holder] = revision
    return revisions


def _agrees(last: StatisticRevision, observation: Observation, statement: Statement) -> bool:
    return (
        says(last, observation) and replace(_statement(last), value=statement.value, unit=statement.unit) == statement
    )
