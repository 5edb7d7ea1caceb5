"""Giving one notation key to several sources, or rows of the GPC, that have no figure."""

from collections.abc import Collection, Mapping

from django.db import transaction

from basics.editing.permissions import Actor
from basics.quantities.text import COMMA, Refusal, Text
from inventory.core.engine.basic_rows import BasicRow, basic_rows
from inventory.core.engine.coverage import unanswered
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import HOST_SLOT, KEY_SLOT, EntryData, EntryKey, ValueData
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.hosts import HOST, ONLY_FOR_IE
from inventory.entering.services.entries import lock_for_edit, origin_now, save_entries
from inventory.models import Inventory
from inventory.records.entries import read_entries
from inventory.records.recomputation import figures_of

_OVERTAKEN = Text(
    "您開啟此頁後，已有人填寫：{sources}。尚未儲存，請確認其餘項目後再儲存一次。",
    "Filled in since you opened the page: {sources}. Nothing is saved yet. Check the rest and save again.",
)
_CANNOT_HOLD = Text("{host}不能包含{sources}。", "{host} cannot include: {sources}.")
_INSIDE = "轄內處理"
"""Names the entry for the county's own waste, where the unnamed one is waste that crosses the boundary."""


def open_sources(inventory: Inventory, entries: Mapping[EntryKey, EntryData]) -> list[str]:
    """The sources that still lack an answer.

    From the entries themselves, since a stored calculation may be behind them.
    """
    return unanswered(figures_of(inventory.county_id, inventory.year, inventory.gwp, entries))


@transaction.atomic
def mark_sources(
    actor: Actor, inventory: Inventory, sources: Collection[str], notation: str, reason: str, host: str = ""
) -> None:
    """Puts a notation key on several sources.

    Each of a source's entries gets the key, or the source itself where it has none. No figure is replaced.
    """
    inventory = lock_for_edit(actor, inventory)
    stored = read_entries(inventory)
    still_open = open_sources(inventory, stored)
    if answered := [SOURCES[code].label for code in sources if code not in still_open]:
        raise Refusal(_OVERTAKEN, sources=COMMA.join(answered))
    keys = [key for code in sources for key in [each for each in stored if each.source == code] or [EntryKey(code)]]
    save_entries(actor, inventory, _keying(actor, stored, keys, notation, reason, host))


def rows_of(inventory: Inventory, entries: Mapping[EntryKey, EntryData]) -> dict[str, BasicRow]:
    return basic_rows(figures_of(inventory.county_id, inventory.year, inventory.gwp, entries))


@transaction.atomic
def mark_rows(
    actor: Actor, inventory: Inventory, rows: Collection[str], notation: str, reason: str, host: str = ""
) -> None:
    """Gives the key to the sources behind rows of GPC BASIC that have no answer. No figure is replaced."""
    inventory = lock_for_edit(actor, inventory)
    stored = read_entries(inventory)
    basic = rows_of(inventory, stored)
    if answered := [code for code in rows if basic[code].lines]:
        raise Refusal(_OVERTAKEN, sources=COMMA.join(answered))
    keys = []
    for source in (source.code for code in rows for source in basic[code].sources):
        inside = [key for key, entry in stored.items() if key.source == source and not entry.boundary]
        keys += inside or [EntryKey(source, name=_INSIDE if EntryKey(source) in stored else "")]
    save_entries(actor, inventory, _keying(actor, stored, keys, notation, reason, host))


def _keying(
    actor: Actor, stored: Mapping[EntryKey, EntryData], keys: list[EntryKey], notation: str, reason: str, host: str
) -> list[Edit]:
    if host and notation != "IE":
        raise Refusal(ONLY_FOR_IE)
    if host and (unfit := [key for key in keys if HOST not in key.terms or host not in key.terms[HOST].choice_keys]):
        raise Refusal(
            _CANNOT_HOLD, host=SOURCES[host].label, sources=COMMA.join(dict.fromkeys(key.source_label for key in unfit))
        )
    origin = origin_now(actor)

    def edit(key: EntryKey) -> Edit:
        tier = (stored.get(key) or EntryData.blank(key)).tier
        given = {KEY_SLOT: notation} | ({HOST_SLOT: host} if host else {})
        return Edit(
            key, {slot: ValueData(text, "", tier, reason, origin) for slot, text in given.items()}, reference=reason
        )

    return [edit(key) for key in keys]
