"""What the report says of the change from earlier years, and of its causes."""

from basics.quantities.numbers import percent
from basics.quantities.rounding import readable
from basics.quantities.text import COMMA, NOTHING, SEMICOLON, Text
from inventory.compilation import Compilation
from inventory.compilation.checks.rules.gwp_mismatch import mismatch
from inventory.core.analysis.decomposition import ACTIVITY, ESTIMATE, FACTOR, GRID, METHOD, SITES, UNDIVIDED
from inventory.core.engine.figures import change
from inventory.core.engine.memoising import once
from inventory.core.estimate.caveats import beside_a_comparison
from reports.charts import analysis
from reports.document.blocks import Document
from reports.document.narrative import Narrative, year_in_prose
from reports.earlier import EarlierYear, earlier_year
from reports.phrases import movement, the_total
from reports.tables import build
from reports.tables.causes import Change
from reports.tables.table import Style, restyled

_CAUSES = {
    ACTIVITY: Text("用電、燃料等活動量的變動", "changes in activity, such as the electricity and fuel used,"),
    GRID: Text("電力排碳係數的變動", "the change in the grid factor"),
    FACTOR: Text("其他排放係數的變動", "changes in other factors"),
    SITES: Text("個別事業申報排放量的變動", "changes in what registered sites reported"),
    ESTIMATE: Text("由全國分配或沿用他年的推估值變動", "moves of estimates that are shared out or carried"),
    METHOD: Text("計算方法或盤查範圍的調整", "changes of method or coverage"),
}
_NAMED = 3
_SLIGHT = 0.01
"""An effect below this share of all the effects is no main cause."""
_NO_CHANGE = 0.001


@once
def change_of(compilation: Compilation) -> Change:
    return Change(compilation)


def _moved(tonnes: float) -> Text:
    size = readable(abs(tonnes))
    return Text(f"減少 {size.zh}", f"down {size.en}") if tonnes < 0 else Text(f"增加 {size.zh}", f"up {size.en}")


def against_base_year(compilation: Compilation) -> Text:
    """The change from the base year, or why none is stated."""
    base, moved = compilation.base, compilation.change
    if compilation.year == compilation.base_year:
        return Text("本年度即為基準年，為日後比較的依據。", "This year is the base year.")
    if reason := compilation.base_left_out or compilation.base_unlike:
        return reason
    if not base or moved is None:
        return Text("基準年尚無排放量可供比較。", "The base year has no total to compare with.")
    difference = (compilation.figures.total or 0) - (base.total or 0)
    if percent(abs(moved)) == percent(0):
        sentence = Text("{total}與基準年 {year}相當。", "Against the base year, {year}, {total} is all but unchanged.")
    elif moved < 0:
        sentence = Text(
            "{total}較基準年 {year}減少 {tonnes}，降幅 {share}。",
            "Against the base year, {year}, {total} is down {tonnes}, or {share}.",
        )
    else:
        sentence = Text(
            "{total}較基準年 {year}增加 {tonnes}，增幅 {share}。",
            "Against the base year, {year}, {total} is up {tonnes}, or {share}.",
        )
    size = {"tonnes": readable(abs(difference)), "share": percent(abs(moved))}
    return sentence.format(total=the_total(compilation), year=year_in_prose(compilation.base_year), **size)


def change_on_earlier_year(compilation: Compilation) -> tuple[EarlierYear, float] | None:
    """Only against an approved year that covers the same sources, and that is not the base year."""
    earlier = earlier_year(compilation)
    if not earlier or not earlier.approved or earlier.year == compilation.base_year:
        return None
    moved = change(compilation.figures.total, earlier.figures.total)
    return None if moved is None or not compilation.compares_with(earlier.coverage) else (earlier, moved)


def against_earlier_year(compilation: Compilation) -> Text | None:
    if not (found := change_on_earlier_year(compilation)):
        return None
    earlier, moved = found
    other_gwp = Text("（該年部分排放量採用不同版本的 GWP）", ", which is partly stated in another GWP set")
    sentence = Text("本年度{total}較 {year}{moved}{caveat}。", "This year, {total} is {moved} {year}{caveat}.")
    caveat = other_gwp if earlier.figures.foreign else ""
    stated = sentence.format(
        year=year_in_prose(earlier.year), total=the_total(compilation), moved=movement(moved), caveat=caveat
    )
    return Text("", " ").join([stated, beside_a_comparison(earlier.figures, earlier.year) or NOTHING])


def comparison_caveats(compilation: Compilation) -> list[Text]:
    """What qualifies a change that is stated."""
    if compilation.change is None or compilation.year == compilation.base_year:
        return []
    caveats = (mismatch(compilation.base, compilation.base_year), compilation.base_gap)
    return [each for each in caveats if each]


