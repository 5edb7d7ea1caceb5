"""Decay is calculated from a single year's deposit, though a landfill's methane comes from decades of them."""

from collections.abc import Iterator

from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation.checks.findings import WARNING, Finding, Subject
from inventory.core.engine.landfill_history import deposit_year

_CAUSE = Text(
    "一階衰減只有 {year} 一年的掩埋量，會漏算更早掩埋物產生的甲烷。請補上歷年掩埋量，或填寫啟用年。",
    "Decay has only the deposit of {year}, so the methane of earlier waste is left out. Enter the earlier years, or the year that the site opened.",
)


def check(subject: Subject) -> Iterator[Finding]:
    for key, line in subject.figures.lines.items():
        entry = subject.landfills.get(key) if line.last_deposit else None
        if not entry or line.estimated or entry.series("opened"):
            continue
        years = {deposit_year(slot, subject.year) for slot, value in entry.values.items() if value.is_number}
        deposited = [year for year in years if year and year <= subject.year]
        if len(deposited) == 1:
            yield Finding("history-short", WARNING, _CAUSE.format(year=year_label(deposited[0])), key)
