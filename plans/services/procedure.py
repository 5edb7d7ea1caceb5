"""The law's procedure for a document: the date of each step, the public page, and the reminder of 30 September."""

from collections.abc import Iterable, Mapping
from datetime import date
from itertools import pairwise
from typing import Any, NamedTuple

from django import forms
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from basics.editing.fields import ParsedField, TidyField
from basics.editing.merging_form import MergingForm
from basics.editing.permissions import REVIEW, Actor, require
from basics.quantities.text import COMMA, DOT, Refusal, Text
from basics.quantities.years import parse_day
from factors.models import County
from inventory.models import Inventory, Measure, Operation, PlanDocument, PlanFile, PlanStep
from inventory.records import trail
from plans.services.documents import name_of, record_change
from plans.statutory import PROCEDURES, PROGRESS, PUBLISHED, STEPS, due_date

REMINDED_FROM_MONTH = 7
_HERE = "本系統的公開頁面"
_PLACE = Text("會議名稱、文號或網址", "Meeting, letter number or address")


def steps_of(document: PlanDocument) -> dict[str, PlanStep]:
    return {each.step: each for each in document.county.plan_steps.filter(kind=document.kind, year=document.year)}


class StepsForm(MergingForm, forms.Form):
    """A date and a remark for each step. A blank date takes the step back."""

    def __init__(self, data: Mapping[str, Any] | None, document: PlanDocument) -> None:
        stored = steps_of(document)
        initial = {step: each.date.isoformat() for step, each in stored.items()}
        super().__init__(data, initial=initial | {f"{step}-place": each.place for step, each in stored.items()})
        self.document, self.steps = document, PROCEDURES[document.kind]
        for step in self.steps:
            self.fields[step] = ParsedField(parse_day, label=str(STEPS[step]), required=False)
            self.fields[f"{step}-place"] = TidyField(200, label=str(_PLACE), required=False)

    @property
    def rows(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[step], self[f"{step}-place"]) for step in self.steps]

    def clean(self) -> None:
        dated = [(step, day) for step in self.steps if (day := self.cleaned_data.get(step))]
        for step in self.steps:
            if self.cleaned_data.get(f"{step}-place") and not self.cleaned_data.get(step, True):
                self.add_error(step, str(Text("請填日期。", "Give its date.")))
        for step, day in dated:
            if day > timezone.localdate():
                self.add_error(step, str(Text("請於辦理之後再記錄。", "Record it once it has happened.")))
            elif self.document.kind == PROGRESS and day.year <= self.document.year:
                self.add_error(step, str(Text("成果的年度尚未結束。", "The year that is reported on had not ended.")))
        blank = [step for step in self.steps if not self.cleaned_data.get(step, True)]
        if self.document.county.plan_documents.filter(
            kind=self.document.kind, year=self.document.year, public_version__gt=0, language="zh-hant"
        ):
            needed = Text(
                "文件已在公開頁面，此日期不能留白。", "The document is on the public page, so this date must stay."
            )
        else:
            needed = Text("後面的程序已有日期，請先填這一項。", "A later step has a date, so this one needs its own.")
            blank = [step for step in blank if dated and self.steps.index(step) < self.steps.index(dated[-1][0])]
        for step in blank:
            self.add_error(step, str(needed))
        for (earlier, first), (later, second) in pairwise(dated):
            if second < first:
                self.add_error(
                    later,
                    str(Text("不可早於「{step}」。", "It cannot be before “{step}”.").format(step=STEPS[earlier])),
                )


def _set_step(
    actor: Actor, inventory: Inventory, document: PlanDocument, step: str, day: date | None, place: str
) -> None:
    which = {"kind": document.kind, "year": document.year, "step": step}
    stored = document.county.plan_steps.filter(**which).first()
    before = {"date": stored.date.isoformat(), "place": stored.place} if stored else {}
    after: dict[str, object] = {"date": day.isoformat(), "place": place} if day else {}
    if before == after:
        return
    document.county.plan_steps.filter(**which).delete()
    if day:
        document.county.plan_steps.create(**which, date=day, place=place)
    subject = DOT.join([name_of(document), STEPS[step]])
    record_change(trail.begin(actor, Operation.Action.DOCUMENT), inventory, subject, before, after)


