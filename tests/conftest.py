from collections import defaultdict
from contextlib import nullcontext

import pytest
from django.core.cache import cache
from django.test import Client
from django.utils import translation
from hypothesis import HealthCheck, settings

from basics.sheets import isolated
from inventory.core.engine import coverage
from inventory.core.engine.gaps import Gaps, source_of
from tanpan.backups import writing
from tests import sweeps
from tests.support import MIAOLI, MIAOLI_FILE, THIS_YEAR, in_year, load_file, make_user
from tests.tanpan.shared_installation import shared_installation

SLOW = ("accessibility", "packaging", "services", "browser")
"""The markers of the longest files, longest first."""


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="run the long tests, and every case of the sweeps")
    parser.addoption("--child-processes", action="store_true", help="start a child process for every workbook")


def pytest_configure(config):
    sweeps.whole = config.getoption("thorough") or bool(config.getoption("file_or_dir"))
    seeded = {"derandomize": True, "database": None, "deadline": None, "suppress_health_check": list(HealthCheck)}
    settings.register_profile("seeded", max_examples=sweeps.examples(40), **seeded)
    settings.load_profile("seeded")


def pytest_itemcollected(item):
    if item.get_closest_marker("django_db") or {"db", "transactional_db"} & {*item.fixturenames}:
        item.add_marker("database")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    """Takes the short cuts, and puts the longest files first so that parallel workers finish together."""
    cases = defaultdict(list)
    for item in items:
        if item.get_closest_marker("sweep"):
            cases[item.parent, item.originalname].append(item)
    left_out = {item for sweep in cases.values() for item in set(sweep) - set(sweeps.some(sweep))}
    left_out |= {item for item in items if item.get_closest_marker("long") and not sweeps.whole}
    config.hook.pytest_deselected(items=list(left_out))
    items[:] = [item for item in items if item not in left_out]
    items.sort(key=lambda item: [not item.get_closest_marker(name) for name in SLOW])


@pytest.fixture(autouse=True)
def _workbooks_read_in_this_process(request, monkeypatch):
    """The child's own code still gives the answer. Starting it would take ten times as long as reading a small file."""
    if not (request.config.getoption("child_processes") or request.node.get_closest_marker("child_process")):
        monkeypatch.setattr(isolated, "ask_child", isolated.answer_to)


@pytest.fixture(autouse=True, scope="session")
def _in_a_fixed_year():
    """Which years have ended decides which are estimated. A command that a test starts has the real clock."""
    with in_year(THIS_YEAR):
        yield


@pytest.fixture(autouse=True)
def _pages_without_layout(settings):
    settings.MIDDLEWARE = [*settings.MIDDLEWARE, "tests.markup.middleware"]


@pytest.fixture(autouse=True)
def _english_and_no_cache():
    cache.clear()
    with translation.override("en"):
        yield


@pytest.fixture
def miaoli(db):
    """The inventory of 2023, with its base year."""
    return load_file(MIAOLI_FILE).years[-1].inventory


@pytest.fixture
def made_up_county(monkeypatch):
    """Takes the estimate away from each source that a year gives a figure or `NO`.

    A year of one railway is then whole, as it would be in a county that had nothing else.
    """

    def gaps(tallies, estimates, catalogue):
        answered = {each.source for each in tallies if (each.tonnes or each.denied) and not each.absent_part}
        return Gaps(
            tallies, {code: each for code, each in estimates.items() if source_of(code) not in answered}, catalogue
        )

    monkeypatch.setattr(coverage, "Gaps", gaps)


@pytest.fixture
def shared_server(tmp_path):
    with shared_installation(tmp_path) as env:
        yield env


@pytest.fixture
def backup_without_snapshot(monkeypatch):
    """Lets `write_backup` run inside the test's transaction, where it cannot begin one of its own."""
    monkeypatch.setattr(writing, "snapshot", nullcontext)


@pytest.fixture
def sign_in(db):
    def signed_in(kind, *counties, username=None, language="en"):
        client = Client()
        client.user = make_user(username or f"{kind}-{'-'.join(counties)}", kind, *counties)
        client.force_login(client.user)
        client.cookies["tanpan_language"] = language
        return client

    return signed_in


@pytest.fixture
def officer(sign_in):
    return sign_in("officer", MIAOLI, username="officer")


@pytest.fixture
def reviewer(sign_in):
    return sign_in("reviewer", MIAOLI, username="reviewer")


@pytest.fixture
def drop(officer, django_capture_on_commit_callbacks):
    """Uploads files in the browser, as Miaoli's officer unless `client` is given."""
    from tests.inventory.uploads.support import Uploading

    def dropped(*contents, url="/uploads/", client=officer):
        return Uploading(client, django_capture_on_commit_callbacks, contents, url)

    return dropped
