"""What must be said with a total that is estimated, provisional or rough, in the same words on every page and in every file."""

from collections.abc import Iterable
from math import fsum

from basics.quantities.numbers import share_in_words
from basics.quantities.text import NOTHING, SEMICOLON, Text
from basics.quantities.years import runs_label, year_label
from inventory.core.analysis.quantities import FIRST_SOUND_YEAR
from inventory.core.engine.figures import Figures
from inventory.core.engine.selection import Selection
from inventory.core.estimate.reliance import Reliance, reliance_of

PROVISIONAL, ROUGH = Text("暫定", "Provisional"), Text("粗估", "Rough")

_ESTIMATED = Text(
    "總量的 {share} 為依政府統計所作的推估值。", "{share} of the total is estimated from national statistics."
)
_OF_TABLE = Text("表列本年度的數值有 {share} 為推估值。", "{share} of this year's figures in the table is estimated.")
_SHARES = Text("各年度總量中，推估值所占比例：{years}。", "Estimated part of the total: {years}.")
_PROVISIONAL_YEARS = Text(
    "暫定值，部分項目沿用其他年度的統計：{years}。", "Provisional, with statistics carried from another year: {years}."
)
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


def standing_of(reliance: Reliance, year: int) -> Text | None:
    """The sentence that says that a year is provisional or rough."""
    if reliance.is_rough(year):
        return _ROUGH.format(first=year_label(FIRST_SOUND_YEAR))
    if reliance.carried_share:
        return _CARRIED.format(share=share_in_words(reliance.carried_share))
    return _CARRIED_APART if reliance.provisional else None


def caveat_of(reliance: Reliance, year: int) -> Text | None:
    """What goes with a year's total: how much of it is estimated, and whether it is provisional or rough."""
    estimated = _ESTIMATED.format(share=share_in_words(reliance.share)) if reliance.share else NOTHING
    return Text("", " ").join([estimated, standing_of(reliance, year) or NOTHING]) or None


def beside_a_comparison(figures: Figures | None, year: int) -> Text | None:
    """What goes with a comparison with that year, if it rests on the estimate."""
    return Text("", " ").join(notes_on_years({year: reliance_of(figures)})) or None if figures else None


def notes_on_years(years: dict[int, Reliance]) -> list[Text]:
    """For a table or a chart of several years."""
    by_share: dict[str, list[int]] = {}
    for year, each in years.items():
        if each.share:
            by_share.setdefault(share_in_words(each.share), []).append(year)
    shares = SEMICOLON.join(Text(" ", ", ").join([runs_label(listed), share]) for share, listed in by_share.items())
    rough = [year for year, each in years.items() if each.is_rough(year)]
    provisional = [year for year, each in years.items() if each.provisional and year not in rough]
    named = ((_SHARES, shares), (_ROUGH_COMPARED, runs_label(rough)), (_PROVISIONAL_YEARS, runs_label(provisional)))
    return [sentence.format(years=labels) for sentence, labels in named if labels]


def note_on_part(figures: Figures, selections: Iterable[Selection]) -> Text | None:
    """How much of some of a year's figures is estimated, for the table that shows them."""
    lines = {line.key: (line, abs(tonnes or 0)) for each in selections for line, tonnes in figures.by_line(each)}
    estimated = fsum(tonnes for line, tonnes in lines.values() if line.estimated)
    if not estimated:
        return None
    return _OF_TABLE.format(share=share_in_words(estimated / fsum(tonnes for _line, tonnes in lines.values())))
