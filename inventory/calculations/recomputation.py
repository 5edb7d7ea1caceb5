"""Keeping each inventory's calculation current.

The database alone says what is stale: a calculation is current when it carries its inventory's
revision and this release's engine. A lost or repeated task therefore does no harm.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from django.db import transaction
from django.db.models import F, JSONField, Q, QuerySet, Value
from django.db.models.functions import Cast
from django.utils import timezone

import factors.gwp
import factors.units
from factors.compact_json import to_text
from factors.drafts import Draft
from factors.facts import FactorFact
from factors.gwp import POTENTIALS
from factors.library.store import library_stamp
from factors.models import Factor, Revision
from factors.registry import counties_with_own_factors, factors_for
from factors.stamps import state_of
from inventory.calculations.summaries import Summary
from inventory.engine import calculate as engine
from inventory.engine.catalogue import TODAY
from inventory.engine.entries import EntryData, EntryKey, InventoryData
from inventory.engine.figures import Figures
from inventory.engine.lines import Result
from inventory.methods.catalog import registry_terms
from inventory.models import Calculation, FactorUse, Inventory
from inventory.storage.entries import insert_rows, read_entries
from inventory.storage.job_queue import send_after_commit
from inventory.storage.lazy_tasks import task
from inventory.storage.locks import locked

_LINES_REMEMBERED = 10_000
"""About 20 MB."""


@cache
def code_hash(*packages: str) -> str:
    root = Path(__file__).parents[1]
    paths = sorted(p for package in packages for p in (root / package).glob("*.*") if p.suffix in (".py", ".csv"))
    return hashlib.sha256("".join(path.read_text(encoding="utf-8") for path in paths).encode()).hexdigest()


@cache
def engine_hash() -> str:
    """Changes with any formula, unit or GWP value, so that an upgrade recalculates by itself."""
    conversions = [Path(module.__file__ or "").read_text(encoding="utf-8") for module in (factors.gwp, factors.units)]
    return digest([code_hash("methods", "engine"), conversions, POTENTIALS])


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def with_factors(
    county: str, year: int, entries: Mapping[EntryKey, EntryData], pending: Iterable[Draft] = ()
) -> InventoryData:
    kinds = frozenset(key[:2] for key in entries)
    if not kinds:
        return InventoryData(year, {}, {})
    if pending := list(pending):
        return InventoryData(year, dict(entries), factors_for(county, year, _factor_keys(kinds), pending))
    state = _registry_state()
    holder = county if county in _holders(state) else ""
    return InventoryData(year, dict(entries), dict(_stored_factors(state, holder, year, _factor_keys(kinds))))


@lru_cache(maxsize=128)
def _factor_keys(kinds: frozenset[tuple[str, ...]]) -> frozenset[str]:
    terms = (term for kind in kinds if TODAY.declares(*kind) for term in registry_terms(*kind))
    return frozenset(code for term in terms for code in (term.factor, *term.choice_keys))


def _registry_state() -> tuple[str, str]:
    """Changes with every revision of a factor, or of the library, in which the national figures are."""
    return state_of(Revision), library_stamp()


@lru_cache(maxsize=2)
def _holders(state: tuple[str, str]) -> frozenset[str]:
    return counties_with_own_factors()


@lru_cache(maxsize=128)
def _stored_factors(state: tuple[str, str], county: str, year: int, keys: frozenset[str]) -> dict[str, FactorFact]:
    """The factors of a county and year. The counties with none of their own share one reading, under a blank code."""
    return factors_for(county, year, keys)


@lru_cache(maxsize=1)
def known_lines(formulas: str) -> engine.KnownLines:
    """The lines that this process has calculated lately. A save changes one of hundreds, and a preview comes before a load."""
    return {}


def calculate(data: InventoryData) -> Result:
    """The engine's result, with the lines that this process knows already."""
    known = known_lines(engine_hash())
    if len(known) > _LINES_REMEMBERED:
        known.clear()
    return engine.calculate(data, known)


