"""From the rows that a layout or a mapping read, to observations for the library."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from basics.quantities.counties import COUNTIES, NATION
from basics.quantities.text import Refusal, Text, first_few, fold
from basics.quantities.units import parse_unit
from basics.sheets.cells import position
from factors.library.keys import subject_of
from factors.library.observations import Library, Observation, Subject, nearest_first
from factors.library.series import FACILITIES, SERIES, SITES, SITES_INDIRECT, is_control_number
from factors.library.sites import is_whole_list, large_sites, sites_of
from factors.library.store import current_library
from inventory.core.engine.entries import Origin
from inventory.core.methods.hosts import SITE_KINDS
from inventory.core.methods.other import STATISTIC
from inventory.core.methods.terms import AMOUNT
from inventory.uploads.reading.months import months_of_observations
from inventory.uploads.reading.power_plants import is_power_plant
from inventory.uploads.reading.rows import NationalFigure, Reading, ValueRow
from inventory.uploads.reading.table_cells import joined

PURCHASED = "electricity.industry"
"""The source under which a list's rows give a site's indirect emissions."""
Listed = dict[tuple[str, int, str], dict[str, Decimal]]
"""Each site's tonnes by its control number, for each county, year and kind of site."""
_MOST, _SLACK = Decimal("0.7"), Decimal("0.02")
"""The part of the nearest year's tonnes that a new year's whole list has, and the part that means nothing."""
_MOST_EXTRACTS = 4
_WASTE = {"waste.incineration": "waste_burnt", "waste.landfill": "waste_landfilled"}
_NO_SERIES = Text("統計資料庫沒有對應統計項目的數值未載入", "Values for which the library has no series are left out")
_NO_VESSEL = Text("表中沒有漁船的縣市記為 0", "A county that has no vessels in the table gets 0")
_NO_FACILITY = Text("清單完整時，沒有列管事業的縣市記為 0", "A county that has no facility in a whole list gets 0")
_NO_NUMBER = Text(
    "沒有管制編號的事業只計入縣市合計", "Sites without a control number count only in their county's total"
)
_EXTRACT = Text(
    "清單缺少統計資料庫已有的事業，視為節錄：只載入所列事業，縣市合計不變",
    "The list lacks sites that the library has, so it is taken as an extract. Its sites are loaded, and the county's total stays",
)
_CARRIED = Text(
    "清單比最近年度少了許多，視為節錄，因此下列合計仍沿用其他年度：{totals}。若清單確實完整，請在統計資料庫輸入該合計。",
    "The list has much less than the nearest year, so it is taken as an extract, and these totals stay carried: {totals}. If it is whole, type them in the library.",
)


def _series_of(row: ValueRow) -> tuple[str, str] | None:
    """The series and item that hold what an inventory would keep under the row's entry and field."""
    source, item = row.key.source, row.key.item
    field = row.slot[0] if row.slot else ""
    if source in SITE_KINDS and not item:
        in_co2e = field in ("co2e", "co2") or parse_unit(row.value.unit).substance == "CO2e"
        return (FACILITIES, SITE_KINDS[source]) if in_co2e else None
    if field != AMOUNT:
        return None
    if source == STATISTIC:
        found = (item, "")
    elif source.startswith("electricity."):
        found = ("electricity", source.removeprefix("electricity."))
    elif source in _WASTE:
        found = (_WASTE[source], item)
    else:
        found = ("station_sales" if source == "fuel.road" else source, item)
    series = SERIES.get(found[0])
    return found if series and found[1] in (each.code for each in series.items) else None


def located(observation: Observation, origin: Origin) -> Observation:
    return observation._replace(file=origin.file, file_id=origin.file_id, sheet=origin.sheet, cells=origin.cells)


