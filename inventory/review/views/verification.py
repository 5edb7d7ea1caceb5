"""The page of a submission's third-party verification: the sample, the findings and the statement."""

from math import fsum

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from basics.editing.fields import ParsedField, TidyField
from basics.editing.permissions import EDIT, VERIFY, VIEW
from basics.editing.refusals import refusal_in_form
from basics.quantities.numbers import whole_number
from basics.quantities.text import Refusal, Text
from basics.quantities.years import parse_day
from basics.sheets.writing import download
from inventory.compilation import SubmittedCompilation
from inventory.core.analysis.sampling import LARGEST_SIZE, USUAL_SIZE, sample_of
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.figures import ratio
from inventory.core.engine.selection import Selection
from inventory.entering.forms.grid import row_id
from inventory.entering.views.pages import inventory_page
from inventory.entering.views.unsaved import refuse
from inventory.models import Comment, Inventory, Statement, Submission
from inventory.review.services import verification as services


class StatementForm(forms.Form):
    body = TidyField(200, label=gettext_lazy("Verification body"))
    day = ParsedField(
        parse_day, label=gettext_lazy("Date of the statement"), help_text=gettext_lazy("Such as 115/3/2.")
    )
    assurance = forms.ChoiceField(
        label=gettext_lazy("Level of assurance"), choices=Statement.Assurance, widget=forms.RadioSelect
    )
    file = forms.FileField(label=gettext_lazy("The statement, as a PDF"), widget=forms.FileInput({"accept": ".pdf"}))


def sample_size(request: HttpRequest) -> int:
    return min(max(whole_number(request.GET.get("size"), USUAL_SIZE), 1), LARGEST_SIZE)


def _act(request: HttpRequest, compilation: SubmittedCompilation, form: StatementForm) -> bool:
    """Does what was posted. False if the page must be shown again with the statement's form."""
    posted, submission = request.POST, compilation.submission
    if (step := posted.get("step")) in Comment.Step.values:
        keys = {row_id(key): key for key in (*services.findings_on(submission), *compilation.figures.lines)}
        # The officer answers all findings in one form. The verifier's forms are of one line each.
        texts = {line: text for line in keys if (text := posted.get(f"text-{line}", "")).strip()}
        texts = texts or {posted.get("line", ""): posted.get("text", "")}
        for line, text in texts.items():
            key = keys.get(line, EntryKey(""))
            try:
                services.add_step(request.user, submission, key, Comment.Step(step), text)
            except Refusal as refusal:
                if len(texts) == 1:
                    refuse(request, refusal)
                else:  # the others are sent, so the form must not be offered again
                    unsent = Text("{line}：{why}未送出：{text}", "{line}: {why} Not sent: {text}")
                    messages.error(request, str(unsent.format(line=key.label, why=refusal.message, text=text)))
        return True
    if "remove" in posted:
        services.remove_statement(
            request.user, get_object_or_404(submission.statements, pk=whole_number(posted["remove"], 0))
        )
        return True
    if not form.is_valid():
        return False
    body, day, assurance, file = form.cleaned_data.values()
    with refusal_in_form(form):
        services.attach_statement(request.user, submission, body, day, assurance, file.name, file.read())
        messages.success(request, _("Saved."))
    return not form.errors


@inventory_page(write=VIEW, verifier=True)
def verification(request: HttpRequest, inventory: Inventory, number: int) -> HttpResponse:
    submission, user = get_object_or_404(inventory.submissions, number=number), request.user
    compilation, may_attach = (
        SubmittedCompilation(submission, inventory=inventory),
        services.may_attach(user, submission),
    )
    form = StatementForm(request.POST, request.FILES) if request.method == "POST" else StatementForm()
    if request.method == "POST":
        if not may_attach:
            raise PermissionDenied
        if _act(request, compilation, form):
            return redirect(request.get_full_path())
    figures, threads = compilation.figures, services.findings_on(submission)
    sample = sample_of(figures, submission.sha256, sample_size(request))

    def explained(key: EntryKey) -> str:
        return inventory.url("explain", **Selection.of(figures.lines[key]).to_query(), submission=number)

    labels = {key: key for key in figures.lines}  # a submission's own keys have its labels
    context = {
        "inventory": inventory,
        "submission": submission,
        "versions": inventory.submissions.defer("content").order_by("-number"),
        "size": sample_size(request),
        "sample": [(line, tonnes, ratio(tonnes, figures.total), explained(line.key)) for line, tonnes in sample],
        "sampled": ratio(fsum(tonnes for _line, tonnes in sample), figures.total),
        "lines": [(row_id(key), key.label) for key in figures.lines],
        "findings": [
            (row_id(key), labels.get(key, key).label, key in labels and explained(key), thread, thread[-1])
            for key, thread in threads.items()
        ],
        "statements": [(each, services.may_remove(user, each)) for each in submission.statements.filter(removed=False)],
        "form": form
        if may_attach and submission.state in (Submission.State.SUBMITTED, Submission.State.APPROVED)
        else None,
        "verifier": user.has_perm(VERIFY, inventory.county),
        "officer": user.has_perm(EDIT, inventory.county),
    }
    return render(request, "inventory/review/verification.html", context)


@inventory_page(verifier=True)
def statement_file(request: HttpRequest, inventory: Inventory, number: int, pk: int) -> HttpResponse:
    found = get_object_or_404(
        Statement, pk=pk, submission__inventory=inventory, submission__number=number, removed=False
    )
    return download(found.read(), found.filename)
