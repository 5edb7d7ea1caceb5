"""An officer types a landfill's deposits into two years, and makes them one history."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import enter, start

pytestmark = [pytest.mark.browser, pytest.mark.long]


def test_deposits_typed_in_the_grid_are_previewed_applied_and_undone(open_as):
    page = open_as("officer")
    for year in ("2021", "2022"):
        start(page, year)
    for year in ("2021", "2022"):
        page.goto(f"/10004/{year}/data/waste/")
        enter(page, "waste.landfill//", "1000")
        expect(page.get_by_text("各年度所填的歷年掩埋量不一致").first).to_be_visible()
    page.goto("/10004/2022/entry/?source=waste.landfill")
    page.get_by_role("link", name="統一歷年掩埋量").click()
    expect(page.get_by_role("group", name="110年 (2021) 掩埋量")).to_be_visible()
    page.get_by_role("button", name="依此預覽套用").click()
    expect(page.get_by_text("各草稿年度均無須變更。")).to_be_visible()
    page.get_by_role("button", name="復原").click()
    expect(page.get_by_text("各年度不一致之處")).to_be_visible()
