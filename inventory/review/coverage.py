"""Whether the base year covers what a later year counts. One that is half filled in makes any year look like a rise."""

from factors.text import COMMA, Text
from factors.years import year_label
from inventory.engine.figures import Figures
from inventory.methods.other import PUBLISHED
from inventory.review.checks.missing_source import unanswered


def base_year_gap(figures: Figures, base: Figures | None, base_year: int) -> Text | None:
    if base is None:
        return None
    counted = [line for line, tonnes in figures.by_line() if tonnes and line.place in figures.catalogue.groups]
    sources = {line.key.source for line in counted}
    published = {line.place for line in counted if line.key.source == PUBLISHED}
    absent = (base.catalogue.sources[code] for code in unanswered(base))
    lacking = [source.label for source in absent if source.code in sources or source.place in published]
    if not lacking:
        return None
    return Text(
        "基準年 {year} 未填報本年度計入的{sources}，兩個年度的範圍不同，比較僅供參考。",
        "The base year, {year}, has nothing entered for sources that this year counts: {sources}. Compare with care.",
    ).format(year=year_label(base_year), sources=COMMA.join(lacking))
