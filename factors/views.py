from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from basics.editing.permissions import EDIT, REVISE_NATIONAL, VIEW, require
from basics.quantities.counties import NATION_LABEL
from basics.quantities.text import Refusal, Text, fold
from basics.quantities.years import parse_year
from basics.sheets.writing import download, file_of
from factors.county_names import counties_of
from factors.factor_sheet import export_rows, row_of
from factors.forms import NewFactorForm, RevisionForm, key_choices
from factors.keys import all_keys
from factors.library.keys import is_national, subject_of
from factors.library.models import SHARED
from factors.library.services import may_write
from factors.models import Factor, Revision
from factors.services import save_factors
from factors.shipped import worded

PAGE_SIZE = 50

page_and_form = require_http_methods(["GET", "HEAD", "POST"])


def _may_add(request: HttpRequest) -> bool:
    return request.user.has_perm(REVISE_NATIONAL) or bool(counties_of(request.user, EDIT))


def _found(request: HttpRequest) -> list[Revision]:
    """The factors in force that match the query, without those of other people's counties."""
    query = request.GET
    revisions = Revision.objects.current().select_related("factor__county")
    revisions = revisions.filter(Q(factor__county=None) | Q(factor__county__in=counties_of(request.user, VIEW)))
    if query.get("year", "").strip():
        year = parse_year(query["year"])
        revisions = revisions.filter(factor__first_year__lte=year, factor__last_year__gte=year)
    words = [fold(word) for word in query.get("q", "").split()]
    order = {code: position for position, code in enumerate(all_keys())}

    def matches(revision: Revision) -> bool:
        key, county = revision.factor.definition, revision.factor.county
        texts = (Text.of(key.code), key.label, worded(revision.publication), county.label if county else Text.of(""))
        haystack = fold(" ".join(text.zh + text.en for text in texts))
        return (
            all(word in haystack for word in words)
            and query.get("topic", "") in ("", key.topic.en)
            and query.get("tier", "") in ("", str(revision.tier))
            and query.get("reach", "") in ("", "county" if county else "nation")
        )

    return sorted(
        filter(matches, revisions),
        key=lambda r: (order[r.factor.key], r.factor.county_id or "", -r.factor.first_year),
    )


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    try:
        found, error = _found(request), ""
    except Refusal as refusal:
        found, error = [], str(refusal)
    context = {
        "page": Paginator(found, PAGE_SIZE).get_page(request.GET.get("page")),
        "error": error,
        "topics": list(dict.fromkeys(key.topic for key in all_keys().values() if not is_national(key.code))),
        "may_add": _may_add(request),
    }
    return render(request, "factors/search.html", context)


@require_safe
def export(request: HttpRequest, kind: str) -> HttpResponse:
    try:
        rows = export_rows(_found(request))
    except Refusal:
        raise Http404 from None
    return download(file_of(kind, _("Factors"), rows), f"{_('Factors')}.{kind}", f"Factors.{kind}")


def _visible(request: HttpRequest, pk: int) -> Factor:
    factor = get_object_or_404(Factor.objects.select_related("county"), pk=pk)
    if factor.county:
        require(request.user, VIEW, factor.county)
    return factor


@require_safe
def factor(request: HttpRequest, pk: int) -> HttpResponse:
    factor = _visible(request, pk)
    if is_national(factor.key):
        return redirect(factor)
    context = {
        "factor": factor,
        "revisions": list(factor.revisions.select_related("author").order_by("-number")),
        "may_revise": may_write(request.user, factor.county_id),
        "may_add": _may_add(request),
    }
    return render(request, "factors/factor.html", context)


@page_and_form
def add(request: HttpRequest) -> HttpResponse:
    if not _may_add(request):
        raise PermissionDenied
    key = all_keys().get(request.GET.get("key", ""))
    if not key:
        return render(request, "factors/choose.html", {"topics": key_choices()})
    year, county = request.GET.get("year"), request.GET.get("county")
    if is_national(key.code):
        subject = subject_of(key.code, 0)
        holder = SHARED if request.user.has_perm(REVISE_NATIONAL) else county or SHARED
        query = {"item": subject.item, "county": NATION_LABEL.en, "period": year or "", "holder": holder}
        return redirect(reverse("statistic-add", args=[subject.series], query=query))
    national = not county and request.user.has_perm(REVISE_NATIONAL)
    initial = {"unit": key.unit, "county": county, "first_year": year, "last_year": year, "tier": 2 if national else 1}
    initial |= {name: request.GET[name] for name in ("value", "publication", "note") if name in request.GET}
    form = NewFactorForm(request.POST or None, actor=request.user, span={"key": key.code}, initial=initial)
    return _save(request, form, 0) or render(request, "factors/edit.html", {"form": form, "key": key})


@page_and_form
def revise(request: HttpRequest, pk: int) -> HttpResponse:
    factor = _visible(request, pk)
    if not may_write(request.user, factor.county_id):
        raise PermissionDenied
    if is_national(factor.key):
        return redirect(factor)
    current = factor.revisions.get(number=factor.revision)
    cells = row_of(current) | {"value": current.value}
    span = {name: cells[name] for name in ("key", "county", "first_year", "last_year")}
    form = RevisionForm(request.POST or None, span=span, initial=cells)
    saved = _save(request, form, form.cleaned_data["revision"]) if form.is_valid() else None
    return saved or render(request, "factors/edit.html", {"form": form, "key": factor.definition, "factor": factor})


def _save(request: HttpRequest, form: NewFactorForm | RevisionForm, seen: int) -> HttpResponse | None:
    # The first press shows the effect, and the second saves that very draft.
    if not form.is_valid() or request.POST.get("confirm") != form.token:
        return None
    try:
        (revision,) = save_factors(request.user, [(form.draft, seen)])
    except Refusal as refusal:
        form.add_error(None, str(refusal))
        return None
    messages.success(request, _("The factor is saved. Inventories that use it are being recalculated."))
    return redirect(revision.factor)
