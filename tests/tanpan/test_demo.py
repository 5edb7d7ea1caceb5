"""What the demo opens on."""

import pytest
from django.test import Client

from inventory.compilation import compilation_of
from inventory.review.services.answers import answer_warnings
from inventory.review.services.submitting import offers_of, seal_now, submit
from tanpan.accounts.models import User
from tanpan.demo import prepare_demo
from tests.support import TAIPEI, TAIPEI_FILE, inventory_of, read_csv, report


def taipei_total(year):
    rows = (each for each in read_csv(TAIPEI_FILE) if each["year"] == str(year) and each["source"] == "published")
    return sum(float(each["value"]) for each in rows if each["item"] != "forest")


def test_the_demo_opens_on_whole_counties_and_years_that_can_be_compared(db, settings):
    settings.DEMO = True
    prepare_demo()
    officer, client = User.objects.get(username="officer"), Client()
    client.force_login(officer)
    assert client.get("/").text.count('href="/estimates/') >= 22

    assert [inventory_of(TAIPEI, year).status for year in (2005, 2023, 2024)] == ["approved", "approved", "submitted"]
    for year in (2023, 2024):
        change = taipei_total(year) / taipei_total(2005) - 1
        assert report(TAIPEI, year)["base_year"]["change"] == pytest.approx(change)

    for county in ("65000", "66000"):
        filled = report(county)
        assert filled["complete"]
        assert filled["base_year"]["year"] == 2019

    miaoli = inventory_of()
    (offer,) = offers_of(compilation_of(miaoli))
    assert offer.obstacles == []
    answers = {(each.topic, each.wording): "It is right." for each in compilation_of(miaoli).findings}
    answer_warnings(officer, miaoli, answers)
    assert submit(officer, miaoli, seal_now(miaoli), {2019: seal_now(offer.draft.inventory)}).submitted_with
