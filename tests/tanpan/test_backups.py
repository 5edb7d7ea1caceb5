import hashlib
import json
import shutil
import sqlite3
import sys
import threading
import zipfile
from pathlib import Path

import pytest

from tests.homes import empty_home, restored_home
from tests.processes import environment, run, serving, wait_for
from tests.support import row, sheet
from tests.tanpan.shared_installation import make_accounts
from tests.tanpan.web import Session

FORMAT_1, FORMAT_2 = (Path(__file__).with_name("backups") / f"format-{number}.zip" for number in (1, 2))
"""Made by the releases de0e055 and 265be96, with made-up figures for Miaoli. They are never made again.

In the second, 2020 is the approved base year, 2021 is approved and withdrawn, and 2022 is approved. The draft of 2023
was filled from the estimate. Then 5,000 kL were typed over industrial diesel, clinker was added beside the facilities'
estimated total, and incineration was typed over and then named. Last, `road.csv` replaced the road fuels.
"""
TOTALS = {
    FORMAT_1: {2023: 494},
    FORMAT_2: {2020: 2008, 2021: 1527, 2022: 990, 2023: 6_741_400.004673564},
}
"""As each release printed them."""
MOVED = {
    ("inventory_answer", "wording"),
    ("inventory_inventory", "publication"),
    ("inventory_inventory", "publication_reason"),
}
"""The columns that a migration has moved or rewritten. Each has a test of its own."""
REVISED_SINCE = {("grid", 2025), ("grid:industry", 2025), ("grid:residential", 2025)}
"""The shipped factors to which an upgrade adds a revision."""
DROPPED = {"inventory_factoruse"}
"""The tables that later releases no longer have. They held nothing but what a calculation works out again."""


def total(env, year=2023):
    printed = run(env, "report", "--county", "10005", "--year", year, "--format", "json")
    assert printed.returncode == 0, printed.stderr
    return json.loads(printed.stdout)["total"]


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def opens_whole(env, backup, tmp_path):
    assert (restored := run(env, "restore", backup)).returncode == 0, restored.stderr
    run(env, "backup", tmp_path / "again.zip").check_returncode()
    before, after = members(backup), members(tmp_path / "again.zip")
    columns = [json.loads(each["manifest.json"])["columns"] for each in (before, after)]
    for name, content in before.items():
        if name.startswith("files/"):
            assert after[name] == content
        elif name.startswith("tables/") and Path(name).stem not in DROPPED:
            names = [each[Path(name).stem] for each in columns]
            old, new = (
                [dict(zip(heads, json.loads(line), strict=True)) for line in text.splitlines()]
                for heads, text in zip(names, (content, after[name]), strict=True)
            )
            for each in old if Path(name).stem == "factors_factor" else ():
                each["revision"] += (each["key"], each["first_year"]) in REVISED_SINCE
            same = [column for column in names[0] if (Path(name).stem, column) not in MOVED]
            assert [[each[column] for column in same] for each in new[: len(old)]] == [
                [each[column] for column in same] for each in old
            ], name
    assert {year: total(env, year) for year in TOTALS[backup]} == pytest.approx(TOTALS[backup], abs=1e-6)
    assert run(env, "verify").returncode == 0
    (tmp_path / "more.csv").write_bytes(sheet(row("electricity.rail", 1, "GWh", year=2019)))
    run(env, "load", tmp_path / "more.csv").check_returncode()
    assert (
        "cannot be changed"
        in run(env, "shell", "-c", "from inventory.models import *; Value.objects.update(content='2')").stderr
    )


@pytest.mark.parametrize("backup", TOTALS, ids=lambda path: path.stem)
def test_each_released_backup_opens_whole(backup, tmp_path):
    opens_whole(environment(tmp_path / "home"), backup, tmp_path)


@pytest.mark.services
@pytest.mark.parametrize("backup", TOTALS, ids=lambda path: path.stem)
def test_a_backup_of_sqlite_opens_on_postgresql(backup, shared_server, tmp_path):
    opens_whole(shared_server, backup, tmp_path)
    assert run(shared_server, "restore", backup, "--overwrite").returncode == 0


