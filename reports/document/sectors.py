"""A section for each sector, which opens with its activity data, and one for what stays outside the total."""

from collections import defaultdict
from collections.abc import Collection

from basics.quantities.text import COMMA, NOTHING, Text
from inventory.compilation import Compilation
from inventory.core.engine.figures import add
from inventory.core.engine.selection import Selection
from inventory.core.methods.groups import AVOIDED, BIOGENIC, FOREST, POWER, SCOPE_3
from inventory.core.methods.reported import REPORTED
from reports.activity import Activity
from reports.charts import report as charts
from reports.document.blocks import Document
from reports.phrases import about, share_of, the_total
from reports.tables import build
from reports.tables.activity import ActivityData

_CALCULATED = Text("活動數據與排放量：{what}", "{what}: activity data and emissions")
_ALL_IN_TABLE = Text("活動數據與計算結果如{table}。", "{table} gives the activity data and results.")
_PART_IN_TABLE = Text(
    "{what}的活動數據與計算結果如{table}。", "{table} gives the activity data and results for “{what}”."
)
_REPORTED = Text("直接填報的排放量：{what}", "{what}: emissions taken as reported")
_ABSENT = Text("依統計推估為零而未列表的項目：{names}。", "Estimated at zero, and so not tabulated: {names}.")
_APART = {
    POWER: Text(
        "已盤查的發電排放量為 {tonnes}。轄內用電的排放已依電力排碳係數計入範疇二，為免重複計算，發電的排放不計入{total}。",
        "The power generation that was inventoried emitted {tonnes}. The electricity used here is counted in scope 2 by the grid factor, so generation is left out of {total} to avoid counting twice.",
    ),
    BIOGENIC: Text(
        "生質來源的二氧化碳為 {tonnes}，依 IPCC 指南另行列示。",
        "Carbon dioxide of biological origin came to {tonnes}, and is reported apart as the IPCC's guidelines ask.",
    ),
    AVOIDED: Text(
        "資源回收的減量效益為 {tonnes}，僅供參考，未自{total}扣除。",
        "Recycling avoided {tonnes}. This is for information, and is not subtracted from {total}.",
    ),
    SCOPE_3: Text("已盤查的範疇三排放量為 {tonnes}。", "The scope 3 emissions that were inventoried came to {tonnes}."),
}


def _activity_data(
    document: Document, data: ActivityData, places: Collection[str], name: Text, opening: Text | None
) -> None:
    """Each table after a sentence that names it. `opening` goes before the first."""
    absent, reported, calculated = [], [], defaultdict(list)
    for each in (each for each in data.activities.values() if each.line.place in places):
        if data.is_absent(each):
            absent.append(each)
        elif each.line.method == REPORTED:
            reported.append(each)
        else:
            calculated[data.compilation.catalogue.categories.get(each.line.key.declared.category, name)].append(each)
    for what, lines in calculated.items():
        sentence = _ALL_IN_TABLE if what == name and opening else _PART_IN_TABLE
        document.say(opening, sentence.format(what=what, table=document.next_table))
        document.table(data.table(_CALCULATED.format(what=what), lines))
        opening = None
    if reported:
        sentence = Text(
            "{table} 的項目直接採用申報、公布或推估所得的排放量，未以活動數據計算。",
            "The entries in {table} are taken as emissions that were reported, published or estimated, and have no activity data.",
        )
        document.say(opening, sentence.format(table=document.next_table))
        document.table(data.table(_REPORTED.format(what=name), reported))
        opening = None
    document.say(opening, absent and _ABSENT.format(names=COMMA.join(each.line.key.label for each in absent)))


def _findings(document: Document, compilation: Compilation, selection: Selection, name: Text) -> None:
    figures, catalogue = compilation.figures, compilation.catalogue
    whole, ranked = figures.sum(selection), charts.ranked_sources(figures, selection)
    largest = None
    if len(ranked) > 1:
        largest = Text(
            "{name}以「{source}」排放最多，為 {tonnes}，占本部門 {share}。",
            "The sector's largest source is “{source}”, with {tonnes}, or {share} of it.",
        ).format(
            name=name,
            source=ranked[0][0].label_in(catalogue),
            tonnes=about(ranked[0][1]),
            share=share_of(ranked[0][1], whole),
        )
    parts = [
        Text.of(" ").join([label, about(tonnes)])
        for part, label in catalogue.parts.items()
        if (tonnes := figures.sum(selection.narrowed(part=part)))
    ]
    by_part = parts and Text(
        "以活動數據計算的畜牧排放中，{parts}。", "Of the livestock emissions that are calculated: {parts}."
    ).format(parts=COMMA.join(parts))
    document.say(largest, by_part)
    title = Text("{name}各排放源排放量", "{name}: emissions by source").format(name=name)
    document.figure(charts.items(compilation, selection, title))


