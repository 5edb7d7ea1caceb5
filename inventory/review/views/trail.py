"""The audit trail: filtering it, exporting it, and restoring a value from it."""

from collections.abc import Iterator
from itertools import islice
from typing import cast

from django import forms
from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST, require_safe

from basics.editing.fields import ParsedField
from basics.editing.permissions import ADMINISTER, EDIT, VIEW, require
from basics.editing.refusals import refusal_as_message
from basics.quantities.numbers import whole_number
from basics.quantities.text import NOTHING, Refusal, Text
from basics.quantities.years import parse_year
from basics.sheets.writing import download, file_of
from factors.county_names import counties_of
from factors.shipped import worded
from inventory.compilation.addresses import entry_url
from inventory.core.methods.catalog import SOURCES
from inventory.entering.forms.fields import county_field
from inventory.entering.services.deleting import is_deletion, restore_year
from inventory.entering.services.entries import restore
from inventory.entering.views.pages import inventory_page
from inventory.models import Change, Inventory, Operation
from inventory.records.change_names import with_deeds
from inventory.records.trail import Detail, details_of, removed_from_plan, subject_of

PAGE_SIZE, MOST_EXPORTED = 50, 50_000


class TrailFilter(forms.Form):
    year = ParsedField(parse_year, label=gettext_lazy("Year"), required=False)
    source = forms.ChoiceField(
        label=gettext_lazy("Source"),
        required=False,
        choices=lambda: [("", _("All")), *((c, str(s.label)) for c, s in SOURCES.items())],
    )
    action = forms.ChoiceField(
        label=gettext_lazy("Action"), required=False, choices=[("", gettext_lazy("All")), *Operation.Action.choices]
    )
    who = forms.CharField(label=gettext_lazy("Username"), required=False)
    since = forms.DateField(label=gettext_lazy("From"), required=False, widget=forms.DateInput({"type": "date"}))
    until = forms.DateField(label=gettext_lazy("Until"), required=False, widget=forms.DateInput({"type": "date"}))

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request.GET)
        self.user, self.counties = request.user, counties_of(request.user, VIEW)
        self.fields = {"county": county_field(self.counties, first=[("", _("All"))], required=False), **self.fields}

    def changes(self) -> QuerySet[Change]:
        """Those of the user's counties and the nation's factors and statistics; accounts' only for an administrator."""
        if not self.is_valid():
            return Change.objects.none()
        public = Q(kind__in=(Change.Kind.FACTOR, Change.Kind.STATISTIC))
        national = Q(county=None) if self.user.has_perm(ADMINISTER) else Q(county=None) & public
        lookups = {
            "county": "county",
            "year": "year",
            "source": "source",
            "action": "operation__action",
            "since": "operation__time__date__gte",
            "until": "operation__time__date__lte",
        }
        chosen = {lookup: value for name, lookup in lookups.items() if (value := self.cleaned_data[name])}
        changes = Change.objects.filter(Q(county__in=self.counties) | national, **chosen)
        if who := self.cleaned_data["who"]:
            by_user = Q(operation__actor__username__iexact=who) | Q(operation__actor__name__iexact=who)
            changes = changes.filter(by_user | Q(operation__command__icontains=who))
        return changes.select_related("operation__actor", "county").order_by("-pk")


def _page_of(changes: QuerySet[Change], number: str | None) -> Page[Change]:
    """One page of the changes, newest first.

    Their ids are sorted as sums. By the id itself, PostgreSQL would walk back through every other county's newer changes.
    """
    ids = changes.order_by((F("pk") + 0).desc()).values_list("pk", flat=True)
    page = Paginator(ids, PAGE_SIZE).get_page(number)
    shown = Change.objects.filter(pk__in=list(page)).select_related("operation__actor", "county").order_by("-pk")
    return Page(list(shown), page.number, cast("Paginator[Change]", page.paginator))