def figures_of(
    county: str, year: int, gwp: str, entries: Mapping[EntryKey, EntryData], pending: Iterable[Draft] = ()
) -> Figures:
    """What those entries would give, with `pending` factors as if saved. Nothing is stored."""
    result = calculate(with_factors(county, year, entries, pending))
    return Figures(result.lines, result.statistics, gwp)


def stale() -> QuerySet[Inventory]:
    return Inventory.objects.exclude(calculation__revision=F("revision"), calculation__engine=engine_hash())


def recompute(inventory_id: int) -> bool:
    """Calculates an inventory, unless its calculation is current. Returns whether a new calculation was stored."""
    inventory = stale().filter(pk=inventory_id).first()
    if not inventory:
        return False
    data = with_factors(inventory.county_id, inventory.year, read_entries(inventory))
    result = calculate(data)
    inputs = to_text(data.to_json())  # written out once, both to hash and to store
    lines = to_text({"lines": [line.to_json() for line in result.lines], "statistics": result.statistics})
    fields = {
        "revision": inventory.revision,
        "engine": engine_hash(),
        "fingerprint": hashlib.sha256(f"{engine_hash()}{inputs}".encode()).hexdigest(),
        "finished": timezone.now(),
        "inputs": Cast(Value(inputs), JSONField()),
        "summary": {
            "gwp": inventory.gwp,
            **asdict(Summary.of(Figures(result.lines, result.statistics, inventory.gwp))),
        },
        "result": Cast(Value(lines), JSONField()),
    }
    with transaction.atomic():
        # If it changed meanwhile, a newer job is on its way and this result is dropped.
        now = locked(inventory_id)
        if not now or now.revision != inventory.revision:
            return False
        Calculation.objects.bulk_create(
            [Calculation(inventory=inventory, **fields)],
            update_conflicts=True,
            unique_fields=["inventory"],
            update_fields=list(fields),
        )
        _record_uses(inventory, data, result)
    return True


def _record_uses(inventory: Inventory, data: InventoryData, result: Result) -> None:
    factor_ids = {key: fact.factor_id or None for key, fact in data.factors.items()}  # the library's figures have none
    uses = {(key, factor_ids.get(key)) for key in result.factor_keys}
    stored = set(inventory.factor_uses.values_list("key", "factor"))
    if uses == stored:
        return
    if stored:
        inventory.factor_uses.all().delete()
    insert_rows(FactorUse, ("inventory", "key", "factor"), ((inventory.pk, *use) for use in uses))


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


def dependents(factor: Factor) -> Q:
    """Inventories whose figures a change to this factor can move."""
    uses = FactorUse.objects.filter(key=factor.key)
    if factor.county_id is None:
        uses = uses.filter(factor__county=None)
    return _in_span(factor) & Q(pk__in=uses.values("inventory"))


def _in_span(factor: Factor) -> Q:
    years = Q(year__range=(factor.first_year, factor.last_year))
    return years & Q(county=factor.county_id) if factor.county_id else years


def factors_revised(revisions: list[Revision], **signal: Any) -> None:
    # Locked, so that no calculation made with the old factor can be stored as current afterwards.
    if not list(Inventory.objects.select_for_update().order_by("pk").values_list("pk")):
        return
    # A stale inventory may be about to use the factor, and has not said so yet.
    affected = set(stale().values_list("pk", flat=True))
    for revision in revisions:
        affected.update(Inventory.objects.filter(dependents(revision.factor)).values_list("pk", flat=True))
    if all(revision.shipped for revision in revisions):
        # A release's factors come with its formulas, so what an earlier release calculated is stale already.
        affected &= set(Inventory.objects.filter(calculation__engine=engine_hash()).values_list("pk", flat=True))
    Inventory.objects.filter(pk__in=affected).update(revision=F("revision") + 1)
    queue(affected)
