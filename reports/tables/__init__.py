"""Every table of an inventory, by the name that its downloads use."""

from collections.abc import Callable
from functools import partial

from basics.quantities.numbers import percent, whole_tonnes
from basics.quantities.text import Text
from inventory.compilation import Compilation
from inventory.core.engine.selection import TOTAL, Selection
from inventory.core.estimate.caveats import note_on_part
from inventory.core.methods.groups import FOREST, POWER, SCOPE_3
from reports.tables import causes, gpc, quality, sectors, six_sectors, targets, totals, uncertainty, years
from reports.tables.table import Table

TABLES: dict[str, Callable[[Compilation], Table]] = {
    "sectors": totals.by_sector_and_scope,
    "groups": totals.by_group,
    "six-sectors": six_sectors.by_six_sectors,
    "scopes": totals.by_scope,
    "apart": totals.apart,
    "energy": partial(sectors.of_sector, "energy"),
    "process": partial(sectors.of_sector, "process"),
    "agriculture": partial(sectors.of_sector, "agriculture"),
    "forest": sectors.forest,
    "waste": partial(sectors.of_sector, "waste"),
    "gases": totals.by_gas,
    "base-year": years.base_year,
    "trend": years.trend,
    "per-person": years.per_person,
    "grades": quality.grades,
    "tiers": quality.scale,
    "gpc-totals": gpc.totals,
    "gpc": gpc.by_reference,
    "uncertainty": uncertainty.intervals,
    "uncertain-change": uncertainty.change,
    "contributors": uncertainty.contributors,
    "improvements": uncertainty.improvements,
    "key-level": causes.key_by_level,
    "key-trend": causes.key_by_trend,
    "causes": causes.causes,
    "targets": lambda compilation: targets.Progress(compilation).targets(),
    "national-targets": lambda compilation: targets.Progress(compilation).national(),
    "measures": lambda compilation: targets.measures(compilation.plan),
}
_WITHOUT_EMISSIONS = ("tiers", "measures", "trend", "per-person", "targets")
"""Those that need no note on the year's estimates. A table of several years has its own."""
_PARTS = {
    **{sector: [Selection(sector=sector)] for sector in ("energy", "process", "agriculture", "waste")},
    "forest": [Selection(FOREST)],
    "apart": [Selection(POWER), Selection(SCOPE_3), Selection(FOREST)],
}
"""What a table shows, where that is not the total."""


def build(slug: str, compilation: Compilation) -> Table:
    table = TABLES[slug](compilation)
    table.slug = slug
    if slug not in _WITHOUT_EMISSIONS and table.rows:
        table.note(note_on_part(compilation.figures, _PARTS.get(slug, [TOTAL])))
    return table


def cautions(compilation: Compilation) -> list[str]:
    """What a reader must know about all of an inventory's figures."""
    figures = compilation.figures
    incomplete = Text(
        "資料不完整：部分項目無法計算，未計入。", "Incomplete: some entries cannot be calculated and are left out."
    )
    notes: list[object] = [not figures.complete and incomplete, compilation.base_caution]
    if compilation.restated and figures.total:
        note = Text(
            "已由 {own} 換算為 {gwp}。其中 {tonnes} 公噸 CO₂e（占總量 {share}）只有 CO₂e 數值，無法換算。",
            "Restated from {own} to {gwp}. {tonnes} t CO₂e ({share} of the total) is known only in CO₂e and could not be restated.",
        )
        share = percent(figures.in_co2e / figures.total)
        notes.append(
            note.format(own=figures.own_gwp, gwp=figures.gwp, tonnes=whole_tonnes(figures.in_co2e), share=share)
        )
    else:
        for stated, tonnes in figures.foreign.items():
            note = Text(
                "有 {tonnes} 公噸 CO₂e 以 {stated} 計算，無法換算為 {gwp}。",
                "{tonnes} t CO₂e was stated in {stated} and could not be restated in {gwp}.",
            )
            notes.append(note.format(tonnes=whole_tonnes(tonnes), stated=stated, gwp=figures.gwp))
    return [str(note) for note in (*notes, compilation.partial_notice, compilation.estimate_caveat) if note]


def caption(compilation: Compilation) -> str:
    submission = compilation.submission
    seal = submission and f"SHA-256 {submission.sha256[:16]}"
    parts = (compilation.inventory, submission, compilation.status_label, f"GWP {compilation.gwp}", seal)
    return " · ".join(str(part) for part in parts if part)
