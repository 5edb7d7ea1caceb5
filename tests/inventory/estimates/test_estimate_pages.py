"""The estimate's pages, and what the others say of estimated lines."""

import html
import json
import re

import pytest

from basics.quantities.counties import NATION
from inventory.compilation import compilation_of
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.selection import Selection
from inventory.core.methods.groups import SECTORS
from inventory.entering.forms.grid import row_id
from inventory.entering.services.notation import mark_sources
from inventory.models import Inventory, Operation
from inventory.records.estimates import estimate_of
from reports.tables.basis import BasisTables
from tests.inventory.entering.support import cells, entry, grid
from tests.inventory.estimates.support import KINMEN, LEFT, entries, fill, lines, observed, revise
from tests.inventory.review.support import submitted
from tests.support import MIAOLI, TAIPEI, form_fields, inventory_of, line_of, load, report, row, settle
from tests.sweeps import some

pytestmark = pytest.mark.django_db

LPG, PAGE = EntryKey("fuel.residential", "lpg"), "/10005/2023/estimate/"
LPG_LINE = "explain/?place=residential_commercial&source=fuel.residential&item=lpg&name="
A_KILOLITRE = 6635 * 1000 * 4.1868e-9 * (63_100 + 1 * 28 + 0.1 * 265) / 1000


def main_of(response):
    assert response.status_code == 200
    return re.sub(r'name="csrfmiddlewaretoken" value="\w+"', "", response.text.partition("<main")[2])


def test_starting_a_year_offers_the_latest_estimate_first(officer):
    page = officer.get("/start/")
    assert re.findall(r'name="structure" value="(\w+)"', page.text) == ["estimate", "yes", "no"]
    fields = form_fields(page, "form")
    assert (fields["year"], fields["structure"]) == (["2025"], ["estimate"])
    assert officer.post("/start/", fields).url == "/10005/2025/"
    assert report(year=2025)["total"] == estimate_of(MIAOLI, 2025).total
    assert "exists already" in officer.post("/start/", fields).text


@pytest.mark.parametrize(("typed", "year", "estimated"), [("108", 2019, True), ("93", 2004, False)])
def test_a_second_year_starts_from_the_estimate_if_the_typed_year_has_one(officer, typed, year, estimated):
    fill(2026)
    fields = form_fields(officer.get("/start/"), "form")
    assert officer.post("/start/", fields | {"year": typed}).url == f"/10005/{year}/"
    assert (LPG in entries(year) and entries(year)[LPG].estimated) == estimated


def test_a_year_is_not_started_from_a_part_of_an_estimate(officer):
    page = officer.post("/start/", {"county": MIAOLI, "year": "2004", "structure": "estimate"})
    assert "cannot estimate all of 2004 yet" in page.text
    assert not Inventory.objects.exists()


def test_every_figure_of_an_estimate_leads_down_to_its_publishers(sign_in):
    stranger = sign_in("viewer", TAIPEI)
    waiting, pages = ["/estimates/10005/2023/"], {}
    while waiting:
        if (url := waiting.pop()) not in pages:
            pages[url] = main_of(stranger.get(url))
            waiting += map(html.unescape, re.findall(r'href="(/estimates/10005/2023/explain/[^"]*)"', pages[url]))
    assert sum('id="derivation"' in each for each in pages.values()) >= len(estimate_of(MIAOLI, 2023).figures.lines)
    lpg = pages[f"/estimates/10005/2023/{LPG_LINE}"]
    assert all(each in lpg for each in ("890,303", "534,575", "23,420,442", "能源署 能源平衡表", "63,100"))
    assert 'id="fill"' not in pages["/estimates/10005/2023/"]


def test_an_estimate_shows_nothing_of_a_countys_own_to_strangers(sign_in, miaoli):
    assert '/10005/2023/"' not in main_of(sign_in("officer", TAIPEI).get("/estimates/10005/2023/")).replace(
        "/estimates/10005/2023/", ""
    )


