import pytest
from playwright.sync_api import expect

from tests.browser.steps import paste
from tests.reports.specimen import picture
from tests.reports.support import text_in

pytestmark = [pytest.mark.browser, pytest.mark.long]


def test_a_section_with_a_subheading_bold_a_pasted_table_and_a_picture(open_as):
    page = open_as("officer")
    page.goto("/10005/2023/report/text/profile/")
    text, preview = page.locator("textarea"), page.locator(".text-preview")

    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    def insert(content):
        with page.expect_file_chooser() as chooser:
            press("插入圖片")
        chooser.value.set_files({"name": "map.png", "mimeType": "image/png", "buffer": content})

    text.fill("產業概況")
    press("小標題")
    page.keyboard.insert_text("\n全縣 ")
    press("粗體")
    page.keyboard.insert_text("{人口}")
    page.keyboard.press("End")
    paste(text, "區域\t工廠\r\n北區\t1,204\r\n")
    insert(b"not a picture")
    expect(page.locator(".editor-status")).to_contain_text("不是圖片")
    insert(picture())
    expect(preview.locator("img")).to_be_visible()
    page.keyboard.insert_text("縣境位置")
    expect(text).to_have_value("## 產業概況\n全縣 **{人口}**\n區域\t工廠\n北區\t1,204\n[圖片 1] 縣境位置\n")
    expect(preview.locator("figcaption")).to_have_text("縣境位置")
    expect(preview.locator("b")).to_have_text("534,575")

    press("儲存")
    expect(page.locator("#profile td.number")).to_have_text("1,204")
    press("產製 .odt")
    with page.expect_download() as download:
        page.get_by_role("link", name="下載 .odt").click()
    assert "產業概況全縣534,575區域工廠北區1,204縣境位置" in text_in("odt", download.value.path().read_bytes())
