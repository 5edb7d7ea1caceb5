"""An approval holds in a later release, whatever that does to GWP values, formulas, labels and sources.

`released/format-1.zip` was written by the first release, and is never made again. It has Miaoli's 2019 and 2023
approved, a Hsinchu 2023 that uses every formula, and two years of Taipei that were compared with a draft.
"""

import hashlib
import json
import re
import shutil
import zipfile
from pathlib import Path

import pytest

from tests import sweeps
from tests.homes import restored_home
from tests.processes import environment, run
from tests.support import HSINCHU, MIAOLI, ROOT, TAIPEI

RELEASED = Path(__file__).with_name("released") / "format-1.zip"
APPROVE_AGAIN = f"""
from tests.inventory.review.support import *
from inventory.core.engine.entries import EntryKey
from inventory.entering.services.entries import remove_entry
from tanpan.accounts.models import User
officer, reviewer = (User.objects.get(username=name) for name in ("officer", "reviewer"))
load(*whole_year(2, year=2019, county="{HSINCHU}"), actor=officer)
approved(officer, reviewer, year=2019, county="{HSINCHU}")
workflow.start_correction(officer, inventory_of("{HSINCHU}"), "To be frozen in today's format.")
# These have a county's total beside a named place, which that release let pass and is now a double count.
for source in ("waste.digestion", "waste.open_burning", "wastewater.domestic"):
    year = inventory_of("{HSINCHU}")
    remove_entry(officer, year, EntryKey(source), year.entries.get(source=source, name="").version, "Another place")
assert approved(officer, reviewer, county="{HSINCHU}").frozen["format"] == 3
"""


def shell(env, code, cwd=ROOT):
    done = run(env, "shell", "--no-imports", "-c", f"exec({code!r}, {{}})", cwd=cwd)
    assert done.returncode == 0, done.stderr
    return done.stdout


def crawled(env, cwd, output):
    years = f"('{MIAOLI}', 2023), ('{HSINCHU}', 2023)"
    one_in = 1 if sweeps.whole else sweeps.ONE_IN
    shell(env, f"from tests.inventory.review.crawl import crawl; crawl({str(output)!r}, {years}, one_in={one_in})", cwd)
    return json.loads(output.read_text(encoding="utf-8"))


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text, (path, old)
    path.write_text(text.replace(old, new), encoding="utf-8")


def later_release(folder):
    """A copy of the product with other GWPs, two other formulas, other labels, a renamed and a required source."""
    for package in ("tanpan", "plans", "reports", "inventory", "factors", "basics", "templates", "static", "tests"):
        shutil.copytree(ROOT / package, folder / package, ignore=shutil.ignore_patterns("__pycache__", "*.zip"))
    methods = folder / "inventory/core/methods"
    with (folder / "basics/quantities/gwp.py").open("a", encoding="utf-8") as file:
        file.write('POTENTIALS["AR5"]["CH4"] = 30\nPOTENTIALS["AR6"]["N2O"] = 1\n')
    edit(methods / "electricity.py", "amount * factor / KG_PER_T", "amount * factor * 1.05 / KG_PER_T")
    edit(methods / "landfill.py", "k * deposit * l0", "2 * k * deposit * l0")
    edit(methods / "electricity.py", "required=False", "required=True")
    edit(methods / "biological.py", "required=False", "required=True")
    edit(methods / "electricity.py", '"rail",', '"railways",')
    edit(methods / "electricity.py", '"transport",', '"industry",')
    edit(methods / "electricity.py", '"II.2.2"', '"II.1.2"')
    for path in methods.glob("*.py"):
        relabelled = re.sub(r'Text\((\s*)"([^"]+)",(\s*)"', r'Text(\1"新\2",\3"New ', path.read_text(encoding="utf-8"))
        path.write_text(relabelled, encoding="utf-8")
    return folder


@pytest.fixture
def restored(tmp_path_factory):
    return environment(restored_home(tmp_path_factory, RELEASED), TANPAN_LANGUAGE="en")


def test_every_page_and_file_of_an_approved_year_is_unchanged(restored, tmp_path):
    shell(restored, APPROVE_AGAIN)
    before = crawled(restored, ROOT, tmp_path / "before.json")
    assert ">7,645,876<" in before[f"/{MIAOLI}/2023/"]
    crf = before[f"/{MIAOLI}/2023/ crf:xl/worksheets/sheet2.xml"]
    direct_and_indirect = re.findall(r'<c r="[BD]34"[^>]*><v>(.*?)</v>', crf)
    assert sum(map(float, direct_and_indirect)) == pytest.approx(7_645_876.015, abs=0.001)
    later = later_release(tmp_path / "later")
    after = crawled(restored, later, tmp_path / "after.json")
    assert (len(before) > sweeps.examples(300), before.keys()) == (True, after.keys())
    assert [address for address in before if before[address] != after[address]] == []

    verified = run(restored, "verify", "--county", MIAOLI, cwd=later)
    verdicts = [line.split(maxsplit=9)[-1] for line in verified.stdout.splitlines()]
    assert verdicts == ["intact, verified", "intact, but today's formulas give another figure"]
    assert (verified.returncode, "The frozen total is 7,645,876.015" in verified.stderr) == (3, True)


def test_format_1_keeps_its_bytes_and_publishes_no_further_draft(restored):
    with zipfile.ZipFile(RELEASED) as archive:
        columns = json.loads(archive.read("manifest.json"))["columns"]["inventory_submission"]
        rows = map(json.loads, archive.read("tables/inventory_submission.jsonl").splitlines())
        hashes = [hashlib.sha256(each[columns.index("content")].encode()).hexdigest() for each in rows]
    verified = run(restored, "verify")
    assert [each for each in hashes if f"{each} intact" not in verified.stdout] == []
    # That release subtracted recovered methane from digestion's default factor, which is net of it already.
    differing = [line for line in verified.stderr.splitlines() if "another result" in line]
    assert [("Anaerobic digestion" in line) for line in differing] == [True, True]
    printed = shell(
        restored,
        f"""
from reports.tables import cautions
from tanpan.accounts.models import User
from tests.inventory.review.support import *
from tests.support import report
print(report("{TAIPEI}", 2022)["base_year"]["total"], *cautions(compilation_of(inventory_of("{TAIPEI}", 2022))))
workflow.approve(User.objects.get(username="reviewer"), inventory_of("{TAIPEI}").submission)
print(report("{TAIPEI}")["status"], report("{TAIPEI}")["base_year"]["total"])
""",
    ).splitlines()
    assert printed[0].startswith("1018.0 The figures of the base year, 2019, are those of its draft")
    assert printed[1] == "approved None"
