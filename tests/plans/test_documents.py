"""The reduction programme and the progress report, the reminder of the latter, and the six sectors."""

import zipfile
from datetime import date

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, transaction
from django.utils import timezone

from basics.quantities.text import Refusal
from inventory.compilation import compilation_of
from inventory.compilation.narrative.pictures import Letterhead, pictures_of
from inventory.core.engine.selection import Selection
from inventory.models import Measure, MeasureYear, PlanFile, PlanStep, Scenario, Target
from plans.documents.issuing import draft_of, warnings
from plans.documents.parts import money
from plans.documents.source_data import SourceData
from plans.services.documents import Final, document_of, keep_final
from plans.services.measures import save_items
from plans.services.procedure import reminders
from reports.document.blocks import Tabulation
from reports.services.pictures import add_picture, erase_picture, set_letterhead
from reports.tables import build
from tanpan.backups.writing import write_backup
from tests.forms import OpenPage
from tests.plans.measuring import GASOLINE, GRID_2023, GRID_2030, ROAD_TONNES, whole_county
from tests.reports.specimen import picture
from tests.reports.support import text_in
from tests.support import MIAOLI, TAIPEI, inventory_of, load, row

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("made_up_county")]
TOTAL = ROAD_TONNES + 1000 * GRID_2023
MARKED = "#set <w:p>&{total}"


@pytest.fixture
def plan(officer):
    inventory, years = whole_county(), {"first_year": 2024, "last_year": 2030}
    buses = Measure(area="運輸", name="電動公車", agency="工務處", co_agencies="警察局", **years)
    buses.kind, buses.sources, buses.size, buses.central_budget, buses.county_budget = "cut", [GASOLINE], 10, 600, 100
    waste = Measure(area="環境", name="垃圾減量", indicator="每人每日垃圾量", lower_is_better=True, **years)
    others = [Measure(area="宣導", name=MARKED), Measure(area="農業", name="明年才開始", first_year=2031)]
    save_items(officer.user, inventory, [Target(year=2030, reduction=30), buses, waste, *others])
    MeasureYear.objects.create(
        measure=buses, year=2024, target=10, result=8, budget=200, spending=150, remark="交車延誤"
    )
    MeasureYear.objects.create(measure=waste, year=2024, target=1.1, result=1.05, budget=50)
    MeasureYear.objects.create(measure=waste, year=2026, target=1, budget=70)
    return inventory


def draft(kind, year, language="zh-hant"):
    return draft_of(SourceData(document_of(inventory_of().county, kind, year, language)))


def rows_of(document, title):
    (table,) = (each for each in document.blocks if isinstance(each, Tabulation) and title in each.caption.title)
    return {each.cells[0]: each.cells[1:] for each in table.grids[0].rows}


def said_in(document):
    return "".join(getattr(each, "text", "") for each in document.blocks)


def chapters_of(document):
    return [each.text.split("\u2003")[1] for each in document.headings if each.level == 1]


def progress_url(route="plan-document", *more):
    return inventory_of().url(route, "progress", *more, year=2024)


def write_review(client, text):
    return OpenPage(client, progress_url("plan-chapter", "review"), "chapter").post({"text": text})


def test_the_programme_has_the_statutory_chapters_and_the_calculations_figures(plan):
    Measure.objects.filter(name="明年才開始").update(expected=9, county_budget=1)
    document = draft("programme", 2026)
    assert chapters_of(document) == ["現況分析", "方案目標", "推動期程", "推動策略", "預期效益", "管考機制"]
    assert rows_of(document, "減量目標")["119年 (2030)"][1] == f"{0.7 * TOTAL:,.0f}"
    assert rows_of(document, "各部門的措施與經費")["合計"] == ["3", "600", "100", "820"]
    assert rows_of(document, "運輸部門的措施")["電動公車 *"] == [
        "工務處（警察局）",
        "113–119",
        "700",
        f"{0.1 * ROAD_TONNES:,.0f}",
    ]
    assert rows_of(document, "分年經費")["合計"] == ["70", "—", "—", "—", "—", "70"]
    assert list(rows_of(document, "每公噸")) == ["電動公車"]  # a measure without tonnes is not shown as zero
    assert "垃圾減量" not in rows_of(document, "各年推估")
    projected = 0.9 * ROAD_TONNES + 1000 * GRID_2030
    said = said_in(document)
    assert f"119 年（2030）未達目標，尚差 {projected - 0.7 * TOTAL:,.0f} 公噸" in said
    assert rows_of(document, "到各目標年")["推估差距"][0] == f"{projected - 0.7 * TOTAL:,.0f}"
    assert all(each in said for each in ("不是盤查結果", "尚未核定", "尚待填寫"))


