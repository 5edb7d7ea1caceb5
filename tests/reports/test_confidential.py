"""Named plants' fuel use and output stay out of everything that is public."""

import pytest

from inventory.compilation import compilation_of
from inventory.core.engine.entries import LEFT_OVER
from inventory.models import ReportFile
from reports.confidential import for_public, listed, listed_with_base
from reports.services.publishing import set_public
from tests.inventory.estimates.support import fill
from tests.inventory.review.support import approved, whole_year
from tests.reports.printed import Printed, number
from tests.reports.support import build_waiting, content, text_in
from tests.support import MIAOLI, inventory_of, line_of, load, report, row

pytestmark = pytest.mark.django_db


def plants(year=2023, more=0):
    return [
        row("fuel.industry", 71_237 + more, "kL", item="diesel", name="Alpha Mill", year=year, reference="Alpha's"),
        row("fuel.industry", 52_419_000, "L", item="diesel", name="Beta Works", year=year),
        row("fuel.industry", 33_871 + more, "t", item="anthracite", name="Alpha Mill", year=year),
        row("fuel.industry", 0, "t", item="anthracite", name="Beta Works", year=year),
        row("fuel.industry", 9_461, "kL", item="fuel_oil", name="Gamma Dye", year=year),
        row("process.production", 845_213 + more, "t", item="clinker", name="Delta Cement", year=year),
        row("process.production", 0.4817, "t/t", item="clinker", name="Delta Cement", field="factor", year=year),
        row("fuel.power", 612_743, "t", item="steam_coal", name="Epsilon Power", year=year),
    ]


def with_plants(year=2023, more=0):
    others = [each for each in whole_year(year=year) if each["source"] not in {each["source"] for each in plants()}]
    load(*others, *plants(year, more))


def test_no_public_file_or_page_has_a_plants_figures_of_either_year(officer, reviewer, client):
    for year, more in ((2022, 1000), (2023, 0)):
        with_plants(year, more)
        approved(officer.user, reviewer.user, year=year)
    set_public(officer.user, inventory_of(), True)
    amounts = ["71,237", "52,419", "33,871", "9,461", "845,213", "0.4817", "612,743", "72,237", "34,871", "846,213"]
    # Divided by the printed factor, one fuel's emissions would give its amount.
    fuels = [each for each in report()["lines"] if each["name"] and each["source"] == "fuel.industry" and each["co2e"]]
    emissions = [f"{int(each['co2e']):,}." for each in fuels]
    secrets = [*amounts, *emissions, "Alpha", "Beta", "Gamma", "Delta", "Epsilon", "nthracite", "linker", "無煙煤"]
    build_waiting(inventory__year=2023)
    texts = {path: client.get(f"/public/{MIAOLI}/{path}").text for path in ("", "data.csv", "data.json")}
    for file in ReportFile.objects.filter(inventory__year=2023).exclude(kind="xlsx"):
        texts[file.filename] = text_in(file.kind, client.get(f"/public/{MIAOLI}/files/{file.pk}/").content)
    assert len(texts) == 3 + 8
    assert [(name, each) for name, text in texts.items() for each in secrets if each in text] == []
    workbook = ReportFile.objects.get(inventory__year=2023, kind="xlsx", language="en")
    assert client.get(f"/public/{MIAOLI}/files/{workbook.pk}/").status_code == 404
    assert all(each in text_in("xlsx", workbook.read()) for each in ("AlphaMill", "71,237", "845,213"))


def test_plants_that_share_a_fuel_are_summed_and_the_table_still_adds_up():
    with_plants()
    result, printed = report(), Printed()
    rows = {each["Source"]: each for each in printed.rows("activity data and emissions")}
    diesel = rows["Industrial fuel · Diesel · plants, summed"]
    activity, factor, tonnes = (number(each) for each in list(diesel.values())[2:5])
    assert (diesel["Unit"], activity) == ("kL", 71_237 + 52_419)
    assert activity * factor / 1000 == pytest.approx(tonnes)
    alone = [("anthracite", "Alpha Mill"), ("fuel_oil", "Gamma Dye")]
    rest = number(list(rows["Industrial fuel · single plants, not itemised"].values())[4])
    assert rest == pytest.approx(sum(line_of(result, "fuel.industry", *each)["co2e"] for each in alone))
    assert "in confidence" in printed.text


def test_plants_that_count_a_fuel_in_unlike_units_give_only_their_emissions():
    load(
        row("fuel.industry", 71_237, "kL", item="diesel", name="Alpha Mill"),
        row("fuel.industry", 52_419, "toe", item="diesel", name="Beta Works", method="energy", field="energy"),
    )
    text = Printed().text
    assert [each in text for each in ("71,237", "52,419", "Diesel · plants, summed")] == [False, False, True]


def test_reported_emissions_keep_their_name_and_the_staffs_pages_keep_the_detail(officer):
    load(*plants(), row("fuel.industry", 4321, "tCO2e", name="Zeta Steel", method="reported", field="co2e"))
    assert "ZetaSteel" in text_in("ods", content("ods"))
    assert "Alpha Mill" in officer.get(inventory_of().url("results", "sectors")).text


def test_the_estimate_that_a_plant_is_taken_out_of_does_not_name_it():
    fill()
    load(*plants(), row("electricity.industry", 91_357, "MWh", name="Alpha Mill"))
    text = Printed().text + text_in("ods", content("ods"))
    assert [each for each in ("Alpha", "Beta", "Delta", "91,357", "71,237", "845,213") if each in text] == []


def test_the_sector_that_a_plants_electricity_is_taken_off_does_not_print_it():
    load(row("electricity.industry", 777_000, "MWh"), row("electricity.energy", 91_357, "MWh", name="Alpha Oil"))
    text = Printed().text
    assert [each in text for each in ("91,357", "777,000", f"{777_000 - 91_357:,}")] == [False, False, True]


@pytest.mark.parametrize(
    "plant",
    [
        row("electricity.industry", 87_654_321, "kWh", name="Alpha Mill"),
        row("fuel.industry", 1_234, "kL", item="diesel", name="Alpha Mill"),
    ],
    ids=["electricity", "diesel"],
)
def test_a_single_plant_is_summed_with_the_other_sites_of_its_estimate(plant):
    fill()
    load(plant, row("electricity.rail", 1, "GWh"))
    result, printed = report(), Printed()
    own, rest = (line_of(result, plant["source"], plant.get("item", ""), name)["co2e"] for name in ("Alpha Mill", ""))
    text = printed.text + text_in("ods", content("ods"))
    figures = [f"{int(each):{commas}}." for each in (own, rest) for commas in ("", ",")]
    assert [each for each in (*figures, "Alpha", "87,654", "single plants, not") if each in text] == []
    outside = sum(
        each["co2e"] for each in result["lines"] if (each["source"], each["name"]) == (plant["source"], LEFT_OVER.zh)
    )
    assert f"{own + rest + outside:,.4f}" in printed.text


def test_a_plant_that_was_alone_in_the_base_year_stays_summed_with_this_years_other_sites():
    load(row("electricity.industry", 50_000, "MWh", name="Alpha Mill", year=2022))
    load(row("electricity.industry", 91_357, "MWh", name="Alpha Mill"), row("electricity.industry", 8_643, "MWh"))
    this_year = for_public(compilation_of(inventory_of()))
    for figures in (listed(this_year), listed_with_base(this_year)[0]):
        assert [figures.co2e(line) for line in figures.lines.values()] == [pytest.approx(100_000 * 0.494)]