def groups_that_moved(compilation: Compilation) -> Text | None:
    moved = change_of(compilation).by_group
    ranked = sorted((group for group in moved if abs(moved[group]) >= _NO_CHANGE), key=lambda group: -abs(moved[group]))
    if not ranked:
        return None
    parts = COMMA.join(Text("", " ").join([group, _moved(moved[group])]) for group in ranked[:_NAMED])
    return Text("變動較大的類別為{parts}。", "The largest changes: {parts}.").format(parts=parts)


def _mostly(found: Change, cause: str) -> Text:
    """Names the group that an effect comes from most, where it comes from several. For the sites' it names the site."""
    whole = found.of_effect(cause) or 0
    if cause == SITES:
        sites = [(effects.get(SITES, 0), name) for group in found.sites.values() for name, effects in group.items()]
        name = max(sites, key=lambda each: each[0] * whole)[1]
        return Text("（以{name}最多）", " (most of all {name})").format(name=name)
    parts = {group: effects[cause] for group, effects in found.effects.items() if effects.get(cause)}
    if len(parts) < 2:
        return NOTHING
    group = max(parts, key=lambda each: parts[each] * whole)
    return Text("（以{group}最多）", " (most of all in “{group}”)").format(group=found.grouping.labels[group])


def _effect(found: Change, cause: str, tonnes: float) -> Text:
    lowered = Text("{cause}使排放量減少 {tonnes}{where}", "{cause} lowered emissions by {tonnes}{where}")
    raised = Text("{cause}使排放量增加 {tonnes}{where}", "{cause} raised emissions by {tonnes}{where}")
    sentence = lowered if tonnes < 0 else raised
    return sentence.format(cause=_CAUSES[cause], tonnes=readable(abs(tonnes)), where=_mostly(found, cause))


def _unexplained(found: Change, tonnes: float) -> Text:
    """What is known only as emissions is no cause, so it follows the causes."""
    sentence = Text(
        "另{groups}類別中僅有排放量的項目{moved}，因無活動數據，無法分析原因。",
        "Entries without activity data ({groups}) are {moved}, for reasons that cannot be told.",
    )
    sizes = {group: abs(effects.get(UNDIVIDED, 0)) for group, effects in found.effects.items()}
    ranked = sorted((group for group in sizes if sizes[group] >= _NO_CHANGE), key=lambda group: -sizes[group])
    labels = found.grouping.labels
    return sentence.format(moved=_moved(tonnes), groups=COMMA.join(labels[group] for group in ranked))


def main_causes(compilation: Compilation) -> Text | None:
    """Largest first, without those that are slight beside the others. None where no cause can be told apart."""
    found = change_of(compilation)
    effects = {cause: tonnes for cause in (*_CAUSES, UNDIVIDED) if (tonnes := found.of_effect(cause))}
    least = max(_SLIGHT * sum(map(abs, effects.values())), _NO_CHANGE)
    main = sorted((cause for cause in effects if abs(effects[cause]) >= least), key=lambda cause: -abs(effects[cause]))
    if not set(main) - {UNDIVIDED}:
        return None
    parts = SEMICOLON.join(_effect(found, cause, effects[cause]) for cause in main if cause != UNDIVIDED)
    if UNDIVIDED not in main:
        return Text("就主要原因而言，{parts}。", "The main causes: {parts}.").format(parts=parts)
    known = Text("可分析的原因中，{parts}。", "The main causes: {parts}.").format(parts=parts)
    return Text("", " ").join([known, _unexplained(found, effects[UNDIVIDED])])


def causes(document: Document, compilation: Compilation) -> None:
    found = change_of(compilation)
    document.figure(analysis.by_group(found))
    if found.divided:
        table = Text("各類別的分析結果如{table}。", "{table} divides each group's change.")
        document.say(main_causes(compilation), table.format(table=document.next_table))
        document.table(restyled(found.table(), Style.WHOLE))
        document.figure(analysis.by_effect(found))


def since_base_year(document: Document, compilation: Compilation, narrative: Narrative) -> None:
    document.section(Text("與基準年比較", "Change from the base year"))
    if compilation.change is None or compilation.year == compilation.base_year:
        document.say(against_base_year(compilation))
    else:
        table = Text("各類別的增減如{table}。", "{table} gives each group's change.").format(table=document.next_table)
        document.say(against_base_year(compilation), groups_that_moved(compilation), table)
        document.table(build("base-year", compilation))
        causes(document, compilation)
    narrative.write(document, "change")
