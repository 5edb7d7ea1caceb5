"""Sheet eCRF_3: one row for each line, with its activity data, its factors and its gases.

A row's factors are its emissions divided by its activity, so every method gives a row that can be multiplied out.
"""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from basics.quantities.gwp import CO2E
from basics.quantities.numbers import plain
from basics.quantities.units import parse_unit
from factors import shipped
from inventory.compilation import Compilation
from inventory.core.engine.calculate import Working, value_of, work_out
from inventory.core.engine.double_counts import keys_beside_figures
from inventory.core.engine.entries import EntryData
from inventory.core.engine.figures import add
from inventory.core.engine.lines import Emission, Line
from inventory.core.engine.selection import Selection
from inventory.core.estimate.derivation import worded
from inventory.core.methods.declaration import KG_PER_T, MASS
from inventory.core.methods.electricity import APART
from inventory.core.methods.groups import BIOGENIC
from inventory.core.methods.other import PUBLISHED
from inventory.core.methods.reported import REPORTED
from inventory.core.methods.terms import Input
from reports.activity import steps_of
from reports.crf.layout import Position, position_of, position_of_row
from reports.crf.publishers import in_english
from reports.crf.summary import reason_of

_GASES = ("CO2", "CH4", "N2O")
_AMOUNTS = (*_GASES, "Total CO2e", "Biogenic CO2")
HEADS = (
    "Inventory year",
    "GPC ref. no.",
    "CRF - Sector",
    "CRF - Sub-sector",
    "Scope",
    "Fuel type or activity",
    "Notation key",
    *(f"Activity data - {each}" for each in ("Amount", "Unit", "Description", "Source", "Data Quality")),
    *(f"Emission factor - {each}" for each in ("Unit", *_AMOUNTS)),
    "Oxidation factor",
    *(f"Emission factor - {each}" for each in ("Year", "Scale", "Description", "Source", "Data Quality")),
    *(f"GHGs (metric tonnes CO2e) - {each}" for each in _AMOUNTS),
    *(
        f"Activity data conversion - {each}"
        for each in ("original activity", "original unit", "conversion value", "override used?")
    ),
)
_QUALITY = {1: "High", 2: "Medium", 3: "Low"}
_SCALE = {1: "Local", 2: "National", 3: "International or literature"}

Cells = dict[str, str | float | None]
"""By column head."""
Weighed = list[tuple[Emission, float]]


class Activity(NamedTuple):
    amount: float
    unit: str
    label: str
    entered: Input | None = None


def _joined(texts: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, texts)))


def _unit(spelling: str) -> str:
    return parse_unit(spelling).label.en


def _cited(reference: str, entry: EntryData) -> str:
    """An estimate's reference in English, and an officer's as she wrote it."""
    english = worded(reference, entry).en
    return shipped.worded(reference).en if english == reference else in_english(english)


def _activity(entry: EntryData, working: Working, year: int) -> Activity | None:
    """The year's one figure of activity. Reported emissions have none, nor has a fuel given by mass and by volume."""
    leads = [each for each in working.inputs if each.term.lead and each.year in (0, year)]
    if entry.counted.code == REPORTED or len(leads) != 1:
        return None
    lead = leads[0]
    if not lead.term.graded or any(each.term.name == APART.name for each in working.inputs):
        # A share of the nation's use, or sales less what is listed apart: the activity is the formula's first step.
        step = steps_of(working.releases)[0]
        return Activity(value_of(step), step.unit, step.label.en)
    return Activity(lead.value or 0, lead.unit, lead.term.label.en, lead)


def _conversion(entry: EntryData, lead: Input) -> Cells:
    """What the officer typed, where all of it is in one unit that is not the formula's."""
    values = [entry.values[lead.term.name, period] for period in lead.periods]
    units = {lead.term.read_unit(value.unit) for value in values}
    if len(units) != 1 or (unit := units.pop()) == parse_unit(lead.unit):
        return {}
    return {
        "Activity data conversion - original activity": float(sum(value.number for value in values)),
        "Activity data conversion - original unit": unit.label.en,
        "Activity data conversion - conversion value": float(unit.convert(Decimal(1), parse_unit(lead.unit))),
        "Activity data conversion - override used?": "No",
    }


def _factors_per_unit(activity: Activity, counted: Weighed, biogenic: Weighed) -> Cells:
    tonnes = {gas: add(each.tonnes for each, _ in counted if (each.gas, each.basis) == (gas, MASS)) for gas in _GASES}
    tonnes |= {"Total CO2e": add(co2e for _, co2e in counted), "Biogenic CO2": add(co2e for _, co2e in biogenic)}
    factors = {name: each * KG_PER_T / activity.amount for name, each in tonnes.items() if each is not None}
    return {"Emission factor - Unit": f"kg/{_unit(activity.unit)}"} | {
        f"Emission factor - {name}": factor for name, factor in factors.items()
    }