UNDO_LAST_UPLOAD = """
from basics.editing.permissions import OPERATOR
from inventory.models import Upload
from inventory.uploads.services.undo import undo_upload
undo_upload(OPERATOR, Upload.objects.latest("pk"))
"""
PUBLIC_PAGE = """
from django.test import Client
print(Client(headers={"Host": "localhost"}).get("/public/10005/").text)
"""


def test_a_released_upload_that_replaced_an_estimate_is_still_undone(tmp_path_factory):
    env = environment(restored_home(tmp_path_factory, FORMAT_2))
    assert (undone := run(env, "shell", "-c", UNDO_LAST_UPLOAD)).returncode == 0, undone.stderr
    assert total(env) == pytest.approx(6_786_575.488226593, abs=1e-6)  # as the release printed it after the same undo


AFTER_THE_UPGRADE = """
import json
from factors.library.store import current_library
from inventory.estimates.services import pending_update
from inventory.models import Inventory
from inventory.records.estimates import estimable_years
from inventory.records.recomputation import recompute_now
from inventory.compilation import compilation_of
recompute_now(Inventory.objects.all())
years = Inventory.objects.order_by("year")
print(json.dumps({
    "estimable": estimable_years("10005"),
    "light": [current_library().figure("energy_use", f"light_industry.{fuel}", "", 2023).number for fuel in ("lpg", "natural_gas")],
    "totals": {each.year: compilation_of(each).figures.total for each in years},
    "updates": {each.year: {key.item: [before, after] for key, before, after in update.lines if key.source == "fuel.industry"}
        for each in years if (update := pending_update(each))},
}, default=float))
"""


def with_a_stewards_revision(backup, path, item, value):
    """A copy of the backup, as if the steward had revised that item of the 2023 energy balance before making it."""
    content, table = members(backup), "tables/factors_statisticrevision.jsonl"
    manifest = json.loads(content["manifest.json"])
    columns = manifest["columns"]["factors_statisticrevision"]
    rows = [dict(zip(columns, json.loads(line), strict=True)) for line in content[table].splitlines()]
    shipped = next(
        each for each in rows if (each["series"], each["item"], each["period"]) == ("energy_use", item, "2023")
    )
    revised = shipped | {"id": rows[-1]["id"] + 1, "number": 2, "value": value, "shipped": False}
    content[table] += json.dumps(list(revised.values())).encode() + b"\n"
    manifest["sha256"][table] = hashlib.sha256(content[table]).hexdigest()
    with zipfile.ZipFile(path, "w") as archive:
        for name, member in (content | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, member)
    return path


def test_an_upgrade_adds_the_statistics_keeps_a_stewards_revision_and_offers_drafts_the_update(tmp_path):
    """That release had light industry's LPG at 131,592 toe and its gas at 2,029,921, with chemical plants in both."""
    env = environment(tmp_path / "home")
    backup = with_a_stewards_revision(FORMAT_2, tmp_path / "revised.zip", "light_industry.lpg", "1000")
    assert (restored := run(env, "restore", backup)).returncode == 0, restored.stderr
    printed = run(env, "shell", "-v", "0", "-c", AFTER_THE_UPGRADE)
    assert printed.returncode == 0, printed.stderr
    found = json.loads(printed.stdout)
    assert (found["estimable"][:21], found["light"]) == (list(range(2005, 2026)), [1000, 1_106_501])
    assert {int(year): each for year, each in found["totals"].items()} == pytest.approx(TOTALS[FORMAT_2], abs=1e-6)
    assert list(found["updates"]) == ["2023"]
    lpg, gas = (after / before for before, after in map(found["updates"]["2023"].get, ("lpg", "natural_gas")))
    assert lpg / gas == pytest.approx((1000 / 131_592) / (1_106_501 / 2_029_921))  # the county's share cancels out


def test_a_year_that_was_withdrawn_in_a_release_stays_withdrawn(tmp_path_factory):
    shown = run(environment(restored_home(tmp_path_factory, FORMAT_2)), "shell", "-c", PUBLIC_PAGE).stdout
    assert ["2,008" in shown, "1,527" in shown, "990" in shown] == [True, False, True]


