"""Dividing a county's electricity sales among the four sectors, the railways and what is left over.

Taipower's figure for a sector does not include what is left over, so that stays when the officer gives the figure.
Whatever she gives above the estimate is taken out of it, since all of them are parts of the same total sales.
"""

from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache

from basics.quantities.counties import COUNTIES, ISLANDS, place_label
from basics.quantities.text import DOT, Text
from basics.quantities.years import year_label
from factors.library.observations import Library, nearest_first
from factors.library.series import KCAL_PER_KWH, SERIES
from inventory.core.engine.binding import kilowatt_hours
from inventory.core.engine.entries import KEY_SLOT, LEFT_OVER, EntryData, EntryKey
from inventory.core.engine.entry_layers import estimated_values
from inventory.core.estimate.derivation import LEAST, REST, SCALE, SUM, Derivation, derive, read_derivation
from inventory.core.estimate.lookups import Lack, Lookup, Shares, of_all_counties
from inventory.core.methods.combustion import KCAL_PER_TOE

BY_SECTOR, ALL_SALES = "electricity", "electricity_sales"
SECTORS = tuple(item.code for item in SERIES[BY_SECTOR].items)
SOLD = tuple(f"electricity.{user}" for user in (*SECTORS, "rail"))
_LARGE_USERS = ("industry", "services")

_OUTSIDE = Text("四部門以外的售電量", "Sales outside the four sectors")
_FOUR = Text("四部門的售電量", "Sales to the four sectors")
_MAIN_ISLAND = Text("本島19縣市合計", "The main island's 19 counties")
_GROWN = Text(
    "{year} 的總售電量尚未取得，暫以 {other} 的數值乘上四部門售電量的成長。",
    "Total sales for {year} are not yet available, so those of {other} are carried over, grown as the four sectors have.",
)
_SAME_MIX = Text(
    "因缺少 {year} 全年的部門別售電量，假設各部門的占比與 {other} 相同。",
    "Sales by sector are not available for the whole of {year}. Each sector's share is assumed to be that of {other}.",
)
_SAME_OUTSIDE = Text(
    "因缺少 {year} 各縣市完整的售電量，假設各縣市的占比與 {other} 相同。",
    "Some counties' sales are not available for {year}. Each county's share is assumed to be that of {other}.",
)
_RAIL = Text(
    "假設軌道運輸量與住宅、服務業、農林漁牧、工業四部門以外的售電量成正比。",
    "Rail traffic is assumed to follow the electricity sold outside the four sectors.",
)
_LEFT = Text(
    "四部門以外的售電量扣除軌道用電後，假設其餘均屬服務業與工業中用電較多者。",
    "What is sold outside the four sectors, less the railways' part, is assumed to go to services or to industry, whichever buys more.",
)
_ABOVE = Text("自行填報的用電高於推估的部分", "Electricity entered above its estimate")
_KCAL_A_TOE = Derivation(Text("每公噸油當量的熱量", "Heat in a toe"), Decimal(KCAL_PER_TOE.value), "kcal/toe")
_KCAL_A_KWH = Derivation(Text("每度電的熱量", "Heat in a kWh"), KCAL_PER_KWH, "kcal/kWh")


def _of_county(find: Lookup, arithmetic: str, what: Text, *parts: Derivation) -> Derivation:
    return derive(arithmetic, DOT.join([place_label(find.county), what]), *parts, period=year_label(find.year))


def _year_of_sectors(find: Lookup) -> int | None:
    """The nearest year with all four sectors, and with the total by which to scale them."""
    library, county = find.library, find.county
    for year in nearest_first(library.years(BY_SECTOR, SECTORS[0], county), find.year):
        total = library.figure(ALL_SALES, "", county, year)
        if total and total.number and all(library.figure(BY_SECTOR, each, county, year) for each in SECTORS):
            return year
    return None


def sales(find: Lookup, sector: str) -> Derivation:
    """The year's sales to a sector, or the nearest year's times the ratio of the two years' total sales.

    A year that has neither carries the sector's, or else the total, from the later year that gives one.
    """
    by_sector, in_all = find.year_of(BY_SECTOR, sector) or 0, find.year_of(ALL_SALES) or 0
    if by_sector >= in_all or not (other := _year_of_sectors(find)):
        return find.figure(BY_SECTOR, sector)
    parts = find.figure(BY_SECTOR, sector, other), find.figure(ALL_SALES), find.figure(ALL_SALES, year=other)
    scaled = _of_county(find, SCALE, SERIES[BY_SECTOR].label_of(sector), *parts)
    return scaled._replace(assumption=_SAME_MIX.format(year=year_label(find.year), other=year_label(other)))


