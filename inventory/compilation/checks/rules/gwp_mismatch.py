"""The base year is stated in another GWP set, in CO2e that cannot be restated."""

from collections.abc import Iterator

from basics.quantities.numbers import percent
from basics.quantities.text import COMMA, Text
from basics.quantities.years import year_label
from inventory.compilation.checks.findings import WARNING, Finding, Subject
from inventory.core.engine.figures import Figures


def mismatch(base: Figures | None, base_year: int) -> Text | None:
    if not (base and base.total and base.foreign):
        return None
    share = percent(sum(base.foreign.values()) / base.total)
    how_much = "的排放量均" if share == percent(1) else "有 {share} 的排放量"
    return Text(
        "基準年 {year} " + how_much + "以 {sets} 計算，無法換算為 {gwp}，比較僅供參考。",
        "{share} of the base year, {year}, is stated in {sets} and cannot be restated in {gwp}. Compare with care.",
    ).format(
        year=year_label(base_year),
        share=share,
        sets=COMMA.join(base.foreign),
        gwp=base.gwp,
    )


def check(subject: Subject) -> Iterator[Finding]:
    if subject.year != subject.base_year and (cause := mismatch(subject.base, subject.base_year)):
        yield Finding("gwp-mismatch", WARNING, cause)
