"""From a table of twenty years to a report with twenty bars, with one approval. The figures are made up."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import go, paste
from tests.reports.support import pages_of

pytestmark = pytest.mark.browser
YEARS = range(2005, 2025)
GROUPS = {
    "住商及農林漁牧": (110, 1),
    "工業": (600, 9),
    "運輸": (120, 1),
    "工業製程": (90, -2),
    "農業": (6, 0),
    "廢棄物": (30, -1),
}
"""Each group's first figure, and its change a year."""


def total(year):
    return 956 + 8 * (year - 2005)


def table():
    rows = [
        ["新竹縣歷年溫室氣體排放量（單位：萬公噸CO2e）"],
        ["部門", '"94年\n(基準年)"', *(f"{year - 1911}年" for year in YEARS[1:])],
        *([name, *(first + step * n for n in range(20))] for name, (first, step) in GROUPS.items()),
        ["合計", *map(total, YEARS)],
        ["林業碳匯", *[90] * 20],
        ["資料來源：新竹縣113年盤查報告"],
    ]
    return "".join("\t".join(map(str, row)) + "\r\n" for row in rows)


def test_twenty_published_years_reach_the_report_with_one_approval(open_as):
    officer, reviewer = open_as("officer"), open_as("reviewer")
    officer.get_by_role("link", name="載入歷年公布數值").first.click()
    paste(officer.get_by_label("A1", exact=True), table())
    expect(officer.get_by_label("U2", exact=True)).to_have_value("113年")
    officer.get_by_role("button", name="預覽貼上的表格").click()
    expect(officer.get_by_text("縣市公布的歷年排放量")).to_be_visible()
    officer.get_by_role("button", name="確認載入").click()
    officer.get_by_role("link", name="將歷年數值送審").click()
    officer.get_by_role("button", name="20 個年度一併送審").click()
    expect(officer.locator("#status")).to_have_text("審查中")

    reviewer.goto("/queue/")
    reviewer.get_by_role("row").filter(has_text="另有 19 個年度").get_by_role("link").click()
    expect(reviewer.locator("#companions tbody tr")).to_have_count(19)
    reviewer.get_by_role("button", name="核定").click()
    reviewer.get_by_role("button", name="確認核定").click()
    expect(reviewer.locator("#status")).to_have_text("已核定")

    go(officer, "報告")
    with officer.expect_download() as download:
        officer.get_by_role("link", name="下載 .pdf").click()
    text = "".join(pages_of(download.value.path().read_bytes()))
    assert [year for year in YEARS if f"{total(year) * 10_000:,}" not in text] == []
    assert all(words in text for words in ("共20個年度", "照公布數值", "新竹縣113年盤查報告"))
    assert "草稿" not in text
    officer.goto("/10004/2024/results/trends/")
    expect(officer.locator(".plot .bars").first.locator(".point:visible")).to_have_count(20)
