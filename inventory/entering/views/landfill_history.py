"""A landfill's history in all of the county's years: where they disagree, and the preview of making it one."""

from decimal import Decimal
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT
from basics.editing.refusals import refusal_as_message
from basics.quantities.numbers import whole_number
from basics.quantities.text import COMMA, Text
from basics.quantities.years import year_label
from inventory.compilation.addresses import entry_url
from inventory.core.engine.entries import EntryData, EntryKey
from inventory.core.engine.landfill_history import LANDFILL, tonnes
from inventory.core.methods.terms import AMOUNT
from inventory.entering.services.landfill_histories import share_history, sharings, undo_sharing
from inventory.entering.views.entry import key_of
from inventory.entering.views.pages import inventory_page
from inventory.models import Inventory
from inventory.records.landfill_histories import Histories, Site
from inventory.records.recomputation import figures_of
from inventory.records.trail import describe, value_label


class Option(NamedTuple):
    """One of the figures that the years have for a deposit."""

    year: int
    """A reporting year that has it."""
    figure: Text | None
    years: Text
    chosen: bool


def _chosen(site: Site, sent: QueryDict) -> dict[int, int]:
    """For each deposit in dispute, the reporting year whose figure holds."""
    chosen = {}
    for deposited in filter(site.disputed, site.years_of_deposit):
        year = whole_number(sent.get(f"deposit-{deposited}"))
        chosen[deposited] = year if year in site.versions(deposited) else site.proposed(deposited)
    return chosen


def _options(site: Site, deposited: int, chosen: int) -> list[Option]:
    versions = site.versions(deposited)
    alike: dict[Decimal | None, list[int]] = {}
    for year, value in versions.items():
        alike.setdefault(tonnes(site.key, value), []).append(year)
    options = []
    for years in alike.values():
        year = chosen if chosen in years else years[0]
        figure = value_label(site.key, AMOUNT, versions[year]) if versions[year] else None
        options.append(Option(year, figure, COMMA.join(map(year_label, years)), year == chosen))
    return options


def _emissions(inventory: Inventory, entry: EntryData | None) -> float | None:
    if not entry:
        return None
    return figures_of(inventory.county_id, inventory.year, inventory.gwp, {entry.key: entry}).co2e_of(entry.key)


def _preview(site: Site, chosen: dict[int, int]) -> list[dict[str, Any]]:
    """A row for each year. A frozen year's figure is its submission's, so none is calculated here."""
    differences = {each.inventory.year: each.difference for each in site.passings(site.history(chosen))}
    rows = []
    for year, inventory in site.histories.years.items():
        row: dict[str, Any] = {
            "label": year_label(year),
            "url": entry_url(inventory, site.keys[year]),
            "frozen": not inventory.editable,
            "has_site": year in site.deposits,
        }
        if inventory.editable:
            row["before"] = row["after"] = _emissions(inventory, site.entries.get(year))
        if difference := differences.get(year):
            row |= {"after": _emissions(inventory, difference.after), "details": list(describe(difference))}
        rows.append(row)
    return rows


def _act(request: HttpRequest, county: str, key: EntryKey, chosen: dict[int, int]) -> None:
    if "undo" in request.POST:
        left = undo_sharing(request.user, county, key, whole_number(request.POST["undo"]))
        kept = _("Undone, except for values that were changed since or whose year is frozen.")
        messages.success(request, kept if left else _("The years have their earlier deposits again."))
    else:
        share_history(request.user, county, key, chosen, request.POST.get("basis", ""))
        messages.success(request, _("Saved."))


@inventory_page(write=EDIT)
def history(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    key, county = key_of(request), inventory.county_id
    # A frozen year's pages show nothing of the drafts.
    if key.source != LANDFILL or not inventory.editable:
        return redirect(entry_url(inventory, key))
    site = Site(Histories(county), key)
    chosen = _chosen(site, request.POST or request.GET)
    if request.method == "POST":
        with refusal_as_message(request):
            _act(request, county, key, chosen)
            return redirect(entry_url(inventory, key, "entry-history"))
    years = _preview(site, chosen)
    context = {
        "inventory": inventory,
        "key": key,
        "sector": key.declared.sector,
        "entry_url": entry_url(inventory, key),
        "page_address": entry_url(inventory, key, "entry-history"),
        "disputes": [(each, year_label(each), _options(site, each, year)) for each, year in chosen.items()],
        "chosen": chosen,
        "years": years,
        "pending": any("details" in row for row in years),
        "basis": site.basis,
        "may_share": request.user.has_perm(EDIT, inventory.county),
        "shared": sharings(county, key).select_related("actor").first(),
    }
    return render(request, "inventory/entering/history.html", context)
