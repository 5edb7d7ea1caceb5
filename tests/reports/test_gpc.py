import pytest

from inventory.compilation import compilation_of
from inventory.core.methods.gpc import REFERENCES
from reports.tables import build
from tests.support import SHARED, inventory_of, load, read_csv, row

pytestmark = pytest.mark.django_db


def stated(source, tonnes, **more):
    return row(source, tonnes, "tCO2e", method="reported", field="co2e", **more)


def table(slug):
    return {each.label.split()[0]: each.cells for each in build(slug, compilation_of(inventory_of())).rows}


def test_each_total_takes_its_own_rows():
    load(
        stated("fuel.road", 1),
        stated("electricity.rail", 2),
        stated("fuel.power", 4),
        stated("livestock", 8),
        stated("forest.growth", -16),
        stated("waste.compost", 32, name="sent"),
        row("waste.compost", "outside", name="sent", field="boundary"),
        stated("waste.compost", 64, name="taken"),
        row("waste.compost", "imported", name="taken", field="boundary"),
        stated("other.scope3", 128),
        row("fuel.aviation", "NO", reference="No airport"),
    )
    totals = {name: cells[0].value for name, cells in table("gpc-totals").items()}
    assert totals == {"BASIC": 1 + 2 + 32, "BASIC+": 1 + 2 + 32 + 8 - 16, "Territorial": 1 + 4 + 8 - 16 + 64}
    rows = table("gpc")
    assert [rows[code][2].value for code in ("III.2.2", "III.2.3", "I.4.4", "VI.1")] == [32, 64, 4, 128]
    assert [rows[code][1].value for code in ("II.4.1", "I.7.1", "II.1.1")] == ["NO", "Not covered", ""]


def test_every_cell_is_the_figure_that_explains_it(miaoli, officer):
    compilation = compilation_of(miaoli)
    cells = [cell for each in build("gpc", compilation).rows for cell in each.cells if cell.selection]
    assert len(cells) > 40
    assert all(cell.value == pytest.approx(compilation.figures.sum(cell.selection)) for cell in cells)
    assert "1,223,094.694" in officer.get(miaoli.url("explain", gpc="II.1.1")).text


def test_published_totals_are_said_to_be_left_out(miaoli):
    totals = build("gpc-totals", compilation_of(inventory_of(year=2019)))
    assert totals.rows[0].cells[0].value is None
    assert "8,496,025 t" in totals.notes[-1]


@pytest.mark.shared
def test_the_rows_are_those_of_the_reference():
    totals = ("basic", "basic_plus", "territorial")
    assert {code: (each.scope, each.totals) for code, each in REFERENCES.items()} == {
        each["gpc_ref"]: (each["scope"], tuple(name for name in totals if each[f"in_{name}"] == "yes"))
        for each in read_csv(SHARED / "reference/gpc.csv")
    }
