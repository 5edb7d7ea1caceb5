"""How a county speaks of itself and of its figures."""

from basics.quantities.numbers import percent, share_in_words
from basics.quantities.rounding import readable
from basics.quantities.text import Text
from inventory.compilation import Compilation

TONNES_CO2E = Text("公噸 CO₂e", "tonnes CO₂e")


def ourselves(compilation: Compilation) -> Text:
    """本縣 or 本市, as the government's own papers say."""
    city = compilation.inventory.county.label.zh.endswith("市")
    return Text("本市", "the city") if city else Text("本縣", "the county")


def the_total(compilation: Compilation) -> Text:
    """What the sum of its lines may be called."""
    return Text("不完整總量", "the partial sum") if compilation.partial else Text("總排放量", "the total")


def about(tonnes: float) -> Text:
    """An amount of CO2e, rounded for a sentence."""
    return readable(tonnes, TONNES_CO2E)


def share_of(part: float, whole: float | None) -> str:
    return share_in_words(part / whole if whole else None)


def movement(change: float) -> Text:
    """A change as a fraction, to follow the subject and come before what it is compared with in English."""
    size = percent(abs(change))
    if size == percent(0):
        return Text("持平", "level with")
    return Text(f"減少 {size}", f"{size} below") if change < 0 else Text(f"增加 {size}", f"{size} above")
