"""What an officer does in the browser, a step at a time."""

from playwright.sync_api import expect

PATIENCE = 90_000
"""In milliseconds. A busy machine must not fail a test: speed is for the benchmarks to show."""


def paste(field, text):
    field.evaluate(
        """(input, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            input.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
        }""",
        text,
    )


def start(page, year):
    page.goto("/start/")
    page.get_by_label("縣市", exact=True).select_option(label="新竹縣")
    page.get_by_label("盤查年度").fill(year)
    page.get_by_label("空白的盤查").check()
    page.get_by_role("button", name="建立").click()


def go(page, name):
    """Opens an item of the side bar, or one of its tabs, given as 填報/能源."""
    for bar, link in zip((".side", ".page > .tabs"), name.split("/"), strict=False):
        with page.expect_navigation():
            page.locator(bar).get_by_role("link", name=link, exact=True).click()


def value(page, entry):
    return page.locator(f'[data-entry="{entry}"] input[data-column=value]').first


def enter(page, entry, text):
    value(page, entry).fill(text)
    value(page, entry).press("Enter")


def expect_total(page, tonnes):
    expect(page.locator("#total")).to_have_text(f"{tonnes:,.0f}")


def send(page, files):
    page.goto("/uploads/")
    page.set_input_files(
        "#file",
        [{"name": name, "mimeType": "application/octet-stream", "buffer": content} for name, content in files.items()],
    )
    page.get_by_role("button", name="上傳並預覽").click()
