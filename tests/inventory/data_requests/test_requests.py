"""Asking another agency for figures, and filing its reply."""

import html

import pytest

from inventory.compilation import compilation_of
from inventory.data_requests.proposals import proposals_of
from inventory.entering.services.deleting import delete_year, restore_year
from inventory.models import Change, DataRequest, Evidence
from tests.basics.sheets import formats
from tests.forms import OpenPage
from tests.inventory.estimates.support import CHANG_CHUN, KINMEN, TUNG_HO, fill
from tests.reports.support import text_in
from tests.support import MIAOLI, TAIPEI, inventory_of, line_of, load, report, row, saved, workbook

RAILWAY = "國營臺灣鐵路股份有限公司"
GRID = 0.494
"""kg a kWh, in 2023."""


def proposed(year=2023, county=MIAOLI):
    return {each.code: each for each in proposals_of(compilation_of(inventory_of(county, year), with_inputs=True))}


def ask(officer, holder="railway", year=2023, **typed):
    OpenPage(officer, inventory_of(year=year).url("request-add", holder=holder), "form").post(typed)
    return DataRequest.objects.latest("pk")


def sheet_of(officer, request):
    return workbook(officer.get(inventory_of(year=request.year).url("request-sheet", request.pk)).content)


def cells(book):
    return [["" if cell is None else cell for cell in each] for each in book.active.values]


def filled(officer, request, **values):
    book = sheet_of(officer, request)
    for cell, value in values.items():
        book.active[cell] = value
    return book


@pytest.fixture
def railway(officer):
    fill(2023)
    return ask(officer, contact="王先生 02-1234")


def test_proposals_are_of_what_is_empty_or_estimated_with_the_most_tonnes_first(db):
    fill(2025)
    found = proposed(2025)
    assert next(iter(found.values())).holder.agency == CHANG_CHUN
    tonnes = [each.tonnes or 0 for each in found.values()]
    assert tonnes == sorted(tonnes, reverse=True)
    assert {"railway", "high-speed", "port", "airport", "effluent"} <= found.keys()
    assert "metro" not in found
    load(row("fuel.aviation", "NO", reference="No airport", year=2025), row("wastewater.industrial", 5, "t", year=2025))
    assert {"airport", "effluent"}.isdisjoint(proposed(2025))


def test_nobody_is_asked_for_a_figure_that_the_register_has_or_for_an_islands_railway(db):
    fill(2023)
    fill(2023, county=KINMEN)
    assert not [code for code in proposed() if code.startswith("site:")]
    assert "railway" not in proposed(county=KINMEN)


def test_the_sheet_has_only_its_addressees_rows_with_units_and_last_years_figures(officer):
    mine = row("electricity.rail", 1234.5, "MWh", name="臺鐵", year=2022)
    load(
        mine,
        row("electricity.rail", 777, "MWh", name="高鐵", year=2022),
        row("fuel.rail", 888, "L", item="diesel", year=2022),
    )
    fill(2023)
    table = cells(sheet_of(officer, ask(officer)))
    assert table[5] == ["調查項目", "單位", "去年（111年）", "112年數值", "備註"]
    assert [each[:3] for each in table[6:]] == [
        ["軌道用電／臺鐵：用電量", "千度", 1234.5],
        ["軌道運輸燃料／柴油／臺鐵：燃料用量", "公秉", ""],
    ]


def test_a_sites_sheet_names_no_other_firm_and_its_reply_replaces_its_estimate(officer, drop):
    fill(2025)
    before = report(year=2025)
    request = ask(officer, "site:K8100129", 2025)
    book = filled(officer, request, D7=100_000)
    estimated = line_of(before, "fuel.industry", name=TUNG_HO)["co2e"]
    assert (len(cells(book)), cells(book)[6][2], CHANG_CHUN in str(cells(book))) == (7, pytest.approx(estimated), False)
    drop(saved(book)).confirm()
    assert report(year=2025)["total"] == pytest.approx(before["total"] - estimated + 100_000)


@pytest.mark.parametrize("kind", ["odt", "docx"])
def test_the_letter_is_in_the_official_form(officer, railway, kind):
    OpenPage(officer, inventory_of().url("cover"), "cover").post({"bureau_zh": "環境保護局", "phone": "037-1234"})
    OpenPage(officer, inventory_of().url("request", railway.pk), "details").post(
        {"number": "環空字第1號", "due": "113/5/2"}
    )
    letter = text_in(kind, officer.get(inventory_of().url("request-letter", railway.pk, kind)).content)
    for part in (
        "苗栗縣政府環境保護局",
        f"受文者：{RAILWAY}",
        "發文字號：環空字第1號",
        "電話：037-1234",
        "說明：一、",
        "軌道用電",
    ):
        assert part in letter
    assert ("主旨：為辦理本縣112年溫室氣體盤查，請貴公司於113年5月2日前" in letter, "目錄" in letter) == (True, False)