def sector(document: Document, data: ActivityData, code: str) -> None:
    compilation, selection = data.compilation, Selection(sector=code)
    figures, catalogue = compilation.figures, compilation.catalogue
    if figures.total is None:
        return
    name = Text("{sector}部門", "{sector} sector").format(sector=catalogue.sectors[code])
    document.section(name)
    if (tonnes := figures.sum(selection)) is None:
        document.say(
            Text(
                "本部門未列排放量，相關排放源的說明見第三章。",
                "This sector has no figure. Chapter 3 accounts for its sources.",
            )
        )
        return
    opening = Text("{name}排放 {tonnes}，占{total} {share}。", "This sector emitted {tonnes}, {share} of {total}.")
    opening = opening.format(
        name=name, tonnes=about(tonnes), total=the_total(compilation), share=share_of(tonnes, figures.total)
    )
    _activity_data(document, data, catalogue.groups_of(code), name, opening)
    _findings(document, compilation, selection, name)


def forest(document: Document, data: ActivityData) -> None:
    compilation = data.compilation
    if (tonnes := compilation.figures.sum(Selection(FOREST))) is None:
        return
    name = Text("林業部門", "Forest")
    document.section(name)
    if tonnes < 0:
        opening = Text(
            "森林淨移除 {tonnes}。移除量以負值表示，另行列示，未自{total}扣除。",
            "On balance the forest removed {tonnes}. Removals are negative. They are reported apart, and not subtracted from {total}.",
        )
    else:
        opening = Text(
            "森林淨排放 {tonnes}，另行列示，未計入{total}。",
            "On balance the forest emitted {tonnes}, which is reported apart and is not in {total}.",
        )
    _activity_data(
        document, data, [FOREST], name, opening.format(tonnes=about(abs(tonnes)), total=the_total(compilation))
    )


def _from_incinerators(data: ActivityData) -> Text:
    """Their part of the power generation has no row of its own among the activity data."""
    emissions = data.compilation.figures.emissions(Selection(POWER))
    sold = [(line, co2e) for line, _, co2e in emissions if line.place != POWER and co2e]
    if not (tonnes := add(co2e for _line, co2e in sold)):
        return NOTHING
    assumed = [co2e for line, co2e in sold if _assumes_sales(data.activities.get(line.key))]
    if not assumed:
        sentence = Text(
            "上述發電排放量含焚化廠售電部分 {tonnes}。", "It includes {tonnes} for the power that incinerators sold."
        )
    elif len(assumed) == len(sold):
        sentence = Text(
            "上述發電排放量中，{tonnes} 係依假設的售電比例，自焚化排放劃出，並無售電資料為據；如未售電，應計入廢棄物部門。",
            "Of that, {tonnes} is moved from incineration by an assumed share of power sold, not by any record of sales. If none was sold, it belongs to the waste sector.",
        )
    else:
        sentence = Text(
            "上述發電排放量含焚化廠售電部分 {tonnes}，其中 {assumed} 係依假設的售電比例計算。",
            "It includes {tonnes} for the power that incinerators sold, of which {assumed} rests on an assumed share sold.",
        )
    return sentence.format(tonnes=about(tonnes), assumed=about(add(assumed) or 0))


def _assumes_sales(activity: Activity | None) -> bool:
    inputs = activity.working.inputs if activity else ()
    return any(each.term.name == "sold_share" and each.fact and each.fact.assumed for each in inputs)


def apart(document: Document, data: ActivityData) -> None:
    compilation = data.compilation
    sums = {place: tonnes for place in _APART if (tonnes := compilation.figures.sum(Selection(place))) is not None}
    if not sums:
        return
    document.section(Text("其他另行列示的項目", "Other items reported apart"))
    document.say(
        Text("不計入{total}的項目彙整如{table}。", "{table} lists what is not in {total}.").format(
            total=the_total(compilation), table=document.next_table
        )
    )
    table = build("apart", compilation)
    table.notes.clear()
    document.table(table)
    for place, tonnes in sums.items():
        sentence = _APART[place].format(tonnes=about(tonnes), total=the_total(compilation)) if tonnes else None
        if sentence and place == POWER:
            sentence = Text("", " ").join([sentence, _from_incinerators(data)])
        _activity_data(document, data, [place], compilation.catalogue.places[place], sentence)
