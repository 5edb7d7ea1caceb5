"""The stored library: revisions, the trail, shipping, and the national figures that `share` entries read."""

import pytest
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, transaction

from basics.editing.permissions import OPERATOR
from factors.library import services
from factors.library.models import StatisticRevision
from factors.library.observations import Observation
from factors.library.services import ship
from factors.library.store import current_library, last_revisions
from factors.models import Factor
from factors.registry import factors_for
from inventory.compilation import compilation_of
from inventory.models import Change
from inventory.records.trail import details_of, subject_of
from inventory.review.authorship import authors_of
from tests.factors.support import (
    LPG_T_PER_KL,
    figure,
    library_from_csv,
    people,
    save_figures,
    share_entry,
    shipped_library,
    stated,
)
from tests.inventory.review.support import approved, whole_year
from tests.support import HSINCHU, MIAOLI, SHARED, TAIPEI, inventory_of, load, make_user, report, set_factor, settle

pytestmark = pytest.mark.django_db

LPG = "national.fuel.residential.lpg"


def lpg(kilolitres, year=2023):
    return Observation("fuel_use", "residential.lpg", "", str(year), str(kilolitres), "kL", "A balance")


def test_a_new_installation_has_the_shipped_figures_and_nothing_in_its_trail():
    assert stated(current_library()) == stated(shipped_library())
    assert (figure("population"), figure("population", county="")) == (534_575, 23_420_442)
    assert not Change.objects.exists()
    assert not Factor.objects.filter(key__startswith="national.").exists()


@pytest.mark.shared
def test_the_reference_figures_are_shipped_unchanged():
    assert (
        stated(library_from_csv(SHARED / "reference/statistics-2005-2025.csv")).items()
        <= stated(shipped_library()).items()
    )


def test_a_correction_is_a_new_revision_in_the_trail():
    steward = make_user("steward", "steward")
    (revision,) = save_figures(steward, [people(500_000)], "A recount")
    assert (revision.number, figure("population")) == (2, 500_000)
    assert save_figures(steward, [people("500000.0")]) == []
    change = Change.objects.get()
    assert (change.operation.actor, change.operation.reason) == (steward, "A recount")
    assert str(subject_of(change)) == "Population · Miaoli County · 2023"
    assert [tuple(map(str, each)) for each in details_of(change)] == [
        ("Value", "534575 person", "500000 person"),
        ("Publisher", "主計總處 縣市重要統計指標", "A census"),
    ]


def test_only_a_steward_changes_the_shared_figures():
    with pytest.raises(PermissionDenied):
        save_figures(make_user("officer", "officer", MIAOLI), [people(1)])


def test_of_two_revisions_of_one_figure_the_second_is_refused_whole():
    last = last_revisions(series="population", county=MIAOLI, period="2023").popitem()[1]
    save_figures(OPERATOR, [people(1)])
    late = [services.successor(None, people(7, year=2030)), services.successor(last, people(2))]
    with pytest.raises(services.Outdated):
        services.save_revisions(OPERATOR, late)
    assert (figure("population"), figure("population", year=2030)) == (1, None)


def test_the_database_keeps_revisions():
    for change in (lambda rows: rows.update(value="1"), lambda rows: rows.delete()):
        with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
            change(StatisticRevision.objects.filter(series="population"))


def test_the_library_is_read_again_only_after_a_write(django_assert_num_queries):
    before = current_library()
    with django_assert_num_queries(1):
        assert current_library() is before
    # As another process would: straight to the table, with no signal here.
    services.successor(None, people(7, year=2030)).save()
    assert figure("population", year=2030) == 7


def test_a_write_that_is_rolled_back_is_not_remembered():
    for value in (1, 2):
        with transaction.atomic():
            save_figures(OPERATOR, [people(value)])
            assert figure("population") == value
            transaction.set_rollback(True)
    assert figure("population") == 534_575


def test_a_release_corrects_its_own_figures_but_not_a_stewards():
    save_figures(OPERATOR, [people(1)])
    release = [people(2), people(3, TAIPEI), people(4, year=2030)]
    ship(release, "A release")
    assert [figure("population"), figure("population", county=TAIPEI), figure("population", year=2030)] == [1, 3, 4]
    stamp = current_library().stamp
    ship(release, "A release")
    assert current_library().stamp == stamp


def test_revising_a_national_figure_moves_drafts_and_leaves_frozen_years(officer, reviewer):
    save_figures(OPERATOR, [lpg(1000)])
    load(*(each for each in whole_year(0) if each["source"] != "fuel.residential"))
    for county in (MIAOLI, TAIPEI):
        share_entry(2342044.2, county=county)  # a tenth of the nation
    share_entry(5, county=HSINCHU, year=2022)
    approved(officer.user, reviewer.user)
    untouched = report(HSINCHU, 2022)["total"]
    save_figures(OPERATOR, [lpg(3000)])
    assert [report(county)["total"] for county in (MIAOLI, TAIPEI)] == pytest.approx(
        [100 * LPG_T_PER_KL, 300 * LPG_T_PER_KL]
    )
    assert report(HSINCHU, 2022)["total"] == untouched


def test_a_missing_national_figure_is_found_once_it_is_loaded_by_month():
    share_entry(10, year=2022)
    assert report(year=2022)["total"] is None
    months = [lpg(10)._replace(period=f"2022-{month:02}") for month in range(1, 13)]
    save_figures(OPERATOR, [*months, people(100, "")._replace(period="2022-12")])
    assert report(year=2022)["total"] == pytest.approx(12 * LPG_T_PER_KL)


def test_an_officers_national_figure_serves_her_county_alone_and_makes_her_an_editor():
    officer = make_user("officer", "officer", MIAOLI)
    share_entry(2342044.2)
    save_figures(OPERATOR, [lpg(1000)])
    set_factor(LPG, 50, "kL", officer, county=MIAOLI, first_year=2023, last_year=2023)
    assert [factors_for(county, 2023, [LPG])[LPG].value for county in (MIAOLI, TAIPEI)] == ["50", "1000"]
    assert figure("fuel_use", "residential.lpg", "") == 1_000_000  # litres
    settle()
    assert authors_of(compilation_of(inventory_of())) == [officer.pk]
    set_factor(LPG, 50, "kL", officer, county=MIAOLI, first_year=2023, last_year=2023, withdrawn="yes")
    assert report()["total"] == pytest.approx(100 * LPG_T_PER_KL)


def test_a_national_factor_for_several_years_yields_to_one_for_a_single_year():
    set_factor(LPG, 1, "kL", first_year=2022, last_year=2022)
    set_factor(LPG, 2, "kL", first_year=2021, last_year=2023)
    assert [figure("fuel_use", "residential.lpg", "", year) for year in range(2020, 2025)] == [
        None,
        2000,
        1000,
        2000,
        None,
    ]
    assert not Factor.objects.filter(key=LPG).exists()
