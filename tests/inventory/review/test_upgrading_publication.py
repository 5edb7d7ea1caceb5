"""What release 265be96 had published, withdrawn and disabled, after the upgrade.

`released/withdrawals.zip` was written by that release, and is never made again. It holds an account that was
disabled with a token, and these versions, each with its English .odt, whose charts are left blank:

| File | Version | Tonnes | |
| --- | --- | --- | --- |
| 8 | Miaoli 2019 | 6,617 | |
| 18 | Miaoli 2020, version 1 | 502 | Withdrawn, until version 2 was approved |
| 28 | Miaoli 2020, version 2 | 1,004 | |
| 38 | Miaoli 2021 | 8,653 | Withdrawn |
| 48 | Miaoli 2022 | 1,485 | Under correction. Approved while 2021 was withdrawn. |
| 58 | Taipei 2023 | | Two named plants, with 71,237 and 52,419 kL of diesel |
"""

import json
from pathlib import Path

import pytest

from tests.processes import environment, run

BACKUP = Path(__file__).with_name("released") / "withdrawals.zip"
LOOK = """
import json
from django.test import Client
from inventory.models import ReportFile
from tanpan.accounts.models import Token
from tests.reports.support import build_waiting, text_in

client = Client(SERVER_NAME="localhost")

def served():
    files = ReportFile.objects.filter(reissue=False).values_list("pk", "inventory__county")
    answers = {pk: client.get(f"/public/{county}/files/{pk}/") for pk, county in files}
    return {pk: text_in("odt", each.content) for pk, each in answers.items() if each.status_code == 200}

seen = {"at first": served(), "page": client.get("/public/10005/").text, "tokens": Token.objects.count()}
build_waiting()
kept = {each.pk: text_in("odt", each.read()) for each in ReportFile.objects.filter(reissue=False)}
print(json.dumps(seen | {"rebuilt": served(), "kept": kept}))
"""


def keeps_its_effect(env):
    run(env, "restore", BACKUP).check_returncode()
    looked = run(env, "shell", "-c", f"exec({LOOK!r}, {{}})", cwd=Path(__file__).parents[3])
    assert looked.returncode == 0, looked.stderr
    seen = json.loads(looked.stdout.splitlines()[-1])
    kept, rebuilt = seen["kept"], seen["rebuilt"]
    assert seen["at first"] == {"8": kept["8"], "28": kept["28"]}
    assert [each in seen["page"] for each in ("Wrong pigs", "Being checked", "Wrong trains")] == [True, True, False]
    assert rebuilt.keys() == {"8", "28", "48", "58"}
    assert ("8,653" in kept["48"], "8,653" in rebuilt["48"], "6,617" in rebuilt["48"]) == (True, False, True)
    assert ("71,237" in kept["58"], "71,237" in rebuilt["58"], "123,656" in rebuilt["58"]) == (True, False, True)
    assert (seen["tokens"], run(env, "verify").returncode) == (0, 0)


def test_marks_keep_their_effect_and_files_that_show_too_much_are_reissued(tmp_path):
    keeps_its_effect(environment(tmp_path / "home"))


@pytest.mark.services
def test_they_do_on_postgresql_too(shared_server):
    keeps_its_effect(shared_server)
