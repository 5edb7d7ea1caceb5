import pytest
from playwright.sync_api import expect

from tests.browser.steps import send
from tests.inventory.uploads.outcomes import csv

pytestmark = [pytest.mark.browser, pytest.mark.long]

SERIES = {
    "甲.csv": ("畜牧・豬・年底在養量", "頭", 64_000),
    "乙.csv": ("焚化・焚化量", "公噸", 90_000),
    "丙.csv": ("堆肥・處理量（濕重）", "公噸", 70_000),
}


def files(year, more=0):
    return {
        name: csv(f"年度|總計|新竹縣|臺東縣; {year}|{n + more + 5}|{n + more}|5") for name, (_, _, n) in SERIES.items()
    }


def expect_each_in_its_place(page, more=0):
    for destination, _, figure in SERIES.values():
        entry = page.locator("#highlights").get_by_role("row", name=destination.rpartition("・")[0])
        expect(entry.locator("b")).to_have_text(f"{figure + more:,}")
    page.get_by_role("button", name="確認載入").click()
    expect(page.locator("h1")).to_have_text("已載入")


def test_three_series_under_the_same_headings_each_go_to_their_own_place(open_as):
    page = open_as("officer")
    send(page, files(110))
    for name, (destination, unit, _) in SERIES.items():
        expect(page.get_by_role("button", name="移除")).to_have_count(3)
        expect(page.get_by_role("button", name="確認載入")).to_have_count(0)
        page.get_by_role("listitem").filter(has_text=name).get_by_role("link", name="設定欄位對應").click()
        expect(page.get_by_label("對應至", exact=True)).to_have_value("")
        page.get_by_label("對應至", exact=True).fill(destination)
        page.get_by_label("單位", exact=True).fill(unit)
        page.get_by_label("資料發布機關").fill("主計總處")
        page.get_by_role("button", name="儲存並預覽").click()
    expect_each_in_its_place(page)

    send(page, files(111, more=500))
    for name, (destination, _, _) in SERIES.items():
        page.get_by_role("listitem").filter(has_text=name).get_by_label(destination).check()
    page.get_by_role("button", name="顯示預覽").click()
    expect_each_in_its_place(page, more=500)
