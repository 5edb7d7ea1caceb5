"""The Common Reporting Framework's workbook."""

import pytest
from django.core.management import CommandError, call_command
from django.utils import translation

from factors.library.series import SERIES
from factors.models import County
from inventory.compilation import compilation_of
from inventory.core.engine.basic_rows import basic_rows
from inventory.entering.services.notation import mark_rows
from inventory.estimates.services import fill_years
from reports.crf.publishers import in_english
from tests.factors.support import shipped_library
from tests.inventory.review.support import approved, whole_year
from tests.reports.support import content
from tests.support import MIAOLI, SHARED, inventory_of, load, read_csv, report, row, set_factor, workbook

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("made_up_county")]
DIRECT, DIRECT_KEY, INDIRECT, INDIRECT_KEY, OUTSIDE, OUTSIDE_KEY, COMMENT = range(7)
TOTAL = "Total Emissions (excluding generation of grid-supplied energy)"


def stated(source, tonnes, **more):
    return row(source, tonnes, "tCO2e", method="reported", field="co2e", **more)


def crf(**which):
    return workbook(content("crf", **which))


def chinese(cell):
    return any("\u4e00" <= each <= "\u9fff" for each in str(cell.value))


def facts(book):
    return dict(book["eCRF_1"].iter_rows(min_row=2, values_only=True))


def summary(book):
    """By sub-sector. On the way it holds that each cell is answered once, and that the rows add up."""
    rows = {label.split(" > ")[-1]: rest for label, *rest in book["eCRF_2"].iter_rows(4, 34, values_only=True)}
    for column in (DIRECT, INDIRECT, OUTSIDE):
        sector, counted = 0, 0
        for label, cells in rows.items():
            assert (cells[column] is None) == (cells[column + 1] in ("NO", "NE", "IE", "C")), label
            if not label.startswith("Total"):
                sector += cells[column] or 0
                continue
            assert (cells[column] or 0) == pytest.approx(counted if label == TOTAL else sector), label
            counted, sector = counted + (0 if "Generation" in label else sector), 0
    return rows


def lines(book):
    head, *rows = book["eCRF_3"].values
    return [dict(zip(head, each, strict=True)) for each in rows]


def test_miaolis_totals_are_the_inventorys_and_each_line_multiplies_out(miaoli):
    book, expected = crf(), report()
    rows = summary(book)
    assert rows[TOTAL][DIRECT] + rows[TOTAL][INDIRECT] == pytest.approx(expected["total"], abs=1e-6)
    assert rows["On-road"][DIRECT] == pytest.approx(1_223_094.694, abs=0.001)  # the county's report for 2023
    assert rows["Land use"][DIRECT_KEY] == rows["Commercial buildings & facilities"][DIRECT_KEY] == "IE"
    counted = [each for each in lines(book) if each["GPC ref. no."] not in ("V.2", "I.4.4") and each["Scope"] != 3]
    assert sum(each["GHGs (metric tonnes CO2e) - Total CO2e"] or 0 for each in counted) == pytest.approx(
        expected["total"]
    )
    by_factor = [each for each in lines(book) if each["Emission factor - Total CO2e"]]
    assert len(by_factor) > 25
    for each in by_factor:
        tonnes = each["Activity data - Amount"] * each["Emission factor - Total CO2e"] / 1000
        assert tonnes == pytest.approx(each["GHGs (metric tonnes CO2e) - Total CO2e"])
    assert facts(book)["Other information"].startswith("DRAFT")


def test_each_kind_of_emission_has_its_cell():
    load(
        row("electricity.services", 2, "GWh", reference="=1+1"),
        stated("fuel.road", 1),
        stated("fuel.power", 4),
        stated("forest.growth", -16),
        stated("waste.compost", 32, name="sent"),
        row("waste.compost", "outside", name="sent", field="boundary"),
        stated("waste.compost", 64, name="taken"),
        row("waste.compost", "imported", name="taken", field="boundary"),
        stated("other.scope3", 128),
        row("fuel.aviation", "NO", reference="No airport"),
    )
    with translation.override("zh-hant"):
        book = crf()
    rows = summary(book)
    assert [rows[TOTAL][column] for column in (DIRECT, INDIRECT, OUTSIDE)] == [1 + 64, 2000 * 0.494, 32]
    assert rows["Electricity-only generation"][DIRECT] == 4
    assert rows["Institutional buildings & facilities"][INDIRECT_KEY] == "IE"
    assert (rows["Aviation"][DIRECT_KEY], rows["Rail"][DIRECT_KEY]) == ("NO", "NE")
    assert "No airport" in rows["Aviation"][COMMENT]
    assert "64.000 tCO2e from other counties" in rows["Biological treatment"][COMMENT]
    assert "partial sum" in rows[TOTAL][COMMENT]
    memo = dict(book["eCRF_2"].iter_rows(min_row=37, max_col=2, values_only=True))
    assert [memo["The total, net of the forest"], memo["Other scope 3 (GPC VI.1), which has no row above"]] == [
        1037,
        128,
    ]
    line = next(each for each in lines(book) if each["GPC ref. no."] == "I.2.2")
    assert [line[f"Activity data - {name}"] for name in ("Amount", "Unit", "Source")] == [2e6, "kWh", "=1+1"]
    assert [line[f"Activity data conversion - original {name}"] for name in ("activity", "unit")] == [2, "GWh"]
    assert line["Emission factor - Total CO2e"] == pytest.approx(0.494)
    cells = [cell for sheet in book for cells in sheet for cell in cells]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert not [cell.value for cell in cells if chinese(cell)]


