"""The country page: its sums, what it says is missing, who sees whose own figure, its order and its files."""

import csv
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from basics.editing.permissions import OPERATOR
from basics.quantities.counties import COUNTIES
from factors.library import services
from factors.library.models import SHARED
from factors.library.observations import Observation, Subject
from factors.library.store import current_library, last_revisions
from factors.models import County
from inventory.compilation.checks.rules.missing_source import REQUIRED
from inventory.estimates.services import fill_years
from inventory.records.estimates import estimate_of
from inventory.records.recomputation import figures_of
from reports.charts.tile_map import POSITIONS, brief, limits_of, tile_map
from reports.country.figures import YEARLY
from tests.factors.support import save_figures
from tests.inventory.review.support import approved
from tests.support import HSINCHU, MIAOLI, TAIPEI, load, row, set_factor, workbook

NATIONAL_2023 = 278_044_000
"""環境部 國家溫室氣體排放清冊, 2026 edition."""


@pytest.fixture
def steward(sign_in):
    return sign_in("steward")


@pytest.fixture
def two_years(db):
    """Leaves only 2017 and 2023 whole, which are too far apart for one to be carried into the other."""
    stored = [each for each in last_revisions().values() if each.series in YEARLY]
    others = [each for each in stored if each.period not in ("2017", "2023")]
    services.save_revisions(OPERATOR, [services.reversal(each, None, "A test") for each in others])


def rows_of(client, slug, path="/country/", **query):
    """A table's download, as its rows by their labels."""
    content = client.get(path, {"download": slug, "kind": "csv", **query}).content.decode("utf-8-sig")
    return {cells[0]: cells[1:] for cells in csv.reader(io.StringIO(content)) if cells}


def labels_on(page, slug):
    table = page.text.split(f'<section id="{slug}">')[1].split("</table>")[0]
    return [re.sub("<.*?>", "", each) for each in re.findall(r'<th scope="row".*?>(.*?)</th>', table)]


def withdraw(*subject):
    last = last_revisions(holder=SHARED)[Subject(*subject), SHARED]
    services.save_revisions(OPERATOR, [services.reversal(last, None, "A test")])


@pytest.mark.usefixtures("two_years")
def test_the_sum_is_that_of_the_22_estimates_and_meets_the_national_inventory(officer):
    totals = {name.en: estimate_of(code, 2023).total for code, name in COUNTIES.items()}
    counties, groups = rows_of(officer, "counties"), rows_of(officer, "groups")
    for name, total in (totals | {"All 22 counties": sum(totals.values())}).items():
        assert float(counties[name][0]) == pytest.approx(total)
        assert sum(map(float, groups[name][:6])) == pytest.approx(total)
    assert float(counties["Miaoli County"][2]) == pytest.approx(totals["Miaoli County"] / 534_575)
    assert float(counties["All 22 counties"][2]) == pytest.approx(sum(totals.values()) / 23_420_442)

    steps = rows_of(officer, "reconciliation")
    assert float(steps["National inventory"][0]) == NATIONAL_2023
    assert float(steps["Left out, and the estimates' error"][0]) == pytest.approx(NATIONAL_2023 - sum(totals.values()))
    assert 0.93 < float(steps["All 22 counties"][1]) < 0.97
    page = officer.get("/country/").text
    assert all(words in page for words in ("lost in the grid", "Farm soils", "Dairy cattle", "2026 年版"))
    assert all(f'href="/estimates/{code}/2023/"' in page for code in COUNTIES)


def test_the_page_opens_on_the_last_year_and_says_where_a_year_is_provisional_or_rough(officer):
    page = officer.get("/country/")
    assert (page.context["country"].year, "carried from another year: 2025" in page.text) == (2025, True)
    assert any("The estimate of 2005 is rough" in note for note in rows_of(officer, "counties", year=2005))


@pytest.mark.usefixtures("two_years")
def test_one_countys_missing_quantity_leaves_the_country_without_a_total(officer):
    withdraw("waste_burnt", "", HSINCHU, "2023")
    counties, groups = (rows_of(officer, slug, year=2023) for slug in ("counties", "groups"))
    assert counties["Hsinchu County"][0] == counties["All 22 counties"][0] == counties["All 22 counties"][2] == ""
    assert counties["Hsinchu County"][-1] == "Waste burnt · 2023"
    assert float(counties["Miaoli County"][0]) > 0
    assert counties["Miaoli County"][1] == ""  # no share of a partial sum
    assert [bool(each) for each in groups["All 22 counties"]] == [True] * 5 + [False, True, False]
    steps = rows_of(officer, "reconciliation", year=2023)
    assert steps["All 22 counties"] == steps["Left out, and the estimates' error"] == ["", ""]
    page = officer.get("/country/?year=2023").text
    assert "Waste burnt · 2023: Hsinchu County" in page
    assert "has the most" not in page
    assert "21 / 22" in page
    assert officer.get("/country/").context["country"].year == 2017

    years = officer.get("/country/years/")
    assert years.context["trend"] is None
    assert "Waste burnt · 2023: Hsinchu County" in years.text
    assert [bool(each) for each in rows_of(officer, "years", "/country/years/")["All 22 counties"]] == [True, False]


