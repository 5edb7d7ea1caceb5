"""One entry's page, and adding, renaming and removing entries."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from basics.editing.permissions import EDIT
from basics.editing.refusals import refusal_as_message
from basics.quantities.numbers import whole_number
from basics.quantities.text import Refusal, Text, tidy
from basics.sheets.reading import check_size
from basics.sheets.writing import download
from inventory.compilation import DraftOfEntry, compilation_of
from inventory.compilation.addresses import entry_url
from inventory.core.engine.edits import Edit, apply_edit
from inventory.core.engine.entries import NAME_LIMIT, TIERS, EntryData, EntryKey
from inventory.core.engine.grade import score
from inventory.core.engine.landfill_history import LANDFILL
from inventory.core.engine.selection import Selection
from inventory.core.estimate.overlay import concerned
from inventory.core.estimate.overlay_choices import standing_of
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.terms import OVERLAY
from inventory.entering.forms.entry import EntryForm, NewEntryForm, RenameForm, SplitForm
from inventory.entering.services.entries import (
    may_split,
    origin_now,
    remove_entry,
    save_entries,
    set_overlay,
    split_entry,
)
from inventory.entering.services.evidence import attach_evidence, remove_evidence
from inventory.entering.views.pages import chosen_submission, inventory_page, may_edit
from inventory.entering.views.recalculating import waiting
from inventory.entering.views.unsaved import refusal_kept, refuse
from inventory.entering.vocabulary import make_key, takes_name
from inventory.models import Change, Inventory
from inventory.records.change_names import with_deeds
from inventory.records.conflicts import Conflict, Frozen, moved_notice
from inventory.records.entries import read_entries
from inventory.records.entry_records import comments_on, evidence_for, former_key, may_comment, recent_changes
from inventory.records.recomputation import with_factors
from inventory.records.renames_and_splits import SPLIT_INTO, moved_keys
from inventory.records.summaries import summaries, with_coverage
from inventory.records.trail import Detail, details_of


def key_of(request: HttpRequest) -> EntryKey:
    query = request.GET
    try:
        name = tidy(query.get("name", ""), NAME_LIMIT)
        return make_key(query.get("source", ""), query.get("item", ""), name)
    except Refusal:
        raise Http404 from None


def _frozen_form(request: HttpRequest, inventory: Inventory) -> EntryForm | None:
    """The entry as a submitted or approved year has it, with that year's labels and factors."""
    if inventory.editable or request.method == "POST":
        return None
    inputs = compilation_of(inventory).inputs
    asked = EntryKey(*(request.GET.get(part, "") for part in EntryKey._fields))
    entry = next((entry for key, entry in inputs.entries.items() if key == asked), None)
    return entry and EntryForm(entry, 0, inventory.year, inputs.factors)


def _form(inventory: Inventory, key: EntryKey) -> EntryForm:
    stored = read_entries(inventory, **key._asdict())
    entry = stored.get(key) or EntryData.blank(key)
    facts = with_factors(inventory.county_id, inventory.year, {key: entry}).factors
    return EntryForm(entry, stored.versions.get(key, 0), inventory.year, facts)


def _moved_key(inventory: Inventory, key: EntryKey) -> EntryKey | None:
    stored = {EntryKey(*each) for each in inventory.entries.filter(source=key.source).values_list(*EntryKey._fields)}
    return moved_keys(inventory, stored, [key]).get(key)


def _result(request: HttpRequest, inventory: Inventory, key: EntryKey) -> dict[str, Any]:
    compilation = DraftOfEntry(inventory, key) if inventory.editable else compilation_of(inventory)
    figures, summary = compilation.figures, with_coverage(summaries([inventory]))[inventory]
    context = waiting(request, inventory, compilation.stale) | {
        "key": key,
        "total": summary.total,
        "partial_sum": summary.partial,
        "result_url": entry_url(inventory, key, "entry-result"),
        "findings": compilation.findings_of(key),
    }
    if line := figures.lines.get(key):
        if inventory.editable and key.source == LANDFILL:
            context["history_url"] = entry_url(inventory, key, "entry-history")
        query, results = Selection.of(line).to_query(), figures.methods(line)
        context |= {
            "line": line,
            "co2e": figures.co2e(line),
            "score": score(line),
            "explain_url": inventory.url("explain", **query),
            "methods": [
                (method, results.get(code), inventory.url("explain", **query, method=code))
                for code, method in key.methods.items()
            ],
        }
    return context


def _details(change: Change, frozen_key: EntryKey | None) -> list[Detail]:
    """What a change did. Of a rename, the two names."""
    if former := former_key(change):
        return [Detail(Text("名稱", "Name"), former.label, change.key.label)]
    return details_of(change, frozen_key)


