"""A reader can check each line from what the report prints, and sees last year's beside it."""

import pytest

from inventory.compilation import compilation_of
from inventory.review.services import workflow
from reports.confidential import NOT_ITEMISED, for_public, listed
from tests.inventory.estimates.support import fill
from tests.inventory.review.support import approved, whole_year
from tests.reports.printed import Printed, half_a_digit, number
from tests.support import CASES, inventory_of, load, load_file, row

pytestmark = pytest.mark.django_db

ACTIVITY, FACTOR, RESULT = "activity data and emissions", "Factor (kg CO₂e a unit)", "Emissions (t CO₂e)"


def recomputed(printed, year=2023):
    """Holds each row that has a factor to its printed result, and returns those results."""
    results = []
    for each in printed.rows(ACTIVITY):
        if each[FACTOR] not in ("", "By formula"):
            amount, factor, result = each[f"Activity {year}"], each[FACTOR], each[RESULT]
            rounding = abs(number(amount)) * half_a_digit(factor) + abs(number(factor)) * half_a_digit(amount)
            allowed = min(rounding / 1000, max(abs(number(result)) * 1e-6, 1e-3)) + half_a_digit(result)
            assert number(amount) * number(factor) / 1000 == pytest.approx(number(result), abs=allowed), each
            results.append(number(result))
    return results


def calculated(method, **which):
    """The lines that a report lists with their activity data."""
    figures = listed(for_public(compilation_of(inventory_of(**which))))
    lines = (line for key, line in figures.lines.items() if key.name != str(NOT_ITEMISED))
    return [figures.co2e(line) for line in lines if line.method == method and line.emissions]


def test_each_line_by_factor_is_its_printed_activity_times_its_printed_factor(miaoli):
    printed = Printed()
    lines = [tonnes for method in ("factor", "fossil_carbon", "cod") for tonnes in calculated(method)]
    assert len(lines) > 40
    assert sorted(recomputed(printed)) == pytest.approx(sorted(lines), abs=1e-4)
    homes = printed.row(ACTIVITY, "Residential electricity")
    assert (homes["Unit"], number(homes["Activity 2023"]), homes[FACTOR]) == ("kWh", 1_150_756_458, "0.494")
    assert printed.row(ACTIVITY, "Livestock · Pigs: Year-end stock")["Activity 2023"] == "62,617"

    published = {each["Factor"]: number(each["Value"]) for each in printed.rows("Factors used")}
    gwp = {each["Gas"]: number(each["GWP"]) for each in printed.rows("Global warming potentials")}
    terajoules_a_kilolitre = published["Diesel · Heating value"] * 1000 * 4.1868e-9
    diesel = sum(terajoules_a_kilolitre * published[f"Diesel · {gas} factor · mobile"] * gwp[gas] for gas in gwp)
    assert number(printed.row(ACTIVITY, "Road fuel · Diesel")[FACTOR]) == pytest.approx(diesel, rel=1e-8)
    methane = published["Pigs · Enteric methane factor"] + published["Pigs · Manure methane factor"]
    pig = methane * gwp["Methane"] + published["Pigs · Manure nitrous oxide factor"] * gwp["Nitrous oxide"]
    assert number(printed.row(ACTIVITY, "Livestock · Pigs: Year-end stock")[FACTOR]) == pytest.approx(pig)

    in_total = [each for title in (ACTIVITY, "taken as reported") for each in printed.rows(title)]
    tonnes = sum(number(each[RESULT]) for each in in_total if each["Source"] != "Subtotal")
    assert tonnes == pytest.approx(7_645_876.014 - 1_768_004.967, abs=0.01)  # with the forest


def test_estimated_lines_are_marked_and_can_be_checked_too():
    fill()
    load(row("electricity.rail", 12.5, "GWh", reference="The railway"))
    printed = Printed()
    assert len(recomputed(printed)) > 25
    unmarked = {each["Source"] for each in printed.rows(ACTIVITY) if not each["Source"].endswith("(estimated)")}
    assert unmarked == {"Rail electricity", "Subtotal"}
    assert printed.row(ACTIVITY, "Landfill: Waste landfilled (estimated)")[FACTOR] == "By formula"
    assert "2023: 2,159 t" in printed.row("Other figures", "Landfill (estimated)")["Value"]
    assert "rests on an assumed value, marked in the appendix, for: Incineration" in printed.text


