"""What a measure that is being typed would do, for the panel beside its form."""

from dataclasses import dataclass, field

from basics.quantities.numbers import fixed
from basics.quantities.text import NOTHING, Text
from basics.quantities.years import year_label
from inventory.compilation.plan.stored_measures import core_measure
from inventory.core.projection.measures import Activity
from inventory.models import Measure
from inventory.records.plan_fields import unit_label, what_it_does
from plans.forms.measure_sources import family_of, own_unit
from plans.forms.measures import MeasureForm
from plans.pathway import preview
from plans.start_year import CountyStart

_ALSO_SHOWN = (2030, 2050)
_NO_START = Text(
    "本縣市還沒有完整的盤查年度，因此尚無法計算減量。措施仍可儲存，盤查完整後即會計算。",
    "The county has no whole year yet, so no tonnes can be calculated. You can save the measure, and they will follow.",
)
_UNLIKE = Text(
    "「{to}」與所選的排放源不是同一類，通常不能互相替代。請確認「改用」是否選錯。",
    "“{to}” is of another kind than the source, and does not usually take its place. Check what it is replaced with.",
)


@dataclass
class Effect:
    sentence: Text = NOTHING
    year: int = 0
    tonnes: float | None = None
    """In `year`, which is the measure's last. Negative where it adds to emissions."""
    share: float | None = None
    """Of the start year's total."""
    by_year: dict[int, float] = field(default_factory=dict)
    facts: list[Text] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    wanted: list[str] = field(default_factory=list)
    """What is still to be typed."""
    ratio_units: Text = NOTHING

    @property
    def size(self) -> float:
        return abs(self.tonnes or 0)


def _what_there_is(measure: Measure, start: CountyStart) -> list[Text]:
    chosen = [Activity(*each) for each in measure.sources]
    streams = [each for each in start.start.streams if any(activity.covers(each.key) for activity in chosen)]
    if not streams:
        return []
    about = {"year": year_label(start.year), "tonnes": fixed(sum(each.tonnes for each in streams), 0)}
    units = {each.unit for each in streams}
    if len(units) > 1 or not (unit := units.pop()):
        return [
            Text("此排放源 {year} 排放 {tonnes} 公噸 CO₂e。", "In {year} it emitted {tonnes} t CO₂e.").format(**about)
        ]
    there = Text(
        "此排放源 {year} 的活動量為 {amount} {unit}，排放 {tonnes} 公噸 CO₂e。",
        "In {year} it was {amount} {unit}, and emitted {tonnes} t CO₂e.",
    )
    return [there.format(**about, amount=fixed(sum(each.activity for each in streams), 0), unit=unit_label(unit))]


def _ratio_units(form: MeasureForm, measure: Measure) -> Text:
    """What the ratio is typed in, as soon as both sides are chosen."""
    if not (measure.sources and measure.destination):
        return NOTHING
    new, old = own_unit(Activity(*measure.destination)), own_unit(Activity(*measure.sources[0]))
    stored = form.stored
    if stored.ratio_unit and (measure.sources, measure.destination) == (stored.sources, stored.destination):
        new, old = stored.ratio_unit.split("/")
    if not (new and old):
        return NOTHING
    asked = Text("每減少 1 {old}，要改用多少{new}？", "How many {new} take the place of 1 {old}?")
    return asked.format(old=unit_label(old), new=unit_label(new))


def effect_of(form: MeasureForm, start: CountyStart | None) -> Effect:
    """For a form that is bound. Its other fields may be blank or wrong."""
    form.is_valid()
    measure = form.as_typed()
    effect = Effect(ratio_units=_ratio_units(form, measure))
    if start and measure.calculated:
        effect.facts = _what_there_is(measure, start)
    if not form.effect_is_valid:
        for name in ("__all__", *form.together, "first_year", "last_year"):
            found = effect.problems if name == "__all__" or form.data.get(name) else effect.wanted
            found += map(str, form.errors.get(name, ()))
        return effect
    effect.sentence = what_it_does(measure)
    if measure.destination and any(
        family_of(Activity(*each)) != family_of(Activity(*measure.destination)) for each in measure.sources
    ):
        effect.problems.append(str(_UNLIKE.format(to=Activity(*measure.destination).label)))
    if not start:
        effect.facts.append(_NO_START)
    elif measure.calculated or measure.expected:
        _project(effect, measure, start)
    return effect


def _project(effect: Effect, measure: Measure, start: CountyStart) -> None:
    wedge, problems = preview(start, core_measure(measure))
    effect.problems += (str(each.message) for each in problems if each.impossible)
    effect.facts += (each.message for each in problems if not each.impossible)
    years, last = list(wedge.tonnes), wedge.measure.span(start.year)[1]
    effect.year = min(max(last, start.year + 1), years[-1])
    effect.tonnes = wedge.tonnes[effect.year]
    effect.share = effect.size / total if (total := start.actual[start.year]) else None
    effect.by_year = {year: wedge.tonnes[year] for year in _ALSO_SHOWN if year != effect.year and year > start.year}
    if len(wedge.overlaps) > 1:
        shared = Text(
            "另有 {n} 項措施涉及相同的排放源，重疊的減量已按比例分攤。",
            "Other measures on the same sources: {n}. What overlaps is shared out among them.",
        )
        effect.facts.append(shared.format(n=len(wedge.overlaps) - 1))
    if measure.status == Measure.Status.STOPPED:
        effect.facts.append(Text("已停止的措施不計入減量路徑。", "A stopped measure does not count in the pathway."))
