import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import go
from tests.reports.support import text_in
from tests.support import workbook

pytestmark = [pytest.mark.browser, pytest.mark.long]


def downloaded(page, link):
    with page.expect_download() as download:
        link.click()
    return download.value.path().read_bytes()


def tonnes_shown(page, size):
    expect(page.locator("#effect")).to_contain_text(f"的 {size}% 改為")
    return int(page.locator("#effect .figure").inner_text().replace(",", ""))


def test_from_adding_a_measure_to_the_progress_report(open_as, tmp_path):
    page = open_as("officer")
    page.goto("/10005/2023/")
    go(page, "減量規劃")
    page.get_by_role("link", name="新增措施").click()
    page.get_by_label("具體措施或計畫").fill("柴油公車電動化")
    page.get_by_label("主辦機關").fill("公共運輸處")
    expect(page.get_by_label("替代比例")).to_be_hidden()
    page.get_by_label("改用其他能源或處理方式").check()
    page.get_by_label("排放源").select_option('[["fuel.road", "diesel", ""]]')
    expect(page.locator("[name=unit] option:enabled")).to_have_text(["%", "公升", "公秉"])
    page.get_by_label("改用", exact=True).select_option('[["electricity.services", "", ""]]')
    expect(page.locator("#id_ratio_helptext")).to_contain_text("每減少 1 公升，要改用多少度？")
    expect(page.get_by_label("替代比例")).to_have_value("")
    page.get_by_label("替代比例").fill("3")
    page.get_by_label("起始年").fill("113")
    page.get_by_label("結束年").fill("119")
    page.get_by_label("比例或數量").fill("130")
    expect(page.locator("#effect")).to_contain_text("130% 超過現有數量")
    page.get_by_label("比例或數量").fill("30")
    # The demo has 192,283 kL of diesel that emit 508,823 t. The grid factor of 2030 is 0.319 kg/kWh.
    assert tonnes_shown(page, 30) == pytest.approx(0.3 * (508_823 - 192_283 * 3 * 0.319), rel=0.08)
    page.get_by_label("績效指標", exact=True).fill("新增電動公車")
    page.get_by_label("指標單位").fill("輛")
    page.get_by_role("button", name="儲存並填寫各年度數值").click()
    page.get_by_label(re.compile("113年.*目標值")).fill("10")
    page.get_by_label(re.compile("113年.*預算數")).fill("80,000")
    page.get_by_role("button", name="儲存").click()
    expect(page.get_by_role("status")).to_have_text("已儲存。")

    page.goto("/10005/2023/measures/results/?year=2024")
    book = workbook(downloaded(page, page.get_by_role("link", name="公共運輸處")))
    book.active["H2"], book.active["J2"], book.active["K2"] = 8, 61_000, "兩輛延至次年交車。"
    book.save(tmp_path / "results.xlsx")
    page.get_by_label("已填寫的填報表").set_input_files(tmp_path / "results.xlsx")
    page.get_by_role("button", name="上傳並預覽").click()
    expect(page.locator(".changes tbody tr")).to_have_count(3, timeout=60_000)
    page.locator("[name=basis]").click()
    expect(page.get_by_role("heading", name="已載入")).to_be_visible(timeout=60_000)
    page.goto("/10005/2023/measures/results/?year=2024")

    page.get_by_role("link", name="前往成果報告").click()
    expect(page.locator("#draft")).to_contain_text("「分析及檢討」尚未填寫")
    page.get_by_role("link", name="編輯 分析及檢討").click()
    page.locator("textarea[name=text]").fill("將提前辦理採購。")
    page.get_by_role("button", name="儲存").click()
    page.get_by_role("button", name="定稿").click()
    expect(page.locator("#versions")).to_contain_text("第 1 版")
    text = text_in("pdf", downloaded(page, page.locator("#versions").get_by_role("link", name="下載 .pdf")))
    for part in (
        "柴油公車電動化公共運輸處新增電動公車（輛）108未達成",
        "61,00076.25%",
        "兩輛延至次年交車",
        "將提前辦理採購",
    ):
        assert part in text
