"""Storing the officers' answers to warnings."""

from collections.abc import Mapping
from typing import NamedTuple

from django.db import transaction

from basics.editing.permissions import Actor
from basics.editing.two_editors import merge
from basics.quantities.text import Text, tidy
from inventory.compilation import compilation_of
from inventory.compilation.checks.findings import ERROR
from inventory.core.engine.entries import NOTE_LIMIT
from inventory.entering.services.entries import lock_for_edit
from inventory.models import Answer, Change, Inventory, Operation
from inventory.records import trail

_GONE = Text("已不再出現的警告", "A warning that no longer appears")


class Answered(NamedTuple):
    """The answers that did not simply take effect, by the topic of their warning."""

    held: dict[str, str]
    """Not stored, because a colleague has answered meanwhile. The value is her answer."""
    moved: set[str]
    """Stored, but the warning now says something else, so the officer must confirm them."""
    gone: dict[str, str]
    """Stored, though the warning no longer appears. The value is the answer."""


@transaction.atomic
def answer_warnings(
    actor: Actor,
    inventory: Inventory,
    answers: Mapping[tuple[str, str], str],
    shown: Mapping[str, str] | None = None,
) -> Answered:
    """Stores answers, each given by the topic and the wording of the warning that the officer read.

    `shown` has, by topic, the answer that her page showed.
    """
    inventory = lock_for_edit(actor, inventory)
    findings = {each.topic: each for each in compilation_of(inventory).findings}
    errors = {topic for topic, finding in findings.items() if finding.severity == ERROR}
    shown_now = {topic: finding.answer or finding.earlier_answer for topic, finding in findings.items()}
    texts = dict(inventory.answers.values_list("topic", "text")) | shown_now
    wordings = {topic: wording for topic, wording in answers if topic not in errors}
    typed = {topic: tidy(answers[topic, wording], NOTE_LIMIT, lines=True) for topic, wording in wordings.items()}
    stored = {topic: texts.get(topic, "") for topic in typed}
    changes, held = merge(shown or {}, typed, stored)
    # An earlier answer that she leaves standing under the warning's new wording is confirmed by that.
    confirmed = {
        topic: text
        for topic, text in typed.items()
        if text
        and topic in findings
        and (text, wordings[topic]) == (findings[topic].earlier_answer, findings[topic].wording)
    }
    answered, operation = Answered(held, set(), {}), None
    for topic, text in (changes | confirmed).items():
        finding = findings.get(topic)
        fields = {"wording": wordings[topic], "text": text, "question": finding.question if finding else ""}
        Answer.objects.update_or_create(fields, inventory=inventory, topic=topic)
        operation = operation or trail.begin(actor, Operation.Action.ANSWER)
        warning = finding.message if finding else _GONE
        before = "" if topic in confirmed else stored[topic]
        old, new = ({"answer": each, "warning": warning.pair} for each in (before, text))
        trail.record(operation, inventory, old, new, key=finding.key if finding else None, kind=Change.Kind.ANSWER)
        if text and not finding:
            answered.gone[topic] = text
        elif text and finding and finding.wording != wordings[topic]:
            answered.moved.add(topic)
    return answered
