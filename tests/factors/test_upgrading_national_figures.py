"""What the first release stored: national figures as factors, for one year, several years, or one county.

`released/backup.zip` and `released/factors.csv` were written by that release, and are never made again. They hold:

| National figure | For | Says |
| --- | --- | --- |
| Homes' LPG | 2021 to 2023 | 900 kL |
| Homes' LPG | 2021 | 5 kL, since withdrawn |
| Homes' LPG | 2023 | 1,000 kL, revised to 2,000 |
| Homes' LPG | 2022, Miaoli's own, from its officer's upload | 12,000 kL |
| Population | every year | 20,000 |
| Population | 2023 | 23,420,442, as shipped |
"""

import json
from pathlib import Path

import pytest

from factors.registry import factors_for
from tests.factors.support import LPG_T_PER_KL
from tests.processes import environment, run
from tests.support import MIAOLI, TAIPEI, load_bytes

RELEASED = Path(__file__).with_name("released")
KILOLITRES = {
    "63000 2021": 900 * 5000 / 20_000,
    "63000 2022": 900 * 5000 / 20_000,
    "63000 2023": 2000 / 10,  # approved
    "10004 2023": 2000 / 10,
    "10005 2022": 12_000 * 2500 / 20_000,
}
LOOK = """
import json, sys
from django.test import Client
from factors.library.observations import Observation
from factors.models import Factor
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services.loading import plan_file
from inventory.models import Inventory, Upload
from inventory.uploads.services.undo import undo_upload
from tanpan.accounts.models import User
from tests.factors.support import save_figures
from tests.support import report

def totals():
    return {f"{each.county_id} {each.year}": report(each.county_id, each.year)["total"] for each in Inventory.objects.all()}

steward, officer = (User.objects.get(username=name) for name in ("steward", "officer"))
client = Client(SERVER_NAME="localhost")
client.force_login(steward)
seen = {"restored": totals(), "sheet": len(plan_file(steward, "f.csv", open(sys.argv[-1], "rb").read(), Wanted()).sheets[0].records)}
paths = ["/trail/?action=factors", "/trail.csv", "/63000/2023/explain/?source=fuel.residential&item=lpg&name="]
paths += [f"/factors/{each.pk}/" for each in Factor.objects.filter(key__startswith="national.")]
seen["statuses"] = sorted({client.get(path, follow=True).status_code for path in paths})
seen["trail"] = client.get(paths[0]).text
seen["history"] = " ".join(client.get("/statistics/fuel_use/2023/?item=residential.lpg").text.split())
seen["left"] = undo_upload(officer, Upload.objects.get(files__filename="balance.xlsx"))
save_figures(steward, [Observation("fuel_use", "residential.lpg", "", "2023", "4000", "kL", "A balance")])
print(json.dumps(seen | {"changed": totals()}))
"""


def tonnes(kilolitres):
    return pytest.approx({name: amount * LPG_T_PER_KL for name, amount in kilolitres.items()})


def upgrades_whole(env):
    env = env | {"TANPAN_LANGUAGE": "en"}
    assert (restored := run(env, "restore", RELEASED / "backup.zip")).returncode == 0, restored.stderr
    looked = run(env, "shell", "-v0", "-c", LOOK.replace("sys.argv[-1]", repr(str(RELEASED / "factors.csv"))))
    assert looked.returncode == 0, looked.stderr
    seen = json.loads(looked.stdout.splitlines()[-1])
    assert seen["restored"] == tonnes(KILOLITRES)
    assert (seen["sheet"], seen["statuses"], seen["left"]) == (0, [200], 0)
    assert all(text in seen["trail"] for text in ("National use", "1000 kL", "2000 kL"))
    assert all(text in seen["history"] for text in ("1,000 kL", "2,000 kL", "A misprint", "Table 3", "Assumed"))
    assert seen["changed"] == tonnes(KILOLITRES | {"10005 2022": 900 * 2500 / 20_000, "10004 2023": 4000 / 10})
    assert run(env, "verify").returncode == 0


def test_a_released_backup_keeps_its_figures_history_and_undo(tmp_path):
    upgrades_whole(environment(tmp_path / "home"))


@pytest.mark.services
def test_it_does_on_postgresql_too(shared_server):
    upgrades_whole(shared_server)


@pytest.mark.django_db
def test_a_released_factor_sheet_loads_into_the_library():
    content, key = (RELEASED / "factors.csv").read_bytes(), "national.fuel.residential.lpg"
    load_bytes(content)
    asked = [(TAIPEI, 2021), (TAIPEI, 2022), (TAIPEI, 2023), (MIAOLI, 2022)]
    assert [factors_for(*each, [key])[key].value for each in asked] == ["900", "900", "2000", "12000"]
    people = [factors_for(TAIPEI, year, ["national.population"])["national.population"].value for year in (2022, 2023)]
    assert (people, load_bytes(content).sheets[0].records) == (["2", "23420442"], [])
