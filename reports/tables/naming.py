"""One name for the part of a source that has no fuel, animal or product of its own."""

from basics.quantities.text import DOT, Text
from inventory.core.engine.figures import Figures
from inventory.core.engine.selection import Selection
from inventory.core.estimate.overlay import OTHER_SITES

_NOT_ITEMISED = Text("未分項", "not itemised")


def name_of(selection: Selection, figures: Figures, other: Figures | None = None) -> Text:
    """The name of a source and item, in one year or two.

    A source's bare name is kept for the whole source. Its part without an item is called as its one entry is,
    or else "not itemised". Beside named sites, it is the other sites.
    """
    label = selection.label_in(figures.catalogue)
    if selection.name is not None:
        return label if selection.name else DOT.join([label, OTHER_SITES])
    if not selection.source or selection.item != "":
        return label
    whole = Selection(selection.place, source=selection.source)
    keys = {line.key for year in (figures, other) if year for line, tonnes in year.by_line(whole) if tonnes}
    if not any(key.item for key in keys):
        return label
    names = {key.name for key in keys if not key.item}
    return DOT.join([label, names.pop() if len(names) == 1 and all(names) else _NOT_ITEMISED])
