"""The data-entry page of one sector."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT
from basics.editing.two_editors import shown_in
from basics.quantities.text import COMMA, Refusal, Text, fold
from inventory.compilation import compilation_of, entries_of
from inventory.compilation.addresses import entry_url
from inventory.compilation.checks.findings import NOTE, Finding
from inventory.compilation.listing import asked_terms, listed_entries
from inventory.compilation.years import is_listed, years_of
from inventory.core.engine.coverage import unanswered
from inventory.core.engine.edits import apply_edit
from inventory.core.engine.entries import NOTATION_KEYS, TIERS, EntryData, EntryKey
from inventory.core.engine.figures import Figures, add
from inventory.core.engine.lines import Line
from inventory.core.engine.selection import Selection
from inventory.core.engine.spellings import Spellings
from inventory.core.estimate.derivation import Derivation, latest_derivation
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.groups import FOREST, SECTORS
from inventory.entering.forms.grid import GridRow, key_from, row_id, year_figure
from inventory.entering.services.entries import Saved, origin_now, save_entries
from inventory.entering.views.pages import inventory_page, may_edit
from inventory.entering.views.recalculating import waiting
from inventory.models import Inventory
from inventory.records.conflicts import Conflict, Frozen, moved_notice
from inventory.records.entries import Entries, read_entries
from inventory.records.estimates import yardsticks
from inventory.records.recomputation import stale
from inventory.records.renames_and_splits import moved_keys

PAGE_SIZE, MOST_NAMED, MOST_NEEDS = 80, 5, 8


@dataclass(slots=True)
class Outcome:
    """What the calculation says of one row."""

    id: str
    line: Line | None
    co2e: float | None
    url: str
    findings: list[Finding]
    estimate: Derivation | None
    """That of the row's estimate. Without a line, the estimate is set aside."""
    entry_url: str


def _folded(request: HttpRequest, stored: Entries) -> dict[str, list[EntryKey]]:
    """The named entries of each source that has many, unless the address opens that source."""
    named = defaultdict(list)
    for key in stored:
        if key.name and key.source != request.GET.get("open"):
            named[key.source].append(key)
    return {source: keys for source, keys in named.items() if len(keys) > MOST_NAMED}


def _page(request: HttpRequest, inventory: Inventory, sector: str, stored: Entries) -> Page[EntryData]:
    """A frozen year lists what it has, and no blank row for what today's catalogue would ask. An opened source stands alone."""
    listed = listed_entries(sector, stored) if inventory.editable else sorted(stored.values(), key=lambda e: e.key.rank)
    hidden = {key for keys in _folded(request, stored).values() for key in keys}
    opened = request.GET.get("open")
    shown = [each for each in listed if each.key not in hidden and opened in (None, each.key.source)]
    return Paginator(shown, PAGE_SIZE).get_page(request.GET.get("page"))


def _stored(inventory: Inventory, sector: str) -> Entries:
    if sector not in SECTORS:
        raise Http404
    return entries_of(inventory, sector)


def _year_before(inventory: Inventory, keys: list[EntryKey]) -> tuple[Inventory | None, Mapping[EntryKey, EntryData]]:
    """A frozen year stands beside the approved year before it, as that was then."""
    if inventory.editable:
        earlier_years = (each for each in reversed(years_of(inventory.county)) if each.year < inventory.year)
        previous = next(filter(is_listed, earlier_years), None)
        entries = _entries_like(previous, keys) if previous else {}
        if not (previous and any(entry.estimated for entry in entries.values())):
            return previous, entries
        return previous, compilation_of(previous).inputs.entries  # as much of each estimate as counts
    compilation = compilation_of(inventory)
    earlier = compilation.of_year(compilation.previous[0]) if compilation.previous else None
    return (earlier.inventory, earlier.inputs.entries) if earlier else (None, {})


def _entries_like(inventory: Inventory, keys: list[EntryKey]) -> Entries:
    """A year's entries of those sources and names, however it spells them."""
    sources, names = {key.source for key in keys}, {fold(key.name) for key in keys}
    if any(names):
        spelled = inventory.entries.filter(source__in=sources).values_list("name", flat=True)
        names = {name for name in spelled if fold(name) in names}
    return read_entries(inventory, sources, name__in=names)


def _results(
    request: HttpRequest, inventory: Inventory, sector: str, keys: list[EntryKey], stored: Entries
) -> dict[str, Any]:
    compilation = compilation_of(inventory)
    figures = compilation.figures
    findings = defaultdict(list)
    for finding in compilation.entry_findings:
        findings[finding.key].append(finding)
    outcomes = {}
    for key in keys:
        line = figures.lines.get(key)
        url = inventory.url("explain", **Selection.of(line).to_query()) if line else ""
        estimate = latest_derivation(stored[key]) if key in stored and (line or not compilation.stale) else None
        co2e = figures.co2e(line) if line else None
        outcomes[key] = Outcome(row_id(key), line, co2e, url, findings[key], estimate, entry_url(inventory, key))
    to_mend = (
        each.key
        for each in compilation.entry_findings
        if each.key in stored and each.severity != NOTE and not each.answer
    )
    selection = Selection(FOREST) if sector == FOREST else Selection(sector=sector)
    return waiting(request, inventory, compilation.stale) | {
        "sector": sector,
        "sector_label": compilation.catalogue.sectors.get(sector, SECTORS[sector]),
        "figures": figures,
        "partial_sum": compilation.partial,
        "subtotal": figures.sum(selection),
        "subtotal_url": inventory.url("explain", **selection.to_query()),
        "progress": compilation.progress,
        "outcomes": outcomes,
        "empty": [SOURCES[code] for code in unanswered(figures) if SOURCES[code].sector == sector]
        if inventory.editable
        else [],
        "to_mend": list(dict.fromkeys(to_mend))[:MOST_NEEDS] if inventory.editable else [],
    }