def _factors_used(line: Line, working: Working) -> Cells:
    factors = [each for each in working.inputs if each.term.factor and each.term.graded]
    if not factors or not line.factor_tier:
        return {}
    stated = (
        f"{each.term.label.en} {each.term.shown(each.value or 0).en}{' (assumed)' if each.fact and each.fact.assumed else ''}"
        for each in factors
    )
    publications = (shipped.worded(each.fact.publication).en if each.fact else "The county's own" for each in factors)
    return {
        "Emission factor - Scale": _SCALE[line.factor_tier],
        "Emission factor - Description": _joined(stated),
        "Emission factor - Source": _joined(publications),
        "Emission factor - Data Quality": _QUALITY[line.factor_tier],
    }


def _descriptions(line: Line, entry: EntryData, place: str, counted: Weighed) -> Iterator[str]:
    catalogue = line.key.catalogue
    yield f"Method: {entry.counted.label.en}"
    if line.key.source == PUBLISHED:
        yield "A published group total, not divided by sub-sector or scope"
    if line.estimated:
        yield "Estimated from national statistics"
    if line.gaps:
        yield f"No figure for {', '.join(line.gaps)}"
    if entry.counted.cumulative:
        yield "The emissions come from all years' deposits, so no factor is stated"
    if place != line.place:
        yield "The share that goes with the power sold"
    for family, label in catalogue.gas_names.items():
        tonnes = add(co2e for each, co2e in counted if catalogue.family(each.gas) == family)
        if family not in (*_GASES, CO2E) and tonnes:
            yield f"{label.en}: {plain(tonnes)} tCO2e of the total"


def _placed(position: Position, name: str, year: int) -> Cells:
    return {
        "Inventory year": year,
        "GPC ref. no.": position.reference,
        "CRF - Sector": position.sector.name if position.sector else "Other scope 3",
        "CRF - Sub-sector": position.sub_sector.name if position.sub_sector else "",
        "Scope": int(position.scope) if position.reference else None,
        "Fuel type or activity": name,
    }


def _figures(compilation: Compilation, line: Line, place: str, by_place: dict[str, Weighed]) -> Cells:
    entry, catalogue = compilation.inputs.entries[line.key], compilation.catalogue
    working = work_out(entry, entry.counted, compilation.inputs)
    counted, biogenic = by_place[place], by_place.get(BIOGENIC, []) if place == line.place else []
    activity = _activity(entry, working, compilation.year)
    references = (entry.reference, *(value.reference for value in entry.values.values()))
    described = (activity.label if activity else "", *_descriptions(line, entry, place, counted))
    gases = {gas: add(co2e for each, co2e in counted if catalogue.family(each.gas) == gas) for gas in _GASES}
    gases |= {"Total CO2e": add(co2e for _, co2e in counted), "Biogenic CO2": add(co2e for _, co2e in biogenic)}
    cells: Cells = {
        "Activity data - Description": _joined(described),
        "Activity data - Source": _joined(_cited(each, entry) for each in dict.fromkeys(references) if each),
        "Activity data - Data Quality": _QUALITY[line.tier],
        **_factors_used(line, working),
        **{f"GHGs (metric tonnes CO2e) - {name}": tonnes for name, tonnes in gases.items()},
    }
    if activity:
        cells |= {"Activity data - Amount": activity.amount, "Activity data - Unit": _unit(activity.unit)}
        if activity.entered:
            cells |= _conversion(entry, activity.entered)
        if activity.amount and not entry.counted.cumulative:
            cells |= _factors_per_unit(activity, counted, biogenic)
    return cells


def _keyed(key: str, reason: str) -> Cells:
    return {"Notation key": key, "Activity data - Description": reason}


def _rows_of(compilation: Compilation, line: Line) -> Iterator[Cells]:
    figures, catalogue, name = compilation.figures, compilation.catalogue, line.key.label.en
    places = dict.fromkeys(each.place for each in line.emissions or ())
    by_place = {
        place: [(each, co2e) for _, each, co2e in figures.emissions(Selection.of(line).narrowed(place=place))]
        for place in (line.place, *places)
    }
    for place, weighed in by_place.items():
        if place == BIOGENIC or not (position := position_of(line, place, catalogue)):
            continue
        placed = _placed(position, name, compilation.year)
        if line.notation:
            yield placed | _keyed(line.notation, reason_of(line, compilation))
        elif weighed or (place == line.place and by_place.get(BIOGENIC)):
            yield placed | _figures(compilation, line, place, by_place)
        elif line.entered and place == line.place and figures.unfinished(line) and not line.displaced:
            yield placed | _keyed("NE", "It cannot be calculated, and is left out.")


def activity_rows(compilation: Compilation, unanswered: list[str]) -> list[list[str | float | None]]:
    """In the GPC's order. Each of the `unanswered` GPC rows is marked as not estimated."""
    catalogue = compilation.catalogue
    contradicted = keys_beside_figures(compilation.figures)
    lines = (line for key, line in compilation.figures.lines.items() if key not in contradicted)
    rows = [cells for line in lines for cells in _rows_of(compilation, line)]
    for code in unanswered:
        placed = _placed(position_of_row(code, catalogue), catalogue.gpc_rows[code].label.en, compilation.year)
        rows.append(placed | _keyed("NE", "No figure or notation key in the inventory."))
    order = {code: position for position, code in enumerate(catalogue.gpc_rows)}
    rows.sort(key=lambda cells: order.get(str(cells["GPC ref. no."]), -1))
    return [[cells.get(head) for head in HEADS] for cells in rows]
