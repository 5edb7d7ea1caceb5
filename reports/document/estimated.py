"""What the report says of its estimated values. It reads them from the compilation, never from the library."""

from basics.quantities.counties import KINMEN, LIENCHIANG
from basics.quantities.text import COMMA, Text
from factors.grid_factors import ISLAND
from inventory.compilation import Compilation
from inventory.core.estimate.derivation import derivations_of
from reports.document.blocks import Document

_INTRODUCTION = Text(
    "第四章標示「推估」的項目，係依中央機關發布的統計推估，其假設與限制如下。",
    "The entries that Chapter 4 marks “estimated” are estimated from national statistics. Their assumptions and limits follow.",
)
_NO_ASSUMPTION = Text(
    "第四章標示「推估」的項目，係依中央機關發布的統計推估，未另作假設。",
    "The entries that Chapter 4 marks “estimated” are estimated from national statistics, with no further assumption.",
)
_OFF_GRID = Text(
    "本縣未與臺灣本島電網相連，電力由轄內發電廠供應。推估的用電仍以全國電力排碳係數計算。",
    "The county is not on the main island's grid: its own plants make its power. Estimated electricity is still counted at the national grid factor.",
)
_ONLY_ANIMALS = Text(
    "推估僅含{animals}；其他畜禽除另有填報者外，均未計入。",
    "The estimate has only these animals: {animals}. Any other is left out, unless it is entered separately.",
)


def assumptions(document: Document, compilation: Compilation) -> None:
    """Lists each assumption once, after the sources that rest on it. The exclusions give the reasons for `IE`."""
    keys = [key for key, line in compilation.figures.lines.items() if line.estimated and not line.notation]
    if not keys:
        return
    sources: dict[Text, list[Text]] = {}
    # An island without a railway or paddies has no use for what was assumed of them.
    for key in (each for each in keys if compilation.figures.co2e(compilation.figures.lines[each])):
        for assumption in derivations_of(compilation.inputs.entries[key]).assumptions:
            sources.setdefault(assumption, []).append(key.source_label)
    if animals := [key for key in keys if key.source == "livestock"]:
        only = _ONLY_ANIMALS.format(animals=COMMA.join(key.item_label for key in animals))
        sources[only] = [animals[0].source_label]
    items = [Text("：", ": ").join([COMMA.join(dict.fromkeys(labels)), said]) for said, labels in sources.items()]
    off_grid = compilation.inventory.county_id in (KINMEN, LIENCHIANG) and ISLAND not in compilation.inputs.factors
    if off_grid and any(key.source.startswith("electricity.") for key in keys):  # submitted before islands had a factor
        items.append(_OFF_GRID)
    document.section(Text("推估值的假設", "Assumptions of the estimated figures"))
    document.say(_INTRODUCTION if items else _NO_ASSUMPTION)
    for item in items:
        document.say(item, style="item")