def test_an_estimates_page_says_what_it_lacks_and_where_the_rules_differ(officer):
    assert "has no total yet" in main_of(officer.get("/estimates/10005/2004/"))
    assert "own plants make its power" in main_of(officer.get(f"/estimates/{KINMEN}/2023/"))
    assert json.loads(officer.get("/estimates/10005/2023/?download=json").content)["status"] == "estimate"
    for wrong in ("/estimates/99999/2023/", "/estimates/10005/0001/", "/estimates/10005/2023/explain/?source=x"):
        assert officer.get(wrong).status_code == 404


def test_several_years_are_filled_from_the_page_and_undone_together(officer):
    assert "Tick at least one year" in officer.post("/estimates/10005/2023/").text
    assert officer.post("/estimates/10005/2023/", {"years": [2019, 2023]}).url == "/10005/2023/"
    assert Inventory.objects.count() == 2
    (operation,) = re.findall(r'name="undo" value="(\d+)"', officer.get(PAGE).text)
    assert officer.post(PAGE, {"undo": operation}).url == "/"
    assert not Inventory.objects.exists()


def test_an_empty_year_is_offered_the_estimate(officer):
    officer.post("/start/", {"county": MIAOLI, "year": "2023", "structure": "no"})
    settle()
    assert "can fill in nearly all" in officer.get("/10005/2023/").text
    officer.post(PAGE, {"fill": ""})
    assert report()["estimated_share"] == 1


def test_the_overview_says_how_much_is_estimated_and_what_to_replace_first(officer):
    fill()
    estimate = estimate_of(MIAOLI, 2023)
    assert 'data/energy/#fuel.road">Road fuel' in officer.get("/10005/2023/").text
    load(row("electricity.industry", 5000, "GWh"))
    rest = estimate.total - estimate.figures.sum(Selection(source="electricity.industry", name=""))
    page = officer.get("/10005/2023/").text
    assert f"{rest / (rest + 5000 * 494):.1%} of the total is estimated" in page
    assert 'data/energy/#fuel.road">Road fuel' in page


def test_a_draft_is_offered_the_update_with_its_effect(officer):
    fill()
    assert 'id="estimate-update"' not in officer.get("/10005/2023/").text
    revise(observed("energy_use", "residential.lpg", NATION, 2023, 0, "toe"))
    before = report()
    after = before["total"] - line_of(before, *LPG[:2])["co2e"]
    assert f"from {before['total']:,.0f} to {after:,.0f}" in officer.get("/10005/2023/").text
    (token,) = re.findall(r'name="update" value="(\w+)"', officer.get(PAGE).text)
    officer.post(PAGE, {"update": token})
    assert report()["total"] == pytest.approx(after)


def test_a_submitted_years_pages_show_nothing_of_todays_library(officer):
    fill()
    mark_sources(officer.user, inventory_of(), LEFT, "NE", "No data")
    submitted(officer.user)
    pages = ["", "estimate/", "data/energy/", LPG_LINE]
    officer.get("/10005/2023/")
    before = [main_of(officer.get(f"/10005/2023/{page}")) for page in pages[1:]]
    revise(observed("energy_use", "residential.lpg", NATION, 2023, 1, "toe"))
    assert [main_of(officer.get(f"/10005/2023/{page}")) for page in pages[1:]] == before
    assert "890,303" in before[-1]
    overview = officer.get("/10005/2023/").text
    assert ("100.0% of the total is estimated" in overview, "estimate-update" in overview) == (True, False)


def test_the_report_says_how_much_is_estimated_and_from_whose_statistics():
    fill()
    basis = BasisTables(compilation_of(inventory_of()))
    cells = [
        cell.text for table in (basis.data_sources(), basis.exclusions()) for each in table.rows for cell in each.cells
    ]
    assert basis.data_sources().notes == ["100.0% of the total is estimated from national statistics."]
    assert "Estimated from 能源署 能源平衡表, 主計總處 縣市重要統計指標" in cells
    assert "The removals under Forest growth are net of this loss." in cells


