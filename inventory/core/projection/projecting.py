"""Projecting a scenario: the baseline, the grid's wedge, and a wedge for each measure."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from basics.quantities.text import COMMA, Refusal, Text
from basics.quantities.years import year_label
from inventory.core.projection.checks import check_growth, check_measure
from inventory.core.projection.measure_effects import Demands, Emitting, Outcome, overlapping, scaled
from inventory.core.projection.measure_sources import Ledger, Tie, size_by_year
from inventory.core.projection.measures import Cut, Measure, Renewables, Scenario, Shift, Stated
from inventory.core.projection.results import Flow, Problem, Projection, Wedge, Yearly
from inventory.core.projection.start import Array, Start, is_electricity

_OVERCUT = Text(
    "自 {year} 起，各措施要減少的「{source}」合計超過現有數量，最多減至零。",
    "From {year} the measures together cut more of “{source}” than there is. It is counted down to zero only.",
)
_OVERSHIFTED = Text(
    "自 {year} 起，各措施要轉移的「{source}」合計超過現有數量，已等比例縮減至現有數量。",
    "From {year} the measures together shift more of “{source}” than there is. They are scaled down to what there is.",
)
_OVERSUPPLIED = Text(
    "自 {year} 起，再生能源供應「{source}」的比例合計超過 100%，只計到 100%。",
    "From {year} renewables would supply more than all of “{source}”. They are counted up to 100%.",
)
_OVERSTATED = Text(
    "自 {year} 起，直接填寫的減量合計超過剩餘的排放量，已等比例縮減，使排放量不低於零。",
    "From {year} the stated tonnes are more than is left to emit. They are scaled down, so that the total is not below zero.",
)
_OVER_BY_START = Text(
    "此措施已於 {year} 以前完成，其成效視為已反映於該年的盤查。",
    "The measure was complete by {year}, so its effect is taken to be in that year's inventory.",
)
_NOT_SUPPLIED = Text(
    "其他措施改用的「{sources}」不在此措施的排放源內，未計入再生能源的供應。如要包含，請在排放源重新選擇「所有用電」。",
    "What other measures shift to “{sources}” is not among its sources, and is not supplied. To include it, choose “All electricity” again.",
)
_AFTER_THE_END = Text(
    "推估只到 {end}，此措施在那之後才開始，因此沒有推估減量。",
    "The projection ends in {end}, before the measure starts, so it has no projected tonnes.",
)
_PAST_THE_END = Text(
    "推估只到 {end}，此措施屆時尚未達到預定規模。",
    "The projection ends in {end}, before the measure reaches its size.",
)


def project(start: Start, scenario: Scenario) -> Projection:
    """A measure that is impossible has an empty wedge, and a `Problem` that says why."""
    return _Projecting(start, scenario).projection()


def totals_of(start: Start, scenario: Scenario) -> Yearly:
    """The total of `project` in each year, without the work of dividing it among the measures."""
    return _Projecting(start, scenario).totals()


class _Projecting:
    def __init__(self, start: Start, scenario: Scenario) -> None:
        for rate in scenario.growth.values():
            check_growth(rate)
        for name, count in Counter(each.name for each in scenario.measures).items():
            if count > 1:
                raise Refusal(Text("有兩項措施名稱同為「{name}」。", "Two measures are called “{name}”."), name=name)
        self.start, self.scenario = start, scenario
        self.problems: list[Problem] = []
        self.wedges: dict[str, Wedge] = {}
        self.nothing = np.zeros(len(start.years))
        # In one order, so that not even the rounding depends on the scenario's.
        measures = [each for each in sorted(scenario.measures, key=lambda each: each.name) if self._possible(each)]
        self.stated = [each for each in measures if isinstance(each.effect, Stated)]
        self.ledger = Ledger(start, measures, scenario.growth)
        self.ties = list(self._tied([each for each in measures if not isinstance(each.effect, Stated)]))
        self.emitting = Emitting(self.ledger)
        self.at_grid = self._tonnes([])

    def _possible(self, measure: Measure) -> bool:
        try:
            check_measure(measure)
        except Refusal as refusal:
            self._refuse(measure, refusal)
            return False
        (first, last), end = measure.span(self.start.year), self.start.years[-1]
        if last > end and measure.effect.size:
            self._note(measure, (_AFTER_THE_END if first > end else _PAST_THE_END).format(end=year_label(end)))
        over = last <= self.start.year
        if over and measure.effect.size and not size_by_year(measure, self.start.years).any():
            self._note(measure, _OVER_BY_START.format(year=year_label(self.start.year)))
        return True

    def _tied(self, measures: list[Measure]) -> Iterator[Tie]:
        for measure in measures:
            try:
                tie = self.ledger.tie(measure)
            except Refusal as refusal:
                self._refuse(measure, refusal)
                continue
            self.problems += (Problem(measure.name, note, impossible=not len(tie.rows)) for note in tie.notes)
            yield tie

    def _note(self, measure: Measure, message: Text) -> None:
        self.problems.append(Problem(measure.name, message, impossible=False))

    def _refuse(self, measure: Measure, refusal: Refusal) -> None:
        self.problems.append(Problem(measure.name, refusal.message))
        empty = self._yearly(self.nothing)
        self.wedges[measure.name] = Wedge(measure, empty, empty, empty)

    def _yearly(self, values: Array) -> Yearly:
        return dict(zip(self.start.years, (values + 0.0).tolist(), strict=True))

    def _tonnes(self, ties: list[Tie]) -> Array:
        return self.emitting.under(Demands(self.ledger, ties)).tonnes

    def _add_wedge(self, measure: Measure, tonnes: Array, marginal: Array, overlaps: tuple[str, ...] = ()) -> None:
        size = self._yearly(size_by_year(measure, self.start.years))
        self.wedges[measure.name] = Wedge(measure, self._yearly(tonnes), self._yearly(marginal), size, overlaps)

    def _share_out(self, ties: list[Tie]) -> None:
        demands = Demands(self.ledger, ties)
        with_all = self.emitting.under(demands).tonnes
        together = (self.at_grid - with_all).sum(axis=0)
        if len(ties) == 1:
            self._add_wedge(ties[0].measure, together, together)
            return
        marginal = np.array([(self.emitting.under(demands.without(each)).tonnes - with_all).sum(0) for each in ties])

        def alone() -> Array:
            return np.array([(self.at_grid - self._tonnes([each])).sum(axis=0) for each in ties])

        names = tuple(each.measure.name for each in ties)
        for tie, tonnes, own in zip(ties, scaled(marginal, together, alone), marginal, strict=True):
            self._add_wedge(tie.measure, tonnes, own, names)

    def _add_stated(self, left: Array) -> None:
        sizes = [size_by_year(each, self.start.years) for each in self.stated]
        asked, left = sum(sizes, self.nothing), np.maximum(left, 0)
        granted = np.divide(left, asked, out=np.ones_like(left), where=asked > left)
        for measure, size in zip(self.stated, sizes, strict=True):
            self._add_wedge(measure, size * granted, size)
            if len(short := np.flatnonzero(size * granted < size)):
                message = _OVERSTATED.format(year=year_label(self.start.years[short[0]]))
                self.problems.append(Problem(measure.name, message))

    def _find_excess(self, outcome: Outcome) -> None:
        kinds = {
            Cut: (outcome.overcut, _OVERCUT),
            Shift: (outcome.overshifted, _OVERSHIFTED),
            Renewables: (outcome.oversupplied, _OVERSUPPLIED),
        }
        for tie in self.ties:
            excess, message = kinds[type(tie.measure.effect)]
            asking = tie.amount if isinstance(tie.measure.effect, Cut) else tie.amount + tie.share
            if len(found := np.argwhere((excess[tie.rows] * asking).T)):
                year, row = self.start.years[found[0][0]], tie.rows[found[0][1]]
                said = message.format(year=year_label(year), source=self.ledger.streams[row].key.label)
                self.problems.append(Problem(tie.measure.name, said))

    def _find_unsupplied(self) -> None:
        """Renewables on all of the start year's electricity leave out a use of it that only a shift brings."""
        streams = self.ledger.streams
        supplies = [each for each in self.ties if isinstance(each.measure.effect, Renewables)]
        electric = {row for row, each in enumerate(streams) if is_electricity(each.key.source)}
        used = {row for row in electric if streams[row].tonnes}
        if not supplies or len({streams[row].key.source for row in used}) < 2:
            return
        reached = {int(row) for tie in self.ties if tie.arrivals is not None for row in np.flatnonzero(tie.arrivals)}
        for tie in supplies:
            rows = set(tie.rows.tolist())
            if used <= rows and (missed := sorted(reached & electric - rows)):
                sources = COMMA.join(streams[row].key.label for row in missed)
                self._note(tie.measure, _NOT_SUPPLIED.format(sources=sources))

    def totals(self) -> Yearly:
        left = self._tonnes(self.ties).sum(axis=0)
        stated = sum((size_by_year(each, self.start.years) for each in self.stated), self.nothing)
        return self._yearly(left - np.minimum(stated, np.maximum(left, 0)))

    def projection(self) -> Projection:
        for ties in overlapping(self.ties):
            self._share_out(ties)
        outcome = self.emitting.under(Demands(self.ledger, self.ties))
        self._find_excess(outcome)
        self._find_unsupplied()
        self._add_stated(outcome.tonnes.sum(axis=0))

        streams, activity = self.ledger.streams, self.ledger.baseline
        baseline = np.array([each.held(row) for each, row in zip(streams, activity, strict=True)])
        baseline = baseline.reshape(activity.shape)
        series = zip(streams, activity, outcome.activity, baseline, self.at_grid, outcome.tonnes, strict=True)
        return Projection(
            self.start.year,
            self.scenario,
            self._yearly(baseline.sum(axis=0)),
            self._yearly((baseline - self.at_grid).sum(axis=0)),
            {each.name: self.wedges[each.name] for each in self.scenario.measures},
            tuple(Flow(stream.key, stream.unit, *map(self._yearly, rows)) for stream, *rows in series),
            tuple(self.problems),
        )
