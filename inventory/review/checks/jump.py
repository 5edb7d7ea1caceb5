"""A line moved more than 30% from the year before."""

from collections.abc import Iterator

from factors.numbers import fixed, percent
from factors.text import NOTHING, Text
from factors.years import year_label
from inventory.engine.figures import change
from inventory.review.findings import WARNING, Finding, Subject

LARGEST_QUIET_CHANGE = 0.3
_SLIPS = {
    10: Text("小數點，或「千」與「萬」", "the decimal point, or thousands taken for ten thousands"),
    1_000: Text("度與千度、公升與公秉，或公斤與公噸", "kWh and MWh, L and kL, or kg and t"),
    10_000: Text("度與萬度，或公噸與萬公噸", "a unit of ten thousand, such as 10,000 kWh or 10,000 t"),
}


def _slip(now: float, then: float) -> Text:
    if now * then <= 0:
        return NOTHING
    times = max(now / then, then / now)
    for size, units in _SLIPS.items():
        if 1 / 1.4 <= times / size <= 1.4:
            slip = Text(
                "兩者相差約 {size} 倍，請檢查單位：{units}。",
                " They differ about {size} times, so check the unit: {units}.",
            )
            return slip.format(size=f"{size:,}", units=units)
    return NOTHING


def check(subject: Subject) -> Iterator[Finding]:
    if not subject.previous or subject.previous[0] != subject.year - 1:
        return
    year, earlier = subject.previous
    for key, line in subject.figures.lines.items():
        now, then = subject.figures.co2e(line), earlier.co2e(earlier.lines[key]) if key in earlier.lines else None
        if now is None or then is None or now == then:
            continue
        if line.estimated and earlier.lines[key].estimated:
            continue  # the statistics moved, and nobody's typing is in doubt
        moved = change(now, then)
        if moved is None or round(abs(moved), 9) > LARGEST_QUIET_CHANGE:
            cause = Text(
                "由 {year} 的 {then} 公噸變為 {now} 公噸{moved}。{slip}",
                "From {then} t in {year} to {now} t{moved}.{slip}",
            ).format(
                year=year_label(year),
                then=fixed(then, 1),
                now=fixed(now, 1),
                moved="" if moved is None else f" ({percent(moved, signed=True)})",
                slip=_slip(now, then),
            )
            yield Finding("jump", WARNING, cause, key)
