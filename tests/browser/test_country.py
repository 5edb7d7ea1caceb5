import pytest
from playwright.sync_api import expect

pytestmark = [pytest.mark.browser, pytest.mark.long]


def test_the_country_is_sorted_and_its_map_followed_by_keyboard_without_javascript(open_as):
    page = open_as("viewer", java_script_enabled=False, viewport={"width": 390, "height": 800})
    page.get_by_role("link", name="全國推估").click()
    first = page.locator("#counties tbody th").first
    expect(first).to_have_text("高雄市")
    page.locator("#counties thead").get_by_role("link", name="人口數").press("Enter")
    expect(first).to_have_text("新北市")
    page.locator(".map a").first.focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("臺北市 114年 (2025)")