def save_steps(actor: Actor, inventory: Inventory, form: StepsForm) -> None:
    """The caller reads the form under `lock_county`."""
    for step in form.steps:
        _set_step(actor, inventory, form.document, step, form.cleaned_data[step], form.cleaned_data[f"{step}-place"])


@transaction.atomic
def put_on_public_page(actor: Actor, inventory: Inventory, document: PlanDocument, version: int | None) -> None:
    """A reviewer publishes a finalised version, or with None takes the document off the page."""
    require(actor, REVIEW, document.county_id)
    county = County.objects.select_for_update(no_key=True).get(pk=document.county_id)
    steps = steps_of(document)
    if version is not None:
        if not (file := PlanFile.objects.filter(document=document.pk or 0, version=version).first()):
            raise Refusal(Text("只有已定稿的版本可以公開。", "Only a finalised version can be published."))
        if actor.pk and file.finaliser_id == actor.pk:
            raise Refusal(
                Text("此版本由您定稿，須由其他審查人公開。", "You finalised it, so another reviewer must publish it.")
            )
        if lacking := [STEPS[step] for step in PROCEDURES[document.kind][:-1] if step not in steps]:
            raise Refusal(
                Text(
                    "依法須先完成：{steps}。請承辦人先記錄其日期。",
                    "The law asks first for: {steps}. Have the officer record the date.",
                ),
                steps=COMMA.join(lacking),
            )
        if not county.public:
            raise Refusal(
                Text(
                    "本縣市的公開頁面尚未開啟，請承辦人在「報告」頁開啟。",
                    "The county's public page is off. The officer turns it on, on the Report page.",
                )
            )
    stored = county.plan_documents.filter(pk=document.pk)
    before = stored.values_list("public_version", flat=True).first()
    if before == version:
        return
    stored.update(public_version=version)
    operation = trail.begin(actor, Operation.Action.DOCUMENT)
    record_change(operation, inventory, name_of(document), {"public_version": before}, {"public_version": version})
    if document.language == "zh-hant" and (PUBLISHED not in steps or (not version and steps[PUBLISHED].place == _HERE)):
        _set_step(actor, inventory, document, PUBLISHED, timezone.localdate() if version else None, _HERE)


def public_files(county: str) -> QuerySet[PlanFile]:
    files = PlanFile.objects.filter(
        document__county=county, document__county__public=True, version=F("document__public_version")
    )
    return files.select_related("document__county").order_by(
        "-document__year", "document__kind", "-document__language", "pk"
    )


class Reminder(NamedTuple):
    inventory: Inventory
    """The county's latest, through which its pages are reached."""
    year: int
    due: date
    days_left: int
    """Negative once it is late."""


def reminders(inventories: Iterable[Inventory], today: date) -> list[Reminder]:
    """One for each of these inventories' counties that has not published its report on last year, here or elsewhere.

    A county that had measures by then is reminded all year. Any other may write its report elsewhere, and is
    reminded only from July until the day.
    """
    year, latest = today.year - 1, {each.county_id: each for each in inventories}
    if not latest:
        return []
    due = due_date(year)
    published = PlanStep.objects.filter(county__in=latest, kind=PROGRESS, year=year, step=PUBLISHED)
    published = published.exclude(place=_HERE, county__public=False)
    counties = latest.keys() - set(published.values_list("county", flat=True))
    if not date(today.year, REMINDED_FROM_MONTH, 1) <= today <= due:
        begun = Measure.objects.filter(Q(first_year=None) | Q(first_year__lte=year), county__in=latest)
        counties &= set(begun.values_list("county", flat=True))
    return [Reminder(each, year, due, (due - today).days) for code, each in latest.items() if code in counties]
