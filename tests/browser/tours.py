"""Ways through every page, and through the states that only an action reaches.

Each tour yields the template that its page now shows. Nothing is found by its wording, so they work in both languages.
"""

import re

from django.template.loader import render_to_string
from playwright.sync_api import expect

from inventory.core.methods.groups import SECTORS
from reports.views import analysis, results, waste
from tests.basics.sheets import formats
from tests.inventory.uploads import samples
from tests.processes import run, wait_for
from tests.support import row, sheet

MIAOLI, TAIPEI = "/10005/2023/", "/63000/2023/"
FIRST, SECOND = "a long test phrase", "another long phrase"
READING = {
    "inventory/years/home": ["/"],
    "reports/overview": [MIAOLI, TAIPEI],
    "inventory/entering/grid": [*(f"{MIAOLI}data/{sector}/" for sector in SECTORS), f"{TAIPEI}data/other/"],
    "inventory/entering/entry": [
        f"{MIAOLI}entry/?source={each}" for each in ("waste.landfill", "electricity.residential")
    ],
    "inventory/entering/history": [f"{MIAOLI}entry/history/?source=waste.landfill"],
    "inventory/entering/entry_add": [f"{MIAOLI}entry/add/?source=fuel.industry"],
    "inventory/uploads/upload": ["/uploads/", f"{MIAOLI}upload/"],
    "inventory/uploads/past": ["/uploads/past/"],
    "inventory/uploads/uploaded": ["/uploads/2/"],
    "inventory/uploads/cells": ["/files/1/cells/?cells=I5"],
    "inventory/years/start": ["/start/"],
    "inventory/years/settings": [f"{MIAOLI}settings/"],
    "reports/results": [f"{MIAOLI}results/{tab}/" for tab in (*results.TABS, "facilities")],
    "reports/analysis": [f"{MIAOLI}analysis/{tab}/" for tab in analysis.TABS],
    "reports/ranges": [f"{MIAOLI}analysis/ranges/"],
    "reports/waste": [*(f"{MIAOLI}waste/{tab}/" for tab in waste.TABS), "/66000/2009/waste/methods/"],
    "reports/figure": [f"{MIAOLI}explain/"],
    "reports/line": [f"{MIAOLI}explain/?place=transport&source=fuel.road&item=diesel&name="],
    "reports/report": [f"{MIAOLI}report/"],
    "reports/passage": [f"{MIAOLI}report/text/profile/"],
    "reports/cover": [f"{MIAOLI}report/cover/"],
    "reports/pictures": [f"{MIAOLI}report/pictures/"],
    "plans/plan_item": [f"{MIAOLI}targets/target/"],
    "plans/remove_item": [f"{MIAOLI}targets/measure/remove/?id=4"],
    "plans/measure": [f"{MIAOLI}targets/measure/", f"{MIAOLI}targets/measure/?id=4"],
    "plans/measure_years": [f"{MIAOLI}measures/years/?id=4"],
    "plans/results": [f"{MIAOLI}measures/results/?year=2025"],
    "plans/document": [f"{MIAOLI}documents/programme/", f"{MIAOLI}documents/progress/"],
    "plans/chapter": [f"{MIAOLI}documents/progress/text/review/"],
    "plans/pathway": [f"{MIAOLI}pathway/?growth-industry=1&size-1=x", f"{TAIPEI}pathway/"],
    "plans/pathway_costs": [f"{MIAOLI}pathway/costs/"],
    "plans/pathway_comparison": [f"{MIAOLI}pathway/scenarios/"],
    "plans/pathway_figure": [f"{MIAOLI}pathway/explain/?figure=measure-4&of=2030"],
    "plans/scenario": [f"{MIAOLI}pathway/scenario/?scenario=1"],
    "plans/scenario_add": [f"{MIAOLI}pathway/scenario/add/"],
    "inventory/review/review": [f"{MIAOLI}review/", f"{TAIPEI}review/", "/63000/2024/review/"],
    "inventory/review/versions": [f"{TAIPEI}versions/"],
    "inventory/review/trail": ["/trail/?county=63000&year=2023"],
    "inventory/review/notices": ["/notices/"],
    "inventory/statistics/library": ["/statistics/"],
    "inventory/statistics/series": ["/statistics/electricity/", "/statistics/energy_use/"],
    "inventory/statistics/statistic": [
        "/statistics/population/2023/?county=10005",
        "/statistics/station_sales/2025/?item=diesel&county=10005",
    ],
    "factors/search": ["/factors/"],
    "factors/factor": ["/factors/1/"],
    "factors/choose": ["/factors/add/"],
    "factors/edit": ["/factors/add/?key=grid"],
    "accounts/password": ["/password/"],
    "accounts/security": ["/security/"],
    "reports/country/country": ["/country/", "/country/?year=2021&show=per_person"],
    "reports/country/years": ["/country/years/"],
    "about": ["/about/"],
    "guide": ["/guide/"],
}


