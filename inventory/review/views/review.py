"""Submitting, reviewing and correcting an inventory, and comparing its versions."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.contrib.auth import get_user_model
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT, REVIEW, VIEW
from basics.editing.refusals import refusal_as_message
from basics.quantities.numbers import whole_number
from basics.quantities.years import runs_label
from inventory.compilation import Compilation, DraftCompilation, SubmittedCompilation, compilation_of, last_approved
from inventory.compilation.activity_in_words import activity_of
from inventory.compilation.addresses import entry_url
from inventory.compilation.checks.findings import ERROR, NOTE
from inventory.compilation.comparison import compare
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.selection import Selection
from inventory.entering.forms.grid import row_id
from inventory.entering.views.pages import inventory_page, may_edit
from inventory.entering.views.recalculating import waiting
from inventory.entering.views.unsaved import refusal_kept
from inventory.models import Answer, Comment, Inventory, Submission
from inventory.records.entry_records import may_comment
from inventory.records.recomputation import recompute_now
from inventory.records.summaries import of_submissions
from inventory.review.freezing import content_of
from inventory.review.report_changes import report_changes
from inventory.review.seals import seal_of
from inventory.review.services import workflow
from inventory.review.services.cancelling import cancel_correction, latest_change
from inventory.review.services.submitting import errors_of, left_out_of, offers_of, submit
from inventory.review.views.answers import AnswersForm
from inventory.review.views.comments import DECISION_BOX, box_name, carry_unsent, on_lines, unsent_texts
from inventory.review.views.deciding import companions_of, confirmation, decision_context, lifts_unseen
from inventory.review.views.reconciling import reconciliation_context

LINES_A_PAGE = 200
LIVE = "now"


def _attempt(request: HttpRequest, act: Callable[[], object], done: str) -> bool:
    with refusal_as_message(request):
        act()
        messages.success(request, done)
        return True
    return False


def _threads(inventory: Inventory) -> dict[EntryKey, list[Comment]]:
    threads = defaultdict(list)
    for each in Comment.objects.filter(inventory=inventory, submission=None).select_related("author").order_by("pk"):
        threads[each.key].append(each)
    return dict(threads)


def _officer_acts(request: HttpRequest, inventory: Inventory, answers: AnswersForm) -> bool:
    user, posted = request.user, request.POST
    if "withdraw" in posted:
        submission = get_object_or_404(inventory.submissions, number=whole_number(posted["withdraw"], 0))
        return _attempt(
            request, lambda: workflow.withdraw(user, submission), _("It is taken back, and can be edited again.")
        )
    if "cancel" in posted:
        done = _("The correction is cancelled, and the approved version stands.")
        return _attempt(request, lambda: cancel_correction(user, inventory, whole_number(posted["cancel"], 0)), done)
    if "reason" in posted:
        with refusal_kept(request):  # the page may no longer have the reason's box
            workflow.start_correction(user, inventory, str(posted["reason"]))
            messages.success(request, _("The next version is open for editing."))
            return True
        return False
    if not answers.save(inventory):
        return False
    if "together" in posted:
        seal, pairs = posted.get("together", ""), (each.partition(":") for each in posted.get("seen:years", "").split())
        others = {whole_number(year, 0): other for year, _colon, other in pairs}
        done = _("The years are submitted for one decision.")
        return _attempt(request, lambda: submit(user, inventory, seal, others, answers.by_topic), done)
    if "submit" not in posted:
        messages.success(request, _("Saved."))
        return True
    seal, done = posted.get("submit", ""), _("It is submitted for review.")
    return _attempt(request, lambda: submit(user, inventory, seal, answers=answers.by_topic), done)


def _submitting_context(draft: DraftCompilation) -> dict[str, Any]:
    """The years that can go with it, the seal of each that can be submitted, and what its report would leave out."""
    offers = offers_of(draft)
    going = [each.draft for each in offers if not each.obstacles]
    years = {each.year for each in going}
    ready = draft.calculation and not errors_of(draft.findings, with_base=draft.base_year in years)
    left_out = left_out_of(draft)
    return {
        "going": going,
        "held_back": [each for each in offers if each.obstacles],
        "seal": seal_of(content_of(draft)) if ready else "",
        "other_seals": " ".join(f"{each.year}:{seal_of(content_of(each))}" for each in going if ready),
        "with_base": draft.base_year in years,
        "left_out": runs_label(year for year in left_out if year not in years),
        "left_out_alone": runs_label(year for year in left_out if year in years),
    }


@inventory_page(write=EDIT)
def review(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    answers = AnswersForm(request)
    if request.method == "POST":
        if _officer_acts(request, inventory, answers):
            return redirect(inventory.url("review"))
        inventory.refresh_from_db()  # a refused submission may have waited for an edit
    editable = may_edit(request, inventory)
    if editable:  # she may submit from this page, so it waits for no worker
        recompute_now(inventory.county.inventories.all())
    draft = DraftCompilation(inventory, with_inputs=True) if editable else None
    compilation = draft or compilation_of(inventory)
    submissions = list(
        inventory.submissions.defer("content").select_related("submitter", "decider").order_by("-number")
    )
    totals = of_submissions(each.pk for each in submissions)
    decided = workflow.decided_with(inventory.submission) if inventory.submission else []
    context = waiting(request, inventory, compilation.stale) | {
        "compilation": compilation,
        "errors": [each for each in compilation.findings if each.severity == ERROR],
        "notes": [each for each in compilation.findings if each.severity == NOTE],
        "unanswered": any(each.source for each in compilation.findings),
        "submissions": [(each, totals[each.pk]) for each in submissions],
        "latest": submissions[0] if submissions else None,
        "threads": _threads(inventory),
        "editable": editable,
        "corrected": last_approved(inventory) if editable and inventory.correction else None,
        "latest_change": inventory.correction and latest_change(inventory),
        **decision_context(request, inventory.submission),
        **(_submitting_context(draft) if draft else {}),
        "submitted_with": runs_label(each.inventory.year for each in decided[1:]),
        "officer": request.user.has_perm(EDIT, inventory.county),
        "reviewers": get_user_model().objects.holding(REVIEW, inventory.county_id).exclude(pk=request.user.pk or 0),
    }
    context |= reconciliation_context(compilation, _last_whole_year(compilation))
    context |= answers.context(compilation.findings, _last_answers(inventory) if editable else {})
    return render(request, "inventory/review/review.html", context)


def _last_answers(inventory: Inventory) -> dict[str, str]:
    """The earlier years' answers by question, the latest of each. One that an earlier release stored has only its topic."""
    earlier = Answer.objects.filter(inventory__county=inventory.county_id, inventory__year__lt=inventory.year)
    return {
        each.question or each.topic: each.text for each in earlier.exclude(text="").order_by("inventory__year", "pk")
    }