def test_an_estimated_year_cites_its_statistics_in_english(officer):
    fill_years(officer.user, County.objects.get(pk=MIAOLI), [2025])
    book, result = crf(year=2025), report(year=2025)
    totals = summary(book)[TOTAL]
    assert totals[DIRECT] + totals[INDIRECT] == pytest.approx(result["total"])
    assert "estimated from national statistics" in facts(book)["Other information"]
    sites = tuple(each["name"] for each in result["lines"] if each["name"] and each["source"].startswith("fuel."))
    in_chinese = [cell.value for sheet in book for cells in sheet for cell in cells if chinese(cell)]
    assert [each for each in in_chinese if not each.endswith(sites)] == []


def test_every_publisher_that_a_shipped_estimate_can_cite_has_an_english_name():
    cited = [each for each in shipped_library() if each.county or not SERIES[each.series].by_county]
    names = {in_english(each.publisher) for each in cited}
    assert [each for each in names if not each.isascii()] == []


def test_published_totals_are_counted_and_said_to_be_undivided():
    load(stated("published", 100, item="transport"), stated("published", -7, item="forest"), stated("livestock", 5))
    book = crf()
    rows = summary(book)
    assert (rows[TOTAL][DIRECT], rows["Total Transport"][DIRECT]) == (105, 100)
    assert (rows["Rail"][DIRECT_KEY], rows["On-road"][INDIRECT_KEY]) == ("IE", "IE")
    assert "not divided" in rows["On-road"][COMMENT]
    assert "published totals" in facts(book)["GPC reporting level"]
    assert not [each for each in lines(book) if (each["GPC ref. no."] or "").startswith("II.")]


def test_an_approved_year_gives_its_frozen_figures_by_page_and_command(officer, reviewer, tmp_path):
    approved(officer.user, reviewer.user, rail=2, year=2022)
    load(*whole_year(9, year=2021))
    approved(officer.user, reviewer.user, rail=1)
    set_factor("grid", 0.9, "kg/kWh", county=MIAOLI)
    answer = officer.get(inventory_of().url("crf-file"))
    assert answer["Content-Disposition"] == 'attachment; filename="Miaoli County 2023 CRF version 1.xlsx"'
    call_command("report", county=MIAOLI, year=2023, format="crf", output=tmp_path / "crf.xlsx")
    for book in (workbook(answer.content), workbook((tmp_path / "crf.xlsx").read_bytes())):
        assert summary(book)[TOTAL][INDIRECT] == pytest.approx(494)
        about = facts(book)
        assert (about["Version"], "DRAFT" in about["Other information"]) == (1, False)
        # 494 t against 2 GWh × 0.495
        assert about["Comments on change in total emissions since last reported inventory"].startswith(
            "-50.10% from 2022"
        )
    with pytest.raises(CommandError, match="-o FILE"):
        call_command("report", county=MIAOLI, year=2023, format="crf")


@pytest.mark.shared
def test_the_rows_and_columns_are_those_of_the_reference():
    load(*whole_year())
    book = crf()
    for each in read_csv(SHARED / "reference/crf.csv"):
        sheet, position = book[each["sheet"]], each["position"]
        head_rows = (2, 3) if each["sheet"] == "eCRF_2" else (1,)
        cells = [sheet[f"A{position}"]] if each["kind"] == "row" else [sheet[f"{position}{y}"] for y in head_rows]
        assert " | ".join(cell.value for cell in cells if cell.value) == each["label"]


def test_a_total_is_included_elsewhere_when_its_rows_are():
    load(row("published", 100, "tCO2e", item="residential_commercial", field="co2e"))
    rows = summary(crf())
    assert [rows[name][INDIRECT_KEY] for name in ("Residential buildings", "Total Stationary Energy", TOTAL)] == [
        "IE"
    ] * 3
    assert rows["Total Transport"][INDIRECT_KEY] == "NE"


def test_the_basic_total_counts_exported_waste_and_leaves_out_imported_waste(officer):
    load(
        *(each for each in whole_year() if each["source"] not in ("waste.compost", "livestock")),
        stated("livestock", 8),
        stated("waste.compost", 16, name="own"),
        stated("waste.compost", 32, name="sent"),
        row("waste.compost", "outside", name="sent", field="boundary"),
        stated("waste.compost", 64, name="taken"),
        row("waste.compost", "imported", name="taken", field="boundary"),
    )
    open_rows = [code for code, each in basic_rows(compilation_of(inventory_of()).figures).items() if not each.lines]
    mark_rows(officer.user, inventory_of(), open_rows, "NO", "None here")
    assert report()["total"] == 494 + 8 + 16 + 64
    book = crf()
    assert facts(book)["GPC reporting level"].startswith(f"BASIC. The BASIC total is {494 + 16 + 32}.000 tCO2e.")
    memo = book["eCRF_2"].iter_rows(min_row=37, max_col=2, values_only=True)
    assert [tonnes for label, tonnes in memo if "BASIC" in (label or "")] == [494 + 16 + 32]
