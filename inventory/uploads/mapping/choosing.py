"""Whether a saved mapping is applied unasked. Agencies publish many series under the same headings."""

import re
from collections.abc import Iterable, Sequence

from basics.quantities.text import Text, first_few, fold, quoted
from inventory.core.engine.entries import ValueData
from inventory.uploads.mapping.reading import is_as_saved, is_of_another_series
from inventory.uploads.mapping.series import destinations, naming_word, words_for
from inventory.uploads.mapping.shape import Table
from inventory.uploads.reading.amounts import (
    NEAR,
    Amount,
    AmountSubject,
    amount_of,
    estimated_amounts,
    like,
    stored_amounts,
    times_apart,
    yearly,
)
from inventory.uploads.reading.footnotes import OF_THE_TABLE, footnotes_of
from inventory.uploads.reading.rows import ValueRow
from inventory.uploads.reading.sheet_mapping import Destination, SheetMapping

_MOST_COUNTIES = 3 / 4
_EXCLUDED = re.compile("(?:[不未]包?[含括]|資料來源)[^,]*")
_ASIDE = re.compile(r"\([^()]*\)")


def label_of(mapping: SheetMapping) -> Text:
    """Its name and where it sends the figures, since two may have the same name."""
    labels = [destinations()[each] for each in mapping.destinations if each in destinations()]
    return Text("{name}：{shown}", "{name}: {shown}").format(name=quoted(mapping.name), shown=first_few(labels))


def is_named(mapping: SheetMapping, tables: Sequence[Table]) -> bool:
    """Whether every table's title, sheet name or headings name each of the mapping's destinations.

    A file whose units have all changed is never taken for granted.
    """

    def names(table: Table, destination: Destination) -> bool:
        context = table.title + fold(table.sheet.name)
        # A tariff "(for homes)" is in the files of every sector.
        headings = [_ASIDE.sub("", series) for series in mapping.series_of(destination)]
        return destination in destinations() and any(
            naming_word(destination, each, context) or naming_word(destination, context, each) for each in headings
        )

    return any(is_as_saved(table, mapping) for table in tables) and all(
        not is_of_another_series(table, mapping)
        and not _is_noted_as_another(table, mapping)
        and all(names(table, each) for each in mapping.destinations)
        for table in tables
    )


def _is_noted_as_another(table: Table, mapping: SheetMapping) -> bool:
    """Whether a note on the whole table names another series, or makes the mapping's own another: 本表為屠宰頭數."""
    own = [each for each in mapping.destinations if each in destinations()]
    for sentence in footnotes_of(table.sheet, table.head) if table.head else ():
        said = _EXCLUDED.sub("", sentence)
        if not OF_THE_TABLE.search(said) or any(naming_word(each, said, table.title) for each in own):
            continue
        if any(naming_word(each, said) for each in destinations()):
            return True
        for each in own:
            words = words_for(*each[:2])
            if not naming_word(each, "".join([*words.names, *words.hints, said])):
                return True
    return False


def _latest(rows: Iterable[ValueRow]) -> dict[AmountSubject, tuple[int, Amount]]:
    """The last year that the rows give of each field, and its amount."""
    values: dict[AmountSubject, dict[int, dict[str, ValueData]]] = {}
    for row in rows:
        if row.slot:
            subject = AmountSubject(row.county.code, row.key, row.slot[0])
            values.setdefault(subject, {}).setdefault(row.year, {})[row.slot[1]] = row.value
    years = {subject: max(by_year) for subject, by_year in values.items()}
    amounts = {each: amount_of(each.key, each.field, year, values[each][year]) for each, year in years.items()}
    return {subject: (years[subject], amount) for subject, amount in amounts.items() if amount}


def _name(subject: AmountSubject) -> str:
    return "|".join([subject.county, subject.key.source, subject.key.item, subject.field])


def last_of(rows: Iterable[ValueRow]) -> dict[str, float]:
    """The amounts that were read last, for `SheetMapping.last`."""
    return {_name(subject): yearly(amount) for subject, (_, amount) in _latest(rows).items()}


def is_near(mapping: SheetMapping, rows: Sequence[ValueRow]) -> bool:
    """Whether each series is, in most counties, near its last figures or its estimate. With neither, it is not."""
    latest = _latest(rows)
    stored = stored_amounts(latest.keys())
    estimates = estimated_amounts((subject, year) for subject, (year, _) in latest.items())
    verdicts: dict[tuple[str, str, str], list[bool]] = {}
    for subject, (year, amount) in latest.items():
        held = stored.get(subject, {})
        others: list[Amount] = [
            held[min(held, key=lambda each: abs(each - year))] if held else {},
            {None: mapping.last[_name(subject)]} if _name(subject) in mapping.last else {},
            estimates[subject, year][1] if (subject, year) in estimates else {},
        ]
        figures = [figure for other in others if (figure := like(amount, other)) is not None]
        own = verdicts.setdefault((subject.key.source, subject.key.item, subject.field), [])
        if figures:
            own.append(any(times_apart(like(amount, amount) or 0, figure) <= NEAR for figure in figures))
    return bool(verdicts) and all(each and sum(each) >= _MOST_COUNTIES * len(each) for each in verdicts.values())