@pytest.mark.parametrize("show", ["total", "per_person", "industry"])
@pytest.mark.usefixtures("two_years")
def test_a_year_that_the_library_lacks_says_what_it_needs(steward, show):
    load(row("electricity.rail", 1, "GWh", year=2016))
    page = steward.get("/country/", {"year": 2016, "show": show})
    assert "2016 has no total for the country yet" in page.text
    assert "Waste burnt · 2016: all 22 counties" in page.text
    notes = rows_of(steward, "counties", year=2016)
    assert any(note.startswith("Missing: Waste burnt · 2016") for note in notes)
    assert {tile.shade for tile in page.context["drawing"].map.tiles} == {0}


@pytest.mark.usefixtures("two_years")
def test_without_the_national_inventory_the_sum_stands_unreconciled(officer):
    withdraw("national_inventory", "total", "", "2023")
    steps = rows_of(officer, "reconciliation")
    assert steps["National inventory"] == steps["Left out, and the estimates' error"] == ["", ""]
    assert float(steps["All 22 counties"][0]) > 0
    assert "The library has no national inventory for 2023." in steps


def test_an_empty_library_is_explained(officer):
    services.save_revisions(OPERATOR, [services.reversal(each, None, "A test") for each in last_revisions().values()])
    assert not len(current_library())
    for path in ("/country/", "/country/years/"):
        assert "no statistics from which to estimate" in officer.get(path).text


@pytest.mark.usefixtures("two_years")
def test_the_page_follows_the_library_and_the_registry(officer):
    def total():
        return float(rows_of(officer, "counties")["All 22 counties"][0])

    before, held = total(), current_library().figure("facilities", "industry", MIAOLI, 2023).number
    more = Observation("facilities", "industry", MIAOLI, "2023", str(held + 1000), "tCO2e", "A test")
    save_figures(OPERATOR, [more])
    assert total() == pytest.approx(before + 1000, abs=0.01)
    set_factor("grid", 0, "kg/kWh", county=MIAOLI)
    assert total() < before - 1_000_000


@pytest.mark.parametrize("county", [MIAOLI, TAIPEI, HSINCHU])
def test_counties_that_share_a_reading_of_the_registry_get_what_their_own_would_give(db, county):
    set_factor("grid", 1, "kg/kWh", county=TAIPEI)
    estimate = estimate_of(county, 2023)
    assert estimate.figures.lines == figures_of(county, 2023, "AR5", estimate.estimate.entries).lines


def published_year(county, tonnes):
    """All of it under industry, and nothing anywhere else."""
    none = [row(each.code, "NO", reference="None", county=county) for each in REQUIRED if each.place != "industry"]
    return [row("published", tonnes, "tCO2e", item="industry", field="co2e", county=county), *none]


@pytest.mark.usefixtures("made_up_county", "two_years")
def test_only_national_roles_see_the_counties_own_figures(steward, sign_in):
    load(*published_year(TAIPEI, 12_345_678))
    own = rows_of(steward, "counties")["Taipei City"]
    assert float(own[4]) == 12_345_678
    assert float(own[5]) == pytest.approx(12_345_678 / float(own[0]) - 1)
    assert own[6] == "Draft"
    assert "12,345,678" in sign_in("administrator").get("/country/").text
    for kind in ("officer", "reviewer", "viewer"):
        client = sign_in(kind, MIAOLI)
        for path in ("/country/", "/country/?sort=-own", "/country/years/"):
            page = client.get(path).text
            assert "12,345,678" not in page
            assert 'href="/63000/' not in page
        assert len(rows_of(client, "counties")["Taipei City"]) == 4


