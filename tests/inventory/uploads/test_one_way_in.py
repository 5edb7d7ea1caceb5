"""What holds for all five of our own sheets: activity data, factors, statistics, measures and yearly results."""

import csv
import io
import random
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

import pytest

from basics.sheets.cells import FileRefusal
from basics.sheets.reading import read_sheets
from factors.library.store import current_library
from factors.models import County, Revision
from inventory.models import Change, Evidence, Measure, MeasureYear, Value
from tanpan.accounts.models import Role
from tests.inventory.uploads.support import RAIL
from tests.support import HSINCHU, MIAOLI, inventory_of, load_bytes

pytestmark = pytest.mark.django_db
REGISTER = "Area,Measure,Lead agency,First year,Last year,中央預算（千元）,地方預算（千元）,Status,預期年減量（公噸 CO₂e）,已達成年減量（公噸 CO₂e）\n"
RESULTS = "Year,Area,Measure,Unit of the indicator,Target,Result,預算數（千元）,執行數（千元）,Remarks\n"
LANDFILL = REGISTER + "環境,掩埋場集氣,環保局,113,117,8000,1500,Planned,5200,"


class Kind(NamedTuple):
    head: str
    line: str
    """A row, with a place for its number and for its figure."""
    export: str
    figure: str
    """The heading of the figure in an English export."""
    stored: Callable[[], list]
    """The figures in force, in the order of the rows."""


def _activity():
    return list(
        Value.objects.filter(entry__source="fuel.industry").order_by("entry__name").values_list("content", flat=True)
    )


def _factors():
    own = Revision.objects.current().filter(factor__county=MIAOLI, factor__key="steam", withdrawn=False)
    return [each.value for each in own.order_by("factor__first_year")]


def _statistics():
    return [each.value for each in sorted(current_library()) if each.publisher == "A survey"]


KINDS = {
    "activity": Kind(
        "county,year,source,item,name,value,unit",
        "苗栗縣,2023,fuel.industry,diesel,Plant {n},{figure},kL",
        "/10005/2023/export.{}",
        "value",
        _activity,
    ),
    "factors": Kind(
        "key,county,first_year,last_year,value,unit,publication,reason",
        "steam,苗栗縣,201{n},201{n},{figure},kgCO2e/t,A survey,Measured",
        "/factors/export.{}?q=steam&reach=county",
        "value",
        _factors,
    ),
    "statistics": Kind(
        "series,county,period,value,unit,publisher",
        "population,苗栗縣,199{n},{figure},人,A survey",
        "/statistics/export.{}?series=population",
        "value",
        _statistics,
    ),
    "measures": Kind(
        "面向,措施,預期年減量（公噸 CO₂e）",
        "環境,Measure {n},{figure}",
        "/10005/2023/measures.{}",
        "Expected yearly reduction (t CO₂e)",
        lambda: list(Measure.objects.exclude(expected=None).order_by("name").values_list("expected", flat=True)),
    ),
    "results": Kind(
        "年度,措施,預算數（千元）",
        "2024,Measure {n},{figure}",
        "/10005/2023/measures/results.{}?year=2024",
        "Budget (NT$1,000)",
        lambda: list(MeasureYear.objects.order_by("measure__name").values_list("budget", flat=True)),
    ),
}


@pytest.fixture(params=KINDS)
def kind(request, officer):
    Role.objects.create(user=officer.user, kind="steward")
    load_bytes(RAIL)
    if request.param == "results":
        Measure.objects.bulk_create(Measure(county_id=MIAOLI, area="環境", name=f"Measure {n}") for n in range(6))
    return KINDS[request.param]


def sheet_of(kind, figures, title="", more=("", "")):
    lines = (kind.line.format(n=n, figure=figure) + more[1] for n, figure in enumerate(figures))
    return "\n".join([title, kind.head + more[0], *lines]).encode()


