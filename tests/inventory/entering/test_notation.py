import pytest

from basics.editing.permissions import OPERATOR
from inventory.compilation.checks.rules.missing_source import REQUIRED
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import EntryKey
from inventory.entering.services.entries import save_entries
from inventory.models import Operation
from tests.support import findings, form_fields, inventory_of, line_of, load, report, row

URL = "/10005/2023/notation/"
WHY = {"notation": "NE", "reason": "No survey yet"}


@pytest.fixture(autouse=True)
def _begun(db):
    load(row("electricity.rail", 1, "GWh"))
    allocated = Edit(EntryKey("fuel.fishery", "diesel"), method="share", keep=True)
    save_entries(OPERATOR, inventory_of(), [allocated])


def test_all_open_sources_get_their_key_in_one_operation(officer):
    page = officer.get(URL).text
    offered = [each.code for each in REQUIRED if f'value="{each.code}"' in page.partition("<select")[0]]
    assert offered == [each.code for each in REQUIRED if each.code != "electricity.rail"]
    operations = Operation.objects.count()
    assert officer.post(URL, {"sources": offered} | WHY).url == inventory_of().url("review")
    result = report()
    assert (result["total"], Operation.objects.count()) == (494, operations + 1)
    assert [each for each in result["findings"] if each["severity"] == "error"] == []
    assert line_of(result, "fuel.fishery", "diesel")["notation"] == "NE"
    assert "No survey yet" in officer.get(inventory_of().url("data", "waste")).text


def test_a_figure_entered_meanwhile_is_not_replaced(officer):
    load(row("waste.compost", 100, "t"))
    before = report()
    refused = officer.post(URL, {"sources": ["waste.compost", "rice"]} | WHY)
    assert "Filled in since you opened the page: Composting" in refused.text
    assert report() == before
    assert officer.post(URL, form_fields(refused, "notation")).url == URL
    assert len(findings(report(), "missing-source")) == len(findings(before, "missing-source")) - 1


@pytest.mark.parametrize("wrong", [{"sources": []}, {"notation": "0"}, {"reason": " "}, {"reason": "\u200b"}])
def test_it_needs_a_source_a_key_and_a_reason(officer, wrong):
    operations = Operation.objects.count()
    assert 'role="alert">' in officer.post(URL, {"sources": ["rice"]} | WHY | wrong).text
    assert Operation.objects.count() == operations
