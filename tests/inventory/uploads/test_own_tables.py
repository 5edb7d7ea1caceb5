"""Tables of the kind that officers keep themselves, mapped as proposed. All are made up."""

import pytest

from factors.models import County
from tests.basics.sheets import formats
from tests.inventory.uploads.outcomes import csv, outcome, rows
from tests.support import HSINCHU, MIAOLI

pytestmark = pytest.mark.django_db

BURNT = "waste.incineration"


def miaoli():
    return County.objects.get(pk=MIAOLI)


@pytest.mark.parametrize("title", ["新竹縣歷年焚化量", "表3 新竹縣政府環境保護局 焚化量", "焚化量 Hsinchu County"])
def test_a_title_gives_the_county_and_is_refused_for_another(title):
    content = csv(f"{title}; 年度|焚化量(公噸); 112|500")
    assert outcome(content).of(HSINCHU) == {("2023", BURNT): 500}
    refused = outcome(content, county=miaoli())
    assert (refused.reading.rows, len(refused.reading.faults)) == ([], 1)
    assert "cell A1: The title says Hsinchu County" in refused.said


def test_a_book_of_several_counties_gives_the_one_that_is_wanted():
    def table(county):
        return rows(f"{county}焚化量; 年度|焚化量(公噸); 112|500")

    found = outcome(formats.xlsx({"a": table("新竹縣"), "b": table("苗栗縣")}), county=miaoli())
    assert (found.values, found.asks) == ({("2023", BURNT): 500}, False)
    assert "The title says Hsinchu County" in outcome(formats.xlsx({"苗栗縣": table("新竹縣")})).said


@pytest.mark.parametrize(("unit", "tonnes"), [("Gg", 500), ("Mt", 500_000), ("MT", None)])
@pytest.mark.parametrize("table", ["年度|縣市|焚化量({})", "單位：{}; 年度|縣市|焚化量"])
def test_a_gigagram_and_a_megatonne_are_taken_and_mt_is_asked(table, unit, tonnes):
    found = outcome(csv(table.format(unit) + "; 112|苗栗縣|0.5"))
    assert (found.values.get(("2023", BURNT)), "is not clear" in found.said) == (tonnes, not tonnes)
