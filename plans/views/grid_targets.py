"""The nation's targets for the grid factor, which everyone reads and the steward keeps."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from basics.editing.permissions import REVISE_NATIONAL, require
from basics.editing.refusals import refusal_in_form
from basics.editing.two_editors import shown_in
from basics.quantities.numbers import whole_number
from inventory.compilation.plan.grid_targets import grid_targets, published_grid, set_grid_target
from inventory.records.conflicts import Conflict
from plans.forms.scenarios import GridTargetForm


@require_safe
def targets(request: HttpRequest) -> HttpResponse:
    published = published_grid()
    last = max(published, default=0)
    context = {
        "targets": grid_targets(),
        "last_year": last,
        "last_factor": published.get(last),
        "keeps": request.user.has_perm(REVISE_NATIONAL),
    }
    return render(request, "plans/grid_targets.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def target(request: HttpRequest) -> HttpResponse:
    require(request.user, REVISE_NATIONAL)
    year = whole_number(request.GET.get("year"), 0)
    stored = grid_targets().get(year)
    if "year" in request.GET and not stored:
        raise Http404
    form = GridTargetForm(request.POST or None, year, stored)
    removing = bool(stored and request.POST.get("remove"))
    if form.is_valid() or removing:
        with refusal_in_form(form):
            if removing and shown_in(request.POST) != form.stored_texts():
                raise Conflict
            set_grid_target(request.user, year or form.cleaned_data["year"], None if removing else form.aim, stored)
            messages.success(request, _("Saved."))
            return redirect("grid-targets")
    return render(request, "plans/grid_target.html", {"form": form, "year": year})
