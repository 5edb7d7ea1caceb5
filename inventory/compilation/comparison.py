"""What differs between two versions of an inventory, or between two years."""

from dataclasses import dataclass

from basics.quantities.text import Text
from inventory.compilation import Compilation
from inventory.compilation.checks.coverage_notices import unlike_notice
from inventory.core.engine.coverage import common_change
from inventory.core.engine.edits import Difference
from inventory.core.engine.entries import EntryData, EntryKey
from inventory.core.engine.figures import add, change
from inventory.core.engine.selection import TOTAL, Selection
from inventory.core.methods.groups import FOREST
from inventory.records.trail import Detail, describe


@dataclass(frozen=True, slots=True)
class Moved:
    label: Text
    before: float | None
    after: float | None
    key: EntryKey | None = None
    details: tuple[Detail, ...] = ()
    comparable: bool = True
    """False for sums of different sources, between which no difference is stated."""

    @property
    def difference(self) -> float | None:
        if not self.comparable or (self.before is None and self.after is None):
            return None
        return (self.after or 0) - (self.before or 0)

    @property
    def change(self) -> float | None:
        return change(self.after, self.before) if self.comparable else None


@dataclass(frozen=True, slots=True)
class Comparison:
    groups: list[Moved]
    total: Moved
    forest: Moved
    entries: list[Moved]
    """Those that differ, the largest difference first."""
    factors: list[Detail]
    unlike: Text | None = None
    """Says so where two years cover different sources."""


def _printed(side: Compilation, key: str) -> Text:
    return side.inputs.factors[key].printed(side.catalogue.factor_key(key).unit)


def _details(key: EntryKey, before: EntryData | None, after: EntryData | None) -> tuple[Detail, ...]:
    return tuple(describe(Difference(key, before, after))) if before != after else ()


def _unlike(old: Compilation, new: Compilation) -> Text:
    if old.year != new.year:
        return unlike_notice(old.year, common_change(new.figures, old.figures, new.coverage.uncommon(old.coverage)))
    return Text(
        "兩個版本涵蓋的排放源不同，因此不比較總量；各項目的差異列於下方。",
        "The two versions do not cover the same sources, so their totals are not compared. The entries that differ are below.",
    )


def compare(old: Compilation, new: Compilation) -> Comparison:
    """Compares two versions or two years, entry by entry.

    Two years' values all differ, so for years only the results are compared.
    """
    same_year = old.year == new.year
    alike, grouping = new.compares_with(old.coverage), new.alongside(old.coverage)

    def summed(label: Text, *parts: Selection) -> Moved:
        before, after = (add(map(side.figures.sum, parts)) for side in (old, new))
        return Moved(label, before, after, comparable=alike or parts[0].place == FOREST)

    keys = (
        old.inputs.entries.keys() | new.inputs.entries.keys()
        if same_year
        else old.figures.lines.keys() | new.figures.lines.keys()
    )
    entries = []
    for key in sorted(keys, key=lambda key: key.rank):
        details = _details(key, old.inputs.entries.get(key), new.inputs.entries.get(key)) if same_year else ()
        moved = Moved(key.label, old.figures.co2e_of(key), new.figures.co2e_of(key), key, details)
        entries += [moved] if details or moved.before != moved.after else []
    shared = sorted(old.inputs.factors.keys() & new.inputs.factors.keys()) if same_year else []
    factors = [Detail(new.catalogue.factor_key(key).label, _printed(old, key), _printed(new, key)) for key in shared]
    if old.figures.own_gwp != new.figures.own_gwp and same_year:
        factors.insert(
            0, Detail(Text("GWP 版本", "GWP set"), Text.of(old.figures.own_gwp), Text.of(new.figures.own_gwp))
        )
    return Comparison(
        [summed(label, *grouping.selections(head)) for head, label in grouping.labels.items()],
        summed(Text("合計", "Total"), TOTAL),
        summed(new.catalogue.places[FOREST], Selection(FOREST)),
        sorted(entries, key=lambda moved: -abs(moved.difference or 0)),
        [detail for detail in factors if detail.before != detail.after],
        None if alike else _unlike(old, new),
    )
