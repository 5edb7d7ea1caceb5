"""A line moved more than 30% from the year before."""

from collections.abc import Iterator

from basics.quantities.numbers import fixed, percent
from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation.checks.findings import WARNING, Finding, Subject
from inventory.compilation.checks.slips import slip_of_unit
from inventory.core.engine.figures import change
from inventory.core.engine.spellings import Spellings

LARGEST_QUIET_CHANGE = 0.3
_MOVED = Text(
    "由 {year} 的 {then} 公噸變為 {now} 公噸{moved}。{slip}", "From {then} t in {year} to {now} t{moved}.{slip}"
)
_HISTORIES = Text(
    "請確認兩個年度的歷年掩埋量與場址參數相同。",
    " Check that both years have the same history of deposits and the same site parameters.",
)


def check(subject: Subject) -> Iterator[Finding]:
    if not subject.previous or subject.previous[0] != subject.year - 1:
        return
    year, earlier = subject.previous
    figures, label = subject.figures, year_label(year)
    spellings = Spellings(earlier.lines)
    for key, line in figures.lines.items():
        if not (last := earlier.lines.get(spellings.of(key))):
            continue
        now, then = figures.co2e(line), earlier.co2e(last)
        if now is None or then is None or now == then:
            continue
        if last.estimated:
            continue  # `far-from-estimate` compares with an estimate, within limits that suit one
        moved = change(now, then)
        if moved is None or round(abs(moved), 9) > LARGEST_QUIET_CHANGE:
            cause = _MOVED.format(
                year=label,
                then=fixed(then, 1),
                now=fixed(now, 1),
                moved="" if moved is None else f" ({percent(moved, signed=True)})",
                slip=_HISTORIES if line.last_deposit else slip_of_unit(now, then),
            )
            yield Finding("jump", WARNING, cause, key, stake=abs(now - then))
