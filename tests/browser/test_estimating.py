"""From a new installation to a submitted inventory, with no file uploaded."""

from dataclasses import dataclass

import pytest
from playwright.sync_api import Page, expect

from tests.browser.tours import settle
from tests.processes import environment, serving

pytestmark = pytest.mark.browser
PASSWORD = "a long test phrase"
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


def test_changhua_is_started_from_the_estimate_and_submitted_in_few_steps(browser, tmp_path):
    with serving(environment(tmp_path)) as server:
        page = browser.new_context(base_url=server.url).new_page()
        make_accounts(page, server)
        officer = Officer(page)

        officer.click("link", "建立第一個年度")
        expect(page.get_by_label("盤查年度")).to_have_value("2023")
        officer.click("button", "建立")
        expect(page.locator("#reliance")).to_contain_text("100.0%")
        expect(page.locator(".steps .links a")).to_have_count(5)

        officer.click("link", "農業")
        pigs = page.locator("[data-entry='livestock/pig/']")
        expect(pigs.locator(".tag.estimate")).to_be_visible()
        officer.type(pigs.locator("[data-column=value]"), "700000")
        page.keyboard.press("Tab")
        # 700,000 pigs × ((1.5 + 5) kg CH4 × 28 + 0.04 kg N2O × 265)
        expect(pigs.locator(".result")).to_have_text("134,820.0000")

        officer.click("link", "總覽")
        officer.click("link", "為沒有數值的排放源填寫註記")
        officer.click("button", "全選")
        officer.click("radio", "NE 未估算")
        officer.type(page.locator("[name=reason]"), "尚無資料")
        officer.click("button", "儲存")
        page.wait_for_url("**/review/")
        officer.click("button", "送出審查")
        expect(page.locator("#status")).to_have_text("審查中")
        page.context.close()
    print(f"{officer.clicks} clicks, {officer.fields} fields")
    assert officer.clicks <= MOST_CLICKS
    assert officer.fields <= MOST_FIELDS
