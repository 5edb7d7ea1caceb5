"""What a change of statistics or factors would do to the estimates, before it is stored."""

from collections import defaultdict
from collections.abc import Collection
from decimal import Decimal
from typing import Any

from basics.quantities.counties import COUNTIES
from basics.quantities.gwp import DEFAULT_SET
from basics.quantities.text import Text
from basics.quantities.years import FIRST_REPORTING_YEAR, this_year, year_label
from factors.drafts import Draft
from factors.library.observations import Library, Observation
from factors.library.series import OF_SITES
from inventory.core.engine.figures import add, change
from inventory.records.estimates import EstimateBasis, current_basis, estimate_on

YEARS_SHOWN, COUNTIES_SHOWN = 2, 3
_COUNTRY = Text("22 縣市合計", "All 22 counties")

Move = dict[str, Any]
"""An estimated total's `label`, `before`, `after` and `change`, as a preview stores them."""


def moves_by_statistics(put: Collection[Observation], withdrawn: Collection[Observation] = ()) -> list[Move]:
    if not (put or withdrawn):
        return []
    before = current_basis()
    after = before._replace(library=before.library.changed(put, (each.subject for each in withdrawn)))
    years = (max(year, FIRST_REPORTING_YEAR) for year in _most_changed(before.library, [*put, *withdrawn]))
    return _moves(before, after, [year for year in dict.fromkeys(years) if year < this_year()])


def _most_changed(library: Library, changed: list[Observation]) -> list[int]:
    """The years of these figures, from that in which a series changes by the largest share. A new year changes wholly."""
    held: dict[tuple[str, int], Decimal] = defaultdict(Decimal)
    moved: dict[tuple[str, int], Decimal] = defaultdict(Decimal)
    for each in library:
        held[each.series, each.year] += each.number
    for each in changed:
        old = library.get(each.subject)
        moved[each.series, each.year] += abs(each.number - (old.number if old else 0))
    # The library has only the large sites at first, so a list of all would make every year seem new.
    ranked = [
        (series not in OF_SITES, size / max(held[series, year], size, Decimal(1)), year)
        for (series, year), size in moved.items()
    ]
    return [year for _counts, _share, year in sorted(ranked, reverse=True)]


def moves_by_factors(drafts: Collection[Draft]) -> list[Move]:
    before = current_basis()
    ended = reversed(range(FIRST_REPORTING_YEAR, this_year()))
    years = [year for year in ended if any(each.span.first_year <= year <= each.span.last_year for each in drafts)]
    return _moves(before, before._replace(pending=tuple(drafts)), years)


def _moves(before: EstimateBasis, after: EstimateBasis, years: list[int]) -> list[Move]:
    """For the first of the years, the country's total and those of the counties that move most."""
    moves = []
    for year in years[:YEARS_SHOWN]:
        old, new = (
            [estimate_on(basis, county, year, DEFAULT_SET).total for county in COUNTIES] for basis in (before, after)
        )
        counties = [_move(name, year, *totals) for name, *totals in zip(COUNTIES.values(), old, new, strict=True)]
        if moved := [each for each in counties if each["before"] != each["after"]]:
            moved.sort(key=lambda each: abs(each["change"] or 0), reverse=True)
            moves += [_move(_COUNTRY, year, _whole(old), _whole(new)), *moved[:COUNTIES_SHOWN]]
    return moves


def _whole(totals: list[float | None]) -> float | None:
    return None if None in totals else add(totals)


def _move(place: Text, year: int, before: float | None, after: float | None) -> Move:
    label = Text.of(" ").join([place, year_label(year)])
    return {"label": label.pair, "before": before, "after": after, "change": change(after, before)}
