"""What must go with a headline figure wherever it is quoted."""

from math import isclose

from basics.quantities.numbers import percent
from basics.quantities.text import COMMA, NOTHING, Text
from reports.public.published import Published


def share_in_words(share: float | None) -> str:
    """Never rounds a part to nothing, or to the whole."""
    if share is None:
        return ""
    if 0.9995 <= share < 1 and not isclose(share, 1):
        return ">99.9%"
    return "<0.1%" if 0 < share < 0.0005 else percent(share)


def estimate_tag(share: float | None) -> Text:
    """For a list of counties. Blank where nothing is estimated."""
    if not share:
        return NOTHING
    if isclose(share, 1):
        return Text("全部推估", "All estimated")
    return Text("推估占 {share}", "{share} estimated").format(share=share_in_words(share))


def estimate_caveat(share: float | None) -> Text:
    if not share:
        return NOTHING
    if isclose(share, 1):
        return Text(
            "此數字全部依全國統計推估，並非本地調查所得。",
            "All of it is estimated from national statistics, not gathered locally.",
        )
    return Text(
        "其中 {share} 是依全國統計推估，並非本地調查所得。",
        "{share} of it is estimated from national statistics, not gathered locally.",
    ).format(share=share_in_words(share))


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
    if share := published.estimated_shares[latest.base_year]:
        caveat = Text("基準年的排放量有 {share} 為推估。", "{share} of the base year's figure is estimated.")
        caveats.append(caveat.format(share=share_in_words(share)))
    return Text("", " ").join([*caveats, latest.base_gap or NOTHING])
