"""What must be said with a total that is provisional or rough, in the same words on every page and in every file."""

from collections.abc import Iterable

from basics.quantities.numbers import percent
from basics.quantities.text import NOTHING, Text
from basics.quantities.years import runs_label, year_label
from inventory.core.engine.figures import Figures
from inventory.core.estimate.reliance import FIRST_SOUND_YEAR, Reliance, reliance_of

PROVISIONAL, ROUGH = Text("暫定", "Provisional"), Text("粗估", "Rough")

_CARRIED = Text(
    "本年度為暫定值：部分統計尚未取得，占總量 {share} 的項目暫以其他年度的統計推估。",
    "This year is provisional: some statistics are not yet available, so {share} of the total is estimated from another year's.",
)
_CARRIED_APART = Text(
    "本年度為暫定值：部分統計尚未取得，不計入總量的項目暫以其他年度的統計推估。",
    "This year is provisional: some statistics are not yet available, so lines apart from the total are estimated from another year's.",
)
_ROUGH = Text(
    "本年度為粗估值：{first} 之前缺少列管事業與部門別用電的完整統計，推估值通常偏低。",
    "This year is rough: before {first}, statistics of facilities and of electricity by sector are incomplete, and estimates run low.",
)
_ROUGH_COMPARED = Text(
    "{years} 為粗估值，通常偏低，與其比較會低估減量幅度。",
    "The estimate of {years} is rough and runs low, so a comparison with it understates a reduction.",
)


def standing_label(reliance: Reliance, year: int) -> Text:
    """One word for a list. A rough year has carried figures too, but no later statistic will replace them."""
    if reliance.is_rough(year):
        return ROUGH
    return PROVISIONAL if reliance.provisional else NOTHING


def caveat_of(reliance: Reliance, year: int) -> Text | None:
    if reliance.is_rough(year):
        return _ROUGH.format(first=year_label(FIRST_SOUND_YEAR))
    if reliance.carried_share:
        return _CARRIED.format(share=percent(reliance.carried_share))
    return _CARRIED_APART if reliance.provisional else None


def rough_comparison(years: Iterable[int]) -> Text | None:
    """What goes with a comparison with these rough years. None if there are none."""
    labels = runs_label(years)
    return _ROUGH_COMPARED.format(years=labels) if labels else None


def beside_a_comparison(figures: Figures | None, year: int) -> Text | None:
    """What goes with a comparison with that year, if it is rough."""
    return rough_comparison([year]) if figures and reliance_of(figures).is_rough(year) else None


def notes_on_years(years: dict[int, Reliance]) -> list[Text]:
    """For a table or a chart of several years."""
    rough = [year for year, each in years.items() if each.is_rough(year)]
    provisional = [year for year, each in years.items() if each.provisional and year not in rough]
    listed = Text(
        "暫定值，部分項目沿用其他年度的統計：{years}。",
        "Provisional, with statistics carried from another year: {years}.",
    )
    notes = [rough_comparison(rough), listed.format(years=runs_label(provisional)) if provisional else None]
    return [note for note in notes if note]
