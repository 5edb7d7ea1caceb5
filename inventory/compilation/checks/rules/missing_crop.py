"""One crop of rice has a figure, and nothing is said of the other."""

from collections.abc import Iterator

from basics.quantities.text import Text
from inventory.compilation.checks.findings import WARNING, Finding, Subject
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.agriculture import BOTH_CROPS
from inventory.core.methods.catalog import SOURCES

RULE = "missing-crop"
_RICE = "rice"
_CAUSE = Text(
    "只填了這一期作，{crop}未計入總量。請填寫其面積；若沒有種植，請填 0 或註記 NO。",
    "Only this crop is entered, so the total leaves out “{crop}”. Enter its area, or 0 or NO if none was planted.",
)


def check(subject: Subject) -> Iterator[Finding]:
    gauge = subject.gauge
    answered = [line for line in gauge.lines.get(_RICE, ()) if line.entered or line.notation]
    counted = [line for line in answered if gauge.figures.co2e(line) is not None]
    items = {line.key.item for line in answered}
    if not counted or items & {"", BOTH_CROPS}:
        return
    for crop in SOURCES[_RICE].usual_items:
        if crop not in items:
            yield Finding(RULE, WARNING, _CAUSE.format(crop=EntryKey(_RICE, crop).item_label), gauge.largest(counted))