def test_every_waste_method_prints_a_factor_that_gives_its_result_or_none():
    checked = 0
    for each in load_file(CASES / "waste.csv").years[::3]:
        checked += len(recomputed(Printed(county=each.county.code, year=each.year), each.year))
    assert checked > 3


def test_units_own_factors_shares_and_gaps_are_printed_as_they_were_entered():
    load(
        row("electricity.industry", "1.25", "億度", reference="Taipower"),
        row("electricity.services", 1, "GWh", period="2023-01"),
        row("electricity.services", 500, "MWh", period="2023-02"),
        row("electricity.rail", 0, "kWh"),
        row("steam.industry", 200, "t"),
        row("steam.industry", "0.25", "tCO2e/t", field="factor"),
        row("fuel.residential", 1000, "kL", item="diesel", method="share", field="national"),
        row("fuel.residential", 5, "person", item="diesel", method="share", field="local"),
        row("fuel.residential", 100, "person", item="diesel", method="share", field="whole"),
        row("statistic", 1000, "person", item="population"),
        row("wastewater.domestic", 48, "%", method="ipcc2006", field="septic"),
        row("wastewater.domestic", 31, "kg/person", method="ipcc2006", field="protein"),
        row("waste.compost", 1000, "t"),
        row("waste.compost", 1, "t", field="recovered"),
        row("process.production", 10, "t", method="reported", field="co2"),
        row("process.production", 2000, "kg", method="reported", field="ch4"),
    )
    printed = Printed()
    assert len(recomputed(printed)) == 6

    def shown(label, title=ACTIVITY):
        each = printed.row(title, label)
        return each["Unit"], number(each.get("Activity 2023") or each["As reported 2023"]), number(each[RESULT])

    assert shown("Industrial electricity") == ("100,000,000 kWh", 1.25, 61_750)
    assert shown("Services electricity (months missing: 10)") == ("GWh", 1.5, 741)
    assert shown("Industrial steam") == ("t", 200, 50)
    assert shown("Residential fuel · Diesel")[:2] == ("L", 50_000)
    assert shown("Domestic wastewater: Population")[:2] == ("person", 1000)
    assert shown("Methane", "taken as reported") == ("kg", 2000, 56)
    assert number(printed.row(ACTIVITY, "Rail electricity")[FACTOR]) == 0.494
    assert printed.row(ACTIVITY, "Composting: Waste treated (wet)")[FACTOR] == "By formula"
    assert [each["Value"] for each in printed.rows("Other figures") if each["Source"] == "Composting"] == ["1 t"]
    assert printed.row(ACTIVITY, "Industrial electricity")["Ref."] == "(1) [1]"
    assert "Sources: (1) Taipower." in printed.text
    for table in (each for each in printed.tables if ACTIVITY in each.title):
        for head in ("Activity 2023", FACTOR, RESULT):
            assert len({half_a_digit(each[head]) for each in table.rows if each[head][-1:].isdigit()}) <= 1


def test_last_year_is_in_this_years_unit_or_else_names_its_own():
    load(row("electricity.rail", 2500, "MWh", year=2022), row("electricity.rail", 3, "GWh"))
    load(row("fuel.road", 7, "toe", item="diesel", method="energy", field="energy", year=2022))
    load(row("fuel.road", 9, "kL", item="diesel"))
    printed, last_year = Printed(), "Activity 2022, not approved"
    assert printed.row(ACTIVITY, "Rail electricity")[last_year] == "2.5"
    assert printed.row(ACTIVITY, "Road fuel · Diesel")[last_year] == "7 toe"


def test_an_approved_report_shows_last_year_as_it_was_approved_and_never_a_draft(officer, reviewer):
    def rail():
        return {head: text for head, text in Printed().row(ACTIVITY, "Rail electricity").items() if "Activity" in head}

    approved(officer.user, reviewer.user, rail=5, year=2019)
    approved(officer.user, reviewer.user, rail=4, year=2021)
    load(*whole_year(3, year=2022), *whole_year(2))
    assert rail() == {"Activity 2022, not approved": "3", "Activity 2023": "2"}
    approved(officer.user, reviewer.user)
    assert rail() == {"Activity 2021": "4", "Activity 2023": "2"}
    before = Printed().text
    workflow.start_correction(officer.user, inventory_of(year=2021), "A meter was missed.")
    approved(officer.user, reviewer.user, rail=8, year=2021)
    approved(officer.user, reviewer.user, year=2022)
    assert Printed().text == before
