"""Saved mappings: keeping them, and finding the one that a file is read by."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from django.db.models import Q

from basics.editing.permissions import EDIT, Actor
from basics.quantities.text import fold
from basics.sheets.cells import Sheet
from factors.county_names import CountyNames, counties_of
from inventory.models import SavedMapping, SourceFile
from inventory.uploads.mapping.choosing import is_named, is_near, label_of, last_of
from inventory.uploads.mapping.reading import find_tables, from_json, to_json
from inventory.uploads.reading.rows import Reading
from inventory.uploads.reading.sheet_mapping import SheetMapping
from inventory.uploads.reading.table_blocks import tables_of

MAPPING = "mapping"
"""The question of which saved mapping is meant. Its answer is one's number or its name."""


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
            SavedMapping.objects.filter(pk=each.pk).update(mapping=each.mapping | {"last": last_of(reading.rows)})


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
    reading.candidates = {each.saved or 0: label_of(each) for each, _, _ in fitting}
    return reading


def _only_one(named: list[SheetMapping], read_by: Callable[[SheetMapping], Reading]) -> Reading | None:
    """The reading by the one mapping under which the figures are as expected."""
    fits: list[tuple[SheetMapping, Reading]] = []
    for mapping in named:
        if any(_way(mapping) == _way(other) for other, _ in fits):
            continue
        reading = read_by(mapping)
        # Until the file's year or county is given there is nothing to compare, and nothing to store.
        if reading.unanswered or is_near(mapping, reading.rows):
            fits.append((mapping, reading))
    return fits[0][1] if len(fits) == 1 else None
