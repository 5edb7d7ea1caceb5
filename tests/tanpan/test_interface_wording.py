"""The Chinese interface shows no code where there are words, and calls each thing what it is."""

import re

import pytest

from basics.editing.fields import in_words
from basics.quantities.units import parse_unit
from factors.models import Factor
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import EntryKey
from inventory.entering.services.entries import remove_entry, save_entries
from inventory.entering.services.evidence import attach_evidence, remove_evidence
from inventory.records.entries import read_entries
from tests.support import MIAOLI, form_fields, inventory_of, load, row, set_factor

pytestmark = pytest.mark.django_db


@pytest.fixture
def officer(sign_in):
    return sign_in("officer", MIAOLI, language="zh-hant")


def test_a_factors_form_shows_its_unit_in_words_and_keeps_it_as_stored(officer):
    assert 'value="公斤 CO₂e/度"' in officer.get("/factors/add/?key=grid").text
    factor = set_factor("grid", 0.5, "kgCO2e/kWh", county=MIAOLI).factor
    url = f"{factor.get_absolute_url()}revise/"
    page = officer.get(url)
    assert re.search(r'name="unit"\s+value="公斤 CO₂e/度"', page.text)
    typed = form_fields(page, "form") | {"value": "0.6", "reason": "更正"}
    token = re.search(r'name="confirm"\s+value="(\w+)"', officer.post(url, typed).text)[1]
    officer.post(url, typed | {"confirm": token})
    latest = Factor.objects.get(pk=factor.pk).revisions.latest("number")
    assert (latest.value, latest.unit) == ("0.6", "kgCO2e/kWh")


def test_each_factors_unit_in_words_is_read_back_as_itself():
    units = {key.unit for key in TODAY.factor_keys.values()}
    assert [unit for unit in units if parse_unit(in_words(unit)) != parse_unit(unit)] == []


def test_the_trail_tells_adding_renaming_and_deleting_apart(officer):
    load(row("electricity.rail", 1, "GWh"))
    user, inventory, key = officer.user, inventory_of(), EntryKey("waste.compost", name="甲")
    save_entries(user, inventory, [Edit(key, keep=True)])
    remove_evidence(user, attach_evidence(user, inventory, key, "bill.pdf", b"bill"))
    remove_entry(user, inventory, key, read_entries(inventory).versions[key], renamed="乙")
    key = key._replace(name="乙")
    remove_entry(user, inventory, key, read_entries(inventory).versions[key])
    deeds = ["刪除項目", "項目更名", "刪除佐證檔案", "附加佐證檔案", "新增項目"]
    assert re.findall(r'<th scope="row">\s*<b>(.*?)</b>', officer.get(f"/trail/?county={MIAOLI}").text)[:5] == deeds
    exported = officer.get(f"/trail.csv?county={MIAOLI}").text
    assert [deed for deed in deeds if deed not in exported] == []
