import pytest
from playwright.sync_api import expect

from tests.browser.steps import enter, expect_total, go
from tests.processes import run
from tests.support import row, sheet

pytestmark = pytest.mark.browser


def test_the_demo_has_something_waiting_for_its_reviewer(open_as):
    expect(open_as("reviewer").locator(".steps")).to_contain_text("臺北市 113年 (2024) 待您審查")


def test_submit_return_fix_approve_then_revise_the_grid_factor(open_as, server, tmp_path):
    draft = tmp_path / "draft.csv"
    draft.write_bytes(sheet(row("electricity.rail", 1, "GWh", county="10004")))
    run(server.env | {"TANPAN_DEMO": "1"}, "load", draft).check_returncode()
    officer, reviewer, steward = map(open_as, ("officer", "reviewer", "steward"))

    officer.goto("/10005/2023/")
    officer.get_by_role("link", name="檢核並送審").click()
    officer.get_by_label("無法換算為 AR5").fill("基準年僅有 AR4 總量。")
    officer.get_by_role("textbox", name="尚未核定").fill("基準年另案送審。")
    officer.get_by_role("textbox", name="事業申報的排放量").fill("燃料用量已扣除列管事業。")
    officer.get_by_role("button", name="送出審查").click()
    expect(officer.locator("#status")).to_have_text("審查中")

    def open_from_queue():
        reviewer.get_by_role("link", name="待審清單").click()
        reviewer.get_by_role("link", name="苗栗縣 112年").first.click()

    open_from_queue()
    expect(reviewer.locator("main")).to_contain_text("基準年僅有 AR4 總量。")
    reviewer.locator("#lines > summary").click()
    pigs = reviewer.locator("tr[id]", has_text="畜牧・豬")
    pigs.get_by_text("新增意見").click()
    pigs.get_by_role("textbox").fill("請核對頭數。")
    pigs.get_by_role("button").click()
    reviewer.get_by_label("審查意見").fill("請見豬隻的意見。")
    reviewer.get_by_role("button", name="退回").click()
    expect(reviewer.locator("#status")).to_have_text("已退回")

    officer.goto("/notices/")
    officer.get_by_role("link", name="已退回").click()
    expect(officer.locator("main")).to_contain_text("請核對頭數。")
    go(officer, "填報/農業")
    enter(officer, "livestock/pig/", "63,617")
    expect_total(officer, total := 7645876.0147 + 6.5 * 28 + 0.04 * 265)
    go(officer, "送審")
    officer.get_by_role("button", name="送出審查").click()
    expect(officer.locator("#status")).to_have_text("審查中")

    open_from_queue()
    expect(reviewer.locator(".changes").first).to_contain_text("62,617 頭 → 63,617 頭")
    reviewer.get_by_role("button", name="核定").click()
    reviewer.get_by_role("button", name="確認核定").click()
    expect(reviewer.locator("#status")).to_have_text("已核定")

    steward.goto("/factors/?q=grid&year=2023")
    steward.get_by_role("link", name="電力排碳係數", exact=True).click()
    steward.get_by_role("link", name="修訂", exact=True).click()
    steward.get_by_label("數值", exact=True).fill("0.5")
    steward.get_by_label("修訂理由").fill("更正")
    steward.get_by_role("button", name="試算影響").click()
    expect(steward.get_by_role("row", name="新竹縣 112年")).to_contain_text("500")
    steward.get_by_role("button", name="儲存").click()
    expect(steward.locator("#users caption")).to_be_visible()

    officer.goto("/10004/2023/")
    expect_total(officer, 500)
    officer.goto("/10005/2023/")
    expect_total(officer, total)
    expect(officer.locator("#would-be")).to_contain_text("7,691,97")
