"""The answers on the review page: reading them from the form, saving them, and showing them again."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _

from basics.editing.two_editors import HELD, as_typed, shown_in, shown_input
from basics.quantities.text import Refusal, tidy
from inventory.compilation.checks.findings import WARNING, Finding
from inventory.core.engine.entries import NOTE_LIMIT
from inventory.models import Inventory
from inventory.records.conflicts import Frozen
from inventory.review.services.answers import answer_warnings

_FIELD = re.compile("answer-([0-9a-f]{16})-([0-9a-f]{16})")


class AnswerBox(NamedTuple):
    finding: Finding
    name: str
    text: str
    theirs: str | None
    """A colleague's answer, which has held this one back."""
    last_answer: str
    """What was answered to the same question last year."""


class AnswersForm:
    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        self.answers: dict[tuple[str, str], str] = {}
        self.shown: dict[str, str] = {}
        self.held: dict[str, str] = {}
        shown = shown_in(request.POST)
        for name in request.POST:
            if field := _FIELD.fullmatch(name):
                # The box that offers last year's answer carries its text.
                text = as_typed(request.POST[name]) or as_typed(request.POST.get(f"last-{name}", ""))
                self.answers[field[1], field[2]] = text
                # A blank box erases an answer only if the page is known to have shown it.
                if name in shown or not text:
                    self.shown[field[1]] = shown.get(name, "")
        self.unsaved = {topic: text for (topic, _w), text in self.answers.items() if text != self.shown.get(topic)}

    @property
    def by_topic(self) -> dict[str, str]:
        """The text of each box, as it would be stored."""
        return {topic: tidy(text, NOTE_LIMIT, lines=True) for (topic, _wording), text in self.answers.items()}

    def save(self, inventory: Inventory) -> bool:
        """Stores the answers. False if the officer has something to look at first, which a message tells her."""
        request = self.request
        try:
            answered = answer_warnings(request.user, inventory, self.answers, self.shown)
        except Frozen:
            raise
        except Refusal as refusal:
            messages.error(request, str(refusal))
            return False
        self.held = answered.held
        self.unsaved = {topic: self.unsaved[topic] for topic in answered.held}
        self.shown = {}
        if answered.held:
            messages.error(request, str(HELD))
            messages.info(
                request, _("That concerns only the answers that show a colleague's text. Any others are saved.")
            )
        if answered.moved:
            moved = _("A warning changed while you answered it. Your answer is kept: check it, then save it again.")
            messages.warning(request, moved)
        for text in answered.gone.values():
            gone = _("A warning that you answered no longer appears. The audit trail keeps your answer: %(answer)s")
            messages.info(request, gone % {"answer": text})
        return not (answered.held or answered.moved)

    def context(self, findings: Iterable[Finding], last_answers: Mapping[str, str]) -> dict[str, Any]:
        """A box for each warning, with what is stored unless something typed is still unsaved."""
        boxes, shown = [], {}
        for finding in (each for each in findings if each.severity == WARNING):
            topic, stored = finding.topic, finding.answer or finding.earlier_answer
            name = f"answer-{topic}-{finding.wording}"
            boxes.append(
                AnswerBox(
                    finding,
                    name,
                    self.unsaved.get(topic, stored),
                    self.held.get(topic),
                    "" if stored else last_answers.get(finding.question) or last_answers.get(topic, ""),
                )
            )
            shown[name] = self.shown.get(topic, stored) if topic in self.unsaved else stored
        listed = {box.finding.topic for box in boxes} if self.unsaved else set()
        return {
            "warnings": boxes,
            "shown_answers": shown_input(shown),
            "stray_answers": [text for topic, text in self.unsaved.items() if text and topic not in listed],
        }
