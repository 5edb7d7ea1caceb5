"""Every page against axe-core's WCAG 2.2 AA rules: in Chinese at 1366 px, and in English at 390 px."""

from importlib.resources import files

import pytest
from playwright.sync_api import expect

from inventory.methods.groups import SECTORS
from reports.views import analysis, results, waste

pytestmark = [pytest.mark.browser, pytest.mark.accessibility]

RUN = """async () => (await axe.run({runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]})).violations
    .map((each) => `${each.id} (${each.nodes.length}): ${each.nodes[0].html.slice(0, 160)}`)"""
OF_MIAOLI = [
    *(f"data/{sector}/" for sector in SECTORS),
    *(
        f"{page}/{tab}/"
        for page, view in (("results", results), ("analysis", analysis), ("waste", waste))
        for tab in view.TABS
    ),
    *("", "analysis/ranges/", "explain/", "explain/?place=transport&source=fuel.road&item=diesel&name="),
    *("entry/?source=waste.landfill", "entry/?source=electricity.residential", "entry/add/?source=fuel.industry"),
    *("upload/", "review/", "settings/", "report/", "report/text/profile/", "targets/target/", "targets/measure/"),
]
PAGES = {
    "officer": [
        *(f"/10005/2023/{path}" for path in OF_MIAOLI),
        *("/", "/start/", "/uploads/", "/uploads/1/", "/files/1/cells/?cells=I5", "/trail/", "/notices/", "/about/"),
        *(
            "/factors/",
            "/factors/1/",
            "/factors/add/",
            "/factors/add/?key=grid",
            "/factors/import/",
            "/password/",
            "/security/",
        ),
        *("/63000/2024/targets/", "/63000/2023/versions/", "/63000/2023/report/", "/66000/2009/waste/methods/"),
        *("/public/63000/", "/sign-in/", "/reset/", "/accounts/", "/nowhere/"),
    ],
    "reviewer": ["/queue/", "/63000/2024/submissions/1/"],
    "admin": ["/accounts/", "/accounts/new/", "/counties/?year=2023", "/factors/1/revise/"],
}
REFUSED = {("officer", "/accounts/"), ("officer", "/nowhere/"), ("admin", "/factors/1/revise/")}


def faults_on(page):
    page.evaluate(files("axe_playwright_python").joinpath("axe.min.js").read_text(encoding="utf-8"))
    wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return page.evaluate(RUN) + ["scrolls sideways"] * wide


@pytest.mark.parametrize(("language", "width"), [("zh-hant", 1366), ("en", 390)])
def test_every_page_passes_axe(open_as, server, language, width):
    faults = {}
    for username, paths in PAGES.items():
        page = open_as(username, viewport={"width": width, "height": 800})
        if username == "officer":
            page.goto("/63000/2023/report/")
            if page.locator("[name=public][value=on]").count():
                page.click("[name=public]")
        page.context.add_cookies([{"name": "tanpan_language", "value": language, "url": server.url}])
        for path in paths:
            status = page.goto(path).status
            expect(page.locator("span.working")).to_have_count(0)
            page.wait_for_load_state()
            faults[path] = faults_on(page) + [status] * ((status == 200) == ((username, path) in REFUSED))
        if username == "officer":
            for content in ("source,value,unit,county,year\nelectricity.rail,1,GWh,10004,2020", "縣市,用量\n苗栗縣,5"):
                page.goto("/uploads/")
                page.set_input_files(
                    "[type=file]", {"name": "a.csv", "mimeType": "text/csv", "buffer": content.encode()}
                )
                page.locator("main button.primary").first.click()
                page.wait_for_url("**/uploads/*/")
                expect(page.locator("progress#progress")).to_have_count(0)
                faults[content] = faults_on(page)
            page.locator("main a[href*=mapping]").first.click()
            page.wait_for_url("**/mapping/**")
            faults["mapping"] = faults_on(page)
    assert not "\n".join(f"{path}: {fault}" for path, found in faults.items() for fault in found)


def test_a_value_is_entered_and_the_report_reached_by_keyboard_alone(open_as):
    page = open_as("officer")

    def tab_to(selector, key="Tab"):
        for _ in range(300):
            page.keyboard.press(key)
            if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"Tab never reaches {selector}")

    page.goto("/10005/2023/")
    tab_to(".side a[href$='/data/energy/']")
    page.keyboard.press("Enter")
    page.wait_for_url("**/data/energy/")
    before = page.locator("#total").inner_text()
    tab_to("[data-entry^='fuel.road/diesel'] input[data-column=value]")
    page.keyboard.type("1\n")
    expect(page.locator("#total")).not_to_have_text(before)
    tab_to(".side a[href$='/report/']", "Shift+Tab")
    page.keyboard.press("Enter")
    page.wait_for_url("**/report/")
    tab_to("button[value=ods]")
    page.keyboard.press("Enter")
    expect(page.locator("#file-ods a")).to_be_visible()
