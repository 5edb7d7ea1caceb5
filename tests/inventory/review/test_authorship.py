"""Nobody approves her own work, wherever the year took it from."""

import random

import pytest

from basics.quantities.text import Refusal
from factors.library.observations import Observation
from factors.models import County
from inventory.compilation import compilation_of
from inventory.compilation.narrative.passages import STANDARD
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import EntryKey
from inventory.entering.services.entries import save_entries
from inventory.entering.services.years import change_settings, start_year
from inventory.estimates.services import fill_years
from inventory.models import Entry, Measure, Target
from inventory.review.authorship import authors_of
from inventory.review.services import workflow
from inventory.review.services.submitting import seal_now, submit
from plans.services.measures import save_items
from plans.services.removing import remove_item
from reports.services.publishing import save_passage
from tanpan.accounts.models import Role
from tests.factors.support import save_figures
from tests.inventory.review.support import answered, approved, submitted, whole_year
from tests.support import MIAOLI, inventory_of, load, make_user, row, set_factor, settle

pytestmark = pytest.mark.django_db

HERS = "Tourism brought more visitors to the coast. The new ring road opened in spring."


@pytest.fixture
def both(reviewer):
    """A reviewer who is an officer too."""
    Role.objects.create(user=reviewer.user, kind="officer", county_id=MIAOLI)
    return reviewer.user


@pytest.fixture
def colleague(officer):
    return officer.user


def may_approve(user, colleague, year=2023):
    rows = [each for each in whole_year(year=year) if each["source"] not in itemised(year)]
    load(*rows, actor=colleague)
    submission = submitted(colleague, year=year)
    try:
        workflow.approve(user, submission)
    except Refusal as refusal:
        assert "another reviewer" in str(refusal)  # noqa: PT017
        workflow.withdraw(colleague, submission)
        return False
    return True


def itemised(year):
    """The sources that have a named place or an item, which a notation key for the whole source would contradict."""
    return set(Entry.objects.filter(inventory__year=year).exclude(item="", name="").values_list("source", flat=True))


def deposit(tonnes, period, year):
    return row("waste.landfill", tonnes, "t", name="Site", period=period, year=year)


def write(user, text, year, seen=""):
    save_passage(user, inventory_of(year=year), "en", "profile", text, seen)


@pytest.mark.parametrize("how", ["started", "uploaded", "by months", "two years on"])
def test_an_inherited_landfill_history_is_her_work(both, colleague, how):
    year = 2021 if how == "two years on" else 2022
    months = [deposit(100, f"2022-{month:02}", 2022) for month in range(1, 13)]
    if how == "by months":
        load(*months[:6], actor=colleague)
    load(*(months[6:] if how == "by months" else [deposit(900_000, year, year)]), actor=both)
    county = inventory_of(year=year).county
    for later in range(year + 1, 2024):
        if how != "uploaded":
            start_year(colleague, county, later)
        load(deposit(10, later, later), actor=colleague)
    assert not may_approve(both, colleague)


def test_a_history_that_was_replaced_or_only_passed_on_is_not_hers(both, colleague):
    load(deposit(900_000, 2021, 2021), actor=both)
    load(deposit(800_000, 2021, 2021), actor=colleague)
    county = inventory_of(year=2021).county
    start_year(both, county, 2022)
    load(deposit(10, 2022, 2022), actor=colleague)
    start_year(colleague, county, 2023)
    load(deposit(10, 2023, 2023), actor=colleague)
    assert may_approve(both, colleague)


def test_an_inherited_choice_of_method_is_her_work(both, colleague):
    load(row("waste.compost", 5, "t", name="Plant", year=2022), actor=colleague)
    save_entries(both, inventory_of(year=2022), [Edit(EntryKey("waste.compost", "", "Plant"), method="wet_mass")])
    start_year(colleague, inventory_of(year=2022).county, 2023, structure=True)
    load(row("waste.compost", 6, "t", name="Plant", method="wet_mass"), actor=colleague)
    assert not may_approve(both, colleague)


def test_inherited_text_is_hers_until_it_is_rewritten(both, colleague):
    load(*whole_year(year=2022), actor=colleague)
    write(both, HERS, 2022)
    assert not may_approve(both, colleague)
    touched_up = HERS.replace("visitors", "guests").replace("spring", "May")
    write(colleague, touched_up, 2023, seen=HERS)
    assert not may_approve(both, colleague)
    write(colleague, "Half of all land is forest, and most people live in three towns.", 2023, seen=touched_up)
    assert may_approve(both, colleague)


@pytest.mark.parametrize(
    ("hers", "now", "still_hers"),
    [
        ("人口逐年增加。", "人口逐漸增加。", True),
        ("觀光帶來更多遊客到海岸。", "觀光帶來更多旅人，到海岸。", True),
        ("Trafic grew.", "Traffic grew.", True),
        ("本縣溫室氣體排放量逐年下降。", "溫室氣體以工業部門為主，其次是運輸。本縣人口逐年下降，排放量則持平。", False),
    ],
)
def test_a_touched_up_sentence_is_hers_and_one_on_the_same_subject_is_not(both, colleague, hers, now, still_hers):
    load(*whole_year(), actor=colleague)
    write(both, hers, 2023)
    write(colleague, now, 2023, seen=hers)
    assert may_approve(both, colleague) != still_hers


