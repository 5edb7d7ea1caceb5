"""The grid and the entry's form, as a browser without JavaScript posts them."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inventory.compilation.addresses import entry_url
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.groups import SECTORS
from inventory.entering.forms.grid import row_id
from inventory.models import Change, Entry, Inventory, Operation, Value
from tests.inventory.entering.support import cells, entry, grid
from tests.support import MIAOLI, form_fields, inventory_of, line_of, load, report, row
from tests.sweeps import some

pytestmark = pytest.mark.django_db

RAIL = EntryKey("electricity.rail")


@pytest.fixture
def inventory(officer):
    officer.post("/start/", {"county": MIAOLI, "year": "112", "structure": "no"})
    return inventory_of()


def test_a_value_is_stored_as_typed_with_who_typed_it(officer, inventory):
    grid(officer).save(cells(RAIL, v_amount="１，０００.50", u_amount="MWh", tier="1", reference="Bill"))
    assert list(Value.objects.values_list("content", "unit", "tier", "reference", "author")) == [
        ("1000.50", "MWh", 1, "Bill", "officer")
    ]
    assert report()["total"] == pytest.approx(1000.5 * 0.494)


def test_saving_an_untouched_page_changes_nothing(officer, miaoli):
    operations = Operation.objects.count()
    for sector in SECTORS:
        grid(officer, sector).save({})
    for stored in some(Entry.objects.filter(inventory=miaoli)):
        entry(officer, stored.key).save({})
    assert Operation.objects.count() == operations


def test_a_wrong_row_keeps_what_was_typed_and_the_others_are_saved(officer, inventory):
    form = grid(officer)
    response = form.save(cells(RAIL, v_amount="1,5") | cells(EntryKey("electricity.industry"), v_amount="1000"))
    assert "“1,5” is not a number" in response.text
    assert form.fields[f"{row_id(RAIL)}-v-amount"] == ["1,5"]
    assert [line["source"] for line in report()["lines"]] == ["electricity.industry"]


def test_a_row_goes_from_number_to_key_to_zero_to_not_entered(officer, inventory):
    form, key = grid(officer), EntryKey("fuel.shipping")
    for typed, lines in [("5", [(5, None)]), ("no", [(None, "NO")]), ("0", [(0, None)]), ("", [])]:
        form.save(cells(key, v_co2e=typed))
        assert [(line["co2e"], line["notation"]) for line in report()["lines"]] == lines


@pytest.mark.parametrize("exists", [True, False])
def test_two_people_in_one_grid_row_do_not_overwrite_each_other(officer, sign_in, inventory, exists):
    if exists:
        load(row("electricity.rail", 1, "kWh"))
    mine, theirs = grid(officer), grid(sign_in("officer", MIAOLI))
    theirs.save(cells(RAIL, v_amount="2000"))
    response = mine.save(cells(RAIL, v_amount="3000"))
    assert "It now reads: 2,000 kWh" in response.text
    assert (report()["total"], mine.fields[f"{row_id(RAIL)}-v-amount"]) == (0.988, ["3000"])
    assert "It now reads" in mine.save({}).text
    mine.save({"force": f"{row_id(RAIL)}:{Entry.objects.get().version}"})
    assert report()["total"] == 1.482


def test_an_old_page_leaves_alone_the_rows_that_its_user_did_not_touch(officer, sign_in, inventory):
    mine, theirs = grid(officer), grid(sign_in("officer", MIAOLI))
    theirs.save(cells(RAIL, v_amount="2000"))
    assert "Someone changed" not in mine.save(cells(EntryKey("electricity.industry"), v_amount="1000")).text
    assert report()["total"] == pytest.approx(1.482)


def test_two_people_on_one_entry_page_do_not_overwrite_each_other(officer, inventory):
    load(row("electricity.rail", 1, "GWh"))
    mine = entry(officer, RAIL)
    load(row("electricity.rail", 2, "GWh"))
    assert "Someone changed this entry" in mine.save({"v-amount-": "3"}).text
    assert (report()["total"], mine.fields["v-amount-"]) == (988, ["3"])
    mine.save({"force": Entry.objects.get().version})
    assert report()["total"] == 1482


def test_the_entry_page_takes_months_an_own_factor_and_a_note(officer, inventory):
    months = {f"v-amount-2023-{month:02}": "1" for month in range(1, 13)}
    entry(officer, RAIL).save(months | {"u-amount": "GWh", "v-factor-": "0.1", "note": "Line one\r\nLine two"})
    assert (report()["total"], report()["lines"][0]["score"], Entry.objects.get().note) == (
        1200,
        2,
        "Line one\nLine two",
    )
    assert "12 GWh" in officer.get(inventory.url("data", "energy")).text


def test_months_in_different_units_keep_them(officer, inventory):
    load(row("electricity.rail", 1, "GWh", period="1月"), row("electricity.rail", 1000, "MWh", period="2月"))
    entry(officer, RAIL).save({"v-amount-2023-02": "2000"})
    assert report()["total"] == 3 * 494


def test_an_entry_chooses_another_registry_factor_and_goes_back(officer, inventory):
    form = entry(officer, EntryKey("process.production", "container_glass"))
    form.save({"v-amount-": "100", "c-factor": "process.container_glass:ipcc"})
    assert (report()["total"], report()["lines"][0]["score"]) == (21, 6)
    form.save({"c-factor": ""})
    assert report()["total"] == 77


def test_switching_the_method_keeps_the_other_methods_values(officer, inventory):
    form = entry(officer, EntryKey("rice", "first_crop"))
    form.save({"v-amount-": "10", "v-days-": "100", "method": "daily"})
    assert report()["total"] == pytest.approx(1.3 * 28)
    form.save({"method": "factor"})
    assert report()["lines"][0]["methods"] == pytest.approx({"factor": 0.953 * 28, "daily": 1.3 * 28})


def test_an_error_on_the_entry_page_saves_nothing_and_loses_nothing(officer, inventory):
    form = entry(officer, EntryKey("fuel.road", "diesel"))
    assert "state its density" in form.save({"v-amount-": "10", "u-amount": "t", "note": "Mine"}).text
    assert (form.fields["u-amount"], form.fields["note"], Entry.objects.count()) == (["t"], ["Mine"], 0)
    form.save({"v-density-": "0.8"})
    assert report()["lines"][0]["gases"]["CO2"] == pytest.approx(12.5 * 2.606031792)


def test_an_entry_is_added_given_evidence_renamed_and_removed(officer, inventory):
    officer.post(inventory.url("entry-add", source="fuel.industry"), {"item": "coke", "name": "Plant"})
    key = EntryKey("fuel.industry", "coke", "Plant")
    entry(officer, key).save({"v-amount-": "1"})
    officer.post(entry_url(inventory, key, "entry-attach"), {"file": SimpleUploadedFile("收據.html", b"<script>")})
    officer.post(entry_url(inventory, key, "entry-rename"), {"name": "Works", "version": Entry.objects.get().version})
    key = key._replace(name="Works")
    assert line_of(report(), *key)["co2e"] > 0
    assert "收據.html" in officer.get(entry_url(inventory, key)).text
    download = officer.get(inventory.url("evidence", inventory.evidence.get().pk))
    assert (download.content, download["Content-Disposition"][:10]) == (b"<script>", "attachment")
    officer.post(entry_url(inventory, key, "entry-remove"), {"version": 1})
    assert Entry.objects.exists()
    officer.post(entry_url(inventory, key, "entry-remove"), {"version": Entry.objects.get().version})
    assert not Entry.objects.exists()
    assert Change.objects.latest("pk").before[5][0][:4] == ["amount", "", "1", "t"]


def test_a_year_started_from_the_last_has_its_entries_but_only_the_landfills_figures(officer):
    load(
        row("fuel.industry", 5, "t", item="coke", name="Plant", tier=1),
        row("waste.landfill", 100, "t"),
        row("waste.landfill", 1, "t", field="recovered"),
    )
    officer.post("/start/", {"county": MIAOLI, "year": "2024", "structure": "yes"})
    result = report(year=2024)
    assert (line_of(result, "fuel.industry", "coke", "Plant")["co2e"], result["complete"]) == (None, False)
    assert list(Value.objects.filter(entry__inventory__year=2024).values_list("field", "period")) == [
        ("amount", "2023")
    ]
    assert "5 t" in officer.get(inventory_of(year=2024).url("data", "energy")).text


def test_a_year_cannot_be_started_twice_and_is_deleted_with_or_without_values(officer, inventory):
    assert "exists already" in officer.post("/start/", {"county": MIAOLI, "year": "2023", "structure": "no"}).text
    load(row("electricity.rail", 1, "GWh", year=2022))
    for each in Inventory.objects.all():
        officer.post(each.url("delete"))
    assert list(Inventory.objects.values_list("year", flat=True)) == []


def test_settings_change_the_gwp_set_and_the_base_year(officer):
    load(
        *(
            row("waste.landfill", tonnes, "t", field="ch4", year=year)
            for year, tonnes in [(2021, 1), (2022, 4), (2023, 3)]
        )
    )
    officer.post(inventory_of().url("settings"), {"gwp": "AR4", "base_year": 2022, "threshold": 3})
    assert report()["base_year"]["year"] == 2021
    officer.post(
        inventory_of().url("settings"), {"gwp": "AR4", "base_year": 2022, "threshold": 3, "reason": "Better data"}
    )
    assert (report()["total"], report()["base_year"]) == (75, {"year": 2022, "total": 100, "change": -0.25})


@pytest.mark.parametrize("reason", ["", "  ", "\u200b"])
def test_the_gwp_set_is_changed_without_a_reason(officer, reason):
    load(row("waste.landfill", 3, "t", field="ch4"))
    saved = officer.post(inventory_of().url("settings"), {"gwp": "AR4", "threshold": 3, "reason": reason})
    assert (saved.status_code, report()["total"]) == (302, 3 * 25)


def test_what_was_typed_comes_back_as_text_in_every_input(officer):
    typed = '"><img src=x>'
    load(row("electricity.industry", 1, "GWh", name=typed))
    url = inventory_of().url("entry", source="electricity.industry", name=typed)
    fields = form_fields(officer.get(url), "entry")
    wrong = {name: [typed] for name in fields if name.startswith("v-")}
    refused = officer.post(url, fields | wrong)
    assert len(wrong) > 12
    assert wrong.items() <= form_fields(refused, "entry").items()
    assert "<img src=x>" not in refused.text + officer.get(inventory_of().url("data", "energy")).text
