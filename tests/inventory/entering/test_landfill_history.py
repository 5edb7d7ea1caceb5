"""A landfill has one history, whichever year and whichever way it was entered in."""

from math import exp

import pytest

from factors.models import County
from inventory.compilation import compilation_of
from inventory.compilation.addresses import entry_url
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import EntryKey, ValueData
from inventory.core.engine.landfill_history import LANDFILL, own_deposits
from inventory.entering.services.entries import origin_now, save_entries
from inventory.entering.services.years import start_year
from inventory.estimates.services import fill_years
from inventory.models import Entry, Operation, Upload
from inventory.records.entries import read_entries
from inventory.review.authorship import authors_of
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services import loading
from inventory.uploads.services.undo import undo_upload
from tests.inventory.review.support import submitted, whole_year
from tests.support import MIAOLI, inventory_of, load, make_user, row, settle, sheet

pytestmark = pytest.mark.django_db

SITE = EntryKey(LANDFILL, "", "Site")
YEARS = (2021, 2022, 2023)


def deposit(tonnes, period, year, name="Site"):
    return row(LANDFILL, tonnes, "t", name=name, period=period, year=year)


def deposits(year, key=SITE):
    entry = read_entries(inventory_of(year=year)).get(key)
    return {deposited: value.number for deposited, value in own_deposits(entry, year).items()}


def type_in(user, year, tonnes):
    """As the grid and the entry's page save: into one year."""
    values = {
        ("amount", str(deposited)): each and ValueData(str(each), "t", origin=origin_now(user))
        for deposited, each in tonnes.items()
    }
    save_entries(user, inventory_of(year=year), [Edit(SITE, values)])
    settle()


def findings(year, rule):
    return [each for each in compilation_of(inventory_of(year=year)).findings if each.rule == rule]


def page_of(year=2022):
    return entry_url(inventory_of(year=year), SITE, "entry-history")


def apply(client, **chosen):
    shown = client.get(page_of()).context
    response = client.post(page_of(), {"basis": shown["basis"], **chosen}, follow=True)
    settle()
    return response


@pytest.fixture
def years(officer):
    for year in YEARS:
        start_year(officer.user, County.objects.get(pk=MIAOLI), year)


@pytest.fixture
def apart(officer, years):
    """Three years in a row, of which only the second has the history."""
    type_in(officer.user, 2021, {2021: 1000})
    type_in(officer.user, 2023, {2023: 1000})
    type_in(officer.user, 2022, dict.fromkeys(range(2001, 2023), 1000))


def test_stored_histories_stay_until_the_previewed_one_is_applied(officer, apart):
    page = officer.get(page_of())
    assert "Where the years disagree" in page.text
    assert [len(deposits(year)) for year in YEARS] == [1, 22, 1]
    assert all(findings(year, "history-differs") for year in YEARS)
    before, after = ([each[side] for each in page.context["years"]] for side in ("before", "after"))
    # Equal deposits give a geometric series, so each year adds the one before's increase times e^-k, with k = 0.183.
    assert (after[2] - after[1]) / (after[1] - after[0]) == pytest.approx(exp(-0.183))
    assert after[1] == before[1]

    apply(officer)
    assert [len(deposits(year)) for year in YEARS] == [21, 22, 23]
    assert [compilation_of(inventory_of(year=year)).figures.total for year in YEARS] == pytest.approx(after)
    assert not any(findings(year, rule) for year in YEARS for rule in ("history-differs", "history-short", "jump"))


def test_the_year_with_the_history_is_not_told_to_check_its_unit(apart):
    (jump,) = findings(2022, "jump")
    assert "same history" in jump.cause.en
    assert "unit" not in jump.cause.en


def test_decay_of_one_year_is_warned_of_unless_the_opening_is_given(apart):
    assert [bool(findings(year, "history-short")) for year in YEARS] == [True, False, True]
    load(row(LANDFILL, 2021, name="Site", field="opened", year=2021))
    assert not findings(2021, "history-short")


def test_sharing_is_undone_whole(officer, apart):
    apply(officer)
    officer.post(page_of(), {"undo": Operation.objects.get(action="share_history").pk})
    assert [len(deposits(year)) for year in YEARS] == [1, 22, 1]


def test_the_last_edit_is_proposed_and_she_may_choose_another(officer, apart):
    apply(officer)
    type_in(officer.user, 2021, {2001: None, 2010: 7, 2011: 8})
    apply(officer, **{"deposit-2011": 2023})
    for year in YEARS:
        assert [deposits(year).get(each) for each in (2001, 2010, 2011)] == [None, 7, 1000]


def test_a_preview_that_was_overtaken_applies_nothing(officer, apart):
    basis = officer.get(page_of()).context["basis"]
    type_in(officer.user, 2022, {2010: 7})
    assert "since the preview" in officer.post(page_of(), {"basis": basis}).text
    assert deposits(2023) == {2023: 1000}


def test_an_upload_previews_reaches_and_leaves_every_draft_year(officer, years):
    rows = [deposit(100, period, 2022) for period in (2020, 2021, 2022)]
    plan = loading.plan_file(officer.user, "a.csv", sheet(*rows), Wanted())
    assert [(each.year, bool(each.figures_after().total)) for each in plan.years] == [(year, True) for year in YEARS]
    assert deposits(2023) == {}
    load(*rows, actor=officer.user)
    assert deposits(2021) == {2020: 100, 2021: 100}
    assert deposits(2023) == {2020: 100, 2021: 100, 2022: 100}
    undo_upload(officer.user, Upload.objects.get())
    assert [deposits(year) for year in YEARS] == [{}, {}, {}]


