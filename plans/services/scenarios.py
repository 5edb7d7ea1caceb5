"""Changing a county's scenarios. `inventory` is where the audit trail lists the change."""

from collections.abc import Collection
from copy import copy
from dataclasses import replace
from itertools import count
from typing import Any

from django.db import transaction

from basics.editing.permissions import Actor
from basics.quantities.text import DOT, Refusal, Text
from inventory.compilation.plan.stored_scenarios import (
    Candidate,
    Lineup,
    is_called,
    lineup_of,
    scenario_label,
    scenarios_of,
)
from inventory.core.projection.checks import check_growth, check_measure
from inventory.models import Change, Inventory, Measure, Operation, Scenario, ScenarioMeasure
from inventory.records import trail
from inventory.records.conflicts import Conflict
from inventory.records.locks import lock_county
from inventory.records.scenario_trail import GROWTH, INCLUDED, IS_PLAN, SIZE
from plans.services.measures import save_items

_FORMER_PLAN = Text("原計畫", "The former plan")


def _side(lineup: Lineup) -> dict[str, Any]:
    """The plan's sizes are the measures' own, whose changes the trail has already."""
    side = {"name": lineup.scenario.name, IS_PLAN: lineup.scenario.is_plan}
    side |= {f"{GROWTH}:{group}": rate for group, rate in lineup.growth.items()}
    side |= {f"{INCLUDED}:{each.own.name}": each.choice.included for each in lineup.candidates}
    return side | {f"{SIZE}:{each.own.name}": each.choice.size for each in lineup.candidates if _resized(each)}


def _resized(candidate: Candidate) -> bool:
    return candidate.resizable and candidate.choice.size != candidate.own.effect.size


def _record(actor: Actor, inventory: Inventory, before: Lineup | None, after: Lineup | None) -> None:
    sides = [_side(each) if each else None for each in (before, after)]
    if sides[0] != sides[1] and (about := after or before):
        subject = {"subject": DOT.join([Text("情境", "Scenario"), about.label]).pair}
        operation = trail.begin(actor, Operation.Action.PLAN)
        trail.record(operation, inventory, sides[0], (sides[1] or {}) | subject, kind=Change.Kind.PLAN)


def _as_stored(actor: Actor, inventory: Inventory, seen: Scenario) -> Lineup:
    """Locks the county, and reads the scenario again unless it has changed since it was seen."""
    for each in scenarios_of(lock_county(actor, inventory)):
        if (each.pk, each.version) == (seen.pk, seen.version):
            return lineup_of(each)
    raise Conflict


def _check_name(scenario: Scenario) -> None:
    if not (scenario.name or scenario.is_plan):
        raise Refusal(Text("請為情境命名。", "Give the scenario a name."))
    name = str(scenario_label(scenario))
    others = (
        each for each in scenarios_of(scenario.county) if (each.pk, each.is_plan) != (scenario.pk, scenario.is_plan)
    )
    if any(is_called(each, name) for each in others):
        raise Refusal(Text("「{name}」已經存在。", "“{name}” exists already."), name=name)


def _at_size(candidate: Candidate) -> Measure:
    measure = copy(candidate.stored)
    if measure.kind == Measure.Kind.STATED:
        measure.expected = candidate.choice.size
    else:
        measure.size = candidate.choice.size
    return measure


def _store(actor: Actor, inventory: Inventory, lineup: Lineup) -> Lineup:
    """The plan's sizes are written to the measures, so that the register and the documents say the same."""
    scenario, resized = copy(lineup.scenario), [each for each in lineup.candidates if _resized(each)]
    for rate in lineup.growth.values():
        check_growth(rate)
    for each in resized:
        check_measure(each.measure)
    if scenario.is_plan:
        save_items(actor, inventory, [_at_size(each) for each in resized])
    scenario.growth, scenario.version = dict(lineup.growth), scenario.version + 1
    scenario.save()
    scenario.choices.filter(measure__in=[each.stored for each in lineup.candidates]).delete()
    ScenarioMeasure.objects.bulk_create(
        ScenarioMeasure(
            scenario=scenario,
            measure=each.stored,
            included=each.choice.included,
            size=each.choice.size if _resized(each) and not scenario.is_plan else None,
            unit=each.own.unit,
        )
        for each in lineup.candidates
        if scenario.is_plan or each.choice.included or not each.added_since
    )
    return lineup_of(scenario)


