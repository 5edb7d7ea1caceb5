"""The preview shows first what changes a total most, and what is far from last year's figure and the estimate."""

import pytest

from inventory.models import Upload
from tests.inventory.uploads.support import Uploading
from tests.support import HSINCHU, MIAOLI, TAIPEI, THIS_YEAR, load, row, sheet

pytestmark = pytest.mark.django_db

COUNTIES = (TAIPEI, HSINCHU, MIAOLI)


@pytest.fixture
def preview(sign_in, django_capture_on_commit_callbacks):
    def of(*rows):
        sent = Uploading(sign_in("officer", *COUNTIES), django_capture_on_commit_callbacks, [sheet(*rows)])
        return sent.page, Upload.objects.get(pk=sent.upload.pk).preview["highlights"]

    return of


def plants(county):
    return [row("fuel.industry", 1000 + n, "tCO2e", field="co2e", name=f"Plant {n}", county=county) for n in range(9)]


def test_a_fourfold_population_stands_first_among_three_inventories(preview):
    load(row("statistic", 535_000, item="population", year=2022))
    page, (first, *others) = preview(
        *(each for county in COUNTIES for each in plants(county)), row("statistic", 4 * 534_575, item="population")
    )
    # The estimate's is the Ministry of the Interior's count for the end of 2023.
    assert (first["after"], first["last_year"], first["estimate"], first["far"]) == (2_138_300, 535_000, 534_575, True)
    assert [each["effect"] for each in others] == [1008] * 3 + [1007] * 3 + [1006] * 2
    assert page.index("2,138,300") < page.index("Confirm and load") < page.index("Plant 0")


def test_months_stand_beside_the_same_months_of_last_year(preview):
    load(*(row("electricity.rail", month, "MWh", period=f"{month}月", year=2022) for month in range(1, 13)))
    page, (rail,) = preview(*(row("electricity.rail", 4, "MWh", period=f"{month}月") for month in (2, 3)))
    assert (rail["after"], rail["last_year"], rail["far"]) == (8000, 5000, False)
    assert rail["effect"] == pytest.approx(8 * 0.494)
    assert "2 of 12 months" in page


def test_a_statistic_shows_what_it_moves(preview):
    load(
        row("statistic", 1000, item="population"),
        row("wastewater.domestic", 50, "%", field="septic"),
        row("wastewater.domestic", 30, "kg/person", field="protein"),
    )
    _, (people,) = preview(row("statistic", 4000, item="population"))
    before = Upload.objects.latest("pk").preview["inventories"][0]["before"]
    assert before > 0
    assert people["effect"] == pytest.approx(3 * before)


def test_routine_notes_are_folded_away(preview):
    page, _ = preview(row("waste.compost", "-", "t"))
    assert '<details class="card"><summary>How the files were read' in page


def test_a_year_without_an_estimate_stands_beside_the_nearest_that_has_one(preview):
    _, (people,) = preview(row("statistic", 530_000, item="population", year=THIS_YEAR))
    assert (people["estimate_year"][1], people["far"]) == (str(THIS_YEAR - 1), False)
