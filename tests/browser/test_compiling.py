"""An officer's work, in Chromium, against the demo server and its embedded worker."""

from math import exp

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.browser.steps import enter, expect_total, go, paste, start, value

pytestmark = pytest.mark.browser


def test_compile_a_year_and_follow_a_figure_to_its_factor(open_as):
    page = open_as("officer")
    start(page, "民國112年")
    expect(page.locator("#total")).to_have_text("—")

    go(page, "填報")
    page.evaluate("window.neverReloaded = true")
    enter(page, "electricity.residential//", "1,000,000")
    total = 1_000_000 * 0.494 / 1000
    expect_total(page, total)
    expect(value(page, "electricity.services//")).to_be_focused()
    page.locator('[data-entry="fuel.road/diesel/"] select').first.select_option(label="公秉")
    enter(page, "fuel.road/diesel/", "100")
    diesel = 100_000 * 8400 * 4.1868e-9 * (74100 + 3.9 * 28 + 3.9 * 265) / 1000
    expect_total(page, total := total + diesel)
    expect(page.locator('[data-entry="fuel.road/diesel/"] .result a').first).to_have_text(f"{diesel:,.0f}")
    assert page.evaluate("window.neverReloaded")

    go(page, "填報/農業")
    enter(page, "livestock/pig/", "5000")
    expect_total(page, total := total + 5 * (6.5 * 28 + 0.04 * 265))

    go(page, "填報/廢棄物")
    page.locator('[data-entry="waste.landfill//"] th a').click()
    paste(page.get_by_label("掩埋量 109年 (2020)"), "3000\r\n2,000\r\n1000\r\n")
    page.get_by_label("掩埋量 112年 (2023)").fill("500")
    page.get_by_role("button", name="儲存").click()
    deposits = 3000 * exp(-0.183 * 3) + 2000 * exp(-0.183 * 2) + 1000 * exp(-0.183) + 500
    expect_total(page, total := total + 0.183 * 150 * 6.56e-4 * deposits * 28)

    go(page, "總覽")
    expect_total(page, total)
    expect(page.locator(".plot").first.locator(".bars .point")).to_have_count(4)
    page.locator("#total").click()
    page.get_by_role("link", name="道路運輸燃料・柴油").click()
    expect(page.locator(".equations")).to_contain_text("100,000 公升 × 8,400 千卡/公升")
    page.get_by_role("link", name="柴油・二氧化碳排放係數・移動源").click()
    expect(page.locator(".figure")).to_contain_text("74,100")
    expect(page.locator("main")).to_contain_text("溫室氣體排放係數管理表 6.0.4")


def test_a_pasted_column_is_saved_and_a_wrong_cell_keeps_its_text(open_as):
    page = open_as("officer")
    start(page, "2022")
    go(page, "填報")
    paste(value(page, "electricity.residential//"), "1000\r\n一千\r\n2,000\r\n")
    expect_total(page, 3 * 0.495)
    expect(page.locator('[data-entry="electricity.services//"] .value .error')).to_contain_text("不是數字")
    expect(value(page, "electricity.services//")).to_have_value("一千")
    enter(page, "electricity.services//", "1000")
    expect_total(page, 4 * 0.495)
    expect(page.locator(".error:visible")).to_have_count(0)


def test_quick_edits_of_one_row_do_not_conflict_with_each_other(open_as):
    page = open_as("officer")
    start(page, "2021")
    go(page, "填報")
    value(page, "electricity.residential//").focus()
    for keys in ("7", "Tab", "ArrowDown", "Tab", "ArrowUp", "Tab", "x"):
        page.keyboard.press(keys)
    page.get_by_role("button", name="儲存").click()
    expect(page.locator(".notice.success")).to_be_visible()
    expect_total(page, 7 * 0.509)
    expect(page.get_by_label("住宅用電 資料來源或理由")).to_have_value("x")


def test_the_second_of_two_editors_is_told_and_decides(open_as):
    first, second = open_as("officer"), open_as("officer")
    start(first, "2020")
    for page in (first, second):
        page.goto("/10004/2020/data/energy/")
    enter(first, "electricity.rail//", "1000")
    expect_total(first, 0.502)
    enter(second, "electricity.rail//", "2000")
    expect(second.locator(".conflict")).to_contain_text("1,000 度")
    expect_total(second, 0.502)
    second.get_by_role("button", name="改存我填寫的內容").click()
    expect_total(second, 1.004)


def test_a_save_that_fails_says_so(open_as):
    page = open_as("officer")
    start(page, "2018")
    go(page, "填報")
    page.context.clear_cookies(name="tanpan_demo_session")
    enter(page, "electricity.rail//", "1000")
    expect(page.locator("#offline")).to_be_visible()
    expect(value(page, "electricity.rail//")).to_have_value("1000")


def test_the_template_is_downloaded_filled_in_previewed_and_confirmed(open_as, tmp_path):
    page = open_as("officer")
    start(page, "2019")
    go(page, "上傳")
    with page.expect_download() as download:
        page.get_by_role("link", name="下載範本").click()
    path = tmp_path / download.value.suggested_filename
    download.value.save_as(path)
    book = openpyxl.load_workbook(path)
    book["能源"]["I2"] = 2_000_000
    book.save(path)
    page.set_input_files("input[type=file]", path)
    page.get_by_role("button", name="上傳並預覽").click()
    expect(page.locator("main")).to_contain_text("1,018")
    page.get_by_role("button", name="確認載入").click()
    page.locator("main").get_by_role("link", name="新竹縣 108年 (2019)", exact=True).click()
    expect_total(page, 1018)


def test_pages_fit_a_phone_and_charts_are_drawn(open_as):
    page = open_as("officer", viewport={"width": 390, "height": 800})
    for path in (
        "/",
        "/factors/",
        "/10005/2023/",
        "/10005/2023/data/waste/",
        "/10005/2023/entry/?source=waste.landfill",
        "/63000/2022/results/trends/",
    ):
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, path
    expect(page.locator(".plot .bars").first.locator(".point:visible")).to_have_count(20)


def test_the_result_keeps_the_focus_when_its_figure_changes(open_as):
    page = open_as("officer")
    start(page, "2016")
    go(page, "填報")
    enter(page, "electricity.rail//", "1000")
    expect_total(page, 0.530)
    value(page, "electricity.rail//").fill("2000")
    for _ in range(4):
        page.keyboard.press("Tab")
    expect_total(page, 1.060)
    expect(page.locator("[data-entry='electricity.rail//'] .result a")).to_be_focused()


def test_a_reference_is_filled_down_and_a_cleared_value_leaves_no_error(open_as):
    page = open_as("officer")
    start(page, "2012")
    go(page, "填報")
    for entry in ("electricity.residential//", "electricity.services//", "electricity.rail//"):
        enter(page, entry, "1000")
    references = page.locator('[data-entry^="electricity."] input[data-column=reference]')
    references.first.fill("台電統計")
    page.get_by_role("button", name="向下填滿").click()
    enter(page, "electricity.rail//", "")
    page.get_by_role("button", name="儲存").click()
    expect(page.get_by_text("已儲存")).to_be_visible()
    assert [each.input_value() for each in references.all()] == ["台電統計", "台電統計", "", "", "台電統計"]
    expect(page.locator("tbody.entry .finding.error")).to_have_count(0)
