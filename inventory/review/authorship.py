"""Whose work a submission is. None of them may approve it.

Anyone who changed the year's own data counts. What the year takes from elsewhere counts only while it stands:
a value from an earlier year, a factor, a sentence, a target. Whoever's work has been replaced is free again.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db.models import Q, QuerySet

from basics.quantities.counties import NATION
from basics.quantities.units import unit_for
from factors.library.keys import key_of
from factors.library.models import SHARED, StatisticRevision
from factors.models import Factor, Revision
from factors.national_figures import stored_figures
from inventory.compilation import Compilation
from inventory.compilation.narrative.passages import STANDARD
from inventory.compilation.narrative.pictures import Letterhead, picture_authors
from inventory.core.engine.edits import has_history
from inventory.core.engine.entries import EntryData, EntryKey, Origin
from inventory.core.estimate.derivation import derivation_of
from inventory.models import Change, Operation
from inventory.records.trail import difference_of
from inventory.review.resemblance import SentenceIndex

Kind = Change.Kind
Authors = Iterator[int | None]
"""Users' ids. None stands for a command, or for data that a release ships."""

_OWN_DATA = (Kind.ENTRY, Kind.EVIDENCE, Kind.INVENTORY, Kind.RANGE)
_SENTENCE_END = re.compile(r"[。！？；\n]|[.!?;](?:\s|$)")
_YEAR = re.compile(r"\d{4}")
_SHORTEST_SENTENCE = 5


def authors_of(compilation: Compilation) -> list[int]:
    """The ids of everyone who has shaped this draft, as it stands."""
    trail = Change.objects.filter(county=compilation.inventory.county_id).select_related("operation").order_by("pk")
    own_data = trail.filter(year=compilation.year, kind__in=_OWN_DATA).order_by()
    authors = {
        *own_data.values_list("operation__actor", flat=True).distinct(),
        *_of_inherited_entries(compilation, trail),
        *_of_factors(compilation),
        *_of_national_figures(compilation),
        *_of_estimates(compilation),
        *_of_report_text(compilation, trail),
        *picture_authors(compilation.inventory.county_id, compilation.marked_texts, compilation.letterhead.logo),
        *_of_answers(compilation, trail),
        *_of_plan(trail),
        *_of_settings(trail),
    }
    return sorted(filter(None, authors))


def _of_inherited_entries(compilation: Compilation, trail: QuerySet[Change]) -> Authors:
    """Who gave, in another year, a value that this year still has, or chose the method that came with it."""
    changes, entries = trail.filter(kind=Kind.ENTRY), compilation.inputs.entries
    copied = {each.key for each in changes.filter(year=compilation.year, operation__action=Operation.Action.START)}
    inherited = {key: entry for key, entry in entries.items() if key in copied or has_history(entry)}
    standing = {value.origin for entry in inherited.values() for value in entry.values.values()}
    first_seen: set[Origin] = set()
    elsewhere = changes.exclude(year=compilation.year).filter(source__in={key.source for key in inherited})
    for change in elsewhere.iterator():
        key, before, after = difference_of(change)
        if not after:
            continue
        origins = {value.origin for value in after.values.values()} & standing
        # A new entry whose values were seen before is only a copy, made when its year was started.
        wrote = bool(origins if before else origins - first_seen)
        first_seen |= origins
        if change.operation.action == Operation.Action.SHARE_HISTORY:
            continue  # she only passed on what others gave, and counts in the years that she changed
        if wrote or _shaped(inherited, key, before, after):
            yield change.operation.actor_id


def _shaped(inherited: dict[EntryKey, EntryData], key: EntryKey, before: EntryData | None, after: EntryData) -> bool:
    """Whether a change chose the entry's method, or gave a month that is now part of a year's deposit."""
    if not (entry := inherited.get(key)):
        return False
    if (before or EntryData.blank(key)).method != after.method == entry.method:
        return True
    return any((field, period[:4]) in entry.values for field, period in after.values if "-" in period)


def _of_quantity(revisions: Sequence[Revision | StatisticRevision], usual_unit: str = "") -> Authors:
    """Who stated the quantity that the last of these revisions has, in whichever unit."""
    quantities = [Decimal(each.value) * unit_for(each.unit, usual_unit).scale for each in revisions]
    return (each.author_id for each, quantity in zip(revisions, quantities, strict=True) if quantity == quantities[-1])


def _of_factors(compilation: Compilation) -> Authors:
    """Who set a factor that is used, or withdrew one that would have been."""
    inventory = compilation.inventory
    used = compilation.calculation.factors if compilation.calculation else {}
    candidates = Factor.objects.filter(
        Q(county=inventory.county_id) | Q(county=None),
        key__in=list(used),
        first_year__lte=inventory.year,
        last_year__gte=inventory.year,
    )
    own = {fact.key for fact in compilation.inputs.factors.values() if fact.county}
    for factor in candidates.prefetch_related("revisions"):
        revisions = sorted(factor.revisions.all(), key=lambda revision: revision.number)
        current = revisions[-1]
        if current.withdrawn and (factor.county_id or factor.key not in own):
            yield current.author_id
        elif factor.pk == used[factor.key]:
            yield from _of_quantity(revisions, factor.definition.unit)