def _keep_sizes(actor: Actor, inventory: Inventory, former: list[Lineup]) -> None:
    """Gives scenarios back the sizes that they had before the measures' own changed."""
    for each in former:
        now = lineup_of(each.scenario)
        if now.choices != each.choices:
            _store(actor, inventory, now.changed(each.choices, each.growth))


@transaction.atomic
def save_lineup(actor: Actor, inventory: Inventory, lineup: Lineup) -> Scenario:
    """Stores its measures, their sizes and its growth rates in its scenario. No other scenario's figures move."""
    before = _as_stored(actor, inventory, lineup.scenario)
    if [each.own for each in before.candidates] != [each.own for each in lineup.candidates]:
        raise Conflict
    changed = before.changed(lineup.choices, lineup.growth)
    moves_measures = before.scenario.is_plan and any(map(_resized, changed.candidates))
    others = [lineup_of(each) for each in scenarios_of(before.scenario.county)[1:]] if moves_measures else []
    after = _store(actor, inventory, changed)
    _record(actor, inventory, before, after)
    _keep_sizes(actor, inventory, others)
    return after.scenario


@transaction.atomic
def add_scenario(actor: Actor, inventory: Inventory, name: str, like: Lineup | None = None) -> Scenario:
    """A copy of `like`, or else one without measures."""
    scenario = Scenario(county=lock_county(actor, inventory), name=name)
    _check_name(scenario)
    lineup = lineup_of(scenario)
    added = _store(actor, inventory, lineup.changed(like.choices, like.growth) if like else lineup)
    _record(actor, inventory, None, added)
    return added.scenario


@transaction.atomic
def rename_scenario(actor: Actor, inventory: Inventory, scenario: Scenario, name: str) -> Scenario:
    before = _as_stored(actor, inventory, scenario)
    renamed = copy(before.scenario)
    renamed.name = name
    _check_name(renamed)
    after = _store(actor, inventory, replace(before, scenario=renamed))
    _record(actor, inventory, before, after)
    return after.scenario


def leaving(scenario: Scenario) -> list[Candidate]:
    """The plan's measures that a scenario lacks."""
    planned = {each.stored.pk for each in lineup_of(scenarios_of(scenario.county)[0]).included}
    return [each for each in lineup_of(scenario).candidates if each.stored.pk in planned and not each.choice.included]


@transaction.atomic
def make_plan(actor: Actor, inventory: Inventory, scenario: Scenario, dropped: Collection[int] = ()) -> Scenario:
    """Its sizes become the measures' own. The former plan stays as a scenario, with the sizes that it had.

    The plan's measures that were added since the scenario stay, but for those whose ids are `dropped`.
    """
    chosen = _as_stored(actor, inventory, scenario)
    every = scenarios_of(chosen.scenario.county)
    if chosen.scenario.is_plan:
        return chosen.scenario
    plan, others = lineup_of(every[0]), [lineup_of(each) for each in every[1:] if each != chosen.scenario]

    staying = (each for each in leaving(chosen.scenario) if each.added_since and each.stored.pk not in dropped)
    adopted = chosen.changed({each.stored.pk: each.choice._replace(included=True) for each in staying}, chosen.growth)

    former, promoted = copy(plan.scenario), copy(chosen.scenario)
    names = (str(_FORMER_PLAN) + (f" {number}" if number > 1 else "") for number in count(1))
    former.name = former.name or next(name for name in names if not any(is_called(each, name) for each in every))
    former.is_plan, promoted.is_plan = False, True
    former.save()
    after = _store(actor, inventory, replace(adopted, scenario=promoted))
    _record(actor, inventory, chosen, after)

    # The measures' own sizes have moved, and no other scenario's figures may move with them.
    kept = _store(actor, inventory, lineup_of(former).changed(plan.choices, plan.growth))
    _record(actor, inventory, plan, kept)
    _keep_sizes(actor, inventory, others)
    return after.scenario


@transaction.atomic
def remove_scenario(actor: Actor, inventory: Inventory, scenario: Scenario) -> None:
    stored = _as_stored(actor, inventory, scenario)
    if stored.scenario.is_plan:
        raise Refusal(
            Text(
                "本縣市計畫不能刪除，請先將另一個情境設為計畫。",
                "The plan cannot be removed. Make another the plan first.",
            )
        )
    _record(actor, inventory, stored, None)
    stored.scenario.delete()
