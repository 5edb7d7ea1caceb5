"""Filing an uploaded file as evidence. A PDF or a picture holds no table, so that is all that it is offered as."""

from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from basics.editing.permissions import EDIT, Actor
from basics.quantities.text import Text
from basics.quantities.years import year_label
from factors.county_names import counties_of
from inventory.data_requests.services import requests_of
from inventory.entering.services.evidence import attach_to_each
from inventory.models import Evidence, Inventory, SourceFile
from inventory.records.entries import read_entries
from inventory.uploads.reading.rows import Filing, Reading
from inventory.uploads.sheets.reply import received_on, sender_of

ENTRIES = "item"
"""The question whose answer is several choices, a line each."""


def read_evidence(actor: Actor, file: SourceFile, options: Mapping[str, Any]) -> Reading | None:
    """Asks which year, and which request or entries, the file supports. None if the actor has no open year with entries."""
    hers = Inventory.objects.filter(county__in=counties_of(actor, EDIT)).exclude(entries=None).select_related("county")
    years = {f"{each.county_id} {each.year}": each for each in hers.order_by("county", "-year") if each.editable}
    if not years:
        return None
    usual = f"{options.get('county') or options.get('usual_county')} {options.get('year') or options.get('usual_year')}"
    chosen = next(each for each in (file.answers.get("inventory"), usual, *years) if each in years)
    inventory = years[chosen]
    keys = {"|".join(key): key for key in sorted(read_entries(inventory), key=lambda key: key.rank)}
    reading = Reading(file.filename, Text("佐證檔案", "Evidence"), questions={"inventory", ENTRIES})
    names = {code: Text.of(" ").join([each.county.label, year_label(each.year)]) for code, each in years.items()}
    requests = {str(each.pk): each for each in requests_of(inventory)}
    reading.choices = {
        "inventory": {chosen: names[chosen]} | names,
        ENTRIES: {code: key.label for code, key in keys.items()},
    }
    reading.prompts = {
        "inventory": Text("盤查年度", "Inventory"),
        ENTRIES: Text("這是哪些項目的佐證？", "Which entries is it evidence for?"),
    }
    if requests:
        reading.questions.add("request")
        reading.choices["request"] = {"": Text.of("—")} | {pk: Text.of(each.agency) for pk, each in requests.items()}
        reading.prompts["request"] = Text(
            "或者，這是哪一份函詢的回復？（會列為其所有項目的佐證）",
            "Or which request does it answer? It is then filed for all its entries.",
        )
    request = requests.get(file.answers.get("request", ""))
    ticked = [keys[code] for code in file.answers.get(ENTRIES, "").split("\n") if code in keys]
    if supported := list(dict.fromkeys([*(request.keys if request else ()), *ticked])):
        sender = sender_of(request, received_on(file.pk)) if request else ""
        reading.evidence, reading.counties = Filing(inventory, supported, request, sender), {inventory.county}
    else:
        reading.unanswered.add(ENTRIES)
    return reading


def file_as_evidence(actor: Actor, file: SourceFile, filing: Filing) -> list[Evidence]:
    """A reply's file is named after its sender and date, and closes its request."""
    sender = filing.sender.replace("/", "／").replace("\\", "＼")
    name, content = sender + PurePath(file.filename).suffix if sender else file.filename, file.read()
    if filing.request:
        filing.request.replies.add(file.upload)
    return attach_to_each(actor, filing.inventory, filing.keys, name, content)