def figures_of(kind):
    return [float(each) for each in kind.stored()]


def exported(client, kind, form):
    """The export's header and its rows of our figures, as text."""
    head, *rows = [row.cells for row in read_sheets(client.get(kind.export.format(form)).content)[0].rows]
    ours = [row for row in rows if any(word in cell for cell in row for word in ("Plant", "A survey", "Measure"))]
    return head, [row + [""] * (len(head) - len(row)) for row in ours]


def as_csv(rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue().encode()


def test_an_export_loads_back_unchanged_and_undoing_leaves_things_as_they_were(kind, officer, drop):
    chance = random.Random(26)
    states, uploads = [figures_of(kind)], []
    for count, language, form in ((3, "zh-hant", "xlsx"), (5, "en", "csv"), (6, "en", "xlsx")):
        figures = [Decimal(chance.randrange(1, 10**5)).scaleb(-chance.randrange(3, 6)) for _ in range(count)]
        officer.cookies["tanpan_language"] = language
        uploads.append(drop(sheet_of(kind, figures)).confirm())
        states.append(figures_of(kind))
        assert states[-1] == list(map(float, figures))
        changes = Change.objects.exclude(kind="repeated").count()
        again = drop(officer.get(kind.export.format(form)).content).confirm()
        again.upload.refresh_from_db()
        assert (again.upload.state, again.upload.preview["warnings"]) == ("loaded", [])
        assert Change.objects.exclude(kind="repeated").count() == changes
        again.undo()
    for upload, before in zip(reversed(uploads), reversed(states[:-1]), strict=True):
        upload.undo()
        assert figures_of(kind) == before


@pytest.mark.parametrize("form", ["xlsx", "csv"])
def test_only_the_cells_that_someone_changed_in_an_export_are_applied(kind, officer, drop, form):
    drop(sheet_of(kind, [11, 12, 13, 14])).confirm()
    head, rows = exported(officer, kind, form)
    drop(sheet_of(kind, [21, 12, 23, 14])).confirm()
    column, edits = head.index(kind.figure), {"12": "32", "13": "33"}
    for row in rows:
        row[column] = row[column].removesuffix(".0")
    rows = sorted((row for row in rows if row[column] not in ("14", "")), key=lambda row: row[column], reverse=True)
    for row in rows:
        if "reason" in head and row[column] in edits:
            row[head.index("reason")] = "Measured again"
        row[column] = edits.get(row[column], row[column] + ".00")
    sent = drop(as_csv([head, *rows]))
    assert sent.page.count("also changed here since the export") == 1
    assert "and not in the sheet, stays" in sent.page
    sent.confirm()
    assert figures_of(kind) == [21, 32, 33, 14]


def test_a_dash_is_nil_a_blank_changes_nothing_and_an_unread_column_is_named(kind, drop):
    drop(sheet_of(kind, [11, 12, 13])).confirm()
    sent = drop(sheet_of(kind, ["-", "", "…"], more=(",保留數", ",7")))
    assert all(said in sent.page for said in ("“-” is read as 0", "“保留數” has figures, but is not read"))
    if kind is KINDS["factors"]:  # a factor of nothing would erase a source's emissions
        assert "“-” is not a number" in sent.page
        sent = drop(sheet_of(kind, [0, "", "…"]))
    sent.confirm()
    assert figures_of(kind) == [0, 12, 13]


def test_a_unit_in_the_title_is_never_passed_over(kind, drop):
    assert "The file states the unit “戶”" in drop(sheet_of(kind, [11], "單位：戶")).page


def test_a_titles_unit_fills_a_blank_one_and_may_not_contradict_a_row():
    head = "單位：萬度\ncounty,year,source,value,unit\n"
    load_bytes(f"{head}苗栗縣,2023,electricity.rail,2,".encode())
    assert list(Value.objects.values_list("content", "unit")) == [("2", "萬度")]
    with pytest.raises(FileRefusal, match="cell E3: This differs from the “萬度”"):
        load_bytes(f"{head}苗栗縣,2023,electricity.rail,2,kWh".encode())


def measure(*fields):
    return Measure.objects.values_list(*fields).get()


def test_a_second_register_keeps_what_it_leaves_blank(drop):
    drop(LANDFILL.encode()).confirm()
    drop(f"{REGISTER}環境,掩埋場集氣,環保局,113,117,,,Under way,,300".encode()).confirm()
    assert measure("central_budget", "county_budget", "expected", "achieved", "status") == (
        8000,
        1500,
        5200,
        300,
        "running",
    )


def test_a_register_of_her_own_gives_its_years_and_tonnes_and_names_the_rest(drop):
    sent = drop(
        "部門,措施,主辦機關,期程,經費(千元),預期減碳量(公噸CO2e)\n住商,路燈節能,工務處,113-117,5000,1200".encode()
    )
    assert "“經費(千元)” has figures, but is not read" in sent.page
    sent.confirm()
    assert measure("first_year", "last_year", "expected") == (2024, 2028, 1200)


def test_a_register_whose_title_and_headings_disagree_asks_for_the_units(drop):
    title = "減量措施一覽表(經費單位：萬元；減量單位：萬公噸)\n"
    content = f"{title}{REGISTER}環境,廚餘堆肥,環保局,113,117,500,100,Planned,1.2,".encode()
    sent = drop(content)
    assert 'name="basis"' not in sent.page
    sent.answer(unit_of_money="萬元", unit_of_mass="萬公噸").confirm()
    assert measure("central_budget", "county_budget", "expected") == (5000, 1000, 12_000)
    load_bytes(content, county=County.objects.get(pk=MIAOLI), answers={"unit": "千元;t"})
    assert measure("central_budget", "county_budget", "expected") == (500, 100, 1.2)


@pytest.mark.parametrize(
    ("content", "answers"),
    [
        (f"114年度執行成果(經費單位：萬元)\n{RESULTS}114,環境,掩埋場集氣,,100,90,350,320,", {"unit_of_money": "萬元"}),
        ("114年度執行成果(經費單位：萬元)\n措施,預算數,執行數\n掩埋場集氣,350,320", {}),
        ("措施,預算數（萬元）,執行數（元）\n掩埋場集氣,350,3200000", {"year": "114"}),
    ],
)
def test_results_are_converted_from_the_unit_that_is_stated(drop, content, answers):
    drop(LANDFILL.encode()).confirm()
    sent = drop(content.encode())
    (sent.answer(**answers) if answers else sent).confirm()
    assert MeasureYear.objects.values_list("year", "budget", "spending").get() == (2025, 3500, 3200)


def test_dashes_among_the_results_are_pointed_out(drop):
    drop(LANDFILL.encode()).confirm()
    page = drop(f"{RESULTS}114,環境,掩埋場集氣,,100,-,3500,-,尚未統計".encode()).page
    assert "“-” is read as 0: cell F2, cell H2" in page


def test_undoing_a_register_keeps_a_measure_that_has_results(drop):
    sent = drop(LANDFILL.encode()).confirm()
    MeasureYear.objects.create(measure=Measure.objects.get(), year=2024, result=1)
    assert "stay as they are: 1" in sent.undo()
    assert MeasureYear.objects.exists()


def test_the_county_is_asked_and_each_kind_has_its_permission(drop, sign_in):
    sent = drop(LANDFILL.encode(), client=sign_in("officer", MIAOLI, HSINCHU))
    sent.answer(county=HSINCHU).confirm()
    assert measure("county") == (HSINCHU,)
    assert "Only a county's officer" in drop(LANDFILL.encode(), client=sign_in("steward")).page
    assert "The title says Changhua County" in drop(f"彰化縣減量措施\n{LANDFILL}".encode()).page
    assert "may not change this factor" in drop(b"key,value,unit,publication\nsteam,1,kgCO2e/t,P").page
    assert "only a factor steward" in drop(sheet_of(KINDS["statistics"], [1])).page


def test_a_table_with_a_code_and_a_value_is_not_taken_for_factors(drop):
    assert "Map its columns" in drop("代碼,縣市,數值\n10005,苗栗縣,5".encode()).page


def test_a_pdf_is_offered_as_evidence(drop):
    load_bytes(RAIL)
    sent = drop(b"%PDF-1.7 a bill")
    assert "Which entries is it evidence for?" in sent.page
    sent.answer(item="electricity.rail||").confirm()
    kept = inventory_of().evidence.get()
    assert (kept.source, kept.read()) == ("electricity.rail", b"%PDF-1.7 a bill")
    sent.undo()
    assert Evidence.objects.get().removed


def test_a_factor_sheet_is_of_the_county_in_its_title():
    load_bytes(
        "苗栗縣自訂係數\nkey,first_year,last_year,value,unit,publication\ngrid,113,113,0.6,kgCO2e/kWh,A survey".encode()
    )
    assert Revision.objects.get(publication="A survey").factor.county_id == MIAOLI


def test_an_activity_sheet_is_of_the_county_and_the_year_in_its_title(drop):
    table = "\n排放源,數值,單位\n住宅用電,1000,千度"
    assert "The title says Changhua County, not Miaoli County" in drop(f"彰化縣113年活動數據{table}".encode()).page
    with pytest.raises(FileRefusal, match="The title says 2024, not 2025"):
        load_bytes(f"苗栗縣113年活動數據{table}".encode(), year=2025)
    drop(f"苗栗縣113年活動數據{table}".encode()).confirm()
    drop(table.encode()).answer(year="112").confirm()
    stored = Value.objects.values_list("entry__inventory__county", "entry__inventory__year")
    assert sorted(stored) == [(MIAOLI, 2023), (MIAOLI, 2024)]


def test_a_note_of_some_months_beside_a_years_figure_is_pointed_out(drop):
    page = drop("縣市,年度,排放源,數值,單位,備註\n苗栗縣,114,住宅用電,500,千度,僅1-6月累計".encode()).page
    assert "The file says “1-6月”, but this would be loaded as a whole year" in page


def test_a_register_under_a_title_of_emissions_is_read_with_its_units_and_its_footnote(drop):
    head = "苗栗縣溫室氣體減量措施一覽表\n部門別,推動措施,主辦單位,縣款,預期減碳量\n,,,(萬元),(公噸)\n"
    sent = drop(f"{head}住商,路燈節能,工務處,100,1200\n註：預期減碳量為五年累計".encode())
    assert "a note, which is not applied: “註：預期減碳量為五年累計”" in sent.page
    sent.confirm()
    assert measure("county_budget", "expected") == (1000, 1200)


def test_a_remark_that_states_another_unit_is_asked_about(drop):
    drop(LANDFILL.encode()).confirm()
    page = drop("113年度執行成果\n措施,預算數(千元),備註\n掩埋場集氣,100,金額單位為萬元".encode()).page
    assert "What is the unit of “預算數(千元)”" in page


def test_a_title_of_some_months_or_of_a_township_is_pointed_out(drop):
    page = drop("苗栗縣竹南鎮113年1-6月活動數據(114年3月填報)\n排放源,數值,單位\n住宅用電,1000,千度".encode()).page
    assert all(said in page for said in ("The file says “1-6月”", "The title says “竹南鎮”", 'name="basis"'))


def test_a_registers_period_may_have_months_and_its_total_is_left_out(drop):
    drop("序號,部門,措施,期程,縣款(萬元)\n1,住商,路燈節能,113.1~115.12,5\n,合計,,,5".encode()).confirm()
    assert measure("first_year", "last_year", "county_budget") == (2024, 2026, 50)
