"""Saved mappings: keeping them, and finding the one that a file is read by.

Agencies publish many series under the same headings, so headings alone never get one applied unasked.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from django.db.models import Q

from basics.editing.permissions import EDIT, Actor
from basics.quantities.text import Text, first_few, fold, quoted
from basics.sheets.cells import Sheet
from factors.county_names import CountyNames, counties_of
from inventory.core.engine.entries import ValueData
from inventory.models import SavedMapping, SourceFile
from inventory.uploads.mapping.reading import find_tables, from_json, is_as_saved, is_of_another_series, to_json
from inventory.uploads.mapping.series import destinations, naming_word, words_for
from inventory.uploads.mapping.shape import Table
from inventory.uploads.reading.amounts import (
    NEAR,
    Amount,
    AmountSubject,
    amount_of,
    estimated_amounts,
    like,
    stored_amounts,
    times_apart,
    yearly,
)
from inventory.uploads.reading.footnotes import OF_THE_TABLE, footnotes_of
from inventory.uploads.reading.rows import Reading, ValueRow
from inventory.uploads.reading.sheet_mapping import Destination, SheetMapping
from inventory.uploads.reading.table_blocks import tables_of

MAPPING = "mapping"
"""The question of which saved mapping is meant. Its answer is one's number or its name."""
_MOST_COUNTIES = 3 / 4
_EXCLUDED = re.compile("(?:[不未]包?[含括]|資料來源)[^,]*")
_ASIDE = re.compile(r"\([^()]*\)")


def _offered(actor: Actor) -> list[tuple[SheetMapping, bool]]:
    """The mappings on offer, each with whether it is the actor's own. Those come first, and the newest first."""
    offered = Q(author=actor.pk) | Q(counties__in=counties_of(actor, EDIT)) if actor.pk else Q()
    saved = SavedMapping.objects.filter(offered).distinct().order_by("-pk")
    found = [(replace(from_json(each.mapping), saved=each.pk), each.author_id == actor.pk) for each in saved]
    return sorted(found, key=lambda each: not each[1])


def saved_mappings(actor: Actor) -> list[SheetMapping]:
    """The mappings on offer: the actor's own, and then her colleagues', the newest first."""
    return [mapping for mapping, _own in _offered(actor)]


def save_mapping(actor: Actor, file: SourceFile, mapping: SheetMapping) -> SheetMapping:
    """Saves a mapping for later files.

    It replaces her own of the same headings and destinations, and the one that it corrects under the same name.
    """
    corrected = (file.mapping or {}).get("saved") or file.answers.get(MAPPING)
    for earlier in SavedMapping.objects.filter(author=actor.pk, signature=mapping.signature):
        same_place = from_json(earlier.mapping).destinations == mapping.destinations
        if same_place or (str(earlier.pk) == str(corrected) and earlier.mapping["name"] == mapping.name):
            earlier.delete()
    saved = SavedMapping.objects.create(author_id=actor.pk, signature=mapping.signature, mapping=to_json(mapping))
    saved.counties.set(counties_of(actor, EDIT))
    return replace(mapping, saved=saved.pk)


def remember_figures(reading: Reading) -> None:
    """Keeps with a new mapping what its first file came to."""
    saved = SavedMapping.objects.filter(pk=reading.mapping.saved or 0) if reading.mapping and reading.rows else ()
    for each in saved:
        if not each.mapping.get("last"):
            SavedMapping.objects.filter(pk=each.pk).update(mapping=each.mapping | {"last": _last_of(reading.rows)})


def chosen_among(candidates: Sequence[SheetMapping], answer: str) -> SheetMapping | None:
    """The mapping that was asked for: by its number, or by a name that only one has."""
    numbered = [each for each in candidates if str(each.saved) == answer]
    named = numbered or [each for each in candidates if fold(each.name) == fold(answer)]
    return named[0] if answer and len(named) == 1 else None


def _way(mapping: SheetMapping) -> object:
    """All that decides the figures which it gives."""
    return mapping.shape, mapping.targets, mapping.add_series


def read_by_saved(
    actor: Actor, sheets: list[Sheet], answer: str, unread: Reading, read_by: Callable[[SheetMapping], Reading]
) -> Reading:
    """Reads a file by the saved mapping that the answer names, or that the file itself shows to be its own.

    Otherwise it returns `unread`, with the candidates to choose from.
    """
    if not (offered := _offered(actor)):
        return unread
    names = CountyNames()
    tables = tables_of(sheets, names)
    fitting = [(each, own, found) for each, own in offered if (found := find_tables(tables, each, names))]
    if not fitting:
        return unread
    reading = None
    if chosen := chosen_among([each for each, _, _ in fitting], answer):
        reading = read_by(chosen)
    elif not answer:
        named = [(each, own) for each, own, found in fitting if is_named(each, found)]
        # A colleague's is never applied unasked where the officer has her own for these headings.
        has_own = any(own for _, own, _ in fitting)
        if reading := _only_one([each for each, own in named if own or not has_own], read_by):
            return reading
    if not reading:
        reading = unread
        reading.unanswered.add(MAPPING)
    reading.questions.add(MAPPING)
    reading.candidates = {each.saved or 0: _label_of(each) for each, _, _ in fitting}
    return reading