@inventory_page(write=EDIT)
def entry(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    frozen = _frozen_form(request, inventory)
    form = frozen or _form(inventory, key_of(request))
    key = form.entry.key
    if not (frozen or form.version) and (now := _moved_key(inventory, key)):
        # That entry's page holds back what she has typed, until she agrees to save it there.
        messages.info(request, str(moved_notice(key, now)))
        return redirect(entry_url(inventory, now), preserve_request=request.method == "POST")
    conflict = False
    if request.method == "POST":
        seen = whole_number(request.POST.get("force") or request.POST.get("version"))
        edit = form.read(request.POST, origin_now(request.user))
        already_so = edit and form.version and apply_edit(form.entry, edit) == form.entry
        conflict = seen != form.version and not already_so
        if edit and not conflict:
            try:
                saved = save_entries(request.user, inventory, [edit], {key: form.version})
                conflict = bool(saved.held)
                if saved.notice:
                    messages.info(request, str(saved.notice))
            except Frozen as refusal:
                form.errors.append(str(refusal))
            if not (conflict or form.errors):
                messages.success(request, _("Saved."))
                return redirect(entry_url(inventory, key))
    source = key.declared
    context = _result(request, inventory, key) | {
        "form": form,
        "version": request.POST.get("version", form.version) if conflict else form.version,
        "conflict": Conflict().message if conflict else None,
        "theirs": form.changed_since(request.POST) if conflict else [],
        "source": source,
        "sector": source.sector,
        "sector_label": key.catalogue.sectors[source.sector],
        "editable": may_edit(request, inventory),
        "takes_name": not source.needs_item,
        "split_into": [SOURCES[code] for code in SPLIT_INTO if may_split(form.entry)],
        "standing": None if frozen else standing_of(key, read_entries(inventory, concerned([key.source]))),
        "thread": comments_on(inventory, key),
        "may_comment": may_comment(request.user, inventory),
        "tiers": TIERS,
        "evidence": evidence_for(inventory, key),
        "changes": [
            (change.operation, deed, _details(change, key if frozen else None))
            for change, deed in with_deeds(recent_changes(inventory, key))
        ],
        "urls": {
            page: entry_url(inventory, key, f"entry-{page}")
            for page in ("rename", "remove", "attach", "split", "overlay", "comment")
        },
    }
    return render(request, "inventory/entering/entry.html", context)


@inventory_page()
def result(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    return render(request, "inventory/entering/_entry_result.html", _result(request, inventory, key_of(request)))


@inventory_page(read=EDIT, write=EDIT)
def add(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    source = SOURCES.get(request.GET.get("source", ""))
    if not source or not takes_name(source.code):
        raise Http404
    form = NewEntryForm(request.POST or None, source=source)
    if form.is_valid():
        key = make_key(source.code, form.cleaned_data.get("item", ""), form.cleaned_data["name"])
        if not save_entries(request.user, inventory, [Edit(key, keep=True)], {key: 0}).held:
            return redirect(entry_url(inventory, key))
        form.add_error("name", _("This entry exists already. Give the new one another name."))
    context = {"inventory": inventory, "form": form, "source": source, "sector": source.sector}
    return render(request, "inventory/entering/entry_add.html", context)


@inventory_page(read=None, write=EDIT)
def rename(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    key, form = key_of(request), RenameForm(request.POST)
    if not form.is_valid():
        refuse(request, form.errors["name"][0])
    elif (new := make_key(key.source, key.item, form.cleaned_data["name"])) != key:
        with refusal_kept(request):
            remove_entry(request.user, inventory, key, whole_number(request.POST.get("version")), new.name)
            key = new
    return redirect(entry_url(inventory, key))


@inventory_page(read=None, write=EDIT)
def remove(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    key = key_of(request)
    with refusal_as_message(request):
        notice = remove_entry(request.user, inventory, key, whole_number(request.POST.get("version")))
        messages.success(request, _("Removed: %(entry)s") % {"entry": key.label})
        if notice:
            messages.info(request, str(notice))
        return redirect(inventory.url("data", SOURCES[key.source].sector))
    return redirect(entry_url(inventory, key))


@inventory_page(read=None, write=EDIT)
def split(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    key, form = key_of(request), SplitForm(request.POST)
    if form.is_valid():
        with refusal_kept(request):
            split_entry(request.user, inventory, key, whole_number(request.POST.get("version")), **form.cleaned_data)
            messages.success(request, _("Saved."))
    for errors in form.errors.values():
        refuse(request, errors[0])
    return redirect(entry_url(inventory, key))


@inventory_page(read=None, write=EDIT)
def overlay(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    key, choice = key_of(request), request.POST.get("choice", "")
    if OVERLAY.name not in key.terms or choice not in ("", *OVERLAY.choice_keys):
        raise Http404
    with refusal_as_message(request):
        notice = set_overlay(request.user, inventory, key, whole_number(request.POST.get("version")), choice)
        messages.success(request, " ".join([_("Saved."), str(notice)]))
    return redirect(entry_url(inventory, key))


@inventory_page(read=None, write=EDIT)
def attach(request: HttpRequest, inventory: Inventory) -> HttpResponse:
    key, file = key_of(request), request.FILES.get("file")
    with refusal_as_message(request):
        check_size(file.size or 0 if file else 0)
        assert file
        attach_evidence(request.user, inventory, key, file.name or "", file.read())
    return redirect(entry_url(inventory, key))


@inventory_page(write=EDIT, verifier=True)
def evidence(request: HttpRequest, inventory: Inventory, pk: int) -> HttpResponse:
    """Downloads a file of evidence on GET, and removes it on POST."""
    found = get_object_or_404(inventory.evidence, pk=pk)
    if (submission := chosen_submission(request, inventory)) and not any(
        each["id"] == pk for each in submission.frozen["evidence"]
    ):
        raise Http404
    if request.method == "POST":
        remove_evidence(request.user, found)
        return redirect(entry_url(inventory, found.key))
    return download(found.read(), found.filename)
