import re

import pytest

from factors.models import Factor, Revision
from tests.support import MIAOLI, load, report, row, saved, workbook

pytestmark = pytest.mark.django_db

FACTOR = {"value": "0.5", "unit": "kgCO2e/kWh", "tier": 1, "publication": "The county's survey"}


@pytest.fixture(autouse=True)
def _inventory(db):
    load(row("electricity.rail", 1, "GWh"))


def save(client, url, fields):
    """The first press shows the effect and saves nothing."""
    before, effect = Revision.objects.count(), client.post(url, fields)
    assert Revision.objects.count() == before
    return client.post(url, fields | dict(re.findall(r'name="(confirm)" value="(\w+)"', effect.text)))


def test_search_finds_by_words_in_either_language_and_by_year(officer):
    for words in ("電力", "GRID factor"):
        page = officer.get("/factors/", {"q": words, "year": "112"}).text
        assert ("Factors found: 1<" in page, "0.494" in page) == (True, True)
    assert "is not a year" in officer.get("/factors/", {"year": "last"}).text


def test_an_officer_adds_her_countys_factor_but_no_national_one(officer):
    save(officer, "/factors/add/?key=grid", FACTOR | {"county": ""})
    assert report()["total"] == 494
    page = save(officer, "/factors/add/?key=grid", FACTOR | {"county": MIAOLI}).url
    assert report()["total"] == 500
    assert "Miaoli County 2023" in officer.get(page).text
    assert "exists already" in save(officer, "/factors/add/?key=grid", FACTOR | {"county": MIAOLI}).text


def test_a_revision_needs_a_reason_and_the_latest_revision(sign_in):
    steward, url = sign_in("steward"), f"/factors/{Factor.objects.get(key='grid', first_year=2023).pk}/revise/"
    save(steward, url, FACTOR | {"revision": 1})
    assert report()["total"] == 494
    save(steward, url, FACTOR | {"revision": 1, "reason": "Corrected"})
    late = save(steward, url, FACTOR | {"revision": 1, "reason": "Again", "value": "0.6"})
    assert ("someone has just revised it" in late.text, report()["total"]) == (True, 500)


def test_an_exported_sheet_is_edited_previewed_and_imported(sign_in, drop):
    steward = sign_in("steward")
    book = workbook(steward.get("/factors/export.xlsx", {"q": "grid", "year": 2023}).content)
    book.active["F2"], book.active["P2"] = 0.5, "Corrected"
    sent = drop(saved(book), url="/factors/import/", client=steward)
    assert (">500<" in sent.page, report()["total"]) == (True, 494)
    sent.confirm()
    assert report()["total"] == 500
    sent.undo()
    assert report()["total"] == 494