def _summed(parts: list[Observation], period: str) -> Observation:
    """One observation of that period. It names the cells that stand on its first part's sheet."""
    first = parts[0]
    if len(parts) == 1:
        return first._replace(period=period)
    if all(each.unit == first.unit for each in parts):
        number, unit = sum(Decimal(each.value) for each in parts), first.unit
    else:
        number, unit = sum(each.number for each in parts), SERIES[first.series].unit_of(first.item)
    names = [name for each in parts if each.sheet == first.sheet for name in each.cells.split(",")]
    singles = sorted((name for name in names if ":" not in name), key=position)
    cells = ",".join(filter(None, [joined(singles), *(name for name in names if ":" in name)]))
    return first._replace(period=period, value=f"{number:f}", unit=unit, cells=cells)


def _of_rows(reading: Reading, publisher: str) -> list[Observation]:
    parts: dict[Subject, list[Observation]] = {}
    for row in reading.rows:
        if row.facility and row.key.source == PURCHASED:
            continue
        if not (line := _series_of(row)):
            reading.remark(_NO_SERIES, row.key.label)
            continue
        assert row.slot
        series, item = SERIES[line[0]], line[1]
        subject = Subject(*line, row.county.code, row.slot[1] or str(row.year))
        unit = row.value.unit or series.unit_of(item)
        try:
            if series.convert(item, row.value.number, unit) < 0:
                raise Refusal(Text("統計值不可為負數。", "A statistic cannot be negative."))
        except Refusal as refusal:
            reading.faults.append(row.fault(refusal.message))
            continue
        observation = Observation(*subject, row.value.content, unit, publisher)
        parts.setdefault(subject, []).append(located(observation, row.value.origin))
    return [_summed(each, subject.period) for subject, each in parts.items()]


def _whole_years(observations: list[Observation]) -> Iterator[Observation]:
    """Adds up the flows that have all their months.

    A flow's twelve months become its year, which then revises the year's figure that the library has.
    """
    years: dict[tuple[str, str, str, int], list[Observation]] = {}
    for each in observations:
        years.setdefault((each.series, each.item, each.county, each.year), []).append(each)
    for (series, item, _county, year), periods in years.items():
        if SERIES[series].is_flow(item) and sorted(each.month for each in periods) == list(range(1, 13)):
            yield _summed(periods, str(year))
        else:
            yield from periods


def _no_facilities(observations: list[Observation], reading: Reading) -> Iterator[Observation]:
    """Zeros for what a list of facilities leaves out. A year with few counties is an extract, and speaks only for those."""
    years: dict[str, list[Observation]] = {}
    for each in observations:
        if each.series == FACILITIES:
            years.setdefault(each.period, []).append(each)
    for listed in years.values():
        held, named = {(each.item, each.county) for each in listed}, {each.county for each in listed}
        for county in COUNTIES if 2 * len(named) > len(COUNTIES) else sorted(named):
            if county not in named:
                reading.remark(_NO_FACILITY, COUNTIES[county])
            for item in SITE_KINDS.values():
                if (item, county) not in held:
                    yield listed[0]._replace(item=item, county=county, value="0", cells="")


def _sites(reading: Reading, publisher: str, library: Library) -> list[Observation]:
    """Each listed site's direct and indirect emissions. One without a control number is looked up by its name."""
    parts: dict[Subject, list[Observation]] = {}
    for row in reading.rows:
        county, name = row.county.code, row.key.name
        alike = (each.item for each in library.of_county(SITES, county) if fold(each.name) == fold(name))
        number = row.facility if row.facility != name and is_control_number(row.facility) else next(alike, "")
        if not number:
            reading.remark(_NO_NUMBER, name)
            continue
        kind = SITE_KINDS["fuel.power" if is_power_plant(name, row.industry) else "fuel.industry"]
        subject = Subject(SITES_INDIRECT if row.key.source == PURCHASED else SITES, number, county, str(row.year))
        site = Observation(
            *subject, row.value.content, row.value.unit, publisher, name=name, kind=kind, industry=row.industry
        )
        parts.setdefault(subject, []).append(located(site, row.value.origin))
    return [_summed(each, subject.period) for subject, each in parts.items()]


