"""Which factories: the Facilities page, and the sites in the causes of change, the key categories and the report."""

import csv
import io

import pytest

from inventory.compilation import compilation_of
from inventory.core.analysis.decomposition import METHOD, SITES, UNDIVIDED, Year, decompose
from inventory.core.analysis.key_categories import by_level
from reports.tables import build
from reports.tables.causes import Change
from tests.factors.support import figure
from tests.inventory.estimates.support import CHANG_CHUN, LARGE, TUNG_HO, emitted, fill, load_register
from tests.reports.support import content, text_in
from tests.support import MIAOLI, TAIPEI, inventory_of, load, row

pytestmark = pytest.mark.django_db

ESTIMATE = f"/estimates/{MIAOLI}/2023/facilities/"
RESULTS = f"/{MIAOLI}/2023/results/facilities/"
DIRECT, CHANGE, INDIRECT = "Direct (t CO₂e)", "Change on the year before (t CO₂e)", "Indirect (t CO₂e)"


def downloaded(client, address, table="industry"):
    text = client.get(address, {"download": f"facilities-{table}", "kind": "csv"}).content.decode("utf-8-sig")
    return {each["Site"]: each for each in csv.DictReader(io.StringIO(text))}


def rows_of(slug, year=2023):
    return {
        each.label: [cell.value for cell in each.cells]
        for each in build(slug, compilation_of(inventory_of(year=year))).rows
    }


def works(number, name, tonnes, year):
    return emitted("fuel.industry", tonnes, name=name, year=year, reference=f"管制編號 {number}")


def test_the_page_ranks_the_sites_without_an_inventory_and_keeps_power_plants_apart(sign_in):
    stranger = sign_in("officer", TAIPEI)
    assert ESTIMATE in stranger.get(f"/estimates/{MIAOLI}/2023/").text
    sites = downloaded(stranger, ESTIMATE)
    assert list(sites)[:2] == [CHANG_CHUN, TUNG_HO]
    assert (sites[TUNG_HO]["Industry"], float(sites[CHANG_CHUN][CHANGE])) == (
        "鋼鐵製造業",
        pytest.approx(651_306.86 - 1_010_334),
    )
    assert [float(sites[name][DIRECT]) for name in ("Other registered sites", "Total")] == pytest.approx(
        [165_082.21, 1_102_341.25]
    )
    assert float(downloaded(stranger, ESTIMATE, "power")["Total"][DIRECT]) == 9_409_395.33
    assert float(downloaded(stranger, ESTIMATE, "history")[CHANG_CHUN]["2015"]) == 1_186_237
    assert "53,265 t is from those that joined" in stranger.get(ESTIMATE).text


def test_a_year_without_a_register_shows_the_latest_and_says_so(officer):
    address = f"/estimates/{MIAOLI}/2025/facilities/"
    site = downloaded(officer, address)[CHANG_CHUN]
    assert (float(site[DIRECT]), site["Note"]) == (805_353.02, "Carried from 2024")
    assert "no register of 2025" in officer.get(address).text
    assert "no registered site" in officer.get("/estimates/10020/2023/facilities/").text


def test_with_the_register_loaded_it_has_every_site_once_and_indirect_emissions_beside(officer):
    load_register(LARGE | {"A": 45_000, "B": 40_000}, indirect=7, library=True)
    sites = downloaded(officer, ESTIMATE)
    assert (float(sites["B"][INDIRECT]), float(sites["Total"][DIRECT]), sites["Total"][INDIRECT]) == (7, 91_000, "")
    assert "Other registered sites" not in sites
    assert "joined the register" not in officer.get(ESTIMATE).text


def test_beside_an_inventory_a_site_has_the_countys_own_figure_in_every_year(officer):
    fill(2022, 2023)
    load(
        works("K6801089", "長春", 900_000, 2022),
        emitted("fuel.industry", 500_000, name=CHANG_CHUN),
        emitted("process.production", 100_000, name=CHANG_CHUN),
        emitted("fuel.industry", 20_000, name="<b>Kiln</b>"),
    )
    assert RESULTS in officer.get(inventory_of().url("results", "summary")).text
    sites = downloaded(officer, RESULTS)
    assert [float(sites[CHANG_CHUN][head]) for head in (DIRECT, CHANGE)] == [600_000, -300_000]
    assert float(sites["Other registered sites"][DIRECT]) == pytest.approx(165_082.21 - 20_000)
    assert (sites[CHANG_CHUN]["Note"], "<b>Kiln" in officer.get(RESULTS).text) == ("The county's own", False)
    assert float(downloaded(officer, ESTIMATE)[CHANG_CHUN][DIRECT]) == 651_306.86


