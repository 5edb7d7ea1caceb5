import re

import pytest
from playwright.sync_api import expect

from tests.basics.sheets import formats
from tests.browser.steps import send
from tests.inventory.uploads import samples
from tests.support import SHARED

pytestmark = pytest.mark.browser


def own_files():
    tables = {"台電.csv": samples.WIDE, "人口.csv": samples.TOWNSHIPS, "事業.csv": samples.REGISTRY}
    return {name: formats.text(table) for name, table in tables.items()}, "111"


def real_files():
    names = ("taipower-wide.csv", "population-by-age.xls", "facilities-registry.csv")
    return {name: (SHARED / "statistics" / name).read_bytes() for name in names}, "108"


@pytest.mark.parametrize("files", [own_files, pytest.param(real_files, marks=pytest.mark.shared)])
def test_drop_preview_confirm_follow_a_figure_to_its_cell_and_undo(open_as, files):
    page, (contents, year) = open_as("officer"), files()
    send(page, contents)
    page.wait_for_url("**/uploads/*/")
    page.reload()
    expect(page.locator(".steps .tag.good")).to_have_count(3)
    if files is real_files:
        page.get_by_label("110年 (2021)").uncheck()
        page.get_by_label("108年 (2019)").check()
        page.get_by_label("苗栗縣").uncheck()
        page.get_by_role("button", name="顯示預覽").click()
    total = page.get_by_role("row", name=f"新竹縣 {year}年").first.locator("b").inner_text()
    assert files is real_files or total == f"{120_000 * 0.495 / 1000 + 1000.5:,.0f}"
    page.get_by_role("button", name="確認載入").click()
    link = page.locator("main").get_by_role("link", name=f"新竹縣 {year}年")
    link.wait_for()
    upload = page.url
    link.click()
    expect(page.locator("#total")).to_have_text(total)
    overview = page.url

    page.locator("#total").click()
    page.get_by_role("link", name="工業用電").click()
    expect(page.locator(".sheet mark")).to_have_count(12)
    first = page.locator(".terms tbody tr").first
    figure = re.sub(r"\D", "", first.locator("td").first.inner_text())
    first.get_by_role("link").click()
    expect(page.locator(".sheet mark")).to_have_text(figure)

    page.goto(upload)
    page.get_by_text("復原此次上傳").click()
    page.get_by_role("button", name="復原", exact=True).click()
    expect(page.locator("h1")).to_have_text("已復原")
    assert page.goto(overview).status == 404


def test_map_a_table_never_seen_before(open_as):
    page = open_as("officer")
    send(page, {"家畜.csv": formats.text(samples.PIGS, "cp950")})
    page.get_by_role("link", name="設定欄位對應").click()
    expect(page.get_by_label("毛豬 對應至")).to_have_value("畜牧・豬・年底在養量")
    page.get_by_label("山羊 對應至").fill("")
    page.get_by_label("其他要略過的列").fill("新埔鎮")
    with page.expect_response(lambda response: response.request.method == "POST"):
        page.get_by_label("其他要略過的列").press("Tab")
    expect(page.locator(".htmx-request")).to_have_count(0)
    page.get_by_label("資料發布機關").fill("農業統計年報")
    page.get_by_role("button", name="儲存並預覽").click()
    expect(page.get_by_role("row", name="新竹縣 110年").locator("b")).to_have_text(f"{6.5 * 28 + 0.04 * 265:.0f}")
    page.get_by_role("button", name="確認載入").click()
    expect(page.locator("h1")).to_have_text("已載入")
