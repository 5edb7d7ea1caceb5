import pytest
from django.core.cache import cache
from django.test import Client
from django.utils import translation
from hypothesis import HealthCheck, settings

from tests.support import MIAOLI, MIAOLI_FILE, load_file, make_user

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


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