def test_the_grid_shows_the_estimate_beside_each_source_and_marks_its_lines(officer):
    load(row("livestock", 5, item="pig"))
    fill()
    page, rice = officer.get("/10005/2023/data/agriculture/").text, estimate_of(MIAOLI, 2023).by_source["rice"]
    assert (page.count('class="yardstick"'), page.count('class="tag estimate"')) == (2, 1)
    assert f"Estimate: {rice:,.0f} t" in page


def test_saving_an_untouched_page_leaves_every_estimate(officer):
    fill()
    operations = Operation.objects.count()
    for sector in SECTORS:
        grid(officer, sector).save({})
    for key in some(entries()):
        entry(officer, key).save({})
    assert Operation.objects.count() == operations


@pytest.mark.parametrize("standing_in", ["estimate", "share"])
def test_a_figure_typed_in_the_grid_is_the_countys_own_amount(officer, standing_in):
    if standing_in == "estimate":
        fill()
    else:
        load(row("fuel.residential", 1, field="entry", item="lpg", method="share", tier=3, reference="Balance"))
    grid(officer).save(cells(LPG, v_amount="1,000"))
    line = line_of(report(), *LPG[:2])
    assert (line["co2e"], line["tier"], line["estimated"]) == (pytest.approx(1000 * A_KILOLITRE), 2, False)
    assert (entries()[LPG].method, entries()[LPG].reference) == ("factor", "")


def test_a_reference_typed_before_the_figure_is_kept_and_a_tier_waits_for_it(officer):
    fill()
    form = grid(officer)
    form.save(cells(LPG, reference="Dealers", tier="1"))
    assert (entries()[LPG].estimated, entries()[LPG].tier) == (True, 3)
    form.save(cells(LPG, v_amount="1"))
    assert (entries()[LPG].estimated, entries()[LPG].reference) == (False, "Dealers")


def test_typing_over_one_part_of_industrys_estimate_leaves_the_others(officer):
    fill()
    grid(officer).save(cells(EntryKey("fuel.industry", "diesel"), v_amount="1"))
    assert [item for item, estimated in lines("fuel.industry").items() if not estimated] == ["diesel"]
    assert (len(lines("fuel.industry")), line_of(report(), "process.production")["notation"]) == (5 + 6 + 1, "IE")


def test_the_grid_names_the_estimate_that_a_figure_is_taken_out_of(officer):
    fill()
    form = grid(officer, "agriculture")
    typed = form.fields | cells(EntryKey("rice", "first_crop"), v_amount="1")
    saved = officer.post(form.url, typed, headers={"HX-Request": "true"}).text
    assert "whose rest still counts: Rice paddies · Both crops together" in saved
    assert lines("rice") == {"first_crop": False, "both_crops": True}


def test_a_colleagues_own_figure_is_not_typed_over_as_if_it_were_the_estimate(officer):
    fill()
    form = grid(officer)
    load(row("fuel.residential", 7, "kL", item="lpg"))
    assert "Someone changed" in form.save(cells(LPG, v_amount="1")).text


def test_on_the_entrys_page_a_figure_replaces_the_estimate_and_a_factor_does_not(officer):
    fill()
    form = entry(officer, LPG)
    form.save({"v-ef_ch4-": "1"})
    assert lines("fuel.residential")["lpg"]
    form.save({"v-amount-": "1000"})
    line = line_of(report(), *LPG[:2])
    assert (line["co2e"], line["estimated"]) == (pytest.approx(1000 * A_KILOLITRE), False)
    assert sorted(entries()[LPG].values) == [("amount", ""), ("ef_ch4", "")]


def test_a_deposit_typed_in_the_grid_joins_the_estimated_history(officer):
    fill()
    landfill = EntryKey("waste.landfill")
    form = grid(officer, "waste")
    form.save(cells(landfill, v_amount="9"))
    history = entries()[landfill].series("amount")
    assert (len(history), history["2023"][:4]) == (24, ("9", "t", 2, ""))
    assert form.fields[f"{row_id(landfill)}-v-amount"] == ["9"]
