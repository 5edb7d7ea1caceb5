"""A monthly series or a landfill's history has a gap."""

from collections.abc import Iterator

from basics.quantities.text import COMMA, Text
from basics.quantities.years import period_label
from inventory.compilation.checks.findings import ERROR, Finding, Subject


def check(subject: Subject) -> Iterator[Finding]:
    for line in subject.figures.lines.values():
        if line.gaps:
            cause = Text(
                "缺少 {periods} 的數值。請向資料來源索取，或改填全年的數值；註記代號不能代替一個月，不知道的數值也不可當作 0。遠小於其他月份的數值也視為缺少，請檢查單位。",
                "No value for {periods}. Ask the publisher for it, or give a figure for the whole year."
                " A notation key does not stand for a month, and an unknown figure is not 0. A month far below the others counts as missing too: check its unit.",
            )
            periods = COMMA.join(map(period_label, line.gaps))
            yield Finding("missing-months", ERROR, cause.format(periods=periods), line.key)
