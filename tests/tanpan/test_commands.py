import csv
import io
import json

import pytest
from django.core.management import CommandError, call_command

from inventory.models import Inventory, Upload
from tests.support import MIAOLI_FILE, row, set_factor, sheet, workbook
from tests.tanpan.commands import run

pytestmark = pytest.mark.django_db


def test_the_same_total_stands_in_every_format(miaoli, tmp_path):
    command = ("report", "--county", "Miaoli County", "--year", "民國112年")
    total = json.loads(run(*command, "--format", "json"))["total"]
    rows = list(csv.DictReader(io.StringIO(run(*command, "--format", "csv"))))
    run(*command, "-o", tmp_path / "tables.xlsx")
    first = workbook((tmp_path / "tables.xlsx").read_bytes()).worksheets[0]
    assert total == pytest.approx(7645876.014, abs=0.001)
    assert [float(each["co2e"]) for each in rows if each["kind"] == "total"] == [total]
    assert [each[3] for each in first.values if each[0] == "Total"] == [pytest.approx(total, rel=1e-15)]
    assert f"{total:,.3f}" in run(*command)


def test_report_reflects_a_change_that_no_worker_has_seen(miaoli):
    set_factor("grid", 0.988, "kg/kWh", first_year=2023, last_year=2023)
    result = json.loads(run("report", "--county", "10005", "--year", 112, "--format", "json"))
    assert result["lines"][0]["co2e"] == pytest.approx(2 * 568473.6903)


def test_a_dry_run_shows_the_total_and_stores_nothing():
    assert "8,496,025.150" in run("load", MIAOLI_FILE, "--dry-run")
    assert not Inventory.objects.exists()
    assert not Upload.objects.exists()


def test_a_bad_file_fails_the_command_but_not_the_other_files(tmp_path):
    bad, errors = tmp_path / "bad.csv", io.StringIO()
    bad.write_bytes(sheet(row("electricity.rail", "many", "kWh", year=2020)))
    with pytest.raises(CommandError, match=r"bad\.csv"):
        call_command("load", bad, tmp_path / "absent.csv", MIAOLI_FILE, stdout=io.StringIO(), stderr=errors)
    assert "bad.csv: cell I2: “many” is not a number" in errors.getvalue()
    assert "absent.csv: The file cannot be read" in errors.getvalue()
    assert sorted(Inventory.objects.values_list("year", flat=True)) == [2019, 2023]


@pytest.mark.parametrize(
    ("county", "year", "cause"),
    [("苗栗縣", 2001, "has no inventory for 2001"), ("火星", 2023, "No county"), ("苗栗縣", "x", "not a year")],
)
def test_report_says_what_it_cannot_find(county, year, cause):
    with pytest.raises(CommandError, match=cause):
        run("report", "--county", county, "--year", year)


@pytest.mark.django_db
def test_commands_say_who_ran_them_in_the_trail(tmp_path, officer, monkeypatch):
    monkeypatch.setenv("LOGNAME", "lin")
    (own := tmp_path / "own.csv").write_bytes(sheet(row("electricity.rail", 1, "GWh")))
    (library := tmp_path / "library.csv").write_text(
        "series,item,county,period,value,unit,publisher\npopulation,,10005,2023,500000,person,A test\n"
    )
    run("load", own)
    run("estimate", "--county", "10005", "--year", "2019", "--fill")
    run("statistics", library)
    for command in ("load", "estimate", "statistics"):
        who = f"tanpan {command} (lin)"
        assert all(who in officer.get(path, {"who": command}).text for path in ("/trail/", "/trail.csv"))
