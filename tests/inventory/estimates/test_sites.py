"""The large sites are named lines of the estimate, and the county's figure for one of them replaces it alone."""

from decimal import Decimal

import pytest

from basics.editing.permissions import OPERATOR
from basics.quantities.text import Refusal
from factors.library.store import current_library
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import EntryKey, ValueData
from inventory.core.estimate.estimating import estimate
from inventory.core.estimate.overlay_choices import standing_of
from inventory.entering.services.deleting import delete_year
from inventory.entering.services.entries import remove_entry, save_entries, set_overlay, split_entry
from inventory.estimates import services as estimates
from inventory.records.estimates import entries_of
from inventory.uploads.export import export_file
from tests.inventory.estimates.support import (
    CHANG_CHUN,
    LARGE,
    OTHERS,
    REGISTERED,
    SITES,
    TUNG_HO,
    emitted,
    entries,
    errors,
    fill,
    load_register,
    observed,
    revise,
    undo,
    version,
)
from tests.support import MIAOLI, findings, inventory_of, line_of, load, load_bytes, report, row

pytestmark = pytest.mark.django_db

TOTAL = EntryKey("fuel.industry")
SITE = TOTAL._replace(name=CHANG_CHUN)
TONNES = {name: tonnes for name, (_, tonnes) in SITES.items()} | {"": OTHERS}
UNTOUCHED = {name: tonnes for name, tonnes in TONNES.items() if name != CHANG_CHUN}


def estimated(year=2023):
    """The tonnes of each line of registered industry that still counts as an estimate."""
    lines = [each for each in report(year=year)["lines"] if (each["source"], each["item"]) == TOTAL[:2]]
    return {each["name"]: each["co2e"] for each in lines if each["estimated"]}


def undo_fill():
    estimates.undo_fill(OPERATOR, inventory_of(), estimates.undoable(inventory_of()).first().pk)


def update():
    pending = estimates.pending_update(inventory_of())
    estimates.update_estimates(OPERATOR, inventory_of(), pending.token)
    return pending


def fill_as_an_earlier_release_did(monkeypatch):
    library = current_library()
    without_sites = library.changed(without=[each.subject for each in library if each.series == "sites"])
    with monkeypatch.context() as patch:
        patch.setattr(estimates, "entries_of", lambda county, year: estimate(without_sites, county, year))
        fill()


def test_the_sites_and_the_others_add_up_to_the_registered_total():
    fill()
    assert estimated() == pytest.approx(TONNES)
    assert line_of(report(), "fuel.power", name="台灣電力股份有限公司通霄發電廠")["co2e"] == 9_409_395.33
    assert (line_of(report(), "fuel.power")["co2e"], line_of(report(), "fuel.industry")["other_sites"]) == (0, True)


@pytest.mark.parametrize(("total", "share"), [(2_000_000, 1), ("468629.52", 0.5)])
def test_the_lines_follow_a_total_that_a_steward_revised(total, share):
    revise(observed("facilities", "industry", MIAOLI, 2023, total, "tCO2e"))
    fill()
    assert (sum(estimated().values()), estimated()[CHANG_CHUN]) == pytest.approx((float(total), share * 651_306.86))


def test_a_carried_total_has_the_sites_of_its_own_year():
    lines = {
        key.name: entry.values["co2e", ""]
        for key, entry in entries_of(MIAOLI, 2025).entries.items()
        if key[:2] == TOTAL[:2]
    }
    assert (lines[CHANG_CHUN].number, sum(each.number for each in lines.values())) == (
        Decimal("805353.02"),
        Decimal("1282447.57"),
    )
    assert {each.origin.carried_from for each in lines.values()} == {2024}


OWN = {
    "its emissions": emitted("fuel.industry", 600_000, name=CHANG_CHUN),
    "another spelling": emitted("fuel.industry", 600_000, name="長春石油化學股份有限公司 苗栗廠"),
    "its control number": emitted("fuel.industry", 600_000, name="長春", reference="廠方提供 管制編號 k6801089"),
    "its coal": row("fuel.industry", 200_000, "t", item="bituminous_coal", name=CHANG_CHUN),
    "its gas": row("fuel.industry", 1, "億立方公尺", item="natural_gas", name=CHANG_CHUN),
    "closed": row("fuel.industry", "NO", name=CHANG_CHUN, reference="Closed"),
}


@pytest.mark.parametrize("own", OWN.values(), ids=OWN)
def test_a_sites_own_figure_replaces_it_alone_in_either_order(own):
    fill()
    before = report()["total"]
    load(own)
    after = report()
    hers = sum(each["co2e"] or 0 for each in after["lines"] if not each["estimated"])
    assert (after["total"], estimated()) == (pytest.approx(before - 651_306.86 + hers), pytest.approx(UNTOUCHED))
    assert (errors(after), findings(after, "estimate-overlap")) == ([], [])
    undo_fill()
    fill()
    assert report()["total"] == after["total"]
    undo()
    assert estimated() == pytest.approx(TONNES)