@require_safe
def trail(request: HttpRequest) -> HttpResponse:
    form = TrailFilter(request)
    page = _page_of(form.changes(), request.GET.get("page"))
    shown = {(each.county_id, each.year) for each in page}
    candidates = Inventory.objects.filter(
        county__in={c for c, _y in shown}, year__in={y for _c, y in shown}
    ).select_related("county")
    inventories = {(each.county_id, each.year): each for each in candidates}

    def restorable(change: Change) -> Inventory | None:
        inventory = inventories.get((change.county_id or "", change.year or 0))
        allowed = inventory and inventory.editable and request.user.has_perm(EDIT, inventory.county)
        return inventory if allowed and change.kind == Change.Kind.ENTRY else None

    chosen = form.cleaned_data
    context = {
        "form": form,
        "page": page,
        "rows": [(each, deed, subject_of(each), details_of(each), restorable(each)) for each, deed in with_deeds(page)],
        "deleted": {each.pk for each in page if is_deletion(each) and request.user.has_perm(EDIT, each.county)},
        "removed": {each.pk for each in page if removed_from_plan(each) and request.user.has_perm(EDIT, each.county)},
        "seen": Change.objects.order_by("-pk").values_list("pk", flat=True).first(),
        "inventory": Inventory.objects.filter(county=chosen.get("county"), year=chosen.get("year") or 0).first(),
    }
    return render(request, "inventory/review/trail.html", context)


def _named(changes: QuerySet[Change]) -> Iterator[tuple[Change, str]]:
    every = changes.iterator(2000)
    while batch := list(islice(every, 500)):
        yield from with_deeds(batch)


def _rows(changes: QuerySet[Change]) -> Iterator[list[object]]:
    yield [
        _("Operation"),
        _("When"),
        _("Username"),
        _("Action"),
        _("County"),
        _("Year"),
        _("Item"),
        _("Field"),
        _("Before"),
        _("After"),
        _("Reason"),
    ]
    for change, deed in _named(changes):
        operation = change.operation
        when = timezone.localtime(operation.time).isoformat(" ", "seconds")
        who = operation.actor.get_username() if operation.actor else operation.command
        about = [operation.pk, when, who, deed, str(change.county or ""), change.year or "", str(subject_of(change))]
        for detail in details_of(change) or [Detail(NOTHING, NOTHING, NOTHING)]:
            yield [*about, *map(str, detail), str(worded(operation.reason))]


@require_safe
def export(request: HttpRequest, kind: str) -> HttpResponse:
    changes = TrailFilter(request).changes()
    if changes.count() > MOST_EXPORTED:
        messages.error(
            request,
            _("More than %(count)s changes match. Narrow the filter to export them.") % {"count": MOST_EXPORTED},
        )
        return redirect("trail")
    return download(
        file_of(kind, _("Audit trail"), _rows(changes)), f"{_('Audit trail')}.{kind}", f"Audit trail.{kind}"
    )


@inventory_page(read=None, write=EDIT)
def restore_change(request: HttpRequest, inventory: Inventory, pk: int) -> HttpResponse:
    change = get_object_or_404(Change, pk=pk, kind=Change.Kind.ENTRY, county=inventory.county_id, year=inventory.year)
    left = []
    with refusal_as_message(request):
        restored = restore(request.user, inventory, change, whole_number(request.POST.get("seen")))
        if len(restored) > 1:
            messages.success(request, _("It was one half of a split or a rename, so both halves are restored."))
        elif restored:
            messages.success(request, _("The earlier value is restored."))
        else:
            messages.info(request, _("The entry has its earlier values already. Nothing was changed."))
        # Of a split or a rename, the half that is left.
        left = [key for key in restored if inventory.entries.filter(**key._asdict()).exists()]
    return redirect(entry_url(inventory, left[0] if left else change.key))


@require_POST
def restore_deleted_year(request: HttpRequest, pk: int) -> HttpResponse:
    change = get_object_or_404(Change, pk=pk)
    require(request.user, EDIT, change.county_id)
    with refusal_as_message(request):
        if not is_deletion(change):
            raise Refusal(Text("此筆異動並非刪除年度。", "That change did not delete a year."))
        inventory = restore_year(request.user, change)
        messages.success(request, _("%(inventory)s is restored.") % {"inventory": inventory})
        return redirect(inventory)
    return redirect("trail")
