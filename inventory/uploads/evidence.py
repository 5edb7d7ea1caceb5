"""A PDF or a picture among the uploaded files. It holds no table, so it is offered as an entry's evidence."""

from collections.abc import Mapping
from typing import Any

from basics.editing.permissions import EDIT, Actor
from basics.quantities.text import Text
from basics.quantities.years import year_label
from factors.county_names import counties_of
from inventory.models import Inventory, SourceFile
from inventory.records.entries import read_entries
from inventory.uploads.reading.rows import Reading


def read_evidence(actor: Actor, file: SourceFile, options: Mapping[str, Any]) -> Reading | None:
    """Asks which year and entry the file supports. None if the actor has no open year with entries."""
    hers = Inventory.objects.filter(county__in=counties_of(actor, EDIT)).exclude(entries=None).select_related("county")
    years = {f"{each.county_id} {each.year}": each for each in hers.order_by("county", "-year") if each.editable}
    if not years:
        return None
    usual = f"{options.get('county') or options.get('usual_county')} {options.get('year') or options.get('usual_year')}"
    chosen = next(each for each in (file.answers.get("inventory"), usual, *years) if each in years)
    inventory = years[chosen]
    keys = {"|".join(key): key for key in sorted(read_entries(inventory), key=lambda key: key.rank)}
    reading = Reading(file.filename, Text("佐證檔案", "Evidence"), questions={"inventory", "item"})
    names = {code: Text.of(" ").join([each.county.label, year_label(each.year)]) for code, each in years.items()}
    reading.choices = {
        "inventory": {chosen: names[chosen]} | names,
        "item": {"": Text.of("—")} | {code: key.label for code, key in keys.items()},
    }
    reading.prompts = {
        "inventory": Text("盤查年度", "Inventory"),
        "item": Text("這是哪一項的佐證？", "Which entry is it evidence for?"),
    }
    if key := keys.get(file.answers.get("item", "")):
        reading.evidence, reading.counties = (inventory, key), {inventory.county}
    else:
        reading.unanswered.add("item")
    return reading