def settle(page):
    """A page that waits for a worker brings itself up to date."""
    expect(page.locator(".working")).to_have_count(0)
    page.wait_for_load_state()


def visit(page, path, status=200):
    assert page.goto(path).status == status, path
    settle(page)


def press(page, selector="main button.primary", **fields):
    for name, value in fields.items():
        page.locator(f"main [name={name}]").last.fill(value)
    with page.expect_navigation():
        page.locator(selector).first.click()
    settle(page)


def follow(page, selector):
    visit(page, page.locator(selector).first.get_attribute("href"))


def command(server, *arguments):
    run(server.env | {"TANPAN_DEMO": "1"}, *arguments).check_returncode()


def reading(page, server):
    for template, paths in READING.items():
        for path in paths:
            visit(page, path)
            yield template


def entering(page, server):
    visit(page, f"{MIAOLI}entry/?source=electricity.rail")
    page.fill("[name=v-amount-]", "x")
    page.keyboard.press("Enter")
    expect(page.locator("[aria-invalid=true]")).to_be_visible()
    yield "inventory/entering/entry"
    visit(page, f"{MIAOLI}data/agriculture/")
    page.locator("[data-entry='livestock/pig/'] [data-column=value]").fill("x")
    page.keyboard.press("Tab")
    expect(page.locator("[aria-invalid=true]")).to_be_visible()
    yield "inventory/entering/grid"
    visit(page, "/start/?county=10004")
    page.check("[name=structure][value=no]")
    press(page, year="112")
    visit(page, "/10004/2023/")
    yield "reports/overview"
    visit(page, "/10004/2023/pathway/")
    yield "plans/no_start"
    visit(page, "/10004/2023/notation/")
    page.check("[name=notation][value=NE]")
    press(page, reason="x")
    yield "inventory/entering/notation"
    visit(page, "/10005/2023/gpc-rows/")
    yield "inventory/entering/gpc_rows"
    visit(page, "/10004/2023/review/")
    yield "inventory/review/review"
    visit(page, "/66000/2009/waste/methods/")
    follow(page, "main a[href*='/switch/']")
    yield "reports/switch"
    visit(page, "/63000/2024/targets/target/")
    press(page, year="2030", reduction="40")
    visit(page, "/63000/2024/targets/measure/")
    press(page, area="Energy", name="A measure", expected="1000")
    assert page.url.endswith("/targets/")
    yield "plans/targets"


def planning(page, server):
    visit(page, f"{MIAOLI}targets/measure/?id=4")
    press(page, size="130", ratio="")
    yield "plans/measure"
    visit(page, f"{MIAOLI}measures/results/?year=2025")
    content = "year,name,result\n2024,住商節電（示例）,1".encode()
    page.set_input_files("[name=file]", {"name": "r.csv", "mimeType": "text/csv", "buffer": content})
    press(page, "main form[enctype] button")
    expect(page.locator(".changes")).to_be_visible(timeout=60_000)
    yield "inventory/uploads/preview"
    visit(page, f"{MIAOLI}documents/progress/text/review/?year=2025")
    press(page, text="## A heading\nSome text")
    press(page, "#finalise button")
    yield "plans/document"


def estimating(page, server):
    for path, template in (
        ("09020/2023/", "county"),
        ("10007/2021/", "county"),
        ("10007/2025/facilities/", "facilities"),
        ("10007/2023/explain/", "figure"),
        ("10007/2023/explain/?source=electricity.industry", "line"),
    ):
        visit(page, f"/estimates/{path}")
        yield f"inventory/estimates/{template}"
    visit(page, "/estimates/65000/2019/")
    yield "inventory/estimates/county"
    revision = "from tests.inventory.estimates.support import *; revise(observed('livestock', 'pig', '65000', 2019, 1000, 'head'))"
    command(server, "shell", "-c", revision)
    for path, template in (
        ("", "reports/overview"),
        ("estimate/", "inventory/estimates/inventory"),
        ("data/energy/", "inventory/entering/grid"),
        ("explain/?place=farm_energy&source=fuel.fishery&item=diesel&name=", "reports/line"),
    ):
        visit(page, f"/65000/2019/{path}")
        yield template
    visit(page, "/65000/2019/estimate/")
    press(page, "[name=update]")
    expect(page.locator("#update")).to_have_count(0)
    yield "inventory/estimates/inventory"