def test_the_progress_report_judges_each_result_and_sums_the_money(plan):
    document = draft("progress", 2024)
    assert chapters_of(document) == ["摘要", "推動策略及措施執行成果", "分析及檢討"]
    assert rows_of(document, "各部門的執行成果")["合計"] == ["2", "1", "1", "0", "250", "150", "—"]
    assert rows_of(document, "各部門的執行成果")["運輸"][4:] == ["200", "150", "75.00%"]
    assert "150 ÷ 200 = 75.00%" in repr(document.blocks)
    assert rows_of(document, "環境部門的執行成果")["垃圾減量"][2:] == ["≤ 1.1", "1.05", "已達成"]
    assert list(rows_of(document, "未達目標")) == ["電動公車"]
    assert "電動公車：交車延誤" in said_in(document)


@pytest.mark.parametrize(
    ("thousands", "said"),
    [(370_000, "3 億 7,000 萬元"), (100_001.5, "1 億 1,500 元"), (820, "82 萬元"), (0, "0 元")],
)
def test_a_sentence_counts_money_as_officials_do(thousands, said):
    assert money(thousands).zh == f"新臺幣 {said}"


def test_a_report_on_an_earlier_year_quotes_no_later_inventory(plan):
    said = said_in(draft("progress", 2022, "en"))
    assert "has no whole inventory of 2022 or earlier" in said
    assert "projection" not in said


@pytest.mark.parametrize("kind", ["programme", "progress"])
def test_a_county_with_nothing_yet_gets_a_draft_that_cannot_be_finalised(officer, kind):
    load(row("electricity.rail", 1, "GWh"))
    assert "尚無" in text_in("odt", officer.get(inventory_of().url("plan-draft", kind, "odt")).content)
    url = inventory_of().url("plan-document", kind)
    page = officer.post(url, {"edition": officer.get(url).context["edition"]})
    assert "not written yet. No measure falls in its years" in page.text
    assert not PlanFile.objects.exists()


def test_a_finalised_report_keeps_its_files_whatever_changes(officer, sign_in, plan, tmp_path):
    write_review(officer, f"## 改善作法\n{MARKED}")
    stale = OpenPage(officer, progress_url(), "finalise")
    MeasureYear.objects.filter(spending=150).update(spending=160)
    assert "has changed since you opened the page" in stale.post().text
    assert "Version 1 is finalised" in stale.post().text
    first = {each.kind: each for each in PlanFile.objects.all()}
    kept = {kind: officer.get(plan.url("kept-document", each.pk)).content for kind, each in first.items()}
    for kind in ("pdf", "docx", "odt"):
        text = text_in(kind, kept[kind])
        assert all(each in text for each in ("第1版", "改善作法", "80.00%"))
        assert (text.count(MARKED.replace(" ", "")), "草稿" in text) == (2, False)

    Measure.objects.filter(name="電動公車").delete()
    again = OpenPage(officer, progress_url(), "finalise")
    assert "Changed since it was finalised" in again.text
    assert "Give the reason" in again.post().text
    assert "Version 2 is finalised" in again.post({"reason": "刪除一項措施"}).text
    assert officer.get(plan.url("kept-document", first["pdf"].pk)).content == kept["pdf"]
    for change in (lambda files: files.update(sha256=""), lambda files: files.delete()):
        with pytest.raises(IntegrityError), transaction.atomic():
            change(PlanFile.objects.all())

    load(row("electricity.rail", 1, "GWh", county=TAIPEI))
    theirs = inventory_of(TAIPEI).url("kept-document", first["pdf"].pk)
    assert sign_in("officer", TAIPEI).get(theirs).status_code == 404


def keep_one(officer, year=2024):
    document = document_of(inventory_of().county, "progress", year, "zh-hant")
    keep_final(officer.user, inventory_of(), document, Final(1, timezone.now(), "", "report", {"odt": b"kept"}), "")
    return PlanFile.objects.latest("pk")


def test_a_kept_file_is_in_the_backup_and_is_verified(officer, plan, tmp_path, capsys, backup_without_snapshot):
    file = keep_one(officer)
    assert write_backup(tmp_path / "backup.zip").lacking == {}
    assert zipfile.ZipFile(tmp_path / "backup.zip").read(f"files/{file.file.name}") == b"kept"
    call_command("verify")
    file.file.storage.delete(file.file.name)
    with pytest.raises(CommandError):
        call_command("verify")
    assert "report.odt is missing or altered" in capsys.readouterr().err