@pytest.mark.usefixtures("made_up_county", "two_years")
def test_a_partial_inventory_has_no_total_and_is_not_compared(steward, officer, reviewer):
    others = [each.code for each in REQUIRED if each.code != "electricity.rail"]
    load(row("electricity.rail", 1, "GWh", county=TAIPEI))
    load(
        row("electricity.rail", 1, "GWh", county=HSINCHU),
        *(row(e, "NE", reference="x", county=HSINCHU) for e in others),
    )
    january = row("electricity.residential", 1, "GWh", period="2023-01", county="10007")
    load(january, *(each for each in published_year("10007", 5) if each["source"] != january["source"]))
    fill_years(OPERATOR, County.objects.get(pk="10009"), [2023])
    approved(officer.user, reviewer.user, rail=2)
    own = {name: cells[4:] for name, cells in rows_of(steward, "counties").items()}
    # 1 GWh at 0.494 kg/kWh
    assert own["Taipei City"] == ["", "", f"Draft · Partial: 1 of {len(REQUIRED)} sources · 494 t so far"]
    for name in ("Hsinchu County", "Changhua County"):
        assert own[name][:2] == ["", ""]
        assert "large sources lack a whole year's figure" in own[name][2]
    assert own["Yunlin County"][2].endswith("100% from the estimate")
    assert (float(own["Miaoli County"][0]), own["Miaoli County"][2]) == (pytest.approx(988), "Approved")
    assert own["Penghu County"] == ["", "", ""]


@pytest.mark.usefixtures("two_years")
def test_tables_sort_by_their_links_and_keep_gaps_and_totals_last(officer):
    withdraw("waste_burnt", "", TAIPEI, "2023")
    names = [name.en for name in COUNTIES.values()]
    by_total = sorted(names[1:], key=lambda name: estimate_of(list(COUNTIES)[names.index(name)], 2023).total)
    page = officer.get("/country/?year=2023")
    assert labels_on(page, "counties") == [*by_total[::-1], "Taipei City", "All 22 counties"]
    again = re.search(r'aria-sort="descending">\s*<a class="sort" href="(.*?)#counties"', page.text)[1]
    page = officer.get("/country/" + again.replace("&amp;", "&"))
    assert labels_on(page, "counties") == [*by_total, "Taipei City", "All 22 counties"]
    assert labels_on(officer.get("/country/?sort=name"), "groups")[:22] == names
    assert labels_on(officer.get("/country/?sort=-population"), "counties")[0] == "New Taipei City"
    assert labels_on(officer.get("/country/years/?sort=2017"), "years")[0] == "Lienchiang County"


@pytest.mark.parametrize("query", ["year=x", "year=1800", "show=process", "download=x", "download=groups&kind=pdf"])
def test_an_address_that_names_nothing_is_not_found(officer, query):
    assert officer.get(f"/country/?{query}").status_code == 404


@pytest.mark.usefixtures("two_years")
def test_every_year_downloads_as_one_sheet_that_calls_itself_an_estimate(officer):
    sheet = workbook(officer.get("/country/years/?download=all&kind=xlsx").content).active
    rows = [[cell.value for cell in cells] for cells in sheet.iter_rows()]
    miaoli = {cells[2]: cells[3] for cells in rows if cells[1] == MIAOLI}
    assert miaoli == {str(year): pytest.approx(estimate_of(MIAOLI, year).total) for year in (2017, 2023)}
    assert any("An estimate, not an inventory" in str(cells[0]) for cells in rows)
    assert officer.get("/country/?download=groups&kind=ods").content.startswith(b"PK")


def test_every_county_has_a_tile_of_its_own_in_reading_order():
    assert POSITIONS.keys() == COUNTIES.keys()
    assert list(POSITIONS.values()) == sorted(POSITIONS.values())
    assert len({(line, column + half) for line, column in POSITIONS.values() for half in (0, 1)}) == 2 * 22


def test_bands_have_round_limits():
    # Of 1 to 22, the fifths begin at 5, 9, 14 and 18.
    assert limits_of(range(1, 23)) == [5, 8, 15, 20]
    drawn = tile_map(dict(zip(COUNTIES, [None, *range(2, 23)], strict=True)), "t")
    assert [band.label for band in drawn.legend] == ["<6", "6–10", "10–15", "15–20", "≥20", "No figure"]
    assert [brief(each) for each in (0, 0.001, 0.25, 12.34, 1234.5)] == ["0", "<0.01", "0.25", "12.3", "1,235"]


@given(st.lists(st.none() | st.just(0.0) | st.floats(1e-6, 1e9), min_size=22, max_size=22))
def test_a_larger_figure_is_never_lighter_and_the_legend_has_every_shade(values):
    drawn = tile_map(dict(zip(POSITIONS, values, strict=True)), "t")
    shades = sorted((value, tile.shade) for value, tile in zip(values, drawn.tiles, strict=True) if value is not None)
    assert [shade for _, shade in shades] == sorted(shade for _, shade in shades)
    assert {tile.shade for tile in drawn.tiles} <= {band.shade for band in drawn.legend}