def asking(page, server):
    visit(page, "/65000/2019/requests/")
    follow(page, "#proposals a.button")
    yield "inventory/data_requests/add"
    press(page, agency="An agency", due="109/3/2")
    yield "inventory/data_requests/request"
    visit(page, "/65000/2019/requests/")
    yield "inventory/data_requests/requests"
    visit(page, "/65000/2019/")
    yield "reports/overview"


def uploading(page, server):
    def sent(files):
        visit(page, "/uploads/")
        page.set_input_files("#file", [{"name": n, "mimeType": "text/csv", "buffer": c} for n, c in files.items()])
        press(page)
        expect(page.locator("progress#progress")).to_have_count(0)

    sent({"a.csv": sheet(row("electricity.rail", 1, "GWh", year=2020))})
    yield "inventory/uploads/preview"
    # Reading takes too short a time to be caught.
    for state, template in (("reading", "inventory/uploads/upload_working"), ("failed", "inventory/uploads/preview")):
        change = f"Upload.objects.filter(confirmed=None).update(state={state!r}, heartbeat='2100-01-01T00:00Z')"
        command(server, "shell", "-c", change)
        visit(page, page.url)
        yield template
    sent({"a.csv": sheet(row("electricity.rail", "x", "GWh"))})
    yield "inventory/uploads/preview"
    unknown = "縣市,用量\n苗栗縣,5".encode()
    sent({"a.csv": unknown, "b.csv": formats.text(samples.RICE), "c.xlsx": formats.xlsx(samples.BY_AGE)})
    yield "inventory/uploads/preview"
    follow(page, "main a[href*=mapping]")
    yield "inventory/uploads/mapping"
    page.locator("[name$=-to]").fill("焚化・焚化量")
    page.locator("[name$=-unit]").fill("t")
    press(page, reference="A yearbook")
    unclear = formats.text({"": [*samples.WASTE[""], ["註：本表以千公噸計。"]]})
    sent({"a.csv": unknown, "b.csv": unclear})
    expect(page.locator("main [type=radio]")).not_to_have_count(0)
    yield "inventory/uploads/preview"


def publishing(page, server):
    visit(page, f"{TAIPEI}report/")
    press(page, "[name=public]")
    expect(page.locator("#files progress")).to_have_count(0, timeout=90_000)
    yield "reports/report"
    visit(page, "/public/63000/")
    yield "reports/public/county"
    visit(page, "/public/")
    yield "reports/public/index"
    visit(page, f"{TAIPEI}settings/")
    page.select_option("[name=base_year]", "2023")
    press(page, reason="A test")
    visit(page, f"{TAIPEI}recalculation/")
    assert page.url.endswith("/recalculation/")
    yield "inventory/review/recalculation"


def failing(page, server):
    for path, status in (("/accounts/", 403), ("/nowhere/", 404), ("/factors/?" + "a&" * 3001, 400)):
        visit(page, path, status)
        yield str(status)
    visit(page, "/password/")
    page.evaluate("document.querySelector('main [name=csrfmiddlewaretoken]').name += 'x'.repeat(3 * 2 ** 20)")
    press(page, old_password="x", new_password1="x", new_password2="x")
    yield "413"
    visit(page, "/password/")
    page.context.clear_cookies(name="tanpan_csrf")
    press(page, old_password="x", new_password1="x", new_password2="x")
    yield "403_csrf"
    visit(page, f"{MIAOLI}report/text/purpose/")
    page.context.clear_cookies(name="tanpan_csrf")
    press(page, text="A text that is kept.")
    expect(page.locator(".unsaved")).to_be_visible()
    yield "403_csrf"
    press(page, ".unsaved button.link")
    # The fault tests cause this one for real.
    failed = render_to_string("500.html", {"status": 503, "request_id": "0123456789abcdef"})
    page.route("**/failed/", lambda route: route.fulfill(body=failed, content_type="text/html"))
    visit(page, "/failed/")
    yield "500"


