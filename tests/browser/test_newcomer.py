"""From an empty installation to an approved report, with the government's own files and nothing but the browser."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import go, send
from tests.processes import environment, serving
from tests.reports.support import pages_of
from tests.support import SHARED

pytestmark = [pytest.mark.browser, pytest.mark.shared]
FILES = ("taipower-long-excerpt.csv", "population-by-age.xls", "facilities-registry.csv", "municipal-waste.csv")
FIRST, OWN = "a long test phrase", "another long phrase"


def fill(page, button, **fields):
    for name, value in fields.items():
        page.fill(f"main [name={name}]", value)
    page.get_by_role("button", name=button, exact=True).click()


def test_a_newcomer_gets_an_inventory_approved_and_downloads_its_report(browser, tmp_path):
    with serving(environment(tmp_path)) as server:
        officer, reviewer = (browser.new_context(base_url=server.url).new_page() for _ in range(2))
        officer.goto(server.printed(r"administrator at (\S+)\s"))
        officer.select_option("[name=county]", "10005")
        fill(officer, "建立帳號", username="officer", password1=FIRST, password2=FIRST)
        officer.goto("/accounts/new/")
        officer.check("[name=role-reviewer-10005]")
        fill(officer, "儲存", username="reviewer", password1=FIRST, password2=FIRST)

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
        go(officer, "檢核與送審")
        for answer in officer.locator("main textarea").all():
            answer.fill("已核對。")
        officer.get_by_role("button", name="送出審查").click()
        expect(officer.locator("#status")).to_have_text("審查中")

        reviewer.goto("/")
        fill(reviewer, "登入", username="reviewer", password=FIRST)
        fill(reviewer, "儲存", old_password=FIRST, new_password1=OWN, new_password2=OWN)
        reviewer.locator(".steps li", has_text="待您審查").get_by_role("link").first.click()
        reviewer.get_by_role("button", name="核定").click()
        reviewer.get_by_role("button", name="確認核定").click()
        expect(reviewer.locator("#status")).to_have_text("已核定")

        go(officer, "報告書")
        with officer.expect_download() as download:
            officer.get_by_role("link", name="下載 .pdf").click()
        text = "".join(pages_of(download.value.path().read_bytes()))
        assert (total in text, "534,575" in text, "草稿" in text) == (True, True, False)
        for page in (officer, reviewer):
            page.context.close()
