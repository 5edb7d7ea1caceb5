import os
import shutil

import pytest
from filelock import FileLock
from playwright.sync_api import expect

from tests.processes import chromium, environment, launched_browser, run, serving, sign_in

expect.set_options(timeout=20_000)


# By module, because Django's database fixtures cannot run while Playwright's event loop does.
@pytest.fixture(scope="module")
def browser():
    if not chromium():
        message = "No Chromium was found. Install it, or name it in TANPAN_TEST_CHROMIUM."
        pytest.fail(message) if os.environ.get("CI") else pytest.skip(message)
    with launched_browser() as launched:
        yield launched


@pytest.fixture(scope="session")
def loaded_demo(tmp_path_factory):
    """A data folder with the demo in it. It is made once for all parallel workers, and each server gets a copy."""
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared
    home, unfinished = shared / "loaded-demo", shared / "loading-demo"
    with FileLock(shared / "loaded-demo.lock"):
        if not home.exists():
            load = "from tanpan.demo import prepare_demo; prepare_demo()"
            loaded = run(environment(unfinished, TANPAN_DEMO="1"), "shell", "-v0", "-c", load)
            assert loaded.returncode == 0, loaded.stderr
            unfinished.rename(home)
    return home


@pytest.fixture(scope="module")
def server(browser, loaded_demo, tmp_path_factory):
    home = shutil.copytree(loaded_demo, tmp_path_factory.mktemp("home"), dirs_exist_ok=True)
    with serving(environment(home), "--demo") as started:
        yield started
        assert "Traceback" not in started.log.read_text(encoding="utf-8")


@pytest.fixture
def open_as(browser, server):
    """Pages of signed-in users. A script error or a request to another host fails the test."""
    contexts, faults = [], []

    def opened(username, **options):
        contexts.append(
            browser.new_context(base_url=server.url, **{"viewport": {"width": 1366, "height": 800}} | options)
        )
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        page.on("request", lambda request: request.url.startswith((server.url, "data:")) or faults.append(request.url))
        sign_in(page, server, username)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


def paste(field, text):
    field.evaluate(
        """(input, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            input.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
        }""",
        text,
    )