def _last_whole_year(among: Compilation) -> Compilation | None:
    return among.of_year(among.previous_whole[0]) if among.previous_whole else None


@inventory_page(write=REVIEW, verifier=True)
def submission(request: HttpRequest, inventory: Inventory, number: int) -> HttpResponse:
    found = get_object_or_404(inventory.submissions, number=number)
    deciding = decision_context(request, found)
    decision, text = request.POST.get("decision"), request.POST.get("comment", "")
    if deciding.get("may_approve") and (
        decision == "confirm" or (decision == "approve" and lifts_unseen(request, found))
    ):
        return confirmation(request, found)
    if decision in ("approve", "return"):
        if decision == "approve":
            if decided := _attempt(request, lambda: workflow.approve(request.user, found, text), _("It is approved.")):
                carry_unsent(request, inventory, number, sent=DECISION_BOX)
        else:
            comments = on_lines(request, found)
            decided = _attempt(
                request, lambda: workflow.send_back(request.user, found, text, comments), _("It is returned.")
            )
        if decided:
            return redirect(f"{found.get_absolute_url()}?{request.GET.urlencode()}".removesuffix("?"))
        found.refresh_from_db()  # it may have been decided meanwhile
    unsent = unsent_texts(request, inventory, number)
    compilation = SubmittedCompilation(found, inventory=inventory)
    verifying = not request.user.has_perm(VIEW, inventory.county)
    figures, threads = compilation.figures, {} if verifying else _threads(inventory)
    earlier = inventory.submissions.filter(number__lt=number).order_by("-number").first()
    # While a reviewer decides, even a draft helps her to compare. Afterwards the page is fixed.
    with_drafts = not verifying and found.state == Submission.State.SUBMITTED
    last_year = _last_whole_year(DraftCompilation(inventory, compilation.gwp) if with_drafts else compilation)
    page = Paginator(list(figures.lines.values()), LINES_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "inventory": inventory,
        "submission": found,
        "compilation": compilation,
        "earlier": earlier,
        "since_earlier": earlier and compare(SubmittedCompilation(earlier), compilation),
        "report_changes": earlier and report_changes(SubmittedCompilation(earlier), compilation),
        "verifying": verifying,
        "warnings": [each for each in compilation.findings if each.severity != NOTE],
        "notes": [each for each in compilation.findings if each.severity == NOTE],
        "lines_open": bool(threads or unsent.keys() - {DECISION_BOX} or "page" in request.GET),
        "since_last_year": last_year and compare(last_year, compilation),
        "evidence": compilation.evidence,
        "companions": companions_of(found),
        "page": page,
        "lines": [
            {
                "line": line,
                "id": row_id(line.key),
                "co2e": figures.co2e(line),
                "activity": activity_of(compilation.inputs.entries[line.key], compilation.inputs),
                "url": inventory.url("explain", **Selection.of(line).to_query(), submission=number),
                "thread": threads.get(line.key, ()),
                "box": box_name(row_id(line.key)),
                "unsent": unsent.get(box_name(row_id(line.key)), ""),
                "comment_url": entry_url(inventory, line.key, "entry-comment"),
            }
            for line in page
        ],
        "unsent_decision": unsent.get(DECISION_BOX, ""),
        "unsent_lines": unsent.keys() - {DECISION_BOX},
        **decision_context(request, found),
        **reconciliation_context(compilation, last_year),
        "may_comment": may_comment(request.user, inventory),
    }
    return render(request, "inventory/review/submission.html", context)