def test_a_backup_replaces_an_earlier_one_but_no_other_file(tmp_path, tmp_path_factory):
    home = empty_home(tmp_path_factory)
    env = environment(home, TANPAN_LANGUAGE="en")
    (tmp_path / "own.csv").write_bytes(sheet(row("electricity.rail", 1, "GWh")))
    run(env, "load", tmp_path / "own.csv").check_returncode()
    assert [run(env, "backup", tmp_path / "b.zip").returncode for _ in range(2)] == [0, 0]
    assert "is no backup" in run(env, "backup", home / "tanpan.sqlite3").stderr
    assert total(env) == 494


@pytest.fixture
def last_night(tmp_path):
    """A good backup, alone in its folder."""
    (tmp_path / "backups").mkdir()
    return Path(shutil.copy(FORMAT_1, tmp_path / "backups/nightly.zip"))


def is_untouched(backup):
    return list(backup.parent.iterdir()) == [backup] and backup.read_bytes() == FORMAT_1.read_bytes()


@pytest.mark.parametrize("folder", ["absent", "another folder", "an empty installation"])
def test_a_mistyped_home_is_refused_and_last_nights_backup_stays(folder, last_night, tmp_path, tmp_path_factory):
    homes = {"absent": tmp_path / "tanpna", "another folder": last_night.parent}
    home = homes.get(folder) or empty_home(tmp_path_factory)
    refused = run(environment(home, TANPAN_LANGUAGE="en"), "backup", last_night)
    assert (refused.returncode, f"no data to back up for the folder {home}," in refused.stderr) == (1, True)
    assert is_untouched(last_night)
    assert not homes["absent"].exists()


@pytest.mark.services
def test_a_mistyped_database_is_refused_and_not_set_up(shared_server, last_night):
    Path(shared_server["TANPAN_HOME"]).mkdir()
    assert (run(shared_server, "backup", last_night).returncode, is_untouched(last_night)) == (1, True)
    assert "[X]" not in run(shared_server, "showmigrations").stdout


def test_a_backup_is_replaced_only_by_an_installation_that_continues_it(last_night, tmp_path, tmp_path_factory):
    (tmp_path / "own.csv").write_bytes(sheet(*(row("electricity.rail", 1, "GWh", year=year) for year in (2022, 2023))))
    mistyped = environment(empty_home(tmp_path_factory), TANPAN_LANGUAGE="en")
    moved = environment(restored_home(tmp_path_factory, FORMAT_1))
    run(mistyped, "load", tmp_path / "own.csv").check_returncode()
    refused = run(mistyped, "backup", last_night)
    assert (refused.returncode, "another installation" in refused.stderr, is_untouched(last_night)) == (1, True, True)
    assert (run(moved, "backup", last_night).returncode, is_untouched(last_night)) == (0, False)


@pytest.mark.parametrize("spoil", [Path.unlink, lambda file: file.write_bytes(b"")], ids=["missing", "emptied"])
def test_a_backup_without_a_stored_file_must_be_allowed_and_replaces_no_better_one(spoil, tmp_path, tmp_path_factory):
    home = restored_home(tmp_path_factory, FORMAT_2)
    env, whole, new = environment(home, TANPAN_LANGUAGE="en"), tmp_path / "whole.zip", tmp_path / "new.zip"
    shutil.copy(FORMAT_2, whole)
    for file in (home / "files/sourcefile").iterdir():
        spoil(file)
    refused = run(env, "backup", whole)
    assert (refused.returncode, "road.csv" in refused.stderr, "a new name" in refused.stderr) == (1, True, True)
    refused = run(env, "backup", whole, "--allow-missing")
    assert (refused.returncode, "a new name" in refused.stderr) == (1, True)
    assert whole.read_bytes() == FORMAT_2.read_bytes()
    for _night in range(2):
        allowed = run(env, "backup", new, "--allow-missing")
        assert (allowed.returncode, "road.csv" in allowed.stderr) == (0, True)
    assert allowed.stdout == f"Backed up to {new} from {home}. Years saved: 4\n"
    assert sorted(tmp_path.iterdir()) == [new, whole]
    assert len(members(new)["tables/inventory_inventory.jsonl"].splitlines()) == 4