def pasted_table(seed):
    """400 rows of six figures."""
    draw = random.Random(seed)
    return ["\t".join(str(draw.randrange(10**6)) for _ in range(6)) for _ in range(400)]


@pytest.mark.parametrize("row_kept", [False, True])
def test_a_long_table_that_was_replaced_twice_is_hers_only_if_a_row_of_hers_stands(both, colleague, row_kept):
    load(*whole_year(), actor=colleague)
    first, second, third = map(pasted_table, range(3))
    if row_kept:
        third[123] = first[321][:-2] + "xx"
    seen = ""
    for user, table in ((both, first), (both, second), (colleague, third)):
        write(user, "\n".join(table), 2023, seen)
        seen = "\n".join(table)
    assert may_approve(both, colleague) != row_kept


def test_the_standard_wording_that_she_left_in_is_not_hers(both, colleague):
    load(*whole_year(), actor=colleague)
    standard = STANDARD["purpose"].en
    write(both, f"{standard} {HERS}", 2023)
    write(colleague, f"{standard} It is our fifth.", 2023, seen=f"{standard} {HERS}")
    assert may_approve(both, colleague)


def test_withdrawing_a_county_factor_is_her_work_while_it_stays_withdrawn(both, colleague):
    load(*whole_year(), actor=colleague)
    set_factor("grid", 0.9, "kg/kWh", colleague, county=MIAOLI)
    set_factor("grid", 0.9, "kg/kWh", both, county=MIAOLI, withdrawn="yes")
    assert not may_approve(both, colleague)
    set_factor("grid", 0.8, "kg/kWh", colleague, county=MIAOLI)
    assert may_approve(both, colleague)


def test_her_factor_stays_hers_when_it_is_restated_in_another_unit(both, colleague):
    set_factor("grid", 0.55, "kgCO2e/kWh", both, county=MIAOLI)
    set_factor("grid", 550, "kgCO2e/MWh", colleague, county=MIAOLI)
    assert not may_approve(both, colleague)


def test_a_national_factor_that_she_revised_is_her_work_in_its_years_only(reviewer, colleague):
    Role.objects.create(user=reviewer.user, kind="steward")
    set_factor("grid", 0.6, "kg/kWh", reviewer.user, first_year=2023, last_year=2023)
    assert (may_approve(reviewer.user, colleague), may_approve(reviewer.user, colleague, 2022)) == (False, True)


def test_a_target_is_hers_until_it_is_replaced(both, colleague):
    load(*whole_year(), actor=colleague)
    save_items(both, inventory_of(), [Target(year=2030, reduction=30)])
    target = Target.objects.get()
    target.year = 2035
    save_items(colleague, inventory_of(), [target])
    assert not may_approve(both, colleague)
    target.reduction = 40
    save_items(colleague, inventory_of(), [target])
    assert may_approve(both, colleague)


def test_removing_a_measure_is_hers_until_someone_else_has_approved_that(both, colleague):
    load(*whole_year(year=2022), actor=colleague)
    save_items(colleague, inventory_of(year=2022), [Measure(area="Energy", name="Solar roofs")])
    remove_item(both, inventory_of(year=2022), Measure.objects.get())
    assert not may_approve(both, colleague, 2022)
    approved(colleague, make_user("second", "reviewer", MIAOLI), year=2022)
    assert may_approve(both, colleague)


def test_choosing_the_base_year_is_her_work(both, colleague):
    load(*whole_year(year=2022), actor=colleague)
    change_settings(both, inventory_of(year=2022), "AR5", 2022, 3, "The plan says so.")
    assert not may_approve(both, colleague)


def test_she_approves_neither_of_two_years_submitted_together_if_one_is_hers(both, colleague):
    load(*whole_year(2, year=2019), actor=both)
    load(*whole_year(1), actor=colleague)
    for year in (2019, 2023):
        answered(colleague, year)
    submission = submit(colleague, inventory_of(), seal_now(inventory_of()), {2019: seal_now(inventory_of(year=2019))})
    with pytest.raises(Refusal, match="another reviewer"):
        workflow.approve(both, submission)


def revise_library(user, series, item, county, value, unit):
    Role.objects.get_or_create(user=user, kind="steward")
    save_figures(user, [Observation(series, item, county, "2023", value, unit, "A survey")], "A test")


def test_a_national_figure_that_she_gave_the_library_is_her_work(reviewer, colleague):
    revise_library(reviewer.user, "population", "", "", "23000000", "person")
    load(row("statistic", 500_000, item="population"), actor=colleague)
    load(row("fuel.residential", 1000, "kL", item="lpg", method="share", field="national"), actor=colleague)
    assert not may_approve(reviewer.user, colleague)


@pytest.mark.parametrize("county", [MIAOLI, "63000"])
def test_a_statistic_of_hers_is_her_work_if_the_estimate_was_filled_from_it(reviewer, colleague, county):
    revise_library(reviewer.user, "livestock", "pig", county, "70000", "head")
    fill_years(colleague, County.objects.get(pk=MIAOLI), [2023])
    settle()
    assert (reviewer.user.pk in authors_of(compilation_of(inventory_of()))) == (county == MIAOLI)
