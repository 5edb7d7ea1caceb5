"""Electricity in a row that only the GPC asks for is part of Taipower's sales, and counts once."""

from importlib import import_module

import pytest
from django.apps import apps
from django.utils.html import strip_tags

from factors.models import County
from inventory.compilation import compilation_of
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.selection import Selection
from inventory.estimates.services import fill_years
from inventory.models import Upload
from inventory.uploads.services.undo import undo_upload
from tests.reports.support import content
from tests.support import MIAOLI, findings, inventory_of, line_of, load, report, report_after, row, workbook

pytestmark = pytest.mark.django_db
SERVICES, ROAD = "electricity.services", "electricity.road"
A_GWH = 494  # the grid factor of 2023 is 0.494 kg/kWh


@pytest.mark.parametrize(
    ("use", "sector"),
    [
        ("energy", "industry"),
        *((use, "services") for use in ("unspecified", "road", "shipping", "aviation", "offroad")),
    ],
)
def test_it_moves_out_of_its_sector_and_the_total_stays(use, sector):
    load(*(row(f"electricity.{sector}", 1, "GWh", period=f"2023-{month:02}") for month in range(1, 13)))
    result = report_after(row(f"electricity.{use}", 2000, "MWh"))
    assert result["total"] == pytest.approx(12 * A_GWH)
    assert line_of(result, f"electricity.{sector}")["co2e"] == pytest.approx(10 * A_GWH)
    assert findings(result, "double-count") == []


def test_the_explanation_shows_the_subtraction_and_undoing_gives_it_back(officer):
    load(row(SERVICES, 10, "GWh"))
    load(row(ROAD, 1, "GWh", name="Buses"), row("electricity.shipping", 2, "GWh"), actor=officer.user)
    line = compilation_of(inventory_of()).figures.lines[EntryKey(SERVICES)]
    page = officer.get(inventory_of().url("explain", **Selection.of(line).to_query()))
    assert "10,000,000 kWh − 3,000,000 kWh" in strip_tags(page.text).replace("\xa0", " ")
    undo_upload(officer.user, Upload.objects.latest("pk"))
    assert line_of(report(), SERVICES)["co2e"] == pytest.approx(10 * A_GWH)


def test_it_comes_out_of_an_estimated_sector_too(officer):
    fill_years(officer.user, County.objects.get(pk=MIAOLI), [2023])
    estimated = report()["total"]
    assert report_after(row(ROAD, 5, "GWh"))["total"] == pytest.approx(estimated)


def test_a_sector_that_she_has_already_reduced_keeps_its_figure():
    result = report_after(row(SERVICES, 8, "GWh"), row(SERVICES, 0, "kWh", field="apart"), row(ROAD, 2, "GWh"))
    assert (result["total"], findings(result, "double-count")) == (pytest.approx(10 * A_GWH), [])


def test_more_than_the_sector_used_is_impossible():
    assert len(findings(report_after(row(SERVICES, 1, "GWh"), row(ROAD, 2, "GWh")), "impossible")) == 1


@pytest.mark.parametrize(
    "rows",
    [
        (row(SERVICES, 10, "GWh"), row(ROAD, 100, "tCO2e", field="co2e")),
        (row(SERVICES, 1000, "tCO2e", field="co2e"), row(ROAD, 1, "GWh")),
        (row(SERVICES, 10, "GWh", name="Taipower"), row(ROAD, 1, "GWh")),
    ],
)
def test_what_cannot_be_taken_off_is_an_error(rows):
    (error,) = findings(report_after(*rows), "double-count")
    assert (error["severity"], error["source"]) == ("error", ROAD)


def test_the_crf_gives_each_kilowatt_hour_once():
    load(row(SERVICES, 10, "GWh"), row(ROAD, 2, "GWh"))
    head, *rows = workbook(content("crf"))["eCRF_3"].values
    lines = [dict(zip(head, each, strict=True)) for each in rows]
    amounts = {each["GPC ref. no."]: each["Activity data - Amount"] for each in lines}
    assert (amounts["I.2.2"], amounts["II.1.2"]) == (8e6, 2e6)


def test_the_upgrade_keeps_the_total_of_a_draft_whose_officer_took_it_off_herself():
    load(row(SERVICES, 8, "GWh"), row(ROAD, 2, "GWh"), row("electricity.industry", 5, "GWh"))
    import_module("inventory.migrations.0017_electricity_listed_apart").keep_totals_of_drafts(apps, None)
    result = report_after(row("electricity.energy", 1, "GWh"))
    assert result["total"] == pytest.approx((8 + 2 + 5) * A_GWH)
