"""An entry needs a factor that neither it, its county nor the nation has for the year."""

from collections.abc import Iterator

from basics.quantities.text import Text
from basics.quantities.years import year_label
from factors.keys import all_keys
from factors.library.keys import is_national
from inventory.compilation.checks.findings import ERROR, Finding, Subject

RULE = "missing-factor"


def check(subject: Subject) -> Iterator[Finding]:
    figures = subject.figures
    for line in figures.lines.values():
        for key in line.missing_factors:
            cause = Text("係數庫沒有 {year} 的「{factor}」。", "The registry has no “{factor}” ({key}) for {year}.")
            if is_national(key):
                cause = Text(
                    "統計資料庫沒有 {year} 的「{factor}」。",
                    "The statistics library has no “{factor}” ({key}) for {year}.",
                )
            cause = cause.format(factor=all_keys()[key].label, key=key, year=year_label(subject.year))
            yield Finding(RULE, ERROR, cause, line.key, factor=key)
        for gas in figures.gases_without_gwp(line):
            cause = Text("{gwp} 沒有 {gas} 的 GWP 值。", "{gwp} gives no GWP for {gas}.")
            yield Finding(RULE, ERROR, cause.format(gwp=figures.gwp, gas=gas), line.key)
