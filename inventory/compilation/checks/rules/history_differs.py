"""A landfill's deposits have not reached every draft year that they bear on."""

from collections.abc import Iterator

from basics.quantities.text import COMMA, Text
from basics.quantities.years import year_label
from inventory.compilation.checks.findings import WARNING, Finding, Subject

_CAUSE = Text(
    "各年度所填的歷年掩埋量不一致，{years} 尚待更新。請在明細中開啟「統一歷年掩埋量」，預覽後套用。",
    "The years disagree on its deposits, and {years} would change. Open “The landfill's history in all years” on the entry's page to preview and apply them.",
)


def check(subject: Subject) -> Iterator[Finding]:
    for key, years in subject.unshared_histories.items():
        yield Finding("history-differs", WARNING, _CAUSE.format(years=COMMA.join(map(year_label, years))), key)
