from dataclasses import replace

import pytest
from django.core.exceptions import PermissionDenied

from basics.editing.permissions import OPERATOR
from basics.sheets.cells import FileRefusal
from basics.sheets.writing import file_of
from factors import shipped
from factors.drafts import Draft, Statement
from factors.factor_sheet import export_rows
from factors.models import County, Factor, Revision
from factors.registry import factors_for
from factors.services import save_factors, span_of
from inventory.core.methods.fuels import FUELS
from tests.support import MIAOLI, SHARED, TAIPEI, load_bytes, make_user, read_csv, set_factor

pytestmark = pytest.mark.django_db


def value(key, year=2023):
    return float(factors_for(MIAOLI, year, [key])[key].value)


def test_a_new_database_has_the_counties_and_every_years_grid_factor():
    assert County.objects.count() == 22
    assert [year for year in range(2000, 2030) if factors_for(MIAOLI, year, ["grid"])] == list(range(2005, 2026))


def test_fuel_factors_give_those_printed_in_table_604():
    for fuel, printed in {"gasoline": 2.263132872, "diesel": 2.606031792}.items():
        assert value(f"fuel.{fuel}.heat") * 4.1868e-9 * value(f"fuel.{fuel}.mobile.co2") == pytest.approx(printed)


@pytest.mark.shared
def test_the_registry_holds_every_reference_row():
    codes = {fuel.item.label.zh: code for code, fuel in FUELS.items()}
    for each in read_csv(SHARED / "reference/fuels.csv"):
        mode, variant = each["mode"], ""
        if each["edition"] != "6.0.4":
            mode, variant = (
                "mobile" if mode in ("rail", "ship", "aviation") else "stationary",
                f":ipcc_{mode.replace('-', '')}",
            )
        code = codes[each["fuel_zh"]]
        assert not each["kcal_per_unit"] or value(f"fuel.{code}.heat") == float(each["kcal_per_unit"])
        assert all(
            value(f"fuel.{code}.{mode}.{gas}{variant}") == float(each[f"{gas}_kg_per_tj"])
            for gas in ("co2", "ch4", "n2o")
        )
    for each in read_csv(SHARED / "reference/grid.csv"):
        key = f"grid:{each['variant']}" if each["variant"] in ("industry", "residential") else "grid"
        assert value(key, int(each["year"])) == float(each["kg_co2e_per_kwh"])


def test_a_release_corrects_its_own_factors_but_not_a_stewards_revision():
    lime = Revision.objects.get(factor__key="process.lime")
    earlier_release = Draft(span_of(lime.factor), replace(Statement.of(lime), value="0.1"), "A slip")
    save_factors(OPERATOR, [(earlier_release, 1)], shipped=True)
    set_factor("process.clinker", 0.5, "t/t")
    shipped.load_shipped()
    count = Revision.objects.count()
    shipped.load_shipped()
    assert (value("process.lime"), value("process.clinker"), Revision.objects.count()) == (0.75, 0.5, count)


def test_a_revision_leaves_the_earlier_one_as_it_was():
    factor = set_factor("process.lime", 0.7, "t/t").factor
    assert list(factor.revisions.order_by("number").values_list("number", "value")) == [(1, "0.75"), (2, "0.7")]


def test_an_officer_changes_only_her_own_countys_factors():
    officer = make_user("officer", "officer", MIAOLI)
    set_factor("steam", 0.2, "tCO2e/t", officer, county=MIAOLI)
    for county in ("", TAIPEI):
        with pytest.raises(PermissionDenied):
            set_factor("steam", 0.2, "tCO2e/t", officer, county=county)
    assert list(Factor.objects.filter(key="steam").values_list("county", "revisions__tier")) == [(MIAOLI, 1)]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_exported_registry_loads_back_unchanged(kind):
    rows = export_rows(Revision.objects.current())
    assert len(rows) == Factor.objects.count() + 1
    assert load_bytes(file_of(kind, "Factors", rows)).sheets[0].records == []


@pytest.mark.parametrize(
    ("cells", "fault"),
    [
        ("grid,NaN,kg/kWh,P,R,", "cell B2: “NaN” is not a number"),
        ("grid,-1,kg/kWh,P,R,", "cell B2: A factor cannot be negative"),
        ("grid,1,kg/L,P,R,", "cell C2: The unit “kg/L” does not fit"),
        ("incineration.fossil,46,,P,R,", "cell B2: .* cannot be above 100%"),
        ("grid,467,kg/kWh,P,R,", "cell B2: Grid factor cannot be above 2 kg CO₂e/kWh"),
        ("gird,1,kg/kWh,P,R,", "cell A2: No factor has the key"),
        ("grid,1,kg/kWh,,R,", "cell D2: Name the publication"),
        ("process.lime,1,t/t,P,,", "cell E2: A revision needs a reason"),
        ("process.lime,1,t/t,P,R,7", "cell F2: This factor was revised after the export"),
        ("grid,1,kg/kWh,P,R,\ngrid,2,kg/kWh,P,R,", "cell B3: This is the same value as cell B2"),
    ],
)
def test_a_wrong_factor_row_names_its_cell(cells, fault):
    with pytest.raises(FileRefusal, match=fault):
        load_bytes(f"key,value,unit,publication,reason,revision\n{cells}\n".encode())