STOPPED_WHILE_COPYING = """
import os, signal
from tanpan.cli import main
os.fsync = lambda file: signal.raise_signal(signal.SIGTERM)
main()
"""
KILLED_WHILE_WRITING = """
import os, zipfile
from tanpan.cli import main
zipfile.ZipFile.writestr = lambda *arguments: os._exit(9)
main()
"""


@pytest.mark.parametrize(
    ("script", "status"), [(KILLED_WHILE_WRITING, 9), (STOPPED_WHILE_COPYING, 143)], ids=["killed", "stopped"]
)
def test_a_backup_that_is_ended_leaves_nothing_behind(script, status, last_night, tmp_path_factory):
    env = environment(restored_home(tmp_path_factory, FORMAT_1))
    ended = run(env, "backup", last_night, command=(sys.executable, "-c", script))
    assert (ended.returncode, is_untouched(last_night)) == (status, True)


@pytest.mark.long
def test_restore_refuses_damage_and_overwrites_only_when_asked(tmp_path, tmp_path_factory):
    env = environment(empty_home(tmp_path_factory), TANPAN_LANGUAGE="en")
    path, good = tmp_path / "bad.zip", FORMAT_1
    (tmp_path / "own.csv").write_bytes(sheet(row("electricity.rail", 2, "GWh")))
    run(env, "load", tmp_path / "own.csv").check_returncode()
    assert "--overwrite" in run(env, "restore", good).stderr
    path.write_bytes(good.read_bytes()[:-200])
    assert "damaged" in run(env, "restore", path, "--overwrite").stderr
    parts = members(good)
    later = json.loads(parts["manifest.json"]) | {"migrations": [["inventory", "9999_later"]]}
    for change, cause in (
        ({"tables/inventory_value.jsonl": b""}, "damaged"),
        ({"manifest.json": json.dumps(later)}, "later release"),
    ):
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in (parts | change).items():
                archive.writestr(name, content)
        assert cause in run(env, "restore", path, "--overwrite").stderr
    assert total(env) == 988
    run(env, "restore", good, "--overwrite").check_returncode()
    assert total(env) == 494


@pytest.mark.long
def test_the_embedded_server_backed_up_and_then_killed_while_it_writes(tmp_path, tmp_path_factory):
    home = empty_home(tmp_path_factory)
    env, saved = environment(home), []
    (tmp_path / "own.csv").write_bytes(sheet(row("electricity.rail", 1, "GWh")))
    run(env, "load", tmp_path / "own.csv").check_returncode()
    password = make_accounts(env, officer="officer")

    def keep_saving(session):
        try:
            while session.save_rail(len(saved) + 2):
                saved.append(len(saved) + 2)
        except Exception:  # however the connection ends
            return

    with serving(env) as server:
        saver = threading.Thread(target=keep_saving, args=(Session(server.url, "officer", password),))
        saver.start()
        before = wait_for(lambda: saved and saved[-1])
        run(env, "backup", tmp_path / "b.zip").check_returncode()
        assert saver.is_alive()
        server.process.kill()
        saver.join()
    query = "SELECT c.revision = i.revision FROM inventory_calculation c, inventory_inventory i"
    with serving(env) as server:
        assert server.url
        database = sqlite3.connect(home / "tanpan.sqlite3")
        wait_for(lambda: database.execute(query).fetchone()[0])
        database.close()
    assert total(env) / 494 in (saved[-1], saved[-1] + 1)
    other = environment(tmp_path / "other")
    run(other, "restore", tmp_path / "b.zip").check_returncode()
    assert before <= total(other) / 494 <= saved[-1] + 1


def test_the_deployment_check_is_clean(tmp_path):
    checked = run(environment(tmp_path, TANPAN_TLS_PROXY="true"), "check", "--deploy")
    assert "no issues (0 silenced)" in checked.stdout, checked.stderr
