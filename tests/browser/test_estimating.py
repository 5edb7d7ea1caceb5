"""From a new installation to an approved, provisional 2025 with no file uploaded, and its update from newer statistics."""

from dataclasses import dataclass

import pytest
from playwright.sync_api import Page, expect

from tests.browser.steps import go
from tests.browser.tours import settle
from tests.processes import environment, serving
from tests.reports.support import pages_of

pytestmark = pytest.mark.browser
PASSWORD, OWN_PASSWORD = "a long test phrase", "another long phrase"
BALANCE_OF_2025 = (
    "series,item,county,period,value,unit,publisher\nenergy_use,road.diesel,全國,2025,4000000,toe,A test\n"
)
MOST_CLICKS, MOST_FIELDS = 25, 12


@dataclass
class Officer:
    """Counts what she does. She never types an address."""

    page: Page
    clicks: int = 0
    fields: int = 0

    def click(self, role, name):
        settle(self.page)
        self.page.get_by_role(role, name=name).first.click()
        self.clicks += 1

    def type(self, field, text):
        field.fill(text)
        self.clicks += 1
        self.fields += 1


def make_accounts(page, server):
    page.goto(server.printed(r"administrator at (\S+)\s"))
    for username, button in (("officer", "建立帳號"), ("reviewer", "儲存")):
        if username == "officer":
            page.select_option("[name=county]", "10007")
        else:
            page.goto("/accounts/new/")
            page.check("[name=role-reviewer-10007]")
        for name, value in (("username", username), ("password1", PASSWORD), ("password2", PASSWORD)):
            page.fill(f"main [name={name}]", value)
        page.get_by_role("button", name=button, exact=True).click()
    page.goto("/")


def start_and_submit(officer):
    page = officer.page
    officer.click("link", "建立第一個年度")
    expect(page.get_by_label("盤查年度")).to_have_value("2025")
    officer.click("button", "建立")
    expect(page.locator("main")).to_contain_text("總量的 100.0% 為依政府統計所作的推估值")
    expect(page.locator("main")).to_contain_text("本年度為暫定值")
    expect(page.locator(".steps .links a")).to_have_count(5)

    officer.click("link", "歷年推估值")
    expect(page.locator("#estimated-years tbody th").first).to_have_text("94年 (2005)")
    expect(page.locator(".legendtext", has_text="推估值（非盤查結果）")).to_be_visible()

    officer.click("link", "填報")
    officer.click("link", "農業")
    pigs = page.locator("[data-entry='livestock/pig/']")
    expect(pigs.locator(".result")).to_contain_text("暫沿用112年 (2023)")
    officer.type(pigs.locator("[data-column=value]"), "700000")
    page.keyboard.press("Tab")
    # 700,000 pigs × ((1.5 + 5) kg CH4 × 28 + 0.04 kg N2O × 265)
    expect(pigs.locator(".result")).to_have_text("134,820")

    officer.click("link", "總覽")
    officer.click("link", "為沒有數值的排放源填寫註記")
    officer.click("button", "全選")
    officer.click("radio", "NE 未估算")
    officer.type(page.locator("[name=reason]"), "尚無資料")
    officer.click("button", "儲存")
    page.wait_for_url("**/review/")
    officer.click("button", "送出審查")
    expect(page.locator("#status")).to_have_text("審查中")


def approve(page):
    page.goto("/")
    for button, fields in (
        ("登入", {"username": "reviewer", "password": PASSWORD}),
        ("儲存", {"old_password": PASSWORD, "new_password1": OWN_PASSWORD, "new_password2": OWN_PASSWORD}),
    ):
        for name, value in fields.items():
            page.fill(f"main [name={name}]", value)
        page.get_by_role("button", name=button, exact=True).click()
    page.locator(".steps li", has_text="待您審查").get_by_role("link").first.click()
    expect(page.locator("main")).to_contain_text("本年度為暫定值")
    page.get_by_role("button", name="核定").click()
    page.get_by_role("button", name="確認核定").click()
    expect(page.locator("#status")).to_have_text("已核定")


def total_of(page):
    go(page, "總覽")
    expect(page.locator("main p.working")).to_have_count(0)
    return page.locator("#total").inner_text()


def test_2025_is_approved_as_provisional_in_few_steps_and_then_takes_newer_statistics(browser, tmp_path):
    with serving(environment(tmp_path)) as server:
        page, reviewer = (browser.new_context(base_url=server.url).new_page() for _ in range(2))
        make_accounts(page, server)
        officer = Officer(page)
        start_and_submit(officer)
        approve(reviewer)
        approved = total_of(page)
        go(page, "報告")
        with page.expect_download() as download:
            page.get_by_role("link", name="下載 .pdf").click()
        text = "".join(pages_of(download.value.path().read_bytes()))
        assert (approved in text, "本年度為暫定值" in text, "非盤查結果" in text) == (True, True, False)

        page.goto("/statistics/")
        page.get_by_role("link", name="載入統計資料").click()
        page.set_input_files(
            "main [type=file]", {"name": "new.csv", "mimeType": "text/csv", "buffer": BALANCE_OF_2025.encode()}
        )
        page.get_by_role("button", name="上傳並預覽").click()
        page.get_by_role("button", name="確認載入").click()
        expect(page.locator("main")).to_contain_text("已載入")
        page.goto("/10007/2025/")
        assert total_of(page) == approved
        expect(page.locator("#estimate-update")).to_contain_text(f"核定的總量將由 {approved} 變為")
        page.locator("#estimate-update a").click()
        expect(page.locator("#update tbody th")).to_have_text(["道路運輸燃料・柴油", "合計"])
        corrected = page.locator("#update .total td").last.inner_text()

        page.fill("main [name=reason]", "能源平衡表已發布")
        page.locator("main form", has=page.locator("[name=reason]")).get_by_role("button").click()
        go(page, "總覽")
        page.locator("#estimate-update a").click()
        page.locator("[name=update]").click()
        assert total_of(page) == corrected != approved
        for each in (page, reviewer):
            each.context.close()
    print(f"{officer.clicks} clicks, {officer.fields} fields")
    assert officer.clicks <= MOST_CLICKS
    assert officer.fields <= MOST_FIELDS
