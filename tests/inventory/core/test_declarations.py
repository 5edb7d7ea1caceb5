"""What every declaration must satisfy, and that one formula serves every use."""

import numpy as np
import pytest

from basics.quantities.text import fold
from basics.quantities.units import parse_unit
from factors.keys import all_keys
from inventory.core.engine.calculate import work_out
from inventory.core.engine.entries import EntryData, EntryKey, InventoryData, ValueData
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.expression import Number, evaluate, write
from inventory.entering import vocabulary
from inventory.records.recomputation import with_factors
from reports.explanation import explain
from scripts.sources import MANUAL, manual

KEYS = [
    EntryKey(code, item)
    for code, source in SOURCES.items()
    for item in [*(each.code for each in source.items), *([] if source.needs_item else [""])]
]


def test_methods_that_share_a_field_agree_on_its_kind():
    for key in KEYS:
        for method in key.methods.values():
            for term in method.terms:
                shared = key.terms[term.name]
                assert (parse_unit(term.unit).kind, term.periods) == (parse_unit(shared.unit).kind, shared.periods), key


def test_every_offered_unit_is_accepted():
    for key in KEYS:
        for term in key.terms.values():
            assert all(term.formula_unit(term.read_unit(unit)) is not None for unit in term.offered_units), term


def test_every_label_leads_back_to_its_own_code():
    for key in KEYS:
        fields = vocabulary.field_names(key.source, key.item)
        assert vocabulary.SOURCE_NAMES.find(key.source_label.zh) == key.source
        assert not key.item or vocabulary.item_names(key.source).find(key.item_label.zh) == key.item
        assert all(fields.find(term.label.zh) == name for name, term in key.terms.items()), key
        assert all(vocabulary.method_names(key.source).find(m.label.zh) == code for code, m in key.methods.items())


def test_every_method_explains_an_empty_entry_without_giving_it_a_figure():
    for key in KEYS:
        for method in key.methods.values():
            if method.code:
                data = InventoryData(2023, {}, {})
                assert work_out(EntryData.blank(key), method, data).emissions is None, (key, method.code)
                assert "?" in "".join(
                    each.numbers for each in explain(EntryData.blank(key), method, data, "AR5").equations
                )


def test_factor_labels_are_distinct():
    labels = [fold(key.label.zh) for key in all_keys().values()]
    assert len(set(labels)) == len(labels)


@pytest.mark.django_db
def test_one_formula_gives_a_number_a_spreadsheet_formula_and_an_array():
    key = EntryKey("electricity.rail")
    entry = EntryData.blank(key)._replace(values={("amount", ""): ValueData("2", "GWh")})
    working = work_out(entry, entry.counted, with_factors("10005", 2023, {key: entry}))
    (release,) = working.releases
    cells = {each: f"B{number}" for number, each in enumerate(working.inputs, 1)}
    assert working.emissions[0].tonnes == 988
    assert (
        write(release.tonnes, lambda node: cells.get(node) or f"{node.value:g}", {s: s for s in "+-*/^"})
        == "B1*B2/1000"
    )
    assert evaluate(release.tonnes, lambda each: each.value * np.array([1, 2])).tolist() == [988, 988 * 4]


@pytest.mark.parametrize(
    ("build", "written"),
    [
        (lambda a, b, c: a - (b - c), "2 − (3 − 4)"),
        (lambda a, b, c: a / (b * c), "2 ÷ (3 × 4)"),
        (lambda a, b, c: (a + b) * c, "(2 + 3) × 4"),
        (lambda a, b, c: (a**b) ** c, "(2^3)^4"),
        (lambda a, b, c: a * b + -c, "2 × 3 + (-1) × 4"),
    ],
)
def test_a_written_formula_keeps_its_meaning(build, written):
    expr = build(Number(2), Number(3), Number(4))
    assert (write(expr, lambda node: f"{node.value:g}"), evaluate(expr, float)) == (written, build(2, 3, 4))


def test_the_manual_is_that_of_the_declarations():
    assert MANUAL.read_text(encoding="utf-8") == manual(), "Run: python -m scripts.sources"
