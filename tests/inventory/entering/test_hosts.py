"""Naming the source that holds one that is marked IE, wherever a key can be given."""

import pytest

from basics.sheets.cells import FileRefusal
from inventory.core.engine.entries import HOST_SLOT, EntryKey
from inventory.entering.forms.grid import row_id
from inventory.records.entries import read_entries
from inventory.uploads.export import export_file
from tests.support import form_fields, inventory_of, load, load_bytes, row, without_codes

pytestmark = pytest.mark.django_db
SERVICES, HOMES = EntryKey("electricity.services"), "electricity.residential"
ROW = row_id(SERVICES)


@pytest.fixture
def year(db):
    load(row(HOMES, 1000, "GWh"))
    return inventory_of()


def stored():
    return read_entries(inventory_of())[SERVICES]


def test_the_grid_asks_for_the_host_once_a_row_is_included_and_forgets_it_with_a_figure(year, officer):
    url = year.url("data", "energy")

    def save(**typed):
        fields = form_fields(officer.get(url), "grid") | {f"{ROW}-{name}": text for name, text in typed.items()}
        return officer.post(url, fields, headers={"HX-Request": "true"}).text

    assert f'name="{ROW}-host"' not in officer.get(url).text
    assert f'name="{ROW}-host"' in save(**{"v-amount": "IE"})
    save(host=HOMES)
    assert (stored().host, form_fields(officer.get(url), "grid")[f"{ROW}-host"]) == (HOMES, [HOMES])
    save(reference="One meter")
    assert (stored().host, stored().reference) == (HOMES, "One meter")
    save(**{"v-amount": "5"})
    assert HOST_SLOT not in stored().values


def test_the_entrys_page_takes_the_key_and_its_host_together(year, officer):
    url = year.url("entry", source=SERVICES.source)
    fields = form_fields(officer.get(url), "entry") | {"c-host": HOMES}
    assert "only for an entry that is marked IE" in officer.post(url, fields | {"v-amount-": "5"}).text
    officer.post(url, fields | {"v-amount-": "IE"})
    assert stored().host == HOMES


def test_sources_that_are_marked_together_share_a_host_that_can_hold_them(year, officer):
    fields = {"sources": [SERVICES.source], "notation": "IE", "host": HOMES, "reason": "One meter"}
    refused = officer.post(year.url("notation"), fields | {"sources": [SERVICES.source, "fuel.road"]})
    assert ("cannot include" in refused.text, SERVICES in read_entries(year)) == (True, False)
    assert "only for an entry" in officer.post(year.url("notation"), fields | {"notation": "NE"}).text
    officer.post(year.url("notation"), fields)
    assert stored().host == HOMES


def test_a_sheet_names_the_host_and_an_export_loads_back(year):
    load(row(SERVICES.source, "IE"), row(SERVICES.source, "住宅用電", field="列於何處"))
    exported = export_file(year, "csv")
    load(row(SERVICES.source, "NE"))
    assert HOST_SLOT not in stored().values
    load_bytes(exported)
    assert HOST_SLOT not in stored().values
    load_bytes(without_codes(exported))
    assert stored().host == HOMES


@pytest.mark.parametrize(("key", "host", "cause"), [("IE", "fuel.road", "must be one of"), ("NE", HOMES, "marked IE")])
def test_a_sheet_with_a_host_that_does_not_fit_is_refused(year, key, host, cause):
    with pytest.raises(FileRefusal, match=cause):
        load(row(SERVICES.source, key), row(SERVICES.source, host, field="host"))
    assert SERVICES not in read_entries(year)
