"""From an empty installation to an approved report, with the government's own files and nothing but the browser."""

import io

import pytest
from PIL import Image
from playwright.sync_api import expect
from pptx import Presentation

from tests.browser.steps import go, paste, send
from tests.processes import environment, serving
from tests.reports.support import pages_of, text_in
from tests.support import SHARED, saved, workbook

pytestmark = [pytest.mark.browser, pytest.mark.shared]
FILES = ("taipower-long-excerpt.csv", "population-by-age.xls", "facilities-registry.csv", "municipal-waste.csv")
FIRST, OWN = "a long test phrase", "another long phrase"


def fill(page, button, **fields):
    for name, value in fields.items():
        page.fill(f"main [name={name}]", value)
    page.get_by_role("button", name=button, exact=True).click()


def two_accounts(browser, server, county):
    officer, reviewer = (browser.new_context(base_url=server.url).new_page() for _ in range(2))
    officer.goto(server.printed(r"administrator at (\S+)\s"))
    officer.select_option("[name=county]", county)
    fill(officer, "建立帳號", username="officer", password1=FIRST, password2=FIRST)
    officer.goto("/accounts/new/")
    officer.check(f"[name=role-reviewer-{county}]")
    fill(officer, "儲存", username="reviewer", password1=FIRST, password2=FIRST)
    reviewer.goto("/")
    fill(reviewer, "登入", username="reviewer", password=FIRST)
    fill(reviewer, "儲存", old_password=FIRST, new_password1=OWN, new_password2=OWN)
    return officer, reviewer


def test_a_newcomer_gets_an_inventory_approved_and_downloads_its_report(browser, tmp_path):
    with serving(environment(tmp_path)) as server:
        officer, reviewer = two_accounts(browser, server, "10005")

        send(officer, {name: (SHARED / "statistics" / name).read_bytes() for name in FILES})
        expect(officer.locator(".steps .tag.good")).to_have_count(len(FILES))
        for box in officer.locator("[name=years]").all():
            box.set_checked(box.get_attribute("value") == "2023")
        officer.get_by_role("button", name="顯示預覽").click()
        officer.get_by_role("button", name="確認載入").click()
        officer.locator("main").get_by_role("link", name="苗栗縣 112年 (2023)", exact=True).click()
        officer.get_by_role("link", name="為沒有數值的排放源填寫註記").click()
        officer.get_by_role("button", name="全選").click()
        officer.get_by_label("NE 未估算").check()
        fill(officer, "儲存", reason="尚無資料")
        officer.wait_for_url("**/review/")
        officer.goto("/10005/2023/")
        expect(officer.locator("main p.working")).to_have_count(0)
        total = officer.locator("#total").inner_text()
        go(officer, "送審")
        for answer in officer.locator("main textarea").all():
            answer.fill("已核對。")
        officer.get_by_role("button", name="送出審查").click()
        expect(officer.locator("#status")).to_have_text("審查中")

        reviewer.goto("/")
        reviewer.locator(".steps li", has_text="待您審查").get_by_role("link").first.click()
        reviewer.get_by_role("button", name="核定").click()
        reviewer.get_by_role("button", name="確認核定").click()
        expect(reviewer.locator("#status")).to_have_text("已核定")

        go(officer, "報告")
        with officer.expect_download() as download:
            officer.get_by_role("link", name="下載 .pdf").click()
        text = "".join(pages_of(download.value.path().read_bytes()))
        assert (total in text, "534,575" in text, "草稿" in text) == (True, True, False)
        for page in (officer, reviewer):
            page.context.close()


class Counting:
    """Clicks and fills on behalf of the people at their pages, and counts both."""

    clicks = fields = 0

    def click(self, page, name, role="link", within="main"):
        self.clicks += 1
        page.locator(within).get_by_role(role, name=name).first.click()

    def press(self, page, name):
        self.click(page, name, "button")

    def download(self, page, name):
        with page.expect_download() as download:
            self.click(page, name)
        return download.value.path().read_bytes()

    def type(self, field, text):
        self.fields += 1
        field.fill(text)


def made_up_past():
    rows = [["雲林縣歷年溫室氣體排放量（單位：萬公噸CO2e）"], ["部門", "94年", "112年", "113年"]]
    groups = {"住商及農林漁牧": 170, "工業": 2500, "運輸": 150, "農業": 45, "廢棄物": 10}
    rows += ([name, tonnes * 1.1, tonnes * 1.02, tonnes] for name, tonnes in groups.items())
    return "".join(
        "\t".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row) + "\r\n" for row in rows
    )


def test_yunlin_gets_2025_approved_with_its_past_a_reply_and_slides_in_30_clicks_and_15_fields(browser, tmp_path):
    with serving(environment(tmp_path)) as server:
        officer, reviewer = two_accounts(browser, server, "10009")
        do = Counting()
        officer.goto("/")
        do.click(officer, "載入歷年公布數值")
        paste(officer.get_by_label("A1", exact=True), made_up_past())
        do.fields += 1
        do.press(officer, "預覽貼上的表格")
        do.press(officer, "確認載入")
        do.click(officer, "建立新年度")
        do.press(officer, "建立")
        expect(officer.locator("h1")).to_have_text("雲林縣 114年 (2025)")
        expect(officer.locator(".pickers details")).to_have_count(1)  # the year's

        do.click(officer, "查看函詢對象")
        do.click(officer, "擬函稿 臺鐵")
        do.press(officer, "產生函稿與調查表")
        assert "受文者：國營臺灣鐵路股份有限公司" in text_in("odt", do.download(officer, "函稿 .odt"))
        reply = workbook(do.download(officer, "調查表"))
        reply.active["D7"], reply.active["D8"] = 9_000_000, 40
        officer.set_input_files("#file", {"name": "回復.xlsx", "mimeType": "application/zip", "buffer": saved(reply)})
        do.clicks += 1
        do.press(officer, "上傳並預覽")
        do.press(officer, "確認載入")
        do.click(officer, "雲林縣 114年 (2025)")
        expect(officer.locator("#tasks")).to_contain_text("1 件中已結案 1 件")

        do.click(officer, "為沒有數值的排放源填寫註記")
        do.press(officer, "全選")
        do.click(officer, "NE 未估算", "radio")
        do.type(officer.locator("[name=reason]"), "尚無資料")
        do.press(officer, "儲存")
        officer.wait_for_url("**/review/")
        for answer in officer.locator("main textarea:visible").all():
            do.type(answer, "已核對。")
        do.press(officer, "一併送審")
        expect(officer.locator("#status")).to_have_text("審查中")

        reviewer.goto("/")
        do.click(reviewer, "雲林縣")
        do.press(reviewer, "核定")
        do.press(reviewer, "確認核定")
        expect(reviewer.locator("#status")).to_have_text("已核定")

        do.click(officer, "總覽", within=".side")
        with officer.expect_download() as picture:
            officer.get_by_role("button", name="存成圖片").click()
        assert Image.open(picture.value.path()).width == 2000
        slides = Presentation(io.BytesIO(do.download(officer, "下載簡報"))).slides
        said = " ".join(shape.text for slide in slides for shape in slide.shapes if shape.has_text_frame)
        assert (len(slides), "第 1 版" in said, "草稿" in said, "94 年（2005）" in said) == (6, True, False, True)
        print(do.clicks, "clicks and", do.fields, "fields")
        assert (do.clicks <= 30, do.fields <= 15) == (True, True)
        for page in (officer, reviewer):
            page.context.close()
