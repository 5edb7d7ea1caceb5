"""Users' databases and sheets hold the released codes and labels. None may vanish."""

import hashlib
from pathlib import Path

from basics.quantities.units import parse_unit
from factors.keys import all_keys
from inventory.core.engine.entries import EntryData, EntryKey, ValueData
from inventory.core.submissions import format_1
from inventory.entering.vocabulary import SOURCE_NAMES, field_names, item_names, method_names

RELEASED = format_1.released_catalogue()
KEYS = [
    RELEASED.key(source.code, item)
    for source in RELEASED.sources.values()
    for item in (*(each.code for each in source.items), "")
    if RELEASED.declares(source.code, item)
]


def stored_entries():
    for key in KEYS:
        for code in key.methods:
            yield EntryData(key, code, 2, "", "", {(name, ""): ValueData("1") for name in key.terms})


def entry_today(entry):
    return entry._replace(key=EntryKey(*entry.key))


def test_no_released_code_vanishes():
    assert (len(KEYS), EntryKey("electricity.rail") in KEYS) == (657, True)
    for entry in map(entry_today, stored_entries()):
        assert entry.key.catalogue.declares(*entry.key[:2]), entry.key
        assert entry.method in entry.key.methods, (entry.key, entry.method)
        assert {field for field, _period in entry.values} <= entry.key.terms.keys(), entry.key
    assert RELEASED.factor_keys.keys() <= all_keys().keys()


def test_a_sheet_exported_by_a_release_still_names_the_same_things():
    for old in stored_entries():
        new = entry_today(old)
        source, item, _name = new.key
        for spelling in (old.key.source, old.key.source_label.zh):
            assert SOURCE_NAMES.find(spelling) == source
        for spelling in (old.key.item, old.key.item_label.zh) if item else ():
            assert item_names(source).find(spelling) == item
        for spelling in (old.method, old.counted.label.zh) if old.method else ():
            assert method_names(source).find(spelling) == new.method
        for (name, term), (today, _period) in zip(old.key.terms.items(), new.values, strict=True):
            assert [field_names(source, item).find(each) for each in (name, term.label.zh)] == [today, today], term


def test_the_released_units_are_still_read_and_fit_their_terms():
    for old in stored_entries():
        new = entry_today(old)
        for term, (today, _period) in zip(old.key.terms.values(), new.values, strict=True):
            assert all(new.key.terms[today].read_unit(unit) == term.read_unit(unit) for unit in term.offered_units)
            assert parse_unit(term.unit).fits(parse_unit(new.key.terms[today].unit)), term


def test_the_record_of_the_released_catalogue_is_never_edited():
    record = Path(format_1.__file__).with_name("catalogue.json").read_text(encoding="utf-8")
    assert (
        hashlib.sha256(record.encode()).hexdigest()
        == "ed0d5a94dfc186cd17430a895809d325f1cc6cec1f768716f273e527745999b5"
    )
