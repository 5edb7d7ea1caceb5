"""A county's table of published yearly results is read with no mapping. All the figures are made up."""

import openpyxl
import pytest

from basics.sheets.cells import FileRefusal
from factors.models import County
from inventory.models import Inventory, Value
from tests.support import MIAOLI, inventory_of, load_bytes, make_user, report, saved

pytestmark = pytest.mark.django_db
HOMES = "residential_commercial"
TITLE = "苗栗縣歷年溫室氣體排放量\n單位：公噸CO2e\n"
BASE_YEAR_HEADING = """苗栗縣歷年排放量(單位：公噸CO2e),,,,
部門,95年(基準年),101年,102年,較基準年增減(%)
住商,900000,950000,960000,6.7
工業,5000000,5200000,5300000,6.0
運輸,1100000,1150000,1120000,1.8
廢棄物,150000,120000,110000,-26.7
合計,7150000,7420000,7490000,4.8
林業碳匯,1700000,1710000,1720000,1.2
"""
OTHER_COUNTY = """彰化縣歷年各部門溫室氣體排放量,,
單位：萬公噸CO2e,,
部門別,96年,97年
住商,210,220
工業,610,640
運輸,190,200
"""


def loaded(table, **more):
    """The plan, once the table is loaded. A bar stands for the end of a row."""
    return load_bytes(table.replace("|", "\n").encode(), **more)


def groups(year):
    values = Value.objects.filter(entry__inventory__year=year, field="co2e")
    return {item: float(content) for item, content in values.values_list("entry__item", "content")}


def said(texts):
    return " ".join(each.en for each in texts)


def test_a_year_marked_as_the_base_is_read_and_the_forest_is_a_removal():
    plan = loaded(BASE_YEAR_HEADING)
    assert [report(year=year)["total"] for year in (2006, 2012, 2013)] == [7_150_000, 7_420_000, 7_490_000]
    assert (groups(2013)["forest"], Inventory.objects.count(), plan.warnings) == (-1_720_000, 3, [])
    assert set(Value.objects.values_list("reference", flat=True)) == {"苗栗縣歷年排放量"}
    assert all(words in said(plan.notices) for words in ("較基準年增減(%)", "loaded as negative", "marks a base year"))


@pytest.mark.parametrize("by", ["option", "permission"])
def test_a_title_that_names_another_county_is_refused(by):
    hers = {"county": County.objects.get(pk=MIAOLI)} if by == "option" else {"actor": make_user("o", "officer", MIAOLI)}
    with pytest.raises(FileRefusal, match="names Changhua County, not Miaoli County"):
        loaded(OTHER_COUNTY, **hers)
    assert not Inventory.objects.exists()


def test_the_title_gives_the_county_and_the_unit():
    loaded(OTHER_COUNTY)
    assert report("10007", 2007)["total"] == (210 + 610 + 190) * 10_000


