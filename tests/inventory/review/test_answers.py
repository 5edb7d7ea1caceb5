"""An answer belongs to the figures that its warning states, and not to the sentence."""

import hashlib
from importlib import import_module

import pytest
from django.apps import apps

from basics.quantities.text import Text
from inventory.compilation import compilation_of
from inventory.compilation.checks.findings import WARNING, Finding
from inventory.models import Answer
from tests.inventory.review.support import answered, whole_year
from tests.support import inventory_of, load


def wording(sentence):
    return Finding("jump", WARNING, Text.of(sentence)).wording


def test_a_reworded_warning_keeps_its_answer_and_one_with_another_figure_does_not():
    said = wording("It is 1,200.5 t, 40% above 2022.")
    assert said == wording("Against 2022 it rose by 40%, to 1,200.5 t")
    assert said != wording("It is 1,200.6 t, 40% above 2022.")


@pytest.mark.django_db
def test_an_answer_of_an_earlier_release_still_holds_after_the_upgrade(officer):
    load(*whole_year(1, year=2022), *whole_year(2))
    warnings = compilation_of(answered(officer.user)).findings
    for each in warnings:
        released = hashlib.sha256(repr((each.cause.en,)).encode()).hexdigest()[:16]
        Answer.objects.filter(topic=each.topic).update(wording=released)
    assert warnings
    assert not any(each.answer for each in compilation_of(inventory_of()).findings)
    import_module("inventory.migrations.0019_answers_follow_figures").hash_figures_instead(apps, None)
    assert all(each.answer for each in compilation_of(inventory_of()).findings)
