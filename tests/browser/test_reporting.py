import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.browser.steps import go
from tests.reports.support import text_in

pytestmark = pytest.mark.browser


def test_write_a_section_build_the_report_and_download_it(open_as):
    page = open_as("officer")
    page.goto("/10005/2023/")
    go(page, "報告")
    page.get_by_role("link", name="編輯 地理、人口與產業").click()
    page.locator("textarea").fill("全縣 {人口} 人。")
    page.get_by_role("button", name="儲存").click()
    expect(page.locator("#profile")).to_contain_text("全縣 534,575 人。")
    page.get_by_role("button", name="產製 .pdf").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="下載 .pdf").click()
    assert download.value.suggested_filename == "苗栗縣 112年 (2023) 溫室氣體盤查報告書 草稿.pdf"
    assert "全縣534,575人。" in text_in("pdf", download.value.path().read_bytes())


def test_the_public_page_needs_no_sign_in(open_as):
    page = open_as("officer")
    page.goto("/63000/2023/report/")
    page.get_by_role("button", name="開放").click()
    expect(page.get_by_role("link", name="下載 .pdf")).to_be_visible(timeout=90_000)
    page.context.clear_cookies()
    page.goto("/public/63000/")
    expect(page.locator(".plot .barlayer .point").first).to_be_visible()
    expect(page.locator("main")).not_to_contain_text("(2024)")  # a hash on the page may have those digits
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF · 中文").first.click()
    assert "SHA-256" in text_in("pdf", download.value.path().read_bytes())


def test_miaolis_interval_and_its_waterfall_against_2019(open_as):
    page = open_as("viewer")
    page.goto("/10005/2023/")
    page.locator("#interval a").click()
    expect(page.locator("#contributors tbody tr").first).to_contain_text("電力排碳係數")
    page.get_by_role("link", name="增減原因").click()
    expect(page.locator(".plot .barlayer .point")).to_have_count(8)
    expect(page.locator("#causes .total")).to_contain_text("-850,149")


def test_taipeis_trend_against_2005(open_as):
    page = open_as("officer")
    page.goto("/63000/2024/")
    go(page, "減量規劃")
    expect(page.locator(".plot .scatterlayer .trace")).to_have_count(2)
    page.get_by_role("link", name="新增目標").click()
    page.get_by_label("目標年").fill("119")
    page.get_by_label("較基準年減量").fill("40")
    page.get_by_role("button", name="儲存").click()
    expect(page.locator("#targets h2")).to_contain_text("2005")
    expect(page.locator(".plot .scatterlayer .trace")).to_have_count(3)


def test_a_name_with_tags_stays_text_in_a_chart(open_as):
    page, name = open_as("officer"), '<a href="/about/">A&amp;B</a>'
    page.goto("/10005/2023/entry/?" + urlencode({"source": "electricity.industry", "name": name}))
    page.fill("[name=v-amount-]", "900000000000")
    page.locator("main button.primary").first.click()
    expect(page.locator(".notice.success")).to_be_visible()
    page.goto("/10005/2023/analysis/uncertainty/")
    expect(page.locator(".plot .ytick", has_text=name)).to_have_count(1)
    expect(page.locator(".plot a")).to_have_count(0)


def test_a_waterfall_of_few_steps_names_its_years_in_english(open_as):
    page = open_as("officer")
    page.goto("/66000/2009/settings/")
    page.select_option("[name=base_year]", "2007")
    page.fill("[name=reason]", "只比較焚化廠。")
    page.get_by_role("button", name="儲存").click()
    expect(page.locator("#total")).to_be_visible()
    page.goto("/66000/2009/analysis/change/")
    page.get_by_role("button", name="English").click()
    expect(page.locator(".plot").first.locator(".ytick")).to_have_text(["Waste", "Net change"])
    expect(page.locator(".chart").first).to_contain_text(re.compile("in 2007 to .* in 2009"))