USUAL = {HOMES: 100, "industry": 500, "transport": 110, "waste": 20}
SHAPES = {
    "bare years across": "部門,100,101|住商,100,101|工業,500,1|運輸,110,1|廢棄物,20,1",
    "blank corner": ",2011,2012|住商部門,100,1|製造部門,500,1|運輸部門,110,1|環境部門,20,1|總計,730,4",
    "two rows of years": "民國,100年,101年|西元,2011,2012|住商,100,1|工業,500,1|運輸,110,1|廢棄物,20,1",
    "base year first": "項目,基準年(100年),2012 (101年)|住商,100,1|工業,500,1|運輸,110,1|廢棄物,20,1",
    "years down": "年度,住商,工業,運輸,廢棄物,總排放量,人均排放量(公噸/人)|100(基準年),100,500,110,20,730,1.3|101,1,1,1,1,4,1",
    "both calendars down": "民國年,西元年,住商,工業,運輸,廢棄物|100,2011,100,500,110,20|101,2012,1,1,1,1",
    "two-level header": "年度,能源,,,,廢棄物,合計|,住商,工業,運輸,小計,,|2011,100,500,110,710,20,730|2012,1,1,1,3,1,4",
    "joined header": "年別,能源-住商,能源-工業,能源部門(運輸),廢棄物部門|100年,100,500,110,20",
    "a list": "年度,部門,排放量|100,住商,100|100,工業,500|,運輸,110|,廢棄物,20|101,住商,101",
    "two levels down": "部門,項目,100年|能源,住商,100|,工業,500|,運輸,110|,小計,710|廢棄物,,20|合計,,730",
    "a subtotal above": "部門,100年|一、能源部門,710|(一)住商,100|(二)工業能源,500|(三)運輸,110|二、廢棄物部門,20|總計,730",
    "a section's heading": "部門,100年|能源|住商,100|工業,500|運輸能源,110|廢棄物,20|總排放量(不含碳匯),730|淨排放量,700",
    "shares beside": "部門,100年,,101年,|,排放量,占比,排放量,占比|住商,100,13.7,1,25|工業,500,68.5,1,25|運輸,110,15,1,25|廢棄物,20,2.7,1,25",
    "shares below": "部門,100年|住商,100|工業,500|運輸,110|廢棄物,20|占比(%)|住商,13.7|工業,68.5|合計,100",
    "scopes as a level": "範疇,部門,100年|範疇一,住商,30|,工業,200|,運輸,110|,廢棄物,20|,小計,360|範疇二,住商,70|,工業,300|範疇三,運輸,9|總計,,730",
    "scopes as sections": "部門,100年|範疇一,360|住商,30|工業,200|運輸,110|廢棄物,20|範疇二,370|住商,70|工業,300|合計,730",
    "scopes at the end": "部門,100年|住商,100|工業,500|運輸,110|廢棄物,20|合計,730|範疇一,360|範疇二,370",
    "parts alone": "部門,100年|住宅,60|服務業,40|工業,500|道路運輸,100|軌道運輸,10|掩埋,5|廢水處理,15",
    "parts under a group": "部門,100年|住商,100|工業,500|運輸,110|廢棄物,20|焚化,5|廢水,15",
    "a part beside its group": "部門,100年|住商,100|工業,500|運輸,110|廢棄物,5|廢水,15|合計,730",
    "the six sectors": "部門,100年|能源,40|製造,460|住商,100|運輸,110|環境,20|合計,730",
    "a row outside the total": "部門,100年|住商,100|工業,500|運輸,110|廢棄物,20|合計,730|火力電廠,999",
    "numbered, with units": "序號,部門,單位,100年,備註|1,住商,公噸CO2e,100,|2,工業,公噸CO2e,500,修正|3,運輸,公噸CO2e,110,|4,廢棄物,公噸CO2e,20,",
    "English": "Sector,2011|Residential and commercial,100|Industry,500|Transport,110|Waste,20|Total,730",
    "shares beside, years down": "年度,住商部門,,工業部門,,運輸部門,,廢棄物部門,,總排放量,淨排放量|"
    ",排放量,百分比,排放量,百分比,排放量,百分比,排放量,百分比,,|2011,100,13.7%,500,68.5%,110,15%,20,2.7%,730,700",
    "scopes across": "部門,100年,,|,範疇一,範疇二,小計|住商,30,70,100|工業,200,300,500|運輸,110,-,110|廢棄物,20,,20|總計,360,370,730",
    "three levels": "部門,項目,排放源,100年|能源,外購電力與蒸氣(範疇2),住商,70|,,工業,300|,燃料(範疇1),住商,30|,,工業,200|,,運輸,110|廢棄物,廢棄物處理(範疇1),,5|,廢水處理(範疇1),,15|總計,,,730",
    "fuels under each group": "部門,100年|住商,100|電力,70|燃料,30|工業,500|電力,300|燃料,200|運輸,110|廢棄物,20|合計,730",
    "both languages": "部門 Sector,100年 2011|住商 Residential & Commercial,100|工業 Industry,500|運輸 Transport,110|廢棄物 Waste,20|合計 Total,730",
    "a total first": "部門,100年|全縣總排放量,730|住商(註1),100|工業,500|交通運輸,110|廢棄物(含廢水),20|人口數(人),560000",
    "the county in a column": "縣市,年度,住商,工業,運輸,廢棄物|苗栗縣,100,100,500,110,20|苗栗縣,101,1,1,1,1",
    "a heading over the years": "部門,年度,|,100,101|住商,100,1|工業,500,1|運輸,110,1|廢棄物,20,1",
    "a mean of the years": "年度,住商,工業,運輸,廢棄物|100,100,500,110,20|101,2,2,2,2|平均,51,251,56,11|較基準年增減,-98,-498,-108,-18",
    "continued below": "部門,98年,99年|住商,1,1|工業,1,1|運輸,1,1||苗栗縣歷年排放量(續)(公噸CO2e)|部門,100年,101年|住商,100,1|工業,500,1|運輸,110,1|廢棄物,20,1",
    "scope 3 in the sums": "部門,100年,,,|,範疇一,範疇二,範疇三,合計|住商,30,70,,100|工業,200,300,,500|運輸,110,,40,150|廢棄物,20,,3,23|總計,360,370,43,773",
    "scope 3 beside the sums": "部門,100年,,,|,範疇一,範疇二,合計,範疇三|住商,30,70,100,|工業,200,300,500,|運輸,110,,110,40|廢棄物,20,,20,3",
    "other indirect": "部門,100年,,,|,直接排放,能源間接排放,其他間接排放,合計|住商,30,70,,100|工業,200,300,,500|運輸,100,10,40,150|廢棄物,20,,,20",
    "a sign for the shares": "部門,100年,,101年,|,排放量,%,排放量,%|住商,100,13.7,1,25|工業,500,68.5,1,25|運輸,110,15,1,25|廢棄物,20,2.7,1,25",
    "numbered by level": "部門,100年,119年BAU|1.能源,710,9|1.1住商,100,3|1.2工業,500,3|1.3運輸,110,3|2.廢棄物,20,1",
    "a year to come": "部門,100年,101年,119年目標|住商,100,,70|工業,500,,300|運輸,110,,80|廢棄物,20,,9",
}


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_gives_the_same_groups(shape):
    plan = loaded(TITLE + SHAPES[shape])
    assert (groups(2011), plan.warnings) == (USUAL, [])