def test_a_small_site_comes_out_of_the_others_and_one_too_large_for_them_is_asked_about():
    fill()
    load(emitted("fuel.industry", 20_000, name="Kiln"))
    assert (estimated(), findings(report(), "estimate-overlap")) == (pytest.approx(TONNES | {"": OTHERS - 20_000}), [])
    load(emitted("fuel.industry", 600_000, name="長春"))
    (warning,) = findings(report(), "estimate-overlap")
    assert (estimated(), "管制編號 K6801089" in warning["message"]) == (pytest.approx(TONNES | {"": 0}), True)
    short = TOTAL._replace(name="長春")
    with pytest.raises(Refusal, match="管制編號 K6801089"):
        remove_entry(OPERATOR, inventory_of(), short, version(short), CHANG_CHUN)
    save_entries(OPERATOR, inventory_of(), [Edit(short, reference="管制編號 K6801089")])
    assert estimated() == pytest.approx(UNTOUCHED | {"": OTHERS - 20_000})


def test_a_list_goes_to_her_entry_of_a_site_and_a_second_figure_for_it_is_an_error():
    fill()
    load(OWN["its control number"])
    load_register({CHANG_CHUN: 500_000})
    assert (line_of(report(), "fuel.industry", name="長春")["co2e"], errors(report())) == (500_000, [])
    load(OWN["its emissions"])
    assert ["K6801089" in each["message"] for each in errors(report())] == [True]


def test_the_whole_countys_processes_come_out_of_the_others_and_then_of_all_sites_alike():
    fill()
    load(emitted("process.production", round(OTHERS + (REGISTERED - OTHERS) / 4, 2)))
    assert estimated() == pytest.approx({name: tonnes * 3 / 4 for name, tonnes in TONNES.items()} | {"": 0})


def test_a_site_that_is_split_and_renamed_gives_up_only_its_own_part():
    fill()
    total, process = report()["total"], SITE._replace(source="process.production")
    split_entry(OPERATOR, inventory_of(), SITE, version(SITE), process.source, Decimal(25))
    remove_entry(OPERATOR, inventory_of(), process, version(process), "Reactors")
    remove_entry(OPERATOR, inventory_of(), SITE, version(SITE), "Boilers")
    assert estimated() == pytest.approx(UNTOUCHED | {"Boilers": 651_306.86 * 3 / 4})
    assert (report()["total"], estimates.pending_update(inventory_of()), fill()[0].sources) == (
        pytest.approx(total),
        None,
        0,
    )


def test_a_site_that_was_renamed_before_the_fill_is_still_that_site():
    load(OWN["its emissions"])
    remove_entry(OPERATOR, inventory_of(), SITE, version(SITE), "Boilers")
    fill()
    assert estimated() == pytest.approx(UNTOUCHED)


def test_a_site_whose_estimate_she_removed_is_not_taken_out_of_the_others():
    fill()
    remove_entry(OPERATOR, inventory_of(), SITE, version(SITE))
    load(OWN["its coal"])
    assert (estimated(), estimates.pending_update(inventory_of())) == (pytest.approx(UNTOUCHED), None)


def test_a_figure_without_a_name_is_all_sites_until_she_says_it_is_only_the_others():
    fill()
    save_entries(OPERATOR, inventory_of(), [Edit(TOTAL, {("co2e", ""): ValueData("170000", "tCO2e")})])
    assert estimated() == {}
    set_overlay(OPERATOR, inventory_of(), TOTAL, version(TOTAL), standing_of(TOTAL, entries()).choice)
    assert estimated().keys() == SITES.keys()


def test_these_are_all_of_them_is_offered_for_a_named_site_and_lapses_with_it():
    fill()
    load(OWN["its emissions"])
    set_overlay(OPERATOR, inventory_of(), TOTAL, version(TOTAL), standing_of(TOTAL, entries()).choice)
    assert estimated() == {}
    undo()
    assert estimated() == pytest.approx(TONNES)


@pytest.mark.parametrize(
    ("listed", "left"),
    [
        ({CHANG_CHUN: 600_000}, UNTOUCHED),
        ({CHANG_CHUN: 600_000, "A": 100_000}, UNTOUCHED | {"": OTHERS - 100_000}),
        (LARGE | {"A": 10_000}, {"": OTHERS - 10_000}),
        (LARGE | {"A": 100_000}, {}),
    ],
    ids=["one site", "two sites", "the largest only", "whole"],
)
def test_an_extract_of_the_register_replaces_only_its_sites(listed, left):
    fill()
    load_register(listed)
    assert estimated() == pytest.approx(left)
    undo_fill()
    load(emitted("fuel.industry", 5, name=CHANG_CHUN))
    fill()
    assert estimated() == pytest.approx(left)


