"""Looking under merged cells, at a cost that does not grow with the area that they cover."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import NamedTuple


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int
    text: str


def _blocks(left: int, right: int) -> Iterator[tuple[int, int]]:
    """Divides columns into the fewest aligned blocks of 1, 2, 4, … columns. Each is its level and its number."""
    level, end = 0, right + 1
    while left < end:
        if left % 2:
            yield level, left
            left += 1
        if end % 2:
            end -= 1
            yield level, end
        level, left, end = level + 1, left // 2, end // 2


class Covered:
    """What the cells under merged ones show, by row number and column.

    It is a segment tree over the columns. Merges do not overlap, so those of one block are in the order of their rows.
    """

    def __init__(self, merges: Iterable[Merge]) -> None:
        self._levels: dict[int, dict[int, list[Merge]]] = {}
        for merge in sorted(merges):
            for level, block in _blocks(merge.left, merge.right):
                self._levels.setdefault(level, {}).setdefault(block, []).append(merge)

    def text_at(self, number: int, column: int) -> str:
        for level, blocks in self._levels.items():
            merges = blocks.get(column >> level, ())
            above = bisect_right(merges, number, key=_TOP)
            if above and number <= merges[above - 1].bottom:
                return merges[above - 1].text
        return ""


_TOP = attrgetter("top")