def _is_whole(total: Observation, sites: dict[str, Decimal], library: Library) -> bool:
    """Whether a total's sites are all listed, judged by the library's same year or else its nearest."""
    county, kind = total.county, total.item
    year = next(iter(nearest_first(library.years(FACILITIES, kind, county), total.year)), total.year)
    named, known = large_sites(library, county, year, kind), library.figure(FACILITIES, kind, county, year)
    others = known.number - sum(each.number for each in named.values()) if known else Decimal(0)
    if not known or year == total.year:
        return is_whole_list(sites, named.keys(), others if named else Decimal(0))
    listed_others = total.number - sum(tonnes for number, tonnes in sites.items() if number in named)
    has_others = listed_others >= _MOST * others - _SLACK * known.number
    return has_others and (named.keys() <= sites.keys() or total.number >= _MOST * known.number)


def _of_whole_lists(totals: list[Observation], listed: Listed, library: Library) -> set[Subject]:
    """The totals that are given whole. A new year's list that is an extract for many counties is so for all."""
    whole = {each.subject for each in totals if _is_whole(each, listed[each.county, each.year, each.item], library)}
    of_new_years = defaultdict(set)
    for each in totals:
        if not library.get(each.subject):
            of_new_years[each.year, each.item].add(each.subject)
    for new in of_new_years.values():
        if len(new - whole) > _MOST_EXTRACTS:
            whole -= new
    return whole


def _with_sites(
    totals: list[Observation], sites: list[Observation], reading: Reading, library: Library
) -> list[Observation]:
    """The totals that the list gives whole, and then its sites. A site that a whole list no longer has gets 0."""
    listed: Listed = defaultdict(dict)
    for each in sites:
        if each.series == SITES:
            listed[each.county, each.year, each.kind][each.item] = each.number
    given = {each.subject for each in sites}
    whole: list[Observation] = []
    gone: list[Observation] = []
    of_whole_lists = _of_whole_lists(totals, listed, library)
    for total in totals:
        line = (total.county, total.year, total.item)
        if total.subject in of_whole_lists:
            whole.append(total)
            dropped = (each for each in sites_of(library, *line).values() if each.subject not in given)
            origin = Origin(file_id=total.file_id, file=total.file)
            gone += (located(each._replace(value="0", publisher=total.publisher), origin) for each in dropped)
        else:
            reading.extracts.append(total)
            reading.remark(_EXTRACT, total.subject.label)
    if carried := [each.subject.label for each in reading.extracts if not library.get(each.subject)]:
        reading.warnings.append(_CARRIED.format(totals=first_few(carried)))
    return [*whole, *sites, *gone]


def _no_vessels(observations: list[Observation], reading: Reading) -> Iterator[Observation]:
    """Gives 0 to the counties without fishing vessels.

    The yearbook has no sheet for a county without a port. That is 0 only if the others make up the nation.
    """
    vessels = [each for each in observations if each.series == "vessel_power"]
    for nation in (each for each in vessels if each.county == NATION):
        counties = {each.county: each.number for each in vessels if each.county and each.period == nation.period}
        if counties and abs(sum(counties.values()) - nation.number) < 1:
            for county in (code for code in COUNTIES if code not in counties):
                reading.remark(_NO_VESSEL, COUNTIES[county])
                yield nation._replace(county=county, value="0", cells="")


def of_national(figure: NationalFigure) -> Observation:
    subject = subject_of(figure.key, figure.year)
    return located(Observation(*subject, f"{figure.number:f}", figure.unit, figure.publication), figure.origin)


def observe(reading: Reading, publisher: str) -> None:
    """Turns a reading's rows and national figures into its `observations`."""
    figures = _of_rows(reading, publisher)
    reading.months += months_of_observations(figures)
    found = list(_whole_years(figures))
    if any(row.facility for row in reading.rows):
        # A county's figure is the sum of its facilities, so one that is refused would leave it too low.
        reading.strict = reading.strict or bool(reading.faults)
        library = current_library()
        totals = [*found, *_no_facilities(found, reading)]
        found = _with_sites(totals, _sites(reading, publisher, library), reading, library)
    found += map(of_national, reading.national)
    reading.observations += [*found, *_no_vessels(found, reading)]
    reading.rows, reading.national = [], []
