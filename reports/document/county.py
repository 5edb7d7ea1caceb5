"""The county's people, electricity and waste, from the statistics that the compilation carries."""

from basics.quantities.numbers import fixed
from basics.quantities.rounding import TONNES, readable
from basics.quantities.text import NOTHING, SEMICOLON, Text
from inventory.compilation import Compilation
from inventory.compilation.profile import ALL_SALES, POPULATION, SECTOR_SALES, WASTE, Indicator, rank_among
from reports.charts import report as charts
from reports.document.blocks import Document
from reports.document.narrative import year_in_prose
from reports.phrases import movement, ourselves
from reports.tables.profile import statistics

_PEOPLE, _KWH = Text("人", "people"), Text("度", "kWh")
_SALES = {
    ALL_SALES: Text("售電量", "Electricity sales"),
    SECTOR_SALES: Text(
        "住宅、服務業、農林漁牧及工業售電量", "Electricity sales to homes, services, farming and industry"
    ),
}
_WASTE = {
    "waste_generated": Text("一般廢棄物產生量", "Municipal waste generated"),
    "waste_burnt": Text("垃圾焚化量", "Waste burnt"),
    "waste_landfilled": Text("垃圾掩埋量", "Waste landfilled"),
}
_HEIGHT = 150


def _ranked(rank: int | None) -> Text:
    return Text("，在 22 縣市中排名第 {n}", ", ranking {n} of the 22 counties").format(n=rank) if rank else NOTHING


def _since(indicator: Indicator) -> Text:
    first = min(indicator.years)
    if first == indicator.year or not indicator.years[first]:
        return NOTHING
    moved = movement(indicator.latest / indicator.years[first] - 1)
    return Text("，較 {year}{moved}", ", {moved} {year}").format(year=year_in_prose(first), moved=moved)


def _population(document: Document, compilation: Compilation) -> None:
    county, own = compilation.inventory.county.label, compilation.figures.statistics.get("population")
    indicator = compilation.profile.get(POPULATION)
    # The inventory's own figure divides its total, so the profile must not state another for the same year.
    if own and not (indicator and indicator.years.get(compilation.year) == own):
        sentence = Text(
            "本報告採用的{county} {year}人口數為 {people} 人。",
            "This report takes {county} to have had {people} inhabitants in {year}.",
        )
        document.say(sentence.format(county=county, year=year_in_prose(compilation.year), people=fixed(own, 0)))
    if not indicator:
        return
    sentence = Text(
        "依政府統計，{county} {year}年底人口數為 {people} 人{since}{rank}。",
        "By official statistics, {county} had {people} inhabitants at the end of {year}{since}{rank}.",
    )
    about = {"year": year_in_prose(indicator.year), "since": _since(indicator), "rank": _ranked(indicator.rank)}
    document.say(sentence.format(county=county, people=fixed(indicator.latest, 0), **about))
    title = Text("{county}歷年人口數", "Population of {county}").format(county=county)
    document.figure(charts.over_the_years(title, {Text("人口數", "Population"): indicator}, _PEOPLE), height=_HEIGHT)


def _electricity(document: Document, compilation: Compilation) -> None:
    profile, county = compilation.profile, compilation.inventory.county
    if not (code := next((each for each in _SALES if each in profile), None)):
        return
    sales, name, people = profile[code], _SALES[code], profile.get(POPULATION)
    year = year_in_prose(sales.year)
    sentence = Text(
        "{us} {year}{name}為 {sold}{since}{rank}。", "{name} in {us} came to {sold} in {year}{since}{rank}."
    )
    about = {"sold": readable(sales.latest, _KWH), "since": _since(sales), "rank": _ranked(sales.rank)}
    sentences = [sentence.format(us=ourselves(compilation), year=year, name=name, **about)]
    each_person: dict[str, float] = {}
    if people and people.year == sales.year and people.latest:
        if sales.counties and people.counties and all(people.counties.values()):
            each_person = {code: sold / people.counties[code] for code, sold in sales.counties.items()}
        own = sales.latest / people.latest
        sentence = Text("平均每人 {kwh} 度{rank}。", "That is {kwh} kWh a person{rank}.")
        sentences.append(sentence.format(kwh=fixed(own, 0), rank=_ranked(rank_among(each_person, own))))
    document.say(*sentences)
    title = Text("{county}歷年售電量", "Electricity sales in {county}").format(county=county.label)
    document.figure(charts.over_the_years(title, {name: sales}, _KWH), height=_HEIGHT)
    title = Text("{year}各縣市售電量", "Electricity sales by county, {year}").format(year=year)
    document.figure(charts.among_counties(title, name, sales.counties, county.code, _KWH))


def _waste(document: Document, compilation: Compilation) -> None:
    profile = compilation.profile
    known = {code: profile[code] for code in WASTE if code in profile}
    for year in sorted({each.year for each in known.values()}):
        parts = SEMICOLON.join(
            Text("{name}為 {tonnes}{rank}", "{name}, {tonnes}{rank}").format(
                name=_WASTE[code], tonnes=readable(each.latest), rank=_ranked(each.rank)
            )
            for code, each in known.items()
            if each.year == year
        )
        document.say(Text("{year}{parts}。", "In {year}: {parts}.").format(year=year_in_prose(year), parts=parts))
    treated = {_WASTE[code]: profile[code] for code in ("waste_burnt", "waste_landfilled") if code in profile}
    title = Text("{county}歷年{what}", "{county}: {what}")
    title = title.format(county=compilation.inventory.county.label, what=Text("與", " and ").join(treated))
    document.figure(charts.over_the_years(title, treated, TONNES), height=_HEIGHT)


def statistics_of_county(document: Document, compilation: Compilation) -> None:
    if not compilation.profile:
        if compilation.figures.statistics.get("population"):
            document.section(Text("人口", "Population"))
            _population(document, compilation)
        return
    document.section(Text("人口、用電與廢棄物", "Population, electricity and waste"))
    sentence = Text(
        "{us}與排放有關的主要統計如{table}。各項為政府發布的統計，其範圍與第四章的活動數據未必相同。",
        "{table} gives the main statistics that bear on the emissions of {us}. They are as the government publishes them, and need not have the same coverage as the activity data of Chapter 4.",
    )
    document.say(sentence.format(us=ourselves(compilation), table=document.next_table))
    document.table(statistics(compilation.profile, compilation.inventory.county.label))
    _population(document, compilation)
    _electricity(document, compilation)
    _waste(document, compilation)
