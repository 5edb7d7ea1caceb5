"""Measures' yearly figures: typed into the grid, or filled into the bureaus' sheet."""

import pytest

from inventory.models import Change, Measure, MeasureYear
from plans.services.measures import save_items
from tests.forms import OpenPage
from tests.support import MIAOLI, TAIPEI, form_fields, inventory_of, load, row, saved, upload_of, workbook

pytestmark = pytest.mark.django_db


@pytest.fixture
def buses(officer):
    load(row("electricity.rail", 1, "GWh"))
    years = {"first_year": 2024, "last_year": 2026}
    measures = [
        Measure(area="運輸", name="=電動公車", agency="工務處", indicator="新增車輛", indicator_unit="輛", **years),
        Measure(area="環境", name="資源回收", agency="環保局", indicator="回收率", indicator_unit="%", **years),
        Measure(area="農業", name="還沒開始", first_year=2025),
        Measure(area="農業", name="已停止", status="stopped"),
    ]
    save_items(officer.user, inventory_of(), measures)
    return measures[0]


def results_url(route="measure-results", *kind, **more):
    return inventory_of().url(route, *kind, year=2024, **more)


def sheet_of(client, **more):
    return workbook(client.get(results_url("measure-results-file", "xlsx", **more)).content)


def stored():
    return list(MeasureYear.objects.order_by("measure").values_list("year", "target", "result", "spending", "remark"))


def confirm(client, preview):
    return client.post(results_url(), form_fields(preview, "preview"), follow=True)


def test_a_bureaus_sheet_is_previewed_and_then_stored(officer, buses):
    assert [each[2] for each in sheet_of(officer).active.values] == ["Measure", "=電動公車", "資源回收"]
    book = sheet_of(officer, agency="工務處")
    assert (book.active.max_row, book.active["C2"].data_type) == (2, "s")
    book.active["G2"], book.active["H2"], book.active["J2"], book.active["K2"] = 10, "12 輛", "1,200", "<b>交車</b>"
    preview = officer.post(results_url(), upload_of(saved(book)))
    assert "Cells that would change: 4" in preview.text
    assert "<b>交車" not in preview.text
    assert stored() == []
    confirm(officer, preview)
    assert stored() == [(2024, 10, 12, 1200, "<b>交車</b>")]
    assert "nothing that differs" in officer.post(results_url(), upload_of(saved(book))).text
    assert "Spent (NT$1,000)" in officer.get("/trail/").text


def test_one_bureaus_blanks_do_not_erase_anothers_figures(officer, buses):
    first, second = sheet_of(officer), sheet_of(officer)
    first.active["H2"] = 0
    second.active["H3"], second.active["H3"].number_format = 0.615, "0.0%"
    for book in (first, second):
        confirm(officer, officer.post(results_url(), upload_of(saved(book))))
    assert [each[2] for each in stored()] == [0, 61.5]


def test_a_figure_saved_after_the_preview_is_not_written_over_unseen(officer, buses):
    book = sheet_of(officer)
    book.active["H2"] = 12
    preview = officer.post(results_url(), upload_of(saved(book)))
    MeasureYear.objects.create(measure=buses, year=2024, result=9)
    held = confirm(officer, preview)
    assert ("Someone else has saved" in held.text, stored()[0][2]) == (True, 9)
    officer.post(results_url(), form_fields(held, "years"))
    assert stored()[0][2] == 12


def test_a_sheet_of_another_year_is_stored_under_that_year_and_says_so(officer, buses):
    book = sheet_of(officer)
    book.active["A2"], book.active["H2"] = 112, 3
    preview = officer.post(results_url(), upload_of(saved(book)))
    assert "has figures for 2023, not 2024" in preview.text
    confirm(officer, preview)
    assert stored() == [(2023, None, 3, None, "")]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"H2": "很多"}, "cell H2"),
        ({"J2": -5}, "cannot be negative"),
        ({"H2": "80%"}, "not a number"),
        ({"C2": "改了名字", "H2": 1}, "has no measure"),
        ({"A2": 2099, "H2": 1}, "has not begun"),
        ({"C3": "=電動公車", "H2": 1, "H3": 2}, "two values"),
        ({"H1": "實際值（截至12月）", "H2": 1}, "Restore “Result”"),
        ({"J1": "執行數（萬元）"}, "cell J1"),
        ({"I1": "預算數（元）", "I2": 9000}, "cell I1"),
        ({"F2": "百輛", "H2": 1}, "cell F2"),
        ({"C1": "Something else"}, "needs a header row"),
    ],
)
def test_a_faulty_sheet_is_refused_whole(officer, buses, cells, message):
    book = sheet_of(officer)
    book.active["J3"] = 5
    for name, value in cells.items():
        book.active[name] = value
        book.active[name].data_type = "s" if isinstance(value, str) else "n"
    page = officer.post(results_url(), upload_of(saved(book))).text
    assert message in page
    assert 'id="preview"' not in page


def test_two_editors_fill_in_different_cells_and_a_wrong_one_stays_typed(officer, sign_in, buses):
    url = inventory_of().url("measure-years", id=buses.pk)
    mine, theirs = OpenPage(officer, url, "years"), OpenPage(sign_in("officer", MIAOLI), results_url(), "years")
    assert len(mine.named("target-")) == 3
    theirs.post({f"result-{buses.pk}-2024": "12"})
    mine.post({f"target-{buses.pk}-2024": "10", f"budget-{buses.pk}-2025": "lots"})
    assert (mine.fields[f"budget-{buses.pk}-2025"], stored()) == (["lots"], [(2024, None, 12, None, "")])
    mine.post({f"budget-{buses.pk}-2025": ""})
    assert stored() == [(2024, 10, 12, None, "")]
    mine.post({f"target-{buses.pk}-2024": "", f"result-{buses.pk}-2024": ""})
    assert (stored(), Change.objects.filter(kind="progress").count()) == ([], 3)


def test_another_countys_measure_cannot_be_reached(sign_in, buses):
    load(row("electricity.rail", 1, "GWh", county=TAIPEI))
    stranger, taipei = sign_in("officer", TAIPEI), inventory_of(TAIPEI)
    stranger.post(taipei.url("measure-results"), {f"result-{buses.pk}-2024": "1"})
    assert stored() == []
    for route in ("measure-years", "measure-effect"):
        assert stranger.get(taipei.url(route, id=buses.pk)).status_code == 404


def test_the_preview_names_what_it_does_not_read_and_money_in_the_wrong_unit(officer, buses):
    MeasureYear.objects.create(measure=buses, year=2024, budget=2000)
    book = sheet_of(officer)
    book.active["J2"], book.active["L1"], book.active["L2"] = 1_800_000, "保留數", 7
    book.create_sheet("補充").append(["電動公車", 12])
    preview = officer.post(results_url(), upload_of(saved(book)))
    assert all(each in preview.text for each in ("保留數", "補充", "900 times the budget", "<b>1,800,000</b>"))
    assert "900 times the budget" in confirm(officer, preview).text