@pytest.mark.parametrize(
    ("unit", "tonnes"),
    [
        ("單位：萬公噸", 1e4),
        ("(千公噸二氧化碳當量)", 1e3),
        ("單位：公噸CO₂e/年", 1),
        ("單位：百萬公噸CO2e、%", 1e6),
        ("單位：萬噸CO2當量", 1e4),
    ],
)
def test_the_unit_is_the_tables(unit, tonnes):
    loaded(f"苗栗縣溫室氣體排放量及占比 {unit}|部門,100年|住商,1|工業,2")
    assert report(year=2011)["total"] == 3 * tonnes


def test_a_workbook_with_merged_labels_and_a_sheet_a_year():
    book = openpyxl.Workbook()
    for year, tonnes in ((100, 100), (101, 101)):
        sheet = book.create_sheet(f"{year}年")
        rows = [
            ["苗栗縣溫室氣體排放量"],
            ["部門別", None, "排放量(公噸CO2e)"],
            ["能源", "住商", tonnes],
            [None, "工業", 500],
        ]
        for cells in [*rows, ["廢棄物", None, 20], ["合計", None, tonnes + 520]]:
            sheet.append(cells)
        for span in ("A1:C1", "A2:B2", "A3:A4", "A5:B5", "A6:B6"):
            sheet.merge_cells(span)
    assert load_bytes(saved(book)).warnings == []
    assert [report(year=year)["total"] for year in (2011, 2012)] == [620, 621]


def test_one_year_may_stand_in_the_title_and_the_source_in_a_note():
    loaded(
        "表1、108年(基準年)苗栗縣溫室氣體排放量統計|部門別,基準年(公噸CO2e)|住商,100|工業,500|資料來源：苗栗縣108年盤查報告。"
    )
    assert groups(2019) == {HOMES: 100, "industry": 500}
    assert set(Value.objects.values_list("reference", flat=True)) == {"苗栗縣108年盤查報告"}


def test_a_combined_group_is_counted_once_and_its_guest_is_included_elsewhere():
    loaded(TITLE + "部門,100年|住商及農林漁牧,100|工業(含製程),500|運輸,110|農業,7|林業,-50|合計(含碳匯),667")
    assert groups(2011) == {HOMES: 100, "industry": 500, "transport": 110, "agriculture": 7, "forest": -50}
    included = Value.objects.filter(content="IE").values_list("entry__item", flat=True)
    assert (set(included), report(year=2011)["total"]) == ({"farm_energy", "process"}, 717)


def test_farming_under_energy_is_its_use_of_energy():
    loaded(TITLE + "部門,項目,100年|能源,住商,100|,農業,3|工業製程,,9|農業,,7")
    assert groups(2011) == {HOMES: 100, "farm_energy": 3, "process": 9, "agriculture": 7}


