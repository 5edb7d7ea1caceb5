import pytest
from playwright.sync_api import expect

from tests.browser.steps import go

pytestmark = [pytest.mark.browser, pytest.mark.long]


def test_compare_the_methods_for_houli_in_2009_and_switch(open_as):
    page = open_as("officer")
    page.goto("/66000/2009/")
    go(page, "結果/廢棄物方法")
    methods = page.locator("#methods")
    for label, figure, deviation in [
        ("發電量法", "126,010", "-11.52%"),
        ("蒸汽量法", "203,063", "+42.58%"),
        ("碳質量平衡法", "286,", "+100.88%"),
    ]:
        expect(methods.get_by_role("row", name=label).locator("td")).to_contain_text([figure, deviation, "生質"])
    expect(methods.get_by_role("row", name="直接填報")).to_contain_text("142,422")
    expect(page.locator(".plot .scatterlayer .trace")).to_have_count(5)
    expect(page.locator("#years tbody tr")).to_have_count(5)

    page.locator(".links").get_by_role("link", name="礦物碳法").click()
    expect(page.get_by_role("row", name="總排放量").locator("td")).to_contain_text(["126,010", "23,229"])
    page.get_by_role("button", name="採用此方法").click()
    expect(page.locator("#parts")).to_contain_text("23,229")
