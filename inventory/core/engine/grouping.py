"""The groups in which two years are compared, where a source is `IE` in one of them."""

from collections.abc import Collection, Iterable

from basics.quantities.text import Text
from inventory.core.engine.catalogue import Catalogue
from inventory.core.engine.selection import Selection

_NOTE = Text(
    "{groups}合併比較，因為其中一個年度將部分排放列於他處（IE）。",
    "{groups} are compared together, because one of the years includes one's emissions in the other (IE).",
)


class Grouping:
    """Joins the group of each source that moved with that of its host, so that a move is no change."""

    def __init__(self, moved: Iterable[tuple[str, str]], catalogue: Catalogue) -> None:
        """`moved` is each such source with its host."""
        self.sources: set[str] = set()
        """Those that moved into or out of another source, and their hosts."""
        self.heads = {group: group for group in catalogue.groups}
        """For each group, the one under which it is compared."""
        for source, host in moved:
            self.sources |= {source, host}
            guest, head = (self.heads[catalogue.source(code).place] for code in (source, host))
            self.heads = {group: head if each == guest else each for group, each in self.heads.items()}
        self.labels = {
            head: Text("及", " and ").join(catalogue.groups[group] for group in self._members(head))
            for head in dict.fromkeys(self.heads.values())
        }

    def _members(self, group: str) -> list[str]:
        return [each for each, head in self.heads.items() if head == self.heads[group]]

    def selections(self, group: str) -> list[Selection]:
        return [Selection(each) for each in self._members(group)]

    def is_joined(self, group: str) -> bool:
        return len(self._members(group)) > 1

    def divides(self, groups: Collection[str]) -> bool:
        """Whether one of these groups is joined with one that is not among them, so that their sum is not compared."""
        return any(member not in groups for group in groups for member in self._members(group))

    @property
    def notes(self) -> list[Text]:
        return [_NOTE.format(groups=label) for head, label in self.labels.items() if self.is_joined(head)]
