"""Which figures of one year in a table of results make up each group, so that no tonne is counted twice or lost."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from basics.quantities.text import Text, quoted
from inventory.core.methods.groups import FOREST, PLACES
from inventory.uploads.layouts.result_labels import ENERGY, FARM_ENERGY, HOMES, INDUSTRY, Label
from inventory.uploads.reading.rows import Reading
from inventory.uploads.reading.table_cells import Spot, disagreement, sum_of

_OF_ENERGY = (HOMES, FARM_ENERGY, INDUSTRY, "transport")
_NOT_ADDED = Text("小計與細項未重複計入", "Subtotals, and parts of a group that has its own figure, are not added")
_OUTSIDE = Text("不在合計之內的項目未載入", "What the table's total does not include is left out")
_ADDED = Text("依表中的合計，下列項目併入所屬類別", "These are added to a group, as the table's total shows")
_TWICE = Text(
    "{group}在同一年度有兩個數值，另一個在{other}。請刪除其一，或寫明兩者的區別（如範疇一、範疇二）。",
    "{group} has two figures for one year. The other is in {other}. Remove one, or name the scope of each.",
)
_UNKNOWN = Text(
    "無法判斷{label}屬於哪個類別，也無法由合計確認它不必計入。請改為住商、農林漁牧、工業、運輸、工業製程、農業、廢棄物或林業，或將它刪除。",
    "{label} is no group that is known, and no total shows that it can be left out. Name it as one of the groups "
    "(residential and commercial, farm energy, industry, transport, industrial processes, agriculture, waste, forest), or remove it.",
)
_PART_OR_NOT = Text(
    "無法判斷{label}是否已包含在「{group}」之內。請加上合計，或將兩者併為一項。",
    "It is not clear whether “{group}” includes {label}. Add the total, or make one figure of the two.",
)
_UNDIVIDED = Text(
    "能源部門須分為住商、工業、運輸等類別才能載入，此表只有能源的合計。",
    "Energy has only one figure. It can be loaded only when divided into residential and commercial, industry and transport.",
)


class Figure(NamedTuple):
    at: Spot
    name: str
    """Its labels, as the table has them."""
    meaning: Label
    nested: bool
    """Its labels put it under its group."""

    def is_under(self, whole: "Figure") -> bool:
        """Whether it is surely a part of that figure, and not its neighbour under the same heading."""
        return self.nested and (whole.meaning.sum or whole.name in self.name)

    @property
    def number(self) -> Decimal:
        return self.at.figure or Decimal(0)


def _disagreement(parts: Iterable[Figure], total: Spot) -> Text | None:
    return disagreement((each.at for each in parts), total)


class YearOfResults:
    """Sorts one year's figures into `groups`. What it leaves out or cannot settle goes into the reading."""

    def __init__(self, figures: list[Figure], reading: Reading) -> None:
        self.reading = reading
        self.groups: dict[str, list[Figure]] = {}
        self._doubts: list[tuple[Figure, str]] = [(each, "") for each in figures if each.meaning.unknown]
        """The figures that only the total can place, each with the group that it would be added to."""
        by_group: dict[str, list[Figure]] = {}
        for each in figures:
            if each.meaning.groups:
                by_group.setdefault(each.meaning.groups[0], []).append(each)
        energy = by_group.pop(ENERGY, [])
        for group, own in by_group.items():
            self.groups[group] = self._of_group(group, own)
        self._without_combined()
        self._check_energy(energy)
        sums = [each for each in figures if not (each.meaning.groups or each.meaning.unknown)]
        totals = [each for each in sums if each.meaning.total]
        totals = totals or [each for each in sums if not each.meaning.parts and "小計" not in each.name][-1:]
        self._pass(_NOT_ADDED, (each for each in sums if each not in totals))
        self._check_total(totals)

    def _refuse(self, figure: Figure, cause: Text) -> None:
        self.reading.faults.append(figure.at.fault(cause))

    def _pass(self, why: Text, figures: Iterable[Figure]) -> None:
        for each in figures:
            self.reading.remark(why, quoted(each.name))

    def _of_group(self, group: str, figures: list[Figure]) -> list[Figure]:
        """The group's own figure, or else its widest parts."""
        seen: dict[object, Figure] = {}
        for each in figures:
            first = seen.setdefault((each.meaning.groups, each.meaning.parts), each)
            if first is not each:
                self._refuse(each, _TWICE.format(group=PLACES[group], other=first.at.place))
        if len({each.meaning.groups for each in figures}) > 1:  # 住商及農林漁牧, with 住商 beneath it
            widest = max(len(each.meaning.groups) for each in figures)
            self._pass(_NOT_ADDED, (each for each in figures if len(each.meaning.groups) < widest))
            figures = [each for each in figures if len(each.meaning.groups) == widest]
        taken = [one for one in figures if not any(other.meaning.parts < one.meaning.parts for other in figures)]
        rest = [each for each in figures if each not in taken]
        loose = [each for each in rest if not each.is_under(taken[0])]
        if loose and len(taken) == 1 and _disagreement(loose, taken[0].at):
            self._doubts += [(each, group) for each in loose]  # 廢水 may stand beside 廢棄物, or be a part of it
            rest = [each for each in rest if each not in loose]
        self._pass(_NOT_ADDED, rest)
        if group == FOREST and len(taken) > 1:  # the signs of growth and losses cannot be told
            self._refuse(taken[1], _TWICE.format(group=PLACES[group], other=taken[0].at.place))
        return taken

    def _without_combined(self) -> None:
        """Where a group has a figure of its own and is also in a combined one, only the combined one counts."""
        for figures in list(self.groups.values()):
            for guest in figures[0].meaning.groups[1:]:
                self._pass(_NOT_ADDED, self.groups.pop(guest, ()))

    def _check_energy(self, energy: list[Figure]) -> None:
        """Energy is the sum of its groups. Only among the Act's six sectors is it one beside them."""
        parts = [each for group in _OF_ENERGY for each in self.groups.get(group, ())]
        whole = next((each for each in energy if not each.meaning.parts), None)
        if energy and not {HOMES, INDUSTRY} & self.groups.keys():
            self._refuse(energy[0], _UNDIVIDED)
        elif whole and (warning := _disagreement(parts, whole.at)):
            if whole.number < sum(each.number for each in parts) / 2:
                self._doubts.append((whole, INDUSTRY))
                return
            self.reading.warnings.append(warning)
        self._pass(_NOT_ADDED, energy)

    def _check_total(self, totals: list[Figure]) -> None:
        counted = [each for group, figures in self.groups.items() if group != FOREST for each in figures]
        placed = [(each, group) for each, group in self._doubts if group]
        if self._make_a_total(counted, totals):
            self._pass(_OUTSIDE, (each for each, _group in self._doubts))
        elif placed and self._make_a_total([*counted, *(each for each, _group in placed)], totals):
            self._pass(_OUTSIDE, (each for each, group in self._doubts if not group))
            for each, group in placed:
                self.groups.setdefault(group, []).append(each)
                self.reading.remark(_ADDED, Text.of(" → ").join([quoted(each.name), PLACES[group]]))
        elif self._doubts:
            for each, group in self._doubts:
                cause = _PART_OR_NOT if group else _UNKNOWN
                self._refuse(each, cause.format(label=quoted(each.name), group=PLACES.get(group, "")))
        elif totals and (warning := _disagreement(counted, totals[0].at)):
            self.reading.warnings.append(warning)

    def _make_a_total(self, figures: list[Figure], totals: list[Figure]) -> bool:
        """Whether they add up to one of the totals, before or after the forest's removal."""
        removal = abs(sum_of(each.at for each in self.groups.get(FOREST, ())))
        sums = (at for each in totals if each.number for at in (each.at, each.at.holding(each.number + removal)))
        return any(not _disagreement(figures, at) for at in sums)
