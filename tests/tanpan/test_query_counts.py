"""The commonest pages ask the database little, and nothing that they remember outlives a change."""

import json

import pytest
from django.core.cache import cache
from django.db import connection
from django.test.utils import CaptureQueriesContext

from factors.models import County
from inventory.compilation import SubmittedCompilation, listed
from inventory.compilation.years import is_listed, years_of
from inventory.models import Inventory
from inventory.records.summaries import Summary, of_submissions
from inventory.review.integrity import damage_of
from tests.inventory.review.support import approved, whole_year
from tests.support import HSINCHU, MIAOLI, load, row

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("made_up_county")]

PAGES = ("/", "{}", "{}data/energy/", "{}results/trends/", "{}review/", "{}entry/?source=electricity.rail")
MOST_QUERIES = 50


def landfill(year):
    return [row("waste.landfill", 1000, "t", period=deposited, year=year) for deposited in range(2018, year + 1)]


def queries_of(client, year):
    found = {}
    for page in PAGES:
        url = page.format(f"/{MIAOLI}/{year}/")
        client.get(url)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(url).status_code == 200
        found[page] = [each["sql"] for each in queries]
    return found


def test_a_page_makes_few_queries_whatever_the_years_and_fetches_no_approved_years_content(officer, reviewer):
    def start(year):
        load(*(each for each in whole_year(year=year) if each["source"] != "waste.landfill"), *landfill(year))

    start(2019)
    counts = []
    for year in (2020, 2021, 2022):
        approved(officer.user, reviewer.user, year=year - 1)
        start(year)
        if year > 2020:
            found = queries_of(officer, year)
            counts.append({page: len(queries) for page, queries in found.items()})
    assert counts[0] == counts[1]
    assert max(counts[1].values()) <= MOST_QUERIES, counts[1]
    fetching = [page for page, queries in found.items() if '"inventory_submission"."content"' in "".join(queries)]
    assert fetching == []


def test_a_trend_reads_each_approved_years_stored_summary_and_verification_checks_it(officer, reviewer):
    submission = approved(officer.user, reviewer.user, rail=2)
    of_content = Summary.of(SubmittedCompilation(submission).figures)
    cache.clear()
    with CaptureQueriesContext(connection) as queries:
        assert of_submissions([submission.pk]) == {submission.pk: of_content}
    assert not any('"content"' in each["sql"] for each in queries)
    assert of_content.total == pytest.approx(2 * 494)
    assert list(damage_of(submission)) == []

    submission.summary = json.dumps(json.loads(submission.summary) | {"total": 1})
    assert [each.en for each in damage_of(submission)] == ["The summary that lists show is not that of its content."]


def test_a_page_follows_each_save_and_shows_its_own_county(sign_in):
    officer = sign_in("officer", MIAOLI, HSINCHU)
    for miaoli, hsinchu in ((1, 2), (2, 3)):
        load(row("electricity.rail", miaoli, "GWh"), row("electricity.rail", hsinchu, "GWh", county=HSINCHU))
        totals = [officer.get(f"/{county}/2023/").context["figures"].total for county in (MIAOLI, HSINCHU)]
        assert totals == pytest.approx([494 * miaoli, 494 * hsinchu])


def test_the_years_that_are_listed_are_the_same_in_python_and_in_sql():
    load(
        row("electricity.rail", 1, "GWh"),
        *(row("statistic", 1000, "person", item="population", year=year) for year in (2020, 2021)),
    )
    Inventory.objects.create(county_id=MIAOLI, year=2022)
    County.objects.filter(pk=MIAOLI).update(base_year=2020)
    in_python = [each.year for each in years_of(County.objects.get(pk=MIAOLI)) if is_listed(each)]
    assert in_python == sorted(listed(Inventory.objects.all()).values_list("year", flat=True)) == [2020, 2022, 2023]
