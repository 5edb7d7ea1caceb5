"""Comments on entries. On a submission's page all boxes are one form, so sending one keeps the others' text."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from basics.editing.permissions import VIEW
from basics.editing.refusals import refusal_as_message
from basics.quantities.numbers import whole_number
from inventory.compilation import SubmittedCompilation
from inventory.compilation.addresses import entry_url
from inventory.core.engine.entries import EntryKey
from inventory.entering.forms.grid import row_id
from inventory.entering.views.entry import key_of
from inventory.entering.views.pages import inventory_page
from inventory.entering.views.unsaved import refusal_kept
from inventory.models import Inventory, Submission
from inventory.review.services import workflow

DECISION_BOX = "comment"


def box_name(row: str) -> str:
    return f"text-{row}"


def _posted_texts(request: HttpRequest) -> dict[str, str]:
    boxes = (name for name in request.POST if name == DECISION_BOX or name.startswith(box_name("")))
    return {name: text for name in boxes if (text := str(request.POST[name])).strip()}


def on_lines(request: HttpRequest, submission: Submission) -> list[tuple[EntryKey, str]]:
    """What was typed in the boxes of the submission's lines."""
    texts, lines = _posted_texts(request), SubmittedCompilation(submission).figures.lines
    return [(key.today, text) for key in lines if (text := texts.get(box_name(row_id(key))))]


def _place(inventory: Inventory, number: int) -> str:
    return f"unsent:{inventory.pk}:{number}"


def carry_unsent(request: HttpRequest, inventory: Inventory, number: int, sent: str) -> None:
    """Takes the texts of all boxes but the one named `sent` across the redirect to the submission's page."""
    if texts := {name: text for name, text in _posted_texts(request).items() if name != sent}:
        request.session[_place(inventory, number)] = texts


def unsent_texts(request: HttpRequest, inventory: Inventory, number: int) -> dict[str, str]:
    """What the boxes of the submission's page must show again, by their names."""
    carried: dict[str, str] = request.session.pop(_place(inventory, number), {})
    return carried | _posted_texts(request)


@inventory_page(read=None, write=VIEW)
def comment(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    key, number = key_of(request), whole_number(request.POST.get("submission"), 0)
    box = "text" if "text" in request.POST else box_name(row_id(key))
    sent = ""
    with refusal_as_message(request) if number else refusal_kept(request):
        workflow.add_comment(request.user, inventory, key, request.POST.get(box, ""))
        sent = box
    if not number:
        return redirect(f"{entry_url(inventory, key)}#comments")
    carry_unsent(request, inventory, number, sent)
    page = inventory.url("submission", number, page=whole_number(request.POST.get("page"), 1))
    return redirect(f"{page}#{row_id(key)}")
