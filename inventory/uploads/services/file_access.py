"""Who may see an uploaded file: those who may see every county whose figures it holds."""

import re

from django.core.cache import cache

from basics.editing.permissions import VIEW, VIEW_ALL, Actor
from basics.sheets.cells import FileRefusal, position
from basics.sheets.reading import read_sheets
from factors.county_names import counties_of
from inventory.models import SourceFile, Upload
from inventory.uploads.counties_named import Holding, holdings_of


def may_know_of(actor: Actor, upload: Upload) -> bool:
    """Whether the user may see that an upload exists.

    An upload is its author's until it is loaded; then also of those who may see a county that it filled.

    One that went into the library is everybody's, as the library is.
    """
    if upload.author_id == actor.pk:
        return True
    return bool(upload.confirmed) and (
        bool(upload.options.get("library"))
        or actor.has_perm(VIEW_ALL)
        or any(actor.has_perm(VIEW, county) for county in upload.counties.all())
    )


def may_read(actor: Actor, file: SourceFile, sheet: str | None = None) -> bool:
    """Whether the actor may see the whole file, or else the one sheet of that name."""
    if not may_know_of(actor, file.upload):
        return False
    if file.upload.author_id == actor.pk or actor.has_perm(VIEW_ALL):
        return True
    if not file.public and not all(actor.has_perm(VIEW, code) for code in file.counties):
        return False
    try:
        holdings = _holdings(file)
    except FileRefusal:
        return False
    asked = {name: holding for name, holding in holdings.items() if sheet in (None, name)}
    return all(_may_see(actor, file, name, holding) for name, holding in asked.items())


def _holdings(file: SourceFile) -> dict[str, Holding]:
    """Whose figures a file holds. From the file itself, so that the rule holds for a file whenever it was stored."""
    key = f"holdings:{file.sha256}:{file.public}"
    found: dict[str, Holding] | None = cache.get(key)
    if found is None:
        found = holdings_of(read_sheets(file.read()), file.public)
        cache.set(key, found, None)
    return found


def _may_see(actor: Actor, file: SourceFile, sheet: str, holding: Holding) -> bool:
    if holding.published:
        return True
    if holding.strangers & _rows_passed_over(file, sheet, holding):
        return False
    owners = set(holding.named)
    if holding.unnamed:
        if not (reach := _reach(file)):
            return False
        owners |= reach
    return all(actor.has_perm(VIEW, code) for code in owners)


def _rows_passed_over(file: SourceFile, sheet: str, holding: Holding) -> set[int]:
    """Rows that were refused or left out. Under a name that is no county's, they could be anyone's."""
    if file.mapping and file.mapping["shape"]["left_out"]:
        return holding.strangers
    faults = file.upload.preview.get("faults", ())
    cells = (cell for name, within, cell, _cause in faults if (name, within) == (file.filename, sheet) and cell)
    return {position(re.split("[:,]", cell)[0])[0] for cell in cells}


def _reach(file: SourceFile) -> set[str]:
    """The counties that figures under no county's name may be of: those that the file's author could see."""
    upload = file.upload
    if "reach" in upload.options:
        return set(upload.options["reach"])
    if upload.author:
        return {county.code for county in counties_of(upload.author, VIEW)}
    return {county.code for county in upload.counties.all()}
