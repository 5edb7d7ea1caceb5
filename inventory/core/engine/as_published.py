"""A year that is known only by the totals that the county published for its groups."""

from collections.abc import Iterable

from basics.quantities.text import NOTHING, SEMICOLON, Text
from basics.quantities.years import runs_label
from inventory.core.engine.figures import Figures
from inventory.core.methods.other import PUBLISHED, STATISTIC

AS_PUBLISHED = Text("照公布數值", "As published")


def publications_of(figures: Figures) -> tuple[str, ...]:
    """Where a year was published, if all its figures are published totals. Empty for any other year.

    A total that names no publication gives a blank.
    """
    lines = [line for line in figures.lines.values() if line.entered and line.key.source != STATISTIC]
    if any(line.key.source != PUBLISHED for line in lines):
        return ()
    return tuple(sorted({line.publication for line in lines}))


def published_note(years: Iterable[tuple[int, tuple[str, ...]]]) -> Text | None:
    """Says which of these years are as published, and where. Each year comes with its `publications_of`."""
    by_publications: dict[tuple[str, ...], list[int]] = {}
    for year, publications in years:
        if publications:
            by_publications.setdefault(publications, []).append(year)
    source = Text("，出自{names}", ", in {names}")
    parts = [
        Text("", "").join([runs_label(listed), source.format(names=SEMICOLON.join(names)) if any(names) else NOTHING])
        for names, listed in by_publications.items()
    ]
    note = Text("照公布數值列出，未重新計算：{years}。", "As published, and not recalculated: {years}.")
    return note.format(years=SEMICOLON.join(parts)) if parts else None
