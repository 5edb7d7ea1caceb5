import os
from collections import defaultdict

import pytest
from playwright.sync_api import expect

from tests.browser.steps import PATIENCE
from tests.homes import demo_home
from tests.processes import chromium, environment, launched_browser, serving, sign_in

expect.set_options(timeout=PATIENCE)


# Not for the whole session, because Django's database fixtures cannot run while Playwright's event loop does.
@pytest.fixture(scope="package")
def browser():
    if not chromium():
        message = "No Chromium was found. Install it, or name it in TANPAN_TEST_CHROMIUM."
        pytest.fail(message) if os.environ.get("CI") else pytest.skip(message)
    with launched_browser() as launched:
        yield launched


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with serving(environment(demo_home(tmp_path_factory)), "--demo") as started:
        yield started
        assert "Traceback" not in started.log.read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def spare_sessions(server):
    """By user, the session cookies of finished tests. Checking a password takes a third of a second, by design."""
    return defaultdict(list)


@pytest.fixture
def open_as(browser, server, spare_sessions):
    """Pages of signed-in users. A script error or a request to another host fails the test."""
    contexts, usernames, faults = [], [], []

    def opened(username, **options):
        contexts.append(
            browser.new_context(base_url=server.url, **{"viewport": {"width": 1366, "height": 800}} | options)
        )
        contexts[-1].set_default_timeout(PATIENCE)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
        page.on("request", lambda request: request.url.startswith((server.url, "data:")) or faults.append(request.url))
        usernames.append(username)
        if spare_sessions[username]:
            contexts[-1].add_cookies([spare_sessions[username].pop()])
            page.goto("/")
        if page.url != f"{server.url}/":
            sign_in(page, server, username)
        return page

    yield opened
    for username, context in zip(usernames, contexts, strict=True):
        spare_sessions[username] += [each for each in context.cookies() if each["name"].endswith("_session")]
        context.close()
    assert faults == []
