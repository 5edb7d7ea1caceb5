"""The six sectors of the Climate Change Response Act, by which a county's plan and its reports are ordered."""

from basics.quantities.text import Text, fold
from inventory.core.methods.groups import ACT_SECTOR_OF, SIX_SECTORS

NO_SECTOR = Text("未分部門", "No sector yet")

_OTHER_NAMES = {
    "manufacturing": ("製造業", "工業", "工業製程", "industry"),
    "buildings": ("住宅", "商業", "服務業", "住宅及住商", "住宅及商業"),
    "transport": ("交通", "交通運輸", "transportation"),
    "agriculture": ("農林漁牧", "林業"),
    "environment": ("廢棄物", "waste"),
}
_BY_NAME = {
    fold(name): code for code, label in SIX_SECTORS.items() for name in (code, *label.pair, *_OTHER_NAMES.get(code, ()))
}


def sector_of_group(group: str) -> str:
    """The sector in which a group of the inventory counts. Blank for a place outside the total."""
    return ACT_SECTOR_OF.get(group, "")


def sector_named(name: str) -> str:
    """The sector that a heading such as 運輸 or 工業部門 stands for. Blank if it names none."""
    folded = fold(name)
    for ending in ("部門", "面向", "sector"):
        folded = folded.removesuffix(ending)
    return _BY_NAME.get(folded, "")


def sector_label(code: str) -> Text:
    return SIX_SECTORS.get(code, NO_SECTOR)


def sector_rank(code: str) -> int:
    """The Act's order, with the measures that have no sector last."""
    return [*SIX_SECTORS, code].index(code)