def _side(inventory: Inventory, name: str) -> Compilation:
    if name == LIVE:
        return DraftCompilation(inventory, with_inputs=True)
    return SubmittedCompilation(get_object_or_404(inventory.submissions, number=whole_number(name, 0)))


def _compared(request: HttpRequest, old: Compilation, new: Compilation) -> dict[str, Any]:
    return waiting(request, new.inventory, old.stale or new.stale) | {
        "old": old,
        "new": new,
        "comparison": compare(old, new),
        "report_changes": report_changes(old, new),
    }


@inventory_page()
def versions(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    submissions = list(inventory.submissions.defer("content").order_by("-number"))
    if not submissions:
        return redirect(inventory.url("review"))
    names = request.GET.get("old", str(submissions[0].number)), request.GET.get("new", LIVE)
    context = _compared(request, *(_side(inventory, name) for name in names))
    return render(request, "inventory/review/versions.html", context | {"submissions": submissions, "names": names})


@inventory_page()
def recalculation(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    """The base year as approved beside what it would become, and the way to have that approved."""
    compilation = compilation_of(inventory)
    base = compilation.county_base
    if base and base != inventory:
        return redirect(base.url("recalculation"))
    if not (approved := last_approved(inventory)):
        return redirect(inventory.url("review"))
    context = _compared(request, SubmittedCompilation(approved), _side(inventory, LIVE))
    context |= {"drift": compilation.drift, "officer": request.user.has_perm(EDIT, inventory.county)}
    return render(request, "inventory/review/recalculation.html", context)
