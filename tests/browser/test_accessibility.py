"""Every page, in both languages and at both widths. TANPAN_TEST_PICTURES names a folder for their screenshots."""

import email
import email.policy
import os
from pathlib import Path

import pytest
from django.utils import translation
from playwright.sync_api import expect

from tests.browser import tours
from tests.browser.steps import PATIENCE
from tests.processes import environment, serving, sign_in
from tests.support import ROOT
from tests.tanpan.stack import free_port

pytestmark = [pytest.mark.browser, pytest.mark.accessibility]

TEMPLATES = ROOT / "templates"
PAGES = {
    path.relative_to(TEMPLATES).with_suffix("").as_posix()
    for path in TEMPLATES.rglob("*.html")
    if any(mark in path.read_text(encoding="utf-8") for mark in ("{% extends", "<html"))
} - {"base", "form_page", "plans/_pathway_page"}


@pytest.fixture
def mail_server():
    """Its address, and the messages that it has taken."""
    from aiosmtpd.controller import Controller

    class Mailbox(list):
        async def handle_DATA(self, server, session, envelope):  # noqa: N802
            self.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            return "250 OK"

    controller = Controller(Mailbox(), hostname="127.0.0.1", port=free_port())
    controller.start()
    yield f"smtp://127.0.0.1:{controller.port}", controller.handler
    controller.stop()


@pytest.mark.parametrize(("language", "keyboard_width"), [("zh-hant", 1366), ("en", 390)])
def test_every_page_passes_axe_and_works_by_keyboard(browser, mail_server, tmp_path, language, keyboard_width):
    from tests.browser.auditing import faults_on  # axe-core is not among the README's test dependencies

    seen, faults, folder = [], [], os.environ.get("TANPAN_TEST_PICTURES")

    def new_page(server):
        context = browser.new_context(base_url=server.url)
        context.set_default_timeout(PATIENCE)
        context.add_cookies([{"name": "tanpan_language", "value": language, "url": server.url}])
        return context.new_page()

    def audit(page, tour):
        for template in tour:
            name = f"{language}-{len(seen):02}-{template.replace('/', '-')}"
            picture = folder and (lambda width, name=name: Path(folder, f"{name}-{width}.png"))
            faults.extend(f"{name} {page.url[:90]}: {each}" for each in faults_on(page, keyboard_width, picture))
            seen.append(template)

    with translation.override(language), serving(environment(tmp_path / "demo"), "--demo") as demo:
        for username, own in tours.OF_THE_DEMO.items():
            page = new_page(demo)
            sign_in(page, demo, username)
            for tour in own:
                audit(page, tour(page, demo))
            page.context.close()
    with serving(environment(tmp_path / "empty", EMAIL_URL=mail_server[0])) as empty:
        page = new_page(empty)
        audit(page, tours.arriving(page, empty, mail_server[1]))
        page.context.close()
    assert not faults, "\n".join(faults)
    assert set(seen) == PAGES


def test_the_audit_notices_faults(browser):
    from tests.browser.auditing import faults_on

    page = browser.new_page()
    page.set_content(
        '<main><input style="outline: 0"><a href="#" tabindex="-1">a</a><button>b</button></main>'
        '<p style="position: fixed; inset: 0; margin: 0"></p><p style="width: 500px">c</p>'
    )
    found = "\n".join(faults_on(page, 390))
    page.close()
    for fault in ("label (1)", "at 390 px, scrolls sideways", "shows no focus: <input", "is hidden while in focus"):
        assert fault in found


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