def test_a_second_editors_text_and_period_are_held_back(officer, sign_in, plan):
    colleague = sign_in("officer", MIAOLI)
    mine = OpenPage(officer, progress_url("plan-chapter", "review"), "chapter")
    write_review(colleague, "Theirs")
    mine.post({"text": "Mine"})
    assert all(each in mine.text for each in ("Someone changed this", "Theirs", "Mine"))
    assert document_of(plan.county, "progress", 2024, "zh-hant").texts == {"review": "Theirs"}

    url = plan.url("plan-document", "programme", year=2026)
    mine, theirs = (OpenPage(client, url, "period") for client in (officer, colleague))
    assert "must be from 2026 to 2035" in theirs.post({"last_year": "114"}).text
    theirs.post({"last_year": "117"})
    assert "Someone changed this" in mine.post({"last_year": "2029"}).text
    assert "推動期程：115–117 年" in draft("programme", 2026).cover


def test_home_reminds_of_30_september_until_the_report_is_published(officer, reviewer):
    load(row("electricity.rail", 1, "GWh"))

    def days_left(month, day):
        return [each.days_left for each in reminders([inventory_of()], date(2025, month, day)) if each.year == 2024]

    assert [days_left(6, 30), days_left(7, 1), days_left(9, 30), days_left(10, 1)] == [[], [91], [0], []]
    save_items(officer.user, inventory_of(), [Measure(area="運輸", name="電動公車")])
    assert [days_left(6, 30), days_left(10, 1)] == [[92], [-1]]
    assert ["by 30 September" in client.get("/").text for client in (officer, reviewer)] == [True, False]
    keep_one(officer)
    assert days_left(9, 1) == [29]
    PlanStep.objects.create(county_id=MIAOLI, kind="progress", year=2024, step="published", date=date(2025, 8, 1))
    assert days_left(9, 1) == []


def test_the_six_sectors_add_up_to_the_total(officer, miaoli):
    compilation = compilation_of(miaoli)
    figures, table = compilation.figures, build("six-sectors", compilation)
    sectors = {each.label: each.cells[0].value for each in table.rows if each.weight == "subtotal"}

    def of(*groups):
        return pytest.approx(sum(figures.sum(Selection(group)) for group in groups))

    assert sectors == {
        "Energy": None,
        "Manufacturing": of("industry", "process"),
        "Residential and commercial": of("residential_commercial"),
        "Transport": of("transport"),
        "Agriculture": of("farm_energy", "agriculture"),
        "Environment": of("waste"),
    }
    assert sum(filter(None, sectors.values())) == pytest.approx(figures.total)
    for url in (miaoli.url("results", "six-sectors"), miaoli.url("explain", act_sector="manufacturing")):
        assert f"{sectors['Manufacturing']:,.0f}" in officer.get(url).text


def test_a_report_on_a_year_that_has_not_begun_is_neither_offered_nor_finalised(officer, plan):
    ahead = timezone.localdate().year + 1
    assert max(officer.get(plan.url("plan-document", "progress")).context["years"]) == ahead - 1
    officer.post(plan.url("plan-chapter", "progress", "review", year=ahead), {"text": "Fine", "seen": ""})
    url = plan.url("plan-document", "progress", year=ahead)
    page = officer.post(url, {"edition": officer.get(url).context["edition"]})
    assert (page.context["error"], PlanFile.objects.count()) == (
        f"{ahead} has not begun, so it has no results to report.",
        0,
    )


def test_a_report_marks_a_measure_outside_the_plan_and_warns_of_spending_without_a_budget(plan):
    MeasureYear.objects.filter(spending=150).update(budget=None)
    scenario = Scenario.objects.create(county=plan.county, is_plan=True)
    scenario.choices.create(measure=Measure.objects.get(name="電動公車"), included=False)
    assert rows_of(draft("progress", 2024), "經費執行情形")["電動公車（未納入計畫）"] == ["—", "150", "—"]
    said = [each.en for each in warnings(SourceData(document_of(plan.county, "progress", 2024, "en")))]
    assert "Measures with spending but no budget for the year (1): 電動公車" in said


def test_the_programme_says_why_a_target_after_2050_has_no_gap(officer, plan):
    save_items(officer.user, plan, [Target(year=2060, reduction=100)])
    assert "未列出與 149 年（2060）目標的差距" in said_in(draft("programme", 2026))


def test_a_picture_in_a_finalised_document_cannot_be_erased(officer, plan):
    write_review(officer, "We will do better.")
    logo, stray = (add_picture(officer.user, MIAOLI, "a.png", picture(size=(side, side))) for side in (40, 50))
    set_letterhead(officer.user, inventory_of(), Letterhead(logo=logo.number))
    assert "Version 1 is finalised" in OpenPage(officer, progress_url(), "finalise").post().text
    erase_picture(officer.user, stray)
    with pytest.raises(Refusal, match="has this picture"):
        erase_picture(officer.user, logo)
    assert list(pictures_of(MIAOLI)) == [logo]