def test_a_register_is_whole_without_a_site_that_only_the_carried_year_had():
    fill(2025)
    load_register({name: 1000 for name in SITES if name != TUNG_HO} | {"A": 150_000}, year=2025)
    assert estimated(2025) == {}


def test_a_draft_with_the_single_line_is_updated_to_the_named_ones_at_the_same_total(monkeypatch):
    fill_as_an_earlier_release_did(monkeypatch)
    load(emitted("fuel.industry", 20_000, name="Kiln"), emitted("fuel.industry", 651_306.86, name=CHANG_CHUN))
    total = report()["total"]
    assert estimated() == pytest.approx({"": REGISTERED - 20_000 - 651_306.86})
    pending = update()
    assert (pending.after.total, report()["total"]) == pytest.approx((total, total))
    assert estimated() == pytest.approx(UNTOUCHED | {"": OTHERS - 20_000})
    undo_fill()
    fill()
    assert (report()["total"], list(estimated())) == (pytest.approx(total), [""])


def test_the_sites_of_a_total_that_she_removed_are_not_offered(monkeypatch):
    fill_as_an_earlier_release_did(monkeypatch)
    remove_entry(OPERATOR, inventory_of(), TOTAL, version(TOTAL))
    update()  # the power plant is named
    assert estimated() == {}


def test_an_earlier_releases_export_does_not_count_beside_the_named_sites(monkeypatch):
    fill_as_an_earlier_release_did(monkeypatch)
    total, exported = report()["total"], export_file(inventory_of(), "csv")
    update()
    load_bytes(exported, "export.csv")
    assert report()["total"] == pytest.approx(total)


def test_an_export_with_a_renamed_sites_own_figure_loads_into_an_empty_year():
    fill()
    load(OWN["its emissions"])
    remove_entry(OPERATOR, inventory_of(), SITE, version(SITE), "Boilers")
    total, exported = report()["total"], export_file(inventory_of(), "csv")
    delete_year(OPERATOR, inventory_of())
    load_bytes(exported, "export.csv")
    assert (report()["total"], estimated()) == (total, pytest.approx(UNTOUCHED))


@pytest.mark.parametrize(
    ("name", "reference"),
    [
        ("長春石化", "管制編號：K6801089"),
        ("長春石化", "管制編號K6801089，工廠回函"),
        ("長春石化", "K6801089"),
        ("長春石化", "管制編號 K68-01089"),
        ("長春石化", "管編Ｋ６８０１０８９"),
        ("長春石化(K6801089)", ""),
        ("長春石油化學(股)公司苗栗廠", ""),
    ],
)
def test_a_site_is_known_however_its_number_or_its_company_is_written(name, reference):
    fill()
    load(emitted("fuel.industry", 700_000, name=name, reference=reference))
    assert (estimated(), findings(report(), "estimate-overlap")) == (pytest.approx(UNTOUCHED), [])


@pytest.mark.parametrize("registered", [False, True])
def test_a_name_like_a_registered_sites_is_questioned(registered):
    fill()
    if registered:
        load_register(LARGE | {"A": 200_000})
    load(row("fuel.industry", 1000, "t", item="bituminous_coal", name="東和鋼鐵苗栗廠"))
    (finding,) = findings(report(), "estimate-overlap")
    assert "管制編號 K8100129" in finding["message"]


def test_a_sites_processes_beside_its_registered_emissions_count_twice_unless_they_were_split_off():
    fill()
    load_register(LARGE | {"A": 200_000})
    split_entry(OPERATOR, inventory_of(), SITE, version(SITE), "process.production", Decimal(30))
    assert errors(report()) == []
    load(emitted("process.production", 300, name=TUNG_HO))
    assert [(each["rule"], each["name"]) for each in errors(report())] == [("double-count", TUNG_HO)]


def test_a_number_that_a_reference_only_mentions_is_not_the_sites():
    fill()
    load(emitted("fuel.industry", 900, name="甲紙廠", reference="比照 K6801089 之係數"))
    assert estimated()[CHANG_CHUN] == TONNES[CHANG_CHUN]


def test_every_site_that_a_short_name_could_be_is_offered():
    fill()
    load(emitted("fuel.industry", 700_000, name="長春石化苗栗廠"))
    (finding,) = findings(report(), "estimate-overlap")
    assert all(number in finding["message"] for number in ("K6801089", "K6801123"))