def _only_one(named: list[SheetMapping], read_by: Callable[[SheetMapping], Reading]) -> Reading | None:
    """The reading by the one mapping under which the figures are as expected."""
    fits: list[tuple[SheetMapping, Reading]] = []
    for mapping in named:
        if any(_way(mapping) == _way(other) for other, _ in fits):
            continue
        reading = read_by(mapping)
        # Until the file's year or county is given there is nothing to compare, and nothing to store.
        if reading.unanswered or _is_near(mapping, reading.rows):
            fits.append((mapping, reading))
    return fits[0][1] if len(fits) == 1 else None


def _label_of(mapping: SheetMapping) -> Text:
    """Its name and where it sends the figures, since two may have the same name."""
    labels = [destinations()[each] for each in mapping.destinations if each in destinations()]
    return Text("{name}：{shown}", "{name}: {shown}").format(name=quoted(mapping.name), shown=first_few(labels))


def is_named(mapping: SheetMapping, tables: Sequence[Table]) -> bool:
    """Whether every table's title, sheet name or headings name each of the mapping's destinations.

    A file whose units have all changed is never taken for granted.
    """

    def names(table: Table, destination: Destination) -> bool:
        context = table.title + fold(table.sheet.name)
        # A tariff "(for homes)" is in the files of every sector.
        headings = [_ASIDE.sub("", series) for series in mapping.series_of(destination)]
        return destination in destinations() and any(
            naming_word(destination, each, context) or naming_word(destination, context, each) for each in headings
        )

    return any(is_as_saved(table, mapping) for table in tables) and all(
        not is_of_another_series(table, mapping)
        and not _is_noted_as_another(table, mapping)
        and all(names(table, each) for each in mapping.destinations)
        for table in tables
    )


def _is_noted_as_another(table: Table, mapping: SheetMapping) -> bool:
    """Whether a note on the whole table names another series, or makes the mapping's own another: 本表為屠宰頭數."""
    own = [each for each in mapping.destinations if each in destinations()]
    for sentence in footnotes_of(table.sheet, table.head) if table.head else ():
        said = _EXCLUDED.sub("", sentence)
        if not OF_THE_TABLE.search(said) or any(naming_word(each, said, table.title) for each in own):
            continue
        if any(naming_word(each, said) for each in destinations()):
            return True
        for each in own:
            words = words_for(*each[:2])
            if not naming_word(each, "".join([*words.names, *words.hints, said])):
                return True
    return False


def _latest(rows: Iterable[ValueRow]) -> dict[AmountSubject, tuple[int, Amount]]:
    """The last year that the rows give of each field, and its amount."""
    values: dict[AmountSubject, dict[int, dict[str, ValueData]]] = {}
    for row in rows:
        if row.slot:
            subject = AmountSubject(row.county.code, row.key, row.slot[0])
            values.setdefault(subject, {}).setdefault(row.year, {})[row.slot[1]] = row.value
    years = {subject: max(by_year) for subject, by_year in values.items()}
    amounts = {each: amount_of(each.key, each.field, year, values[each][year]) for each, year in years.items()}
    return {subject: (years[subject], amount) for subject, amount in amounts.items() if amount}


def _name(subject: AmountSubject) -> str:
    return "|".join([subject.county, subject.key.source, subject.key.item, subject.field])


def _last_of(rows: Iterable[ValueRow]) -> dict[str, float]:
    """The amounts that were read last, for `SheetMapping.last`."""
    return {_name(subject): yearly(amount) for subject, (_, amount) in _latest(rows).items()}


def _is_near(mapping: SheetMapping, rows: Sequence[ValueRow]) -> bool:
    """Whether each series is, in most counties, near its last figures or its estimate. With neither, it is not."""
    latest = _latest(rows)
    stored = stored_amounts(latest.keys())
    estimates = estimated_amounts((subject, year) for subject, (year, _) in latest.items())
    verdicts: dict[tuple[str, str, str], list[bool]] = {}
    for subject, (year, amount) in latest.items():
        held = stored.get(subject, {})
        others: list[Amount] = [
            held[min(held, key=lambda each: abs(each - year))] if held else {},
            {None: mapping.last[_name(subject)]} if _name(subject) in mapping.last else {},
            estimates[subject, year][1] if (subject, year) in estimates else {},
        ]
        figures = [figure for other in others if (figure := like(amount, other)) is not None]
        own = verdicts.setdefault((subject.key.source, subject.key.item, subject.field), [])
        if figures:
            own.append(any(times_apart(like(amount, amount) or 0, figure) <= NEAR for figure in figures))
    return bool(verdicts) and all(each and sum(each) >= _MOST_COUNTIES * len(each) for each in verdicts.values())