def _of_national_figures(compilation: Compilation) -> Authors:
    """Who gave the library a national figure by which a fuel is shared out."""
    inventory = compilation.inventory
    used = compilation.calculation.factors if compilation.calculation else {}
    figures = stored_figures(period__startswith=str(inventory.year), holder__in=(SHARED, inventory.county_id))
    for last in (each for each in figures.values() if key_of(each.subject) in used):
        same = {name: getattr(last, name) for name in ("series", "item", "county", "period", "holder")}
        yield from _of_quantity(list(StatisticRevision.objects.filter(**same).order_by("number")))


def _of_estimates(compilation: Compilation) -> Authors:
    """Who gave the library a figure that went into an estimated value, as the library stood when it was filled in."""
    cited: dict[tuple[str, str], set[str]] = defaultdict(set)
    for value in (value for entry in compilation.inputs.entries.values() for value in entry.values.values()):
        for figure in derivation.published if (derivation := derivation_of(value)) else ():
            for year in _YEAR.findall(figure.period.en):
                cited[figure.label.en, year].add(value.origin.time)
    revisions = StatisticRevision.objects.filter(county__in=(NATION, compilation.inventory.county_id), holder=SHARED)
    until_filled: dict[object, list[StatisticRevision]] = defaultdict(list)
    for each in revisions.order_by("number") if cited else ():
        for filled in cited.get((each.observation.figure_label.en, each.period[:4]), ()):
            if each.created.replace(microsecond=0) <= datetime.fromisoformat(filled):
                until_filled[each.subject, filled].append(each)
    for history in until_filled.values():
        yield from _of_quantity(history)


def _sentences(texts: Iterable[str]) -> set[str]:
    parts = (part.strip() for text in texts for part in _SENTENCE_END.split(text))
    return {part for part in parts if len(part) >= _SHORTEST_SENTENCE}


def _of_text(changes: Iterable[Change], field: str, standing: list[str]) -> Authors:
    """Who last saved one of the standing texts, or wrote a sentence that is still in one."""
    standard = _sentences(text for wording in STANDARD.values() for text in wording.pair)
    last_saved: dict[str, int | None] = {}
    written: dict[int | None, set[str]] = defaultdict(set)
    for change in changes:
        before, after, actor = change.before[field], change.after[field], change.operation.actor_id
        last_saved[after] = actor
        written[actor] |= _sentences([after]) - _sentences([before])
    savers = {last_saved.get(text) for text in standing}
    yield from savers
    if others := written.keys() - savers:
        index = SentenceIndex(_sentences(standing) - standard)
        yield from (actor for actor in others if any(map(index.has_one_like, written[actor])))


def _of_report_text(compilation: Compilation, trail: QuerySet[Change]) -> Authors:
    changes = trail.filter(kind=Kind.REPORT, year__lte=compilation.year)
    return _of_text(changes, "text", [text for sections in compilation.passages.values() for text in sections.values()])


def _of_answers(compilation: Compilation, trail: QuerySet[Change]) -> Authors:
    changes = trail.filter(kind=Kind.ANSWER, year=compilation.year)
    return _of_text(changes, "answer", [finding.answer for finding in compilation.findings if finding.answer])


def _of_plan(trail: QuerySet[Change]) -> Authors:
    """Who last set each field of a target or a measure, or removed one since the county's last approval."""

    def identity(item: dict[str, Any]) -> tuple[object, ...]:
        return item.get("year"), item.get("area"), item.get("name")

    last_approval = trail.filter(operation__action=Operation.Action.APPROVE).values_list("pk", flat=True).last() or 0
    setters: dict[tuple[object, ...], dict[str, int | None]] = {}
    removed: dict[int, dict[str, int | None]] = {}
    for change in trail.filter(kind=Kind.PLAN):
        before, actor = change.before or {}, change.operation.actor_id
        after = {name: value for name, value in change.after.items() if name != "subject"}
        fields = setters.pop(identity(before), {})
        if "restores" in after:  # by whoever restored it, and by those who had written it
            setters[identity(after)] = removed.get(after["restores"], {}) | {"restores": actor}
        elif after:
            changed = (name for name, value in after.items() if value != before.get(name) and (before or value))
            setters[identity(after)] = fields | dict.fromkeys(changed, actor)
        else:
            removed[change.pk] = fields
            if change.pk > last_approval:
                yield actor
    yield from (actor for fields in setters.values() for actor in fields.values())


def _of_settings(trail: QuerySet[Change]) -> Authors:
    """Who last changed the county's base year, its threshold, and each thing on its cover."""
    last: dict[str, int | None] = {}
    for change in trail.filter(kind=Kind.COUNTY):
        for name in ("base_year", "threshold", *Letterhead._fields):
            if change.before.get(name) != change.after.get(name):
                last[name] = change.operation.actor_id
    yield from last.values()
