import pytest
from kombu.exceptions import OperationalError

from basics.editing.permissions import OPERATOR
from factors.county_names import CountyNames
from factors.drafts import read_draft
from factors.models import County
from inventory.compilation import compilation_of
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import EntryKey, ValueData
from inventory.entering.services.entries import save_entries
from inventory.models import Calculation
from inventory.records import recomputation
from inventory.review.factor_effects import effects_of
from inventory.tasks import sweep
from tests.inventory.review.support import approved, whole_year
from tests.support import HSINCHU, MIAOLI, inventory_of, load, report, row, set_factor, settle

pytestmark = pytest.mark.django_db


def enter(gigawatt_hours):
    edit = Edit(EntryKey("electricity.rail"), {("amount", ""): ValueData(str(gigawatt_hours), "GWh")})
    save_entries(OPERATOR, inventory_of(), [edit])


def standing():
    compilation = compilation_of(inventory_of())
    return compilation.figures.total, compilation.stale


def stale():
    return set(recomputation.stale().values_list("county", "year"))


def test_a_save_is_stale_until_its_task_runs_after_the_commit(django_capture_on_commit_callbacks):
    load(row("electricity.rail", 1, "GWh"))
    with django_capture_on_commit_callbacks(execute=True):
        enter(2)
        assert standing() == (494, True)
    assert standing() == (988, False)


def test_an_older_job_never_overwrites_a_newer_result(monkeypatch):
    load(row("electricity.rail", 1, "GWh"))
    enter(2)
    calculate = recomputation.calculate

    def overtaken(data):
        monkeypatch.undo()
        enter(3)
        settle()
        return calculate(data)

    monkeypatch.setattr(recomputation, "calculate", overtaken)
    assert not recomputation.recompute(inventory_of().pk)
    assert standing() == (3 * 494, False)


def test_a_repeated_task_does_nothing():
    load(row("electricity.rail", 1, "GWh"))
    assert not recomputation.recompute(inventory_of().pk)


def test_saving_works_without_a_broker_and_the_sweep_catches_up(monkeypatch, django_capture_on_commit_callbacks):
    def refuse(*args, **kwargs):
        raise OperationalError

    load(row("electricity.rail", 1, "GWh"))
    with monkeypatch.context() as patch:
        patch.setattr(recomputation.recompute_task, "apply_async", refuse)
        with django_capture_on_commit_callbacks(execute=True):
            enter(2)
    assert standing() == (494, True)
    with django_capture_on_commit_callbacks(execute=True):
        sweep()
    assert standing() == (988, False)


def test_new_formulas_make_drafts_stale():
    load(row("electricity.rail", 1, "GWh"))
    Calculation.objects.update(engine="an earlier release")
    assert stale() == {(MIAOLI, 2023)}


def test_a_revision_recalculates_every_inventory_and_moves_only_those_that_use_the_factor():
    set_factor("grid", 0.4, "kg/kWh", county="63000")
    load(
        *(
            row("electricity.rail", 1, "GWh", county=c, year=y)
            for c, y in [(MIAOLI, 2023), (MIAOLI, 2022), ("63000", 2023)]
        ),
        row("waste.compost", 1, "t", county=HSINCHU),
    )
    set_factor("grid", 0.5, "kg/kWh", first_year=2023, last_year=2023)
    assert stale() == {(MIAOLI, 2023), (MIAOLI, 2022), ("63000", 2023), (HSINCHU, 2023)}
    assert [report()["total"], report(year=2022)["total"], report("63000")["total"]] == [500, 495, 400]


def test_lookup_goes_entry_then_county_then_nation():
    load(row("electricity.rail", 1, "GWh"))
    set_factor("grid", 0.3, "kg/kWh", county=MIAOLI)
    assert report()["total"] == 300
    set_factor("grid", 0.3, "kg/kWh", county=MIAOLI, withdrawn="yes")
    assert report()["total"] == 494
    load(row("electricity.rail", 100, "gCO2e/度", field="factor"))
    assert report()["total"] == 100


def test_a_later_span_takes_over_from_an_open_ended_factor():
    load(*(row("process.production", 100, "t", item="lime", year=year) for year in (2023, 2024)))
    set_factor("process.lime", 700, "kg/t", first_year=2024)
    assert [report(year=year)["total"] for year in (2023, 2024)] == [75, 70]


def revise_grid(kg_per_kwh):
    set_factor("grid", kg_per_kwh, "kg/kWh", first_year=2023, last_year=2023)


def test_a_revision_queues_its_own_recalculation(django_capture_on_commit_callbacks):
    load(row("electricity.rail", 1, "GWh"))
    with django_capture_on_commit_callbacks(execute=True):
        revise_grid(0.7)
        assert standing() == (494, True)
    assert standing() == (700, False)


@pytest.mark.parametrize("step", ["read_entries", "calculate"])
@pytest.mark.parametrize("address", ["/10005/2023/results.csv", "/10005/2023/pathway/"])
def test_a_factor_revised_while_a_request_recalculates_is_not_lost(officer, monkeypatch, step, address):
    load(*whole_year(1, year=2022), *whole_year(1))
    revise_grid(0.6)
    work = getattr(recomputation, step)

    def overtaken(*arguments):
        monkeypatch.undo()
        revise_grid(0.7)
        return work(*arguments)

    monkeypatch.setattr(recomputation, step, overtaken)
    assert officer.get(address).status_code == 200
    assert standing() == (700, False)


def test_a_preview_on_an_approved_year_shows_only_its_own_effect(officer, reviewer):
    approved(officer.user, reviewer.user, rail=1)
    revise_grid(0.6)
    cells = {"key": "grid", "value": "0.66", "unit": "kg/kWh", "publication": "A test"}
    draft = read_draft(cells | {"first_year": "2023", "last_year": "2023"}, CountyNames())
    (effect,) = effects_of([draft], County.objects.all())
    assert (effect.frozen, effect.before, effect.after, effect.change) == pytest.approx((494, 600, 660, 0.1))
