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

from factors.access import EDIT, REVIEW
from factors.numbers import whole_number
from factors.text import Refusal
from inventory.addresses import entry_url
from inventory.compilation import Compilation, base_year_of, last_approved
from inventory.engine.entries import EntryKey
from inventory.engine.selection import Selection
from inventory.forms.grid import row_id
from inventory.models import Comment, Inventory, Submission
from inventory.review.comparison import compare
from inventory.review.findings import ERROR
from inventory.services import workflow
from inventory.summaries import of_submissions
from inventory.views.answers import AnswersForm
from inventory.views.comments import DECISION_BOX, box_name, carry_unsent, unsent_texts
from inventory.views.comments import comment as comment
from inventory.views.live import waiting
from inventory.views.pages import inventory_page, may_edit

LINES_A_PAGE = 200
LIVE = "now"


def _attempt(request: HttpRequest, act: Callable[[], object], done: str) -> bool:
    try:
        act()
    except Refusal as refusal:
        messages.error(request, str(refusal))
        return False
    messages.success(request, done)
    return True


def _threads(inventory: Inventory) -> dict[EntryKey, list[Comment]]:
    threads = defaultdict(list)
    for each in inventory.comments.select_related("author").order_by("pk"):
        threads[each.key].append(each)
    return dict(threads)


def _officer_acts(request: HttpRequest, inventory: Inventory, answers: AnswersForm) -> bool:
    user, posted = request.user, request.POST
    if "withdraw" in posted:
        submission = get_object_or_404(inventory.submissions, number=whole_number(posted["withdraw"], 0))
        return _attempt(
            request, lambda: workflow.withdraw(user, submission), _("It is taken back, and can be edited again.")
        )
    if "reason" in posted:
        reason = str(posted["reason"])
        return _attempt(
            request,
            lambda: workflow.start_correction(user, inventory, reason),
            _("The next version is open for editing."),
        )
    if not answers.save(inventory):
        return False
    if "submit" not in posted:
        messages.success(request, _("Saved."))
        return True
    revision = whole_number(posted["submit"])
    return _attempt(request, lambda: workflow.submit(user, inventory, revision), _("It is submitted for review."))


@inventory_page(write=EDIT)
def review(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    answers = AnswersForm(request)
    if request.method == "POST":
        if _officer_acts(request, inventory, answers):
            return redirect(inventory.url("review"))
        inventory.refresh_from_db()  # a refused submission may have waited for an edit
    compilation = Compilation(inventory)
    submissions = list(
        inventory.submissions.defer("content").select_related("submitter", "decider").order_by("-number")
    )
    totals = of_submissions(each.pk for each in submissions)
    context = waiting(request, inventory, compilation.stale) | {
        "compilation": compilation,
        "errors": [each for each in compilation.findings if each.severity == ERROR],
        "unanswered": any(each.source for each in compilation.findings),
        "submissions": [(each, totals[each.pk].total) for each in submissions],
        "latest": submissions[0] if submissions else None,
        "threads": _threads(inventory),
        "editable": may_edit(request, inventory),
        "officer": request.user.has_perm(EDIT, inventory.county),
        "reviewers": get_user_model().objects.holding(REVIEW, inventory.county_id).exclude(pk=request.user.pk or 0),
    }
    return render(request, "review/review.html", context | answers.context(compilation.findings))


@inventory_page(write=REVIEW)
def submission(request: HttpRequest, inventory: Inventory, number: int) -> HttpResponse:
    found = get_object_or_404(inventory.submissions, number=number)
    if request.method == "POST" and request.POST.get("decision") in ("approve", "return"):
        approving, text = request.POST["decision"] == "approve", request.POST.get("comment", "")
        decide = workflow.approve if approving else workflow.send_back
        if _attempt(
            request,
            lambda: decide(request.user, found, text),
            _("It is approved.") if approving else _("It is returned."),
        ):
            carry_unsent(request, inventory, number, sent=DECISION_BOX)
            return redirect(f"{found.get_absolute_url()}?{request.GET.urlencode()}".removesuffix("?"))
        found.refresh_from_db()  # it may have been decided meanwhile
    unsent = unsent_texts(request, inventory, number)
    compilation = Compilation(inventory, submission=found)
    figures, threads = compilation.figures, _threads(inventory)
    earlier = inventory.submissions.filter(number__lt=number).order_by("-number").first()
    last_year = compilation.of_year(compilation.previous[0]) if compilation.previous else None
    page = Paginator(list(figures.lines.values()), LINES_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "inventory": inventory,
        "submission": found,
        "compilation": compilation,
        "earlier": earlier,
        "since_earlier": earlier and compare(Compilation(inventory, submission=earlier), compilation),
        "last_year": last_year,
        "since_last_year": last_year and compare(last_year, compilation),
        "evidence": [(EntryKey(*each["key"]), each) for each in found.frozen["evidence"]],
        "page": page,
        "lines": [
            {
                "line": line,
                "id": row_id(line.key),
                "co2e": figures.co2e(line),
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
        "may_decide": found.state == Submission.State.SUBMITTED and request.user.has_perm(REVIEW, inventory.county),
        "own_work": workflow.had_a_hand_in(request.user, found),
        "may_comment": workflow.may_comment(request.user, inventory),
    }
    return render(request, "review/submission.html", context)


def _side(inventory: Inventory, name: str) -> Compilation:
    if name == LIVE:
        return Compilation(inventory, live=True, with_inputs=True)
    return Compilation(inventory, submission=get_object_or_404(inventory.submissions, number=whole_number(name, 0)))


def _compared(request: HttpRequest, old: Compilation, new: Compilation) -> dict[str, Any]:
    return waiting(request, new.inventory, old.stale or new.stale) | {
        "old": old,
        "new": new,
        "comparison": compare(old, new),
    }


@inventory_page()
def versions(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    submissions = list(inventory.submissions.defer("content").order_by("-number"))
    if not submissions:
        return redirect(inventory.url("review"))
    names = request.GET.get("old", str(submissions[0].number)), request.GET.get("new", LIVE)
    context = _compared(request, *(_side(inventory, name) for name in names))
    return render(request, "review/versions.html", context | {"submissions": submissions, "names": names})


@inventory_page()
def recalculation(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    """The base year as approved beside what it would become, and the way to have that approved."""
    compilation = Compilation(inventory)
    base = compilation.years.get(base_year_of(inventory.county, compilation.years.values()) or 0)
    if base and base != inventory:
        return redirect(base.url("recalculation"))
    if not (approved := last_approved(inventory)):
        return redirect(inventory.url("review"))
    context = _compared(request, Compilation(inventory, submission=approved), _side(inventory, LIVE))
    context |= {"drift": compilation.drift, "officer": request.user.has_perm(EDIT, inventory.county)}
    return render(request, "review/recalculation.html", context)