def reviewing(page, server):
    for path, template in (("/", "inventory/years/home"), ("/queue/", "inventory/review/queue")):
        visit(page, path)
        yield template
    visit(page, "/63000/2024/submissions/1/")
    yield "inventory/review/submission"
    press(page, "button[value=confirm]")
    yield "inventory/review/confirm"
    visit(page, "/63000/2024/submissions/1/verification/")
    yield "inventory/review/verification"
    visit(page, "/63000/2024/")
    yield "reports/overview"
    visit(page, "/63000/2023/report/")
    yield "reports/report"


def stewarding(page, server):
    visit(page, "/factors/?q=grid&year=2023")
    follow(page, "main tbody a")
    follow(page, "main a[href$='/revise/']")
    press(page, value="0.5", reason="A test")
    expect(page.locator("#effect")).to_be_visible()
    yield "factors/edit"
    for value in ("x", "0.5"):
        visit(page, "/factors/import/")
        content = f"key,county,value,unit,publication\ngrid,10005,{value},kg/kWh,A test".encode()
        page.set_input_files("#file", {"name": "f.csv", "mimeType": "text/csv", "buffer": content})
        press(page)
        expect(page.locator("[role=alert]:visible" if value == "x" else ".changes")).to_be_visible(timeout=60_000)
        yield "inventory/uploads/preview"
    visit(page, "/factors/grid-targets/")
    yield "plans/grid_targets"
    follow(page, "main tbody a")
    yield "plans/grid_target"
    visit(page, "/statistics/rice/add/")
    yield "inventory/statistics/edit"
    visit(page, "/statistics/population/2023/revise/")
    press(page, value="23000000", reason="A test")
    expect(page.locator("#effect")).to_be_visible()
    yield "inventory/statistics/edit"
    visit(page, "/statistics/")
    press(page, "button[form=fetch]")
    expect(page.locator("main p.notice.error")).to_contain_text("TANPAN_TAIPOWER_URL")
    yield "inventory/uploads/preview"
    visit(page, "/statistics/upload/")
    yield "inventory/statistics/upload"
    content = "series,item,county,period,value,unit,publisher\npopulation,,苗栗縣,2024,530000,人,A test".encode()
    page.set_input_files("#file", {"name": "s.csv", "mimeType": "text/csv", "buffer": content})
    press(page)
    expect(page.locator("[name=basis]")).to_be_visible()
    yield "inventory/uploads/preview"


def administering(page, server):
    pages = {"/": "inventory/years/home", "/accounts/": "accounts/list", "/counties/?year=2023": "reports/counties"}
    pages["/country/"] = "reports/country/country"
    for path, template in (pages | dict.fromkeys(("/accounts/new/", "/accounts/1/"), "accounts/account")).items():
        visit(page, path)
        yield template
    visit(page, "/security/")
    press(page, "[value=token]", name="A test", password=server.password)
    expect(page.locator("#token")).to_be_visible()
    yield "accounts/security"


OF_THE_DEMO = {
    "officer": (reading, entering, uploading, publishing, planning, estimating, asking, failing),
    "reviewer": (reviewing,),
    "steward": (stewarding,),
    "admin": (administering,),
}


def arriving(page, server, mailbox):
    """On an empty installation, whose mail goes to `mailbox`."""
    visit(page, server.printed(r"administrator at (\S+)\s"))
    yield "accounts/setup"
    page.select_option("[name=county]", "10005")
    press(page, username="first", email="first@example.org", password1=FIRST, password2=FIRST)
    yield "inventory/years/home"
    page.context.clear_cookies(name="tanpan_session")
    visit(page, "/sign-in/")
    press(page, username="first", password=SECOND)
    yield "accounts/sign_in"
    follow(page, "main a[href='/reset/']")
    yield "accounts/reset"
    press(page, email="first@example.org")
    link = re.search(r"http://\S+", wait_for(lambda: mailbox)[0].get_content())[0]
    visit(page, link)
    yield "accounts/reset"
    press(page, new_password1=SECOND, new_password2=SECOND)
    visit(page, link)
    expect(page.locator("main form")).to_have_count(0)
    yield "accounts/reset"
    visit(page, "/sign-in/")
    press(page, username="first", password=SECOND)
    assert page.url == f"{server.url}/"