def test_causes_and_key_categories_name_the_estimates_sites():
    fill(2019, 2023)
    assert rows_of("causes")[CHANG_CHUN][0] == pytest.approx(651_306.86 - 1_465_740)
    others_in_2019 = float(figure("facilities", "industry", year=2019)) - (
        1_465_740 + 83_531 + 956_414 + 100_208 + 63_779 + 99_158
    )
    assert rows_of("causes")["Other registered sites"][0] == pytest.approx(165_082.21 - others_in_2019, abs=0.5)
    label = f"Industrial fuel · {CHANG_CHUN}"
    assert (rows_of("key-level")[label][0], rows_of("key-trend")[label][:2]) == (651_306.86, [1_465_740, 651_306.86])


def test_sites_are_matched_by_control_number_and_one_that_joined_is_a_change_of_boundary():
    load(works("A1", "Old name", 900, 2019), works("a1", "New name", 600, 2023), works("B2", "Joined", 50, 2023))
    change = Change(compilation_of(inventory_of()))
    assert change.sites["industry"] == {"New name": {SITES: -300}, "Joined": {METHOD: 50}}
    assert change.effects["industry"] == {SITES: -300, METHOD: 50}
    assert rows_of("key-trend")["Industrial fuel · New name"][:2] == [900, 600]


def test_sites_that_the_other_year_has_within_a_total_are_not_divided():
    load(emitted("fuel.industry", 1000, year=2019), works("A1", "One", 600, 2023), works("B2", "Two", 50, 2023))
    change = Change(compilation_of(inventory_of()))
    assert (change.effects["industry"], change.sites["industry"]) == ({UNDIVIDED: -350}, {"": {UNDIVIDED: -350}})


def test_a_site_that_gave_its_fuel_is_not_named_among_the_causes():
    coal = row("fuel.industry", 100, "t", item="bituminous_coal", name="One")
    load(works("A1", "One", 600, 2019), works("B2", "Two", 80, 2019), works("B2", "Two", 50, 2023), coal)
    assert Change(compilation_of(inventory_of())).sites["industry"] == {"Two": {SITES: -30}}


def test_years_that_were_frozen_before_sites_were_named_are_analysed_as_they_were():
    load(works("A1", "Old name", 900, 2019), works("A1", "New name", 600, 2023))
    then, now = (compilation_of(inventory_of(year=year)) for year in (2019, 2023))
    old = [
        Year(each.inputs, each.figures.of_lines(line._replace(site="") for line in each.figures.lines.values()))
        for each in (then, now)
    ]
    grouping = now.alongside(then.coverage)
    assert (decompose(*old, grouping), by_level(old[1].figures)[0].selection.name) == (
        {"industry": {METHOD: -300}},
        None,
    )
    assert decompose(old[0], Year(now.inputs, now.figures), grouping) == {"industry": {SITES: -300}}


def test_the_report_lists_the_ten_largest_sites_and_the_rest_as_one_line():
    load(*(works(f"A{n}", f"Works {n:02}", 1000 * n, 2023) for n in range(1, 15)))
    text = text_in("docx", content("docx"))
    table = text.partition("emissionstakenasreported")[2].partition("Subtotal")[0]
    assert table.index("Works14") < table.index("Works05") < table.index("4moresites")
    assert ("Works01" in table, "10,000.0000" in table.partition("4moresites")[2]) == (False, True)


def test_causes_since_a_rough_year_say_so_and_do_not_blame_the_other_sites():
    fill(2005, 2023)
    table = Change(compilation_of(inventory_of())).table()
    assert "Registered sites, not compared one by one" in [row.label for row in table.rows]
    assert any("understates a reduction" in note for note in table.notes)
