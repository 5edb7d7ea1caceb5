"""The county's statistics over the years, with its rank among the 22."""

from basics.quantities.text import COMMA, Text
from basics.quantities.years import year_label
from inventory.compilation.profile import ALL_SALES, POPULATION, SECTOR_SALES, Profile
from reports.tables.table import YEAR, Cell, Column, Style, Table

_HEADS = {
    POPULATION: (Text("人口數\n（人）", "Population"), 1),
    ALL_SALES: (Text("售電量\n（千度）", "Electricity sold\n(MWh)"), 1000),
    SECTOR_SALES: (Text("四部門售電量\n（千度）", "Sold to the four sectors\n(MWh)"), 1000),
    "waste_generated": (Text("一般廢棄物產生量\n（公噸）", "Waste generated\n(t)"), 1),
    "waste_burnt": (Text("垃圾焚化量\n（公噸）", "Waste burnt\n(t)"), 1),
    "waste_landfilled": (Text("垃圾掩埋量\n（公噸）", "Waste landfilled\n(t)"), 1),
}
"""Each series' head, and what its figures are divided by."""


def statistics(profile: Profile, county: Text) -> Table:
    shown = {code: profile[code] for code in _HEADS if code in profile}
    title = Text("{county}歷年人口、用電與廢棄物統計", "Population, electricity and waste of {county}")
    columns = [Column(_HEADS[code][0]) for code in shown]
    table = Table(title.format(county=county), YEAR, columns)
    # A landfill's history runs far longer than the other series, and would leave rows that are nearly empty.
    setting = [each for code, each in shown.items() if code != "waste_landfilled"] or list(shown.values())
    years = {year for each in setting for year in each.years} | {each.year for each in shown.values()}
    for year in sorted(years):
        figures = (each.years[year] / _HEADS[code][1] if year in each.years else None for code, each in shown.items())
        table.add(year_label(year), *(Cell(figure, Style.WHOLE) for figure in figures))
    if any(each.rank for each in shown.values()):
        ranks = (Cell(each.rank, Style.WHOLE) for each in shown.values())
        table.add(Text("22 縣市排名", "Rank among the 22"), *ranks, weight="total")
        note = Text(
            "排名由多至少，以各欄最近一年的數值為準。", "Ranks run from the largest, in each column's latest year."
        )
        table.note(note)
    publishers = dict.fromkeys(name for code in shown for name in shown[code].publishers if name)
    if publishers:
        table.note(Text("資料來源：{names}。", "Sources: {names}.").format(names=COMMA.join(publishers)))
    return table