def _four_sectors(find: Lookup) -> Derivation:
    return _of_county(find, SUM, _FOUR, *(sales(find, sector) for sector in SECTORS))


def _all_sales(find: Lookup, four: Derivation) -> Derivation:
    """The year's total sales, or the last known times the growth of the four sectors since."""
    earlier = [year for year in find.library.years(ALL_SALES, "", find.county) if year < find.year]
    if find.has(ALL_SALES) or not (earlier and find.carrying):
        return find.figure(ALL_SALES)
    then = Lookup(find.library, find.county, earlier[-1])
    last = then.figure(ALL_SALES)
    grown = derive(SCALE, last.label, last, four, _four_sectors(then), period=year_label(find.year))
    find.lacks += then.lacks
    find.stood_in.append(Lack(ALL_SALES, "", find.year))
    why = _GROWN.format(year=year_label(find.year), other=year_label(then.year))
    return grown._replace(assumption=why, carried_from=then.year)


def _outside(find: Lookup) -> Derivation:
    four = _four_sectors(find)
    return _of_county(find, REST, _OUTSIDE, _all_sales(find, four), four)


@lru_cache(maxsize=64)
def _outside_shares(library: Library, year: int) -> Shares | None:
    counties = [county for county in COUNTIES if county not in ISLANDS]
    for other in nearest_first(library.years(ALL_SALES, "", counties[0]), year):
        lookups = [Lookup(library, county, other, carrying=False) for county in counties]
        parts = {find.county: _outside(find) for find in lookups}
        if not any(find.lacks for find in lookups):
            whole = of_all_counties(_OUTSIDE, parts.values(), _MAIN_ISLAND)
            if other == year:
                return Shares(parts, whole)
            return Shares(parts, whole, _SAME_OUTSIDE.format(year=year_label(year), other=year_label(other)))
    return None


def rail_share(find: Lookup, national: Derivation) -> Derivation:
    """The county's part of what the nation's railways use."""
    if not (shares := _outside_shares(find.library, find.year)):
        return find.lack(Lack(ALL_SALES, "", None))
    return find.part_of(national, shares).assuming(_RAIL)


def rail_electricity(find: Lookup) -> Derivation:
    in_toe = find.figure("energy_use", "rail.electricity")
    label = Text("全國軌道用電", "The nation's rail electricity")
    national = derive(SCALE, label, in_toe, _KCAL_A_TOE, _KCAL_A_KWH, period=in_toe.period)._replace(unit="kWh")
    return _of_county(find, LEAST, Text("軌道用電", "Rail electricity"), rail_share(find, national), _outside(find))


def left_over(find: Lookup, sector: str) -> Derivation | None:
    """What is sold neither to the four sectors nor to the railways, if this is the sector that it is assumed to go to."""
    if sector not in _LARGE_USERS or sector != max(_LARGE_USERS, key=lambda each: sales(find, each).number):
        return None
    left = _outside(find)
    if find.county not in ISLANDS:
        left = _of_county(find, REST, Text("其餘售電量", "Sales left over"), left, rail_electricity(find))
    return left.assuming(_LEFT)._replace(label=LEFT_OVER) if left.number else None


def is_left_over(entry: EntryData) -> bool:
    """Whether it holds the estimate of what is left over, under whatever name, and whether or not it shows."""
    value = estimated_values(entry).get(KEY_SLOT) if entry.key.source in SOLD else None
    return bool(value and read_derivation(value.origin.estimate).label == LEFT_OVER)


def less_surplus(left: EntryData, entries: Mapping[EntryKey, EntryData], year: int) -> EntryData:
    """The estimated entry, less what the county's figures for the sectors and the railways have above theirs."""
    surplus = Decimal(0)
    for key, entry in entries.items():
        if key.source in SOLD and KEY_SLOT in entry.covered and not entry.estimated and not is_left_over(entry):
            given, estimate = kilowatt_hours(entry, year), entry.covered[KEY_SLOT]
            surplus += Decimal(repr(given)) - estimate.number if given and estimate.is_number else 0
    if surplus <= 0:
        return left
    value = left.values[KEY_SLOT]
    whole = read_derivation(value.origin.estimate)
    rest = derive(REST, LEFT_OVER, whole, Derivation(_ABOVE, surplus, whole.unit), period=whole.period)
    counted = value._replace(content=rest.content, origin=value.origin._replace(estimate=rest.to_json()))
    return left._replace(values=left.values | {KEY_SLOT: counted}, covered={KEY_SLOT: value})
