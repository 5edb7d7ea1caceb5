"""What must go with a headline figure wherever it is quoted."""

from math import isclose

from basics.quantities.numbers import share_in_words
from basics.quantities.text import COMMA, DOT, NOTHING, Text
from inventory.core.estimate.caveats import standing_label
from inventory.core.estimate.reliance import Reliance
from reports.public.published import Published


def estimate_tag(reliance: Reliance, year: int) -> Text:
    """For a list of counties. Blank where nothing is estimated."""
    if not reliance.share:
        return NOTHING
    tag = Text("推估占 {share}", "{share} estimated").format(share=share_in_words(reliance.share))
    if isclose(reliance.share, 1):
        tag = Text("全部推估", "All estimated")
    return DOT.join([tag, standing_label(reliance, year)])


def change_caveats(published: Published) -> Text:
    """What qualifies the change from the base year, which must be published."""
    assert published.base
    latest, caveats = published.latest, []
    years = (
        (Text("基準年", "the base year"), published.base),
        (Text("本年度", "this year"), published.years[latest.year]),
    )
    for name, summary in years:
        if summary.foreign_sets:
            caveat = Text(
                "{name}有排放量以 {sets} 的全球暖化潛勢（GWP）計算，無法換算為 {gwp}，增減僅供參考。",
                "Figures of {name} are in the GWP set {sets} and could not be restated in {gwp}, so compare with care.",
            )
            caveats.append(caveat.format(name=name, sets=COMMA.join(summary.foreign_sets), gwp=latest.gwp))
    return Text("", " ").join([*caveats, latest.base_gap or NOTHING])
