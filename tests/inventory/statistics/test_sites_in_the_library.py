"""The library keeps each registered site's emissions, under its control number."""

from decimal import Decimal

import pytest

from basics.sheets.cells import FileRefusal
from factors.library.observations import Subject
from factors.library.sites import large_sites, sites_of
from factors.library.store import current_library
from factors.shipped import load_shipped
from factors.statistics_sheet import export_file
from tests.factors.support import figure, into_library, stated, statistics_sheet
from tests.inventory.estimates.support import CHANG_CHUN, LARGE, SITES, load_register, revise, undo
from tests.support import MIAOLI, without_codes

pytestmark = pytest.mark.django_db

HEAD = "series,item,county,period,value,unit,publisher,name,kind,industry"
CHANG_CHUN_2023 = Subject("sites", "K6801089", MIAOLI, "2023")


def named():
    return {each.name for each in large_sites(current_library(), MIAOLI, 2023, "industry").values()}


def test_every_shipped_site_is_large_and_none_exceeds_its_countys_total():
    library = current_library()
    for total in (each for each in library if each.series == "facilities"):
        line = (library, total.county, total.year, total.item)
        assert large_sites(*line) == sites_of(*line)
        assert sum(each.number for each in sites_of(*line).values()) <= total.number
    assert (named(), figure("sites", "K8000366")) == (SITES.keys(), Decimal("47834.05"))


def test_an_upgrade_keeps_a_site_that_a_steward_revised():
    revise(current_library().get(CHANG_CHUN_2023)._replace(value="5"))
    load_shipped()
    assert figure("sites", "K6801089") == 5


def test_a_list_stores_every_site_until_it_is_undone_and_names_only_the_large():
    before = stated(current_library())
    load_register(LARGE | {"Big": 60_000, "Small": 40_000}, indirect=7, library=True)
    assert (figure("facilities", "industry"), figure("sites", "KSMALL"), figure("sites_indirect", "KSMALL")) == (
        106_000,
        40_000,
        7,
    )
    assert named() == {*SITES, "Big"}
    loaded, exported = stated(current_library()), export_file(current_library(), "csv")
    undo()
    assert stated(current_library()) == before
    into_library(without_codes(exported))
    assert stated(current_library()) == loaded


def test_a_site_that_a_whole_list_no_longer_has_gets_zero():
    load_register(LARGE | {"A": 45_000, "B": 45_000}, library=True)
    load_register(LARGE | {"A": 45_000}, library=True)
    assert (figure("facilities", "industry"), figure("sites", "KB")) == (51_000, 0)


def test_an_extract_revises_its_sites_and_leaves_the_countys_total():
    plan = load_register({CHANG_CHUN: 600_000}, library=True)
    assert (figure("facilities", "industry"), figure("facilities", "power")) == (
        Decimal("1102341.25"),
        Decimal("9409395.33"),
    )
    assert (figure("sites", "K6801089"), any("an extract" in str(each) for each in plan.notices)) == (600_000, True)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("sites,K 1!,苗栗縣,2023,5,tCO2e,P,Works,industry,", "B2: .* is not a control number"),
        ("sites,K1,全國,2023,5,tCO2e,P,Works,industry,", "C2: Name the county"),
        ("sites,K1,苗栗縣,2023-04,5,tCO2e,P,Works,industry,", "D2: .* whole years"),
        ("sites,K1,苗栗縣,2023,5,tCO2e,P,,industry,", "H2: The facility has no name"),
        ("sites,K1,苗栗縣,2023,5,tCO2e,P,Works,farm,", "I2: .* has no item"),
    ],
)
def test_a_wrong_site_is_refused_by_its_cell(line, message):
    with pytest.raises(FileRefusal, match=message):
        into_library(statistics_sheet(line, head=HEAD))


def test_a_site_is_revised_on_its_own_page_and_keeps_its_name(sign_in):
    steward = sign_in("steward")
    assert CHANG_CHUN in steward.get("/statistics/sites/").text
    address = f"/statistics/sites/2023/revise/?item=k6801089&county={MIAOLI}"
    page = steward.get(address)
    typed = page.context["form"].initial | {"value": "5", "reason": "Corrected"}
    if (answer := steward.post(address, typed)).status_code == 200:
        steward.post(address, typed | {"confirm": answer.context["token"]})
    revised = current_library().get(CHANG_CHUN_2023)
    assert (revised.number, revised.name, revised.kind) == (5, CHANG_CHUN, "industry")


def test_an_extract_of_a_year_that_is_not_yet_published_gives_no_total():
    load_register({CHANG_CHUN: 600_000}, year=2025, library=True)
    assert [figure("facilities", kind, year=2025) for kind in ("industry", "power")] == [None, None]
    load_register(LARGE | {"A": 900_000}, year=2025, library=True)
    assert [figure("facilities", kind, year=2025) for kind in ("industry", "power")] == [906_000, None]
