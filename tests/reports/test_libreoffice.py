"""What LibreOffice makes of the files."""

import io

import openpyxl
import pytest
from django.utils import translation

from inventory.compilation import compilation_of
from tests.reports.support import content, converted, pages_of
from tests.support import CASES, MIAOLI_FILE, load_file, saved, workbook

pytestmark = [pytest.mark.office, pytest.mark.django_db]


def recalculated(folder, books):
    """openpyxl saves formulas without their values, so LibreOffice must work them out."""
    blanked = {name: saved(book) for name, book in books.items()}
    sheets = {}
    for name, file in converted(folder, blanked, "xlsx").items():
        assert openpyxl.load_workbook(io.BytesIO(blanked[name]), data_only=True)["Calculation"]["B5"].value in (
            None,
            "—",
        )
        sheets[name] = openpyxl.load_workbook(io.BytesIO(file), data_only=True)["Calculation"]
    return sheets


@pytest.mark.parametrize("path", [MIAOLI_FILE, CASES / "waste.csv"])
def test_the_workbook_recalculates_to_the_products_lines_and_total(path, tmp_path):
    years = {f"{each.county.code}-{each.year}.xlsx": each for each in load_file(path).years}
    books = {name: workbook(content("xlsx", county=each.county.code, year=each.year)) for name, each in years.items()}
    for name, sheet in recalculated(tmp_path, books).items():
        figures = compilation_of(years[name].inventory).figures
        lines = {cells[0]: cells[6] for cells in sheet.values if isinstance(cells[6], int | float)}
        known = {str(key.label): figures.co2e(line) for key, line in figures.lines.items() if line.emissions}
        assert lines == pytest.approx(known, rel=1e-11)
        assert sheet["B5"].value == ("—" if figures.total is None else pytest.approx(figures.total, rel=1e-11))


def test_the_total_follows_a_changed_month_and_a_changed_factor(miaoli, tmp_path):
    month, factor = workbook(content("xlsx")), workbook(content("xlsx"))
    next(cells[1] for cells in month["Calculation"] if "Jan" in str(cells[0].value)).value += 1_000_000
    assert factor["Shared inputs"]["B2"].value == 0.494
    factor["Shared inputs"]["B2"] = 0.494 * 2
    figures = compilation_of(miaoli).figures
    electricity = sum(figures.co2e(line) for key, line in figures.lines.items() if key.source.startswith("electricity"))
    sheets = recalculated(tmp_path, {"month.xlsx": month, "factor.xlsx": factor})
    assert sheets["month.xlsx"]["D5"].value == pytest.approx(494)
    assert sheets["factor.xlsx"]["D5"].value == pytest.approx(electricity)


def test_each_office_file_opens(miaoli, tmp_path):
    with translation.override("zh-hant"):
        files = {f"{kind}.{kind}": content(kind) for kind in ("docx", "odt", "xlsx", "ods")}
    for name, pdf in converted(tmp_path, files, "pdf").items():
        pages = pages_of(pdf)
        assert "7,645,876.015" in "".join(pages)
        if name[:3] in ("doc", "odt"):
            assert all("草稿" in page for page in pages)
            results = next(n for n, page in enumerate(pages[2:], 3) if "第四章盤查結果" in page)
            assert f"盤查結果{results}" in pages[1].replace(".", "")
