import gc

import pytest
from django.core.cache import cache
from django.test import Client
from django.utils import translation
from hypothesis import HealthCheck, settings

from factors.sheets import isolated
from tests.support import MIAOLI, MIAOLI_FILE, load_file, make_user

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

SLOW = ("accessibility", "packaging", "services", "browser")
"""The markers of the longest files, longest first."""


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="take none of the short cuts in docs/contributing.md")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Puts the longest files first, so that parallel workers finish together."""
    items.sort(key=lambda item: [not item.get_closest_marker(name) for name in SLOW])


def pytest_collection_finish():
    """Collects garbage as seldom as the server does, and never looks through the modules and the tests for it."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def _workbooks_read_in_this_process(request, monkeypatch):
    """The child's own code still gives the answer. Starting it would take ten times as long as reading a small file."""
    if not (request.config.getoption("thorough") or request.node.get_closest_marker("child_process")):
        monkeypatch.setattr(isolated, "_childs_answer_to", isolated.answer_to)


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
