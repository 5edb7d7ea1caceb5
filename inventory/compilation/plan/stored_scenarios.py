"""A stored scenario with the county's measures, as the projection takes it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from basics.quantities.text import COMMA, Refusal, Text, fold, quoted
from factors.models import County
from inventory.compilation.plan.stored_measures import core_measure
from inventory.core.projection import measures as core
from inventory.models import Measure, Scenario

THE_PLAN = Text("本縣市計畫", "The county's plan")
"""What the plan is called until it is given a name."""


class Choice(NamedTuple):
    """A scenario's say on one measure."""

    included: bool
    size: float


@dataclass(frozen=True, slots=True)
class Candidate:
    """One of the county's measures that is not stopped."""

    stored: Measure
    own: core.Measure
    """At its own size, and under a name that no other has."""
    choice: Choice
    added_since: bool = False
    """It is newer than the scenario, which has had no say on it."""

    @property
    def measure(self) -> core.Measure:
        return self.own.resized(self.choice.size)

    @property
    def resizable(self) -> bool:
        """The tonnes of a completed measure are a fact."""
        return not (self.stored.kind == Measure.Kind.STATED and self.stored.status == Measure.Status.DONE)


@dataclass(frozen=True, slots=True)
class Lineup:
    """A scenario's say on each of the county's measures, and its growth rates: as stored, or as being tried."""

    scenario: Scenario
    candidates: tuple[Candidate, ...]
    growth: Mapping[str, float]

    @property
    def label(self) -> Text:
        return scenario_label(self.scenario)

    @property
    def choices(self) -> dict[int, Choice]:
        return {each.stored.pk: each.choice for each in self.candidates}

    @property
    def included(self) -> list[Candidate]:
        return [each for each in self.candidates if each.choice.included]

    @property
    def core(self) -> core.Scenario:
        return core.Scenario(str(self.label), tuple(each.measure for each in self.included), self.growth)

    def changed(self, choices: Mapping[int, Choice], growth: Mapping[str, float]) -> "Lineup":
        """`choices` are by the measure's id. A measure that they leave out stays as it is."""
        candidates = (replace(each, choice=choices.get(each.stored.pk, each.choice)) for each in self.candidates)
        return Lineup(self.scenario, tuple(candidates), {group: rate for group, rate in growth.items() if rate})


def scenario_label(scenario: Scenario) -> Text:
    return Text.of(scenario.name) or THE_PLAN


def scenarios_of(county: County) -> list[Scenario]:
    """The plan first. Until the county stores one, it is all of its measures without growth."""
    stored = list(county.scenarios.all())
    return stored if stored and stored[0].is_plan else [Scenario(county=county, is_plan=True), *stored]


def is_called(scenario: Scenario, name: str) -> bool:
    return fold(name) in map(fold, scenario_label(scenario).pair)


def find_scenario(county: County, name: str = "") -> Scenario:
    """By its name, or without one the plan."""
    every = scenarios_of(county)
    if found := [each for each in every if not name or is_called(each, name)]:
        return found[0]
    unknown = Text(
        "{county}沒有名為{name}的情境。現有情境：{known}。", "{county} has no scenario {name}. It has: {known}."
    )
    raise Refusal(unknown, county=county, name=quoted(name), known=COMMA.join(map(scenario_label, every)))


def _named_apart(measures: list[Measure]) -> dict[int, str]:
    """Two areas may each have a measure of the same name."""
    counts = Counter(each.name for each in measures)
    names: dict[int, str] = {}
    for each in measures:
        name = each.name if counts[each.name] == 1 else f"{each.name} ({each.area})"
        while name != each.name and counts[name]:
            name += "+"
        counts[name] = counts[name] or 1
        names[each.pk] = name
    return names


def lineup_of(scenario: Scenario) -> Lineup:
    measures = list(scenario.county.measures.exclude(status=Measure.Status.STOPPED).prefetch_related("years"))
    rows = {each.measure_id: each for each in scenario.choices.all()} if scenario.pk else {}
    names, candidates = _named_apart(measures), []
    for measure in measures:
        own, row = replace(core_measure(measure), name=names[measure.pk]), rows.get(measure.pk)
        candidate = Candidate(
            measure,
            own,
            Choice(row.included if row else scenario.is_plan, own.effect.size),
            bool(scenario.pk and not row),
        )
        if row and row.size is not None and row.unit == own.unit and candidate.resizable and not scenario.is_plan:
            candidate = replace(candidate, choice=Choice(row.included, row.size))
        candidates.append(candidate)
    return Lineup(scenario, tuple(candidates), scenario.growth)


def sizes_in_scenarios(county: County) -> dict[str, dict[int, float]]:
    """The size of each measure in each scenario but the plan, by the scenario's name and the measure's id."""
    return {
        scenario.name: {each.stored.pk: each.choice.size for each in lineup_of(scenario).included}
        for scenario in scenarios_of(county)[1:]
    }


def scenarios_moved(county: County, before: dict[str, dict[int, float]]) -> Text | None:
    """Names the scenarios whose sizes have followed the measures' own since `sizes_in_scenarios` gave `before`."""
    names = [quoted(name) for name, sizes in sizes_in_scenarios(county).items() if sizes != before.get(name, sizes)]
    moved = Text(
        "情境{names}沿用措施本身的設定，其推估也隨之改變。",
        "These scenarios follow the measures' own settings, so their figures have changed too: {names}.",
    )
    return moved.format(names=COMMA.join(names)) if names else None