def test_months_arrive_as_their_sum(years):
    load(*(deposit(10, f"2022-{month:02}", 2022) for month in range(1, 13)))
    assert deposits(2023) == {2022: 120}


def test_a_frozen_year_keeps_its_copy(officer):
    load(*(each for each in whole_year(year=2022) if each["source"] != LANDFILL), deposit(5, 2022, 2022))
    submitted(officer.user, year=2022)
    plan = load(deposit(6, 2022, 2023), deposit(7, 2023, 2023))
    assert any("keeps its own history" in notice.en for notice in plan.notices)
    assert (deposits(2022), deposits(2023)) == ({2022: 5}, {2022: 6, 2023: 7})
    assert not findings(2023, "history-differs")


def test_a_year_that_counts_the_waste_under_another_name_is_left_alone(years):
    load(deposit(5, 2023, 2023, name="Old name"))
    load(deposit(6, 2022, 2022))
    assert deposits(2023) == {}


def test_her_deposit_replaces_only_that_year_of_an_estimated_history(officer):
    fill_years(officer.user, County.objects.get(pk=MIAOLI), [2022, 2023])
    unnamed = EntryKey(LANDFILL)
    before = read_entries(inventory_of())[unnamed].series("amount")
    load(deposit(6, 2022, 2022, name=""))
    after = read_entries(inventory_of())[unnamed].series("amount")
    assert deposits(2023, unnamed) == {2022: 6}
    assert {period for period in before if before[period] != after.get(period)} == {"2022"}


def test_whoever_gave_a_deposit_has_a_hand_in_every_year_that_has_it(officer, apart):
    giver = make_user("giver", "officer", MIAOLI)
    type_in(giver, 2023, {2022: 9})
    apply(officer)
    assert [giver.pk in authors_of(compilation_of(inventory_of(year=year))) for year in YEARS] == [False, True, True]


def proposed(client):
    """How many deposits each year would have if the page's proposal were applied."""
    apply(client)
    return [len(deposits(each)) for each in YEARS]


def test_after_sharing_is_undone_the_page_proposes_her_deposits_again(officer, apart):
    apply(officer)
    officer.post(page_of(), {"undo": Operation.objects.get(action="share_history").pk})
    assert proposed(officer) == [21, 22, 23]


def test_after_an_upload_is_undone_the_page_proposes_the_deposits_that_she_typed(officer, apart):
    load(*(deposit(7, period, 2023) for period in range(2001, 2011)), actor=officer.user)
    undo_upload(officer.user, Upload.objects.get())
    assert proposed(officer) == [21, 22, 23]
    assert {tonnes for year in YEARS for tonnes in deposits(year).values()} == {1000}


@pytest.mark.parametrize("first", [[], [row("statistic", 500_000, item="population")]])
def test_a_year_that_an_upload_makes_has_the_history_as_a_started_one_does(officer, first):
    load(deposit(1000, 2021, 2022), deposit(1000, 2022, 2022), *first)
    plan = load(row("electricity.rail", 1, "GWh"), actor=officer.user)
    assert any("takes over the history" in notice.en for notice in plan.notices)
    decay = 0.183 * 150 * 6.56e-4 * 28 * 1000 * (exp(-0.183) + exp(-0.183 * 2))
    assert compilation_of(inventory_of()).figures.total == pytest.approx(494 + decay)
    undo_upload(officer.user, Upload.objects.latest("pk"))
    assert not Entry.objects.filter(inventory__year=2023, source=LANDFILL).exists()


def test_each_year_of_one_upload_gets_the_deposits_up_to_it():
    load(deposit(5, 2019, 2021), deposit(6, 2021, 2021))
    load(*(row("electricity.rail", 1, "GWh", year=year) for year in (2018, 2020, 2022, 2023)))
    both = {2019: 5, 2021: 6}
    assert [deposits(year) for year in (2018, 2020, 2022, 2023)] == [{}, {2019: 5}, both, both]


@pytest.mark.parametrize(
    "own", [row(LANDFILL, 9, "tCO2e", field="co2e"), row("published", 9, "tCO2e", item="waste", field="co2e")]
)
def test_a_new_year_that_counts_its_landfills_otherwise_takes_no_history(own):
    load(deposit(5, 2022, 2022))
    load(own)
    assert compilation_of(inventory_of()).figures.total == 9


def test_a_site_is_one_site_in_years_that_spell_it_differently(officer, years):
    other = SITE._replace(name="ＳＩＴＥ")
    type_in(officer.user, 2022, {2021: 5, 2022: 6})
    save_entries(officer.user, inventory_of(), [Edit(other, {("amount", "2023"): ValueData("7", "t")})])
    apply(officer)
    load(deposit(8, 2022, 2022, name="si te"))
    assert (deposits(2022), deposits(2023, other)) == ({2021: 5, 2022: 8}, {2021: 5, 2022: 8, 2023: 7})
    assert Entry.objects.filter(source=LANDFILL).count() == len(YEARS)
