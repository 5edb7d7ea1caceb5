"""Which GWP sets a report's figures are in. The cover, the summary and Chapter 2 all say it from here."""

import math

from basics.quantities.text import COMMA, Text
from inventory.compilation import Compilation
from inventory.core.methods.declaration import MASS
from reports.document.blocks import Document
from reports.phrases import share_of, the_total
from reports.tables.basis import BasisTables

_GASES = Text(
    "盤查對象為二氧化碳（CO₂）、甲烷（CH₄）、氧化亞氮（N₂O）、氫氟碳化物（HFCs）、全氟碳化物（PFCs）、六氟化硫（SF₆）及三氟化氮（NF₃）。",
    "The inventory is of carbon dioxide (CO₂), methane (CH₄), nitrous oxide (N₂O), hydrofluorocarbons (HFCs), perfluorocarbons (PFCs), sulphur hexafluoride (SF₆) and nitrogen trifluoride (NF₃).",
)
_WEIGHED = Text(
    "各氣體的質量乘以 IPCC {gwp} 的百年全球暖化潛勢（{table}），換算為二氧化碳當量（CO₂e）。",
    "Each gas's mass times its 100-year potential in IPCC {gwp} ({table}) gives its carbon dioxide equivalent (CO₂e).",
)
_ALL = Text(
    "{total}全數沿用以 IPCC {sets} 全球暖化潛勢計算的數值，無法換算為 {gwp}。",
    "All of {total} was stated with the potentials of IPCC {sets}, and cannot be restated in {gwp}.",
)
_PART = Text(
    "{total}中有 {share} 沿用以 IPCC {sets} 全球暖化潛勢計算的數值，無法換算為 {gwp}。",
    "Of {total}, {share} was stated with the potentials of IPCC {sets}, and cannot be restated in {gwp}.",
)


def _wholly_in_other_sets(compilation: Compilation) -> bool:
    figures = compilation.figures
    return bool(figures.foreign) and math.isclose(sum(figures.foreign.values()), figures.total or 0)


def sets_used(compilation: Compilation) -> Text:
    """The cover's line."""
    if not compilation.figures.foreign:
        line = Text("全球暖化潛勢：IPCC {gwp}", "Global warming potentials: IPCC {gwp}")
    elif _wholly_in_other_sets(compilation):
        line = Text("全球暖化潛勢：IPCC {sets}", "Global warming potentials: IPCC {sets}")
    else:
        line = Text(
            "全球暖化潛勢：IPCC {gwp}（部分為 {sets}）", "Global warming potentials: IPCC {gwp}, in part {sets}"
        )
    return line.format(gwp=compilation.gwp, sets=COMMA.join(compilation.figures.foreign))


def in_other_sets(compilation: Compilation) -> Text | None:
    """How much of the total is not in the report's own set, if any."""
    figures = compilation.figures
    if not figures.foreign:
        return None
    return (_ALL if _wholly_in_other_sets(compilation) else _PART).format(
        total=the_total(compilation),
        share=share_of(sum(figures.foreign.values()), figures.total),
        sets=COMMA.join(figures.foreign),
        gwp=compilation.gwp,
    )


def gases_and_potentials(document: Document, basis: BasisTables) -> None:
    """Leaves out the table of potentials where no figure was weighed with them."""
    compilation = basis.compilation
    weighed = any(each.basis == MASS for line, *_rest in basis.worked for each in line.emissions or ())
    if _wholly_in_other_sets(compilation) and not weighed:
        document.say(_GASES, in_other_sets(compilation))
        return
    document.say(_GASES, _WEIGHED.format(gwp=compilation.gwp, table=document.next_table), in_other_sets(compilation))
    document.table(basis.potentials())
