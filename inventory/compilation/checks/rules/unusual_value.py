"""A term is outside the usual range that its declaration gives, or a month is far from the others."""

from collections.abc import Iterator

from basics.quantities.text import COMMA, Text
from basics.quantities.years import period_label
from inventory.compilation.checks.findings import WARNING, Finding, Subject
from inventory.core.engine.lines import Line
from inventory.core.engine.unusual import TOWERING
from inventory.core.methods.terms import Term

RULE = "unusual-value"
_OUTSIDE = Text(
    "{term}為 {value}，不在常見範圍 {least} 至 {most} 之內（此範圍是本系統的假設）。{slip}",
    "“{term}” is {value}, outside the usual {least} to {most} (a range that we assume). {slip}",
)
_EMPTY = Text(
    "{term}在 {months} 為 0 或近於 0，其他月份則有數值，全年因此可能少算。尚未取得的月份請留白，不要填 0；也請檢查這些月份的單位。",
    "“{term}” is zero or next to it in {months}, beside full months, so the year may be too low. Leave a month blank until its figure is known, and check these months' unit.",
)
_TOWERING = Text(
    "{term}在 {months} 與其他月份相差 {times} 倍以上。請檢查各月的單位與位數，以及是否誤填全年或累計數。",
    "“{term}” in {months} differs over {times} times from the other months. Check the months' units and digits, and whether one is the year's or a running total.",
)


def _slip(term: Term, value: float) -> Text:
    least, most = term.usual
    if term.is_share and least <= value * 100 <= most:
        slip = Text("是否應為 {meant}？", "Was {meant} meant?")
        return slip.format(meant=term.shown(value * 100))
    return Text("請檢查單位與小數點。", "Check the unit and the decimal point.")


def _of_months(line: Line, tonnes: float) -> Iterator[Finding]:
    for name in dict.fromkeys(name for name, _ in line.empty_months):
        months = [month for each, month in line.empty_months if each == name]
        cause = _EMPTY.format(term=line.key.terms[name].label, months=COMMA.join(map(period_label, months)))
        lacking = tonnes * len(months) / max(12 - len(months), 1)
        yield Finding(RULE, WARNING, cause, line.key, aspect=f"{name} months", stake=lacking)
    for name in dict.fromkeys(name for name, _ in line.towering_months):
        labels = COMMA.join(period_label(month) for each, month in line.towering_months if each == name)
        cause = _TOWERING.format(term=line.key.terms[name].label, months=labels, times=TOWERING)
        yield Finding(RULE, WARNING, cause, line.key, aspect=f"{name} high months")


def check(subject: Subject) -> Iterator[Finding]:
    for line in subject.figures.lines.values():
        for name, value in line.unusual:
            term = line.key.terms[name]
            least, most = map(term.shown, term.usual)
            cause = _OUTSIDE.format(
                term=term.label, value=term.shown(value), least=least, most=most, slip=_slip(term, value)
            )
            yield Finding(RULE, WARNING, cause, line.key, aspect=name)
        if line.empty_months or line.towering_months:
            yield from _of_months(line, abs(subject.figures.co2e(line) or 0))
