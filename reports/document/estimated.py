"""What the report says of its estimated values. It reads them from the compilation, never from the library."""

from factors.text import COMMA, Text
from inventory.compilation import Compilation
from inventory.estimate.derivation import derivations_of
from inventory.estimate.reliance import reliance_of
from inventory.estimate.rules import COUNTY_NOTES
from reports.document.blocks import Document
from reports.document.narrative import in_prose, share_in_prose

_SHARE = Text(
    "總量中有 {tonnes} 公噸（{share}）是依全國統計推估的，其假設列於第三章。",
    "Of the total, {tonnes} t ({share}) is estimated from national statistics, on the assumptions in Chapter 3.",
)
_INTRODUCTION = Text(
    "部分數值不是本縣市自行蒐集的，而是依全國統計推估。這些數值有下列假設與限制。",
    "Some figures were not collected by the county but estimated from national statistics. Their assumptions and limits follow.",
)
_NO_ASSUMPTION = Text(
    "部分數值是依全國統計推估的，未另作假設。",
    "Some figures are estimated from national statistics, with no further assumption.",
)
_ONLY_ANIMALS = Text(
    "推估只含{animals}。其他動物除另行填報者外，均未計入。",
    "The estimate has only these animals: {animals}. Any other is left out, unless it is entered separately.",
)


def estimated_share(compilation: Compilation) -> Text | None:
    """The sentence that follows the total. None where nothing in it is estimated."""
    reliance = reliance_of(compilation.figures)
    if not reliance.share:
        return None
    return _SHARE.format(tonnes=in_prose(reliance.tonnes), share=share_in_prose(reliance.share))


def assumptions(document: Document, compilation: Compilation) -> None:
    """Lists each assumption once, after the sources that rest on it. The exclusions give the reasons for `IE`."""
    keys = [key for key, line in compilation.figures.lines.items() if line.estimated and not line.notation]
    if not keys:
        return
    sources: dict[Text, list[Text]] = {}
    for key in keys:
        for assumption in derivations_of(compilation.inputs.entries[key]).assumptions:
            sources.setdefault(assumption, []).append(key.source_label)
    if animals := [key for key in keys if key.source == "livestock"]:
        only = _ONLY_ANIMALS.format(animals=COMMA.join(key.item_label for key in animals))
        sources[only] = [animals[0].source_label]
    items = [Text("：", ": ").join([COMMA.join(dict.fromkeys(labels)), said]) for said, labels in sources.items()]
    items += COUNTY_NOTES.get(compilation.inventory.county_id, ())
    document.section(Text("推估值的假設", "Assumptions of the estimated figures"))
    document.say(_INTRODUCTION if items else _NO_ASSUMPTION)
    for item in items:
        document.say(item, style="item")
