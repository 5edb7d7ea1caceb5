"""Measures' yearly figures: typed into the grid, or filled into the bureaus' sheet."""

import pytest

from inventory.models import Change, Measure, MeasureYear
from plans.services.measures import save_items
from tests.forms import OpenPage
from tests.support import MIAOLI, TAIPEI, inventory_of, load, row, saved, workbook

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


@pytest.fixture
def send(drop, buses):
    return lambda *books: drop(*map(saved, books), url=results_url())


def test_a_bureaus_sheet_is_previewed_and_then_stored(officer, send):
    assert [each[2] for each in sheet_of(officer).active.values] == ["Measure", "=電動公車", "資源回收"]
    book = sheet_of(officer, agency="工務處")
    assert (book.active.max_row, book.active["C2"].data_type) == (2, "s")
    book.active["G2"], book.active["H2"], book.active["J2"], book.active["K2"] = 10, "12 輛", "1,200", "<b>交車</b>"
    sent = send(book)
    assert "0 new, 1 changed" in sent.page
    assert "<b>交車" not in officer.get(sent.url).text
    assert stored() == []
    sent.confirm()
    assert stored() == [(2024, 10, 12, 1200, "<b>交車</b>")]
    assert "0 changed, 1 unchanged" in send(book).page
    assert "Spent (NT$1,000)" in officer.get("/trail/").text


def test_one_bureaus_blanks_do_not_erase_anothers_figures(officer, send):
    first, second = sheet_of(officer), sheet_of(officer)
    first.active["H2"] = 0
    second.active["H3"], second.active["H3"].number_format = 0.615, "0.0%"
    for book in (first, second):
        send(book).confirm()
    assert [each[2] for each in stored()] == [0, 61.5]


@pytest.mark.parametrize("together", [False, True])
def test_an_untouched_copy_does_not_undo_another_bureaus_correction(officer, send, buses, together):
    MeasureYear.objects.create(measure=buses, year=2024, budget=1000)
    first, second = sheet_of(officer), sheet_of(officer)
    first.active["I2"], second.active["J2"] = 1500, 1200
    for books in [(first, second)] if together else [(first,), (second,)]:
        send(*books).confirm()
    assert list(MeasureYear.objects.values_list("budget", "spending")) == [(1500, 1200)]


def test_copies_that_disagree_are_not_loaded_together(officer, send):
    first, second = sheet_of(officer), sheet_of(officer)
    first.active["I2"], second.active["I2"] = 1500, 1200
    assert "Another file has “1500” here" in send(first, second).page


def test_a_figure_saved_after_the_preview_is_not_written_over_unseen(officer, send, buses):
    book = sheet_of(officer)
    book.active["H2"] = 12
    sent = send(book)
    MeasureYear.objects.create(measure=buses, year=2024, result=9)
    assert ("also changed here since the export, to “9”" in sent.confirm().page, stored()[0][2]) == (True, 9)
    sent.confirm()
    assert stored()[0][2] == 12


def test_a_sheet_of_another_year_is_stored_under_that_year_and_says_so(officer, send):
    book = sheet_of(officer)
    book.active["A2"], book.active["H2"] = 112, 3
    sent = send(book)
    assert "has figures for 2023, not 2024" in sent.page
    sent.confirm()
    assert stored() == [(2023, None, 3, None, "")]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"H2": "很多"}, "cell H2"),
        ({"J2": -5}, "cannot be negative"),
        ({"H2": "80%"}, "not a number"),
        ({"C2": "改了名字", "H2": 1}, "has no measure"),
        ({"A2": 2099, "H2": 1}, "has not begun"),
        ({"C3": "=電動公車", "H2": 1, "H3": 2}, "the same value as"),
        ({"H1": "實際值（截至12月）", "H2": 1}, "Is it “實際值”?"),
        ({"J1": "執行數（美元）"}, "cell J1"),
        ({"F2": "百輛", "H2": 1}, "cell F2"),
        ({"C1": "Something else"}, "Not recognised"),
    ],
)
def test_a_faulty_sheet_is_refused_whole(officer, send, cells, message):
    book = sheet_of(officer)
    book.active["J3"] = 5
    for name, value in cells.items():
        book.active[name] = value
        book.active[name].data_type = "s" if isinstance(value, str) else "n"
    page = send(book).page
    assert message in page
    assert 'name="basis"' not in page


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


def test_the_preview_names_what_it_does_not_read_and_money_in_the_wrong_unit(officer, send, buses):
    MeasureYear.objects.create(measure=buses, year=2024, budget=2000)
    book = sheet_of(officer)
    book.active["J2"], book.active["M1"], book.active["M2"] = 1_800_000, "保留數", 7
    book.create_sheet("補充").append(["電動公車", 12])
    page = send(book).page
    assert all(each in page for each in ("保留數", "補充", "900 times the budget", "1,800,000"))