def _fold(figures: Figures, keys: list[EntryKey]) -> tuple[int, float | None]:
    """How many entries are folded away, and their tonnes."""
    return len(keys), add(figures.co2e(figures.lines[key]) for key in keys if key in figures.lines)


@inventory_page(write=EDIT)
def grid(request: HttpRequest, inventory: Inventory, sector: str) -> HttpResponse:
    stored = _stored(inventory, sector)
    posted: dict[EntryKey, GridRow] = {}
    if request.method == "POST":
        posted, stored, saved = _save(request, inventory, sector, stored)
        if request.headers.get("HX-Request"):
            done = {"sector": sector, "rows": posted.values(), "replaced": saved.notice}
            return render(request, "inventory/entering/_saved.html", waiting(request, inventory, True) | done)
        if saved.notice:
            messages.info(request, str(saved.notice))
        posted = {key: row for key, row in posted.items() if row.failed}
        if not posted:
            messages.success(request, _("Saved."))
            return redirect(request.get_full_path())
        messages.error(request, _("Some rows are not saved. Each says why."))
    page = _page(request, inventory, sector, stored)
    listed = {entry.key: entry for entry in page} | {key: row.entry for key, row in posted.items()}
    keys = sorted(listed, key=lambda key: key.rank)
    editable = may_edit(request, inventory)
    rows = [
        posted.get(key) or GridRow(listed[key], stored.versions.get(key, 0), inventory.year, editable=editable)
        for key in keys
    ]
    previous, earlier = _year_before(inventory, keys)
    if previous:
        spellings = Spellings(earlier)
        for row in rows:
            row.compare(earlier.get(spellings.of(row.key)), previous.year)
    context = _results(request, inventory, sector, keys, stored)
    estimates = yardsticks(inventory.county_id, inventory.year, inventory.gwp) if inventory.editable else {}
    folded, figures = _folded(request, stored), context["figures"]
    by_source = {source: list(each) for source, each in groupby(rows, lambda row: row.key.declared)}
    if page.number == 1 and "open" not in request.GET:
        by_source |= {keys[0].declared: by_source.get(keys[0].declared, []) for keys in folded.values()}
    context |= {
        "sources": [
            (source, estimates.get(source.code), by_source[source], _fold(figures, folded.get(source.code, [])))
            for source in sorted(by_source, key=lambda source: figures.catalogue.rank(source.code, ""))
        ],
        "page": page,
        "failed": bool(posted),
        "previous": previous,
        "editable": editable,
        "tiers": TIERS,
        "notation_keys": NOTATION_KEYS,
    }
    return render(request, "inventory/entering/grid.html", context)


def _save(
    request: HttpRequest, inventory: Inventory, sector: str, stored: Entries
) -> tuple[dict[EntryKey, GridRow], Entries, Saved]:
    """Returns the posted rows, the entries as they now are, and what saving did."""
    try:
        keys = [key_from(spelling) for spelling in request.POST.getlist("row")]
    except Refusal:
        raise Http404 from None
    if any(SOURCES[key.source].sector != sector for key in keys):
        raise Http404
    shown = shown_in(request.POST)
    rows = {
        key: GridRow(
            stored.get(key) or EntryData.blank(key), stored.versions.get(key, 0), inventory.year, request.POST, shown
        )
        for key in keys
    }
    origin = origin_now(request.user)
    touched = [row for row in rows.values() if row.touched]
    edits, held = [], set()
    for row in touched:
        edit = row.edit(origin)
        already_so = edit and row.current_version and apply_edit(row.entry, edit) == row.entry
        if row.overtaken and not already_so:
            held.add(row.key)
        elif edit:
            edits.append(edit)
    try:
        # An edit is made from the entry as read above, so it must still be that one when it is stored.
        saved = save_entries(
            request.user, inventory, edits, {edit.key: rows[edit.key].current_version for edit in edits}
        )
    except Frozen as refusal:
        for row in touched:
            row.error = str(refusal)
        return rows, stored, Saved({}, set())
    for key, version in saved.versions.items():
        rows[key].saved(version)
    if held or saved.held or not request.headers.get("HX-Request"):
        stored = _stored(inventory, sector)
    moved = moved_keys(inventory, stored, held | saved.held)
    for key in held | saved.held:
        rows[key].current_version = stored.versions.get(key, 0)
        if now := moved.get(key):
            rows[key].conflict = [Conflict().message, moved_notice(key, now)]
            rows[key].moved_to = entry_url(inventory, now)
        else:
            rows[key].conflict = _conflict(inventory, stored.get(key))
    return rows, stored, saved


def _conflict(inventory: Inventory, entry: EntryData | None) -> list[Text]:
    if not entry:
        return [Conflict().message, Text("此項目已被刪除。", "The entry has been removed.")]
    figures = [year_figure(entry, term, inventory.year) for term in asked_terms(entry)]
    tier = Text("等級 {tier}", "tier {tier}").format(tier=entry.tier)
    now = Text("目前為：{now}", "It now reads: {now}").format(now=COMMA.join([*figures, tier, entry.reference]))
    return [Conflict().message, now]


@inventory_page()
def grid_results(request: HttpRequest, inventory: Inventory, sector: str) -> HttpResponse:
    if sector in SECTORS and stale().filter(pk=inventory.pk).exists():
        return render(request, "inventory/entering/_poll.html", waiting(request, inventory, True) | {"sector": sector})
    stored = _stored(inventory, sector)
    listed = [entry.key for entry in _page(request, inventory, sector, stored)]
    return render(request, "inventory/entering/_results.html", _results(request, inventory, sector, listed, stored))
