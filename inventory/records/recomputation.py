"""Keeping each inventory's calculation current.

The database alone says what is stale: a calculation is current when it carries its inventory's revision, this
release's engine and the registry's state. A lost or repeated task therefore does no harm.
"""

import hashlib
import json
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from django.db import transaction
from django.db.models import F, JSONField, QuerySet, Value
from django.db.models.functions import Cast
from django.utils import timezone

from basics.quantities import gwp as gwp_sets
from basics.quantities import units
from basics.quantities.compact_json import to_text
from basics.quantities.gwp import POTENTIALS
from factors.drafts import Draft
from factors.facts import FactorFact
from factors.registry import factors_for, factors_for_estimate, registry_state
from inventory.core import engine, estimate, methods
from inventory.core.engine.calculate import calculate
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.entries import EntryData, EntryKey, InventoryData
from inventory.core.engine.figures import Figures
from inventory.core.estimate.overlay import counted
from inventory.core.methods.catalog import registry_terms
from inventory.models import Calculation, Inventory
from inventory.records.entries import read_entries
from inventory.records.job_queue import send_after_commit
from inventory.records.lazy_tasks import task
from inventory.records.locks import locked
from inventory.records.summaries import Summary


@cache
def code_hash(*packages: ModuleType) -> str:
    """A hash of the code and the tables of those packages. They are imported, so none can be missed after a move."""
    folders = [Path(folder) for package in packages for folder in package.__path__]
    paths = sorted(path for folder in folders for path in folder.glob("*.*") if path.suffix in (".py", ".csv"))
    return hashlib.sha256("".join(path.read_text(encoding="utf-8") for path in paths).encode()).hexdigest()


@cache
def engine_hash() -> str:
    """Changes with any formula, unit or GWP value, so that an upgrade recalculates by itself."""
    conversions = [Path(module.__file__ or "").read_text(encoding="utf-8") for module in (gwp_sets, units)]
    return digest([code_hash(methods, engine, estimate), conversions, POTENTIALS])


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def with_factors(
    county: str, year: int, entries: Mapping[EntryKey, EntryData], pending: Iterable[Draft] = ()
) -> InventoryData:
    terms = (term for kind in {key[:2] for key in entries} if TODAY.declares(*kind) for term in registry_terms(*kind))
    keys = {code for term in terms for code in (term.factor, *term.choice_keys)}
    find = factors_for_estimate if any(entry.estimated for entry in entries.values()) else factors_for
    return InventoryData(year, dict(entries), find(county, year, keys, list(pending)))


def counted_inputs(
    county: str, year: int, gwp: str, entries: Mapping[EntryKey, EntryData], pending: Iterable[Draft] = ()
) -> InventoryData:
    """What a calculation of stored entries reads: their factors, and as much of each estimate as still counts."""
    return counted(with_factors(county, year, entries, pending), gwp)


def factors_used(data: InventoryData) -> dict[str, FactorFact]:
    """Those of the factors on which a line depends. The others are there for methods that no entry uses."""
    looked_up = calculate(data).factor_keys
    return {key: fact for key, fact in data.factors.items() if key in looked_up}


def figures_of(
    county: str, year: int, gwp: str, entries: Mapping[EntryKey, EntryData], pending: Iterable[Draft] = ()
) -> Figures:
    """What those entries would give, with `pending` factors as if saved. Nothing is stored."""
    result = calculate(counted_inputs(county, year, gwp, entries, pending))
    return Figures(result.lines, result.statistics, gwp)


def stale() -> QuerySet[Inventory]:
    return Inventory.objects.exclude(
        calculation__revision=F("revision"), calculation__engine=engine_hash(), calculation__registry=registry_state()
    )


def recompute(inventory_id: int) -> bool:
    """Calculates an inventory, unless its calculation is current. Returns whether a new calculation was stored."""
    registry = registry_state()  # before the factors, so that a revision in between leaves the result stale
    inventory = stale().filter(pk=inventory_id).first()
    if not inventory:
        return False
    data = counted_inputs(inventory.county_id, inventory.year, inventory.gwp, read_entries(inventory))
    result = calculate(data)
    inputs = to_text(data.to_json())  # written out once, both to hash and to store
    lines = to_text({"lines": [line.to_json() for line in result.lines], "statistics": result.statistics})
    factor_ids = {key: fact.factor_id or None for key, fact in data.factors.items()}
    fields = {
        "revision": inventory.revision,
        "engine": engine_hash(),
        "registry": registry,
        "factors": {key: factor_ids.get(key) for key in sorted(result.factor_keys)},
        "fingerprint": hashlib.sha256(f"{engine_hash()}{inputs}".encode()).hexdigest(),
        "finished": timezone.now(),
        "inputs": Cast(Value(inputs), JSONField()),
        "summary": {
            "gwp": inventory.gwp,
            **Summary.of(Figures(result.lines, result.statistics, inventory.gwp)).to_json(),
        },
        "result": Cast(Value(lines), JSONField()),
    }
    with transaction.atomic():
        # If it changed meanwhile, a newer job is on its way and this result is dropped.
        now = locked(inventory_id)
        if not now or (now.revision, registry_state()) != (inventory.revision, registry):
            return False
        Calculation.objects.bulk_create(
            [Calculation(inventory=inventory, **fields)],
            update_conflicts=True,
            unique_fields=["inventory"],
            update_fields=list(fields),
        )
    return True


def recompute_now(inventories: QuerySet[Inventory]) -> None:
    """Calculates an inventory at once, for commands, which have no worker to wait for."""
    while pending := list(stale().filter(pk__in=inventories).values_list("pk", flat=True)):
        for inventory_id in pending:
            recompute(inventory_id)


def queue(inventory_ids: Iterable[int]) -> None:
    send_after_commit(recompute_task, [(inventory_id,) for inventory_id in inventory_ids])


@task("inventory.recompute")
def recompute_task(inventory_id: int) -> None:
    recompute(inventory_id)


def queue_stale(**signal: Any) -> None:
    """Queues every stale inventory, drafts first. It looks after the commit, so as to find the years started meanwhile."""
    drafts_first = F("submission").asc(nulls_first=True)
    transaction.on_commit(lambda: queue(stale().order_by(drafts_first).values_list("pk", flat=True)))


def users_of(keys: Collection[str]) -> dict[int, set[int | None]]:
    """The ids of the inventories whose calculation looked up one of these keys, each with the factors that it found.

    A key's variants count as the key, since one may come to serve in place of another.
    """
    wanted = {key.partition(":")[0] for key in keys}
    rows = Calculation.objects.values_list("inventory", "factors") if keys else ()
    found = {pk: {used[key] for key in used if key.partition(":")[0] in wanted} for pk, used in rows}
    return {pk: factors for pk, factors in found.items() if factors}