def test_a_total_that_disagrees_is_a_warning():
    plan = loaded(TITLE + "部門,100年|住商,100|工業,500|合計,700")
    assert "cell B6: the total is 700, but its parts add up to 600" in said(plan.warnings)
    assert report(year=2011)["total"] == 600


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (TITLE + "部門,100年|住商,100|工業,500|其他,30|合計,630", "B6: “其他” is no group"),
        (TITLE + "部門,100年|住商,100|工業,500|住商,30", "B6: .* two figures .* cell B4"),
        (TITLE + "部門,100年|住商,100|廢棄物,20|廢水,15", "B6: It is not clear whether “Waste” includes “廢水”"),
        (TITLE + "部門,100年|能源,700|農業,20|廢棄物,15", "B4: Energy has only one figure"),
        (TITLE + "部門,100年,101年1-6月|住商,100,50|工業,500,250", "C4: .* one whole year"),
        (TITLE + "部門,100年|住商,約100|工業,500|運輸,9", "B4: “約100” is not a number"),
        (TITLE + "部門,100年|住商,-100|工業,500", "B4: .* cannot be negative"),
        ("苗栗縣歷年排放量|部門,100年|住商,100|工業,500", "does not say the unit .* --unit"),
        ("歷年排放量(公噸)|部門,100年|住商,100|工業,500", "does not say its county"),
        ("新竹歷年排放量(公噸)|部門,100年|住商,100|工業,500", "could be of any of Hsinchu"),
        ("我國歷年排放量(公噸)|部門,100年|住商,100|工業,500", "of the nation"),
        (TITLE + "部門,100年,101年*|住商,100,50|工業,500,250|*101年僅統計至6月", "C4: This figure covers “至6月”"),
        (TITLE + "年度,住商,工業,備註|100,100,500,|101,50,250,僅1-6月", "B5: This figure covers “1-6月”"),
        ("苗栗縣竹南鎮歷年排放量(公噸)|部門,100年|住商,100|工業,500", "is of “竹南鎮”, not of the whole county"),
        ("苗栗縣溫室氣體盤查活動數據(公噸)|部門,項目,111年|工業,燃料煤,500|廢棄物,掩埋,5", "not recognised"),
        ("苗栗縣溫室氣體盤查|部門,項目,111年|工業,用電(度),500|運輸,汽油(公秉),5", "not recognised"),
        ("苗栗縣溫室氣體盤查基礎資料(公噸)|部門,項目,111年|工業,燃料煤,500|廢棄物,掩埋,5", "not recognised"),
        ("苗栗縣竹南科學園區排放量(公噸)|部門,100年|住商,100|工業,500", "not recognised"),
        (TITLE + "部門,100年|住商,100|工業,500|註：統計範圍僅竹南鎮", "is of “竹南鎮”"),
        ("苗栗縣各部門用電量(千度)|部門,100年|住商,100|工業,500|運輸,9", "not recognised"),
        ("苗栗縣各部門PM2.5排放量(公噸)|部門,100年|住商,100|工業,500|運輸,9", "not recognised"),
        ("苗栗縣各部門排放量占比|部門,100年|住商,20|工業,70|運輸,10", "not recognised"),
    ],
)
def test_what_is_not_clear_is_refused_with_its_cause(table, cause):
    with pytest.raises(FileRefusal, match=cause):
        loaded(table)
    assert not Inventory.objects.exists()


def test_bare_cells_are_read_with_the_officers_answers():
    answers = {"county": MIAOLI, "unit": "千公噸", "publication": "A yearbook"}
    loaded("部門\t100\t101|住商\t1\t2|工業\t3\t4|運輸\t5\t6", answers=answers)
    assert report(year=2012)["total"] == (2 + 4 + 6) * 1000
    assert inventory_of(year=2012).entries.first().values.get().reference == "A yearbook"


@pytest.mark.parametrize(
    ("table", "years", "warning"),
    [
        ("部門,111年,114年|住商,90,80|工業,500,450|註：114年為目標值，較111年減少一成", [2022], "2025 is left out"),
        ("年度,住商,工業,備註|111,90,500,達成目標|114,80,450,目標值", [2022], "2025 is left out"),
        ("部門,111年|住商,90|運輸,150|其中範疇三,40", [2022], "“其中範疇三” is within the figure above it"),
        ("部門,111年,113年(推估)|住商,90,80|工業,500,450", [2022, 2024], "2024 is loaded as published, though"),
    ],
)
def test_a_target_is_left_out_and_a_year_that_is_not_final_is_pointed_out(table, years, warning):
    assert warning in said(loaded(TITLE + table).warnings)
    assert sorted(Inventory.objects.values_list("year", flat=True)) == years


def test_without_a_county_in_the_title_the_publisher_gives_it():
    with pytest.raises(FileRefusal, match="names Changhua County, not Miaoli County"):
        loaded(
            "歷年排放量(公噸)|部門,100年|住商,1|工業,6|資料來源：彰化縣環境保護局", county=County.objects.get(pk=MIAOLI)
        )
