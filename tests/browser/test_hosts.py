"""Typing IE in the grid asks at once for the source that holds it."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def test_the_host_is_chosen_in_the_row_and_kept(open_as):
    page = open_as("officer")
    page.goto("/10005/2023/data/energy/")
    row = page.locator('tbody[data-entry^="fuel.shipping//"]')
    value, host = row.locator('[data-column="value"]'), row.locator(".host select")
    expect(host).to_have_count(0)
    value.fill("IE")
    value.press("Enter")
    with page.expect_response(
        lambda response: response.request.method == "POST" and "-host=f" in response.request.post_data
    ):
        host.select_option("fuel.agriculture")
    expect(row).not_to_have_class("entry htmx-request")
    page.reload()
    expect(host).to_have_value("fuel.agriculture")
    value.fill("NO")
    value.press("Enter")
    expect(host).to_have_count(0)