@pytest.mark.parametrize("write", [saved, lambda book: formats.text({"": cells(book)})])
def test_a_reply_is_loaded_filed_with_its_sender_and_date_and_closes_the_request(officer, railway, drop, write):
    upload = drop(write(filled(officer, railway, B7="萬度", D7="1,000", D8=0)))
    assert f"Reply from {RAILWAY}" in upload.page
    upload.confirm()
    line = line_of(report(), "electricity.rail", name="臺鐵")
    assert line["co2e"] == pytest.approx(10_000_000 * GRID / 1000)
    day = DataRequest.objects.get().answered
    sender = f"{RAILWAY} {day.year - 1911}年{day.month}月{day.day}日回復"
    assert {(each.source, each.filename) for each in Evidence.objects.all()} == {
        (source, f"{sender}.dat") for source in ("electricity.rail", "fuel.rail")
    }
    upload.undo()
    assert (DataRequest.objects.get().answered, Evidence.objects.filter(removed=False).count()) == (None, 0)


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"D7": 5, "B7": "公升"}, "B7"),
        ({"D7": "約五萬"}, "D7"),
        ({"D7": 5, "A7": "別的項目"}, "is not one of the request's rows"),
        ({}, "no values to load"),
        ({"D7": 5, "A1": "彰化縣112年溫室氣體盤查資料調查表"}, "no such request"),
    ],
)
def test_a_faulty_reply_stores_nothing_and_leaves_the_request_open(officer, railway, drop, typed, said):
    page = drop(saved(filled(officer, railway, **typed))).page
    assert (said in page, 'name="basis"' in page, DataRequest.objects.get().answered) == (True, False, None)


def test_a_reply_without_its_title_asks_which_request_it_answers(officer, railway, drop):
    book = filled(officer, railway, D7=1000)
    book.active.delete_rows(1, 5)
    upload = drop(saved(book))
    assert "Which request does it answer?" in upload.page
    upload.answer(request=railway.pk).confirm()
    assert DataRequest.objects.get().answered


def test_another_countys_officer_cannot_load_a_reply(officer, railway, drop, sign_in):
    page = drop(saved(filled(officer, railway, D7=1)), client=sign_in("officer", TAIPEI)).page
    assert ("no such request" in page, RAILWAY in page) == (True, False)


def test_one_pdf_is_the_evidence_of_several_entries_and_can_close_a_request(railway, drop):
    drop(b"%PDF-1.4 a reply").answer(item=["electricity.industry||", "fuel.road|diesel|"], request=railway.pk).confirm()
    assert len({each.file.name for each in Evidence.objects.all()}) == 1
    sources = {"electricity.industry", "fuel.road", "electricity.rail", "fuel.rail"}
    assert ({each.source for each in Evidence.objects.all()}, bool(DataRequest.objects.get().answered)) == (
        sources,
        True,
    )


def test_the_task_list_shows_what_is_overdue_until_it_is_closed(officer, railway):
    page = inventory_of().url("request", railway.pk)
    OpenPage(officer, page, "details").post({"due": "113/5/2"})
    overdue = f"Overdue: {RAILWAY}, due on 2 May 2024"
    assert overdue in officer.get(inventory_of().get_absolute_url()).text
    officer.post(page, {"close": "yes"})
    assert overdue not in officer.get(inventory_of().get_absolute_url()).text
    assert "2024-05-02" in html.unescape(officer.get("/trail/").text)


def test_contacts_are_kept_for_next_year_and_requests_outlive_a_deleted_year(officer, railway):
    fill(2024)
    assert ask(officer, year=2024).contact == "王先生 02-1234"
    delete_year(officer.user, inventory_of())
    restore_year(officer.user, Change.objects.get(kind="inventory", operation__action="delete"))
    assert RAILWAY in officer.get(inventory_of().url("requests")).text


def test_two_officers_do_not_make_the_same_request_twice(officer, railway):
    assert ask(officer) == railway


def test_a_unit_in_the_note_refuses_and_one_beside_the_figure_counts(officer, railway, drop):
    for note in ("單位：公升", "12,500公升", "單位：公噸", "加侖", "單位：千", "以公升計"):
        assert "The note says" in drop(saved(filled(officer, railway, D8=12500, E8=note))).page, note
    for note in ("原始資料為公升，已換算為公秉", "單位：公秉", "114年度", "含調車"):
        page = drop(saved(filled(officer, railway, D8=12, E8=note))).page
        assert (f"Read its note: {note}" in page, 'name="basis"' in page) == (True, True), note
    big5 = "\r\n".join(
        ",".join(map(str, each)) for each in cells(filled(officer, railway, D7="1234 千度", E7="共 3 站"))
    )
    drop(big5.encode("cp950")).confirm()
    assert line_of(report(), "electricity.rail", name="臺鐵")["co2e"] == pytest.approx(1234 * GRID)


def test_a_zero_needs_none_of_its_other_rows(officer, drop):
    fill(2023)
    book = sheet_of(officer, ask(officer, "waste", agency="環保局"))
    next(each for each in book.active.rows if "露天燃燒量" in str(each[0].value))[3].value = 0
    drop(saved(book)).confirm()
    assert (line_of(report(), "waste.open_burning")["notation"], report()["complete"]) == ("NO", True)


def test_once_every_operator_has_replied_she_is_asked_about_the_rest_of_the_estimate(officer, railway, drop):
    asks = []
    for request in (railway, ask(officer, "high-speed")):
        drop(saved(filled(officer, request, D7=1000))).confirm()
        asks.append("Rail electricity: all its operators" in officer.get(inventory_of().url("requests")).text)
    assert asks == [False, True]


def test_a_pdf_from_a_requests_own_page_answers_it(railway, drop):
    drop(b"%PDF-1.4 a reply", url=inventory_of().url("inventory-upload", request=railway.pk)).confirm()
    assert DataRequest.objects.get().answered


@pytest.mark.parametrize("undone", [0, 1])
def test_a_request_stays_closed_while_one_of_its_replies_stands(officer, railway, drop, undone):
    uploads = [drop(saved(filled(officer, railway, **{cell: 5}))).confirm() for cell in ("D7", "D8")]
    uploads[undone].undo()
    assert DataRequest.objects.get().reply == uploads[1 - undone].upload
