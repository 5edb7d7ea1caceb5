"""Numbers, years, counties and units as people write them."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from basics.quantities.numbers import fixed, parse_number
from basics.quantities.text import Refusal
from basics.quantities.units import parse_unit
from basics.quantities.years import find_month, parse_year
from factors.county_names import CountyNames


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,234.5", "1234.5"),
        ("１，２３４．５", "1234.5"),
        (" 1 234 ", "1234"),
        ("1.2E+3", "1200"),
        ("−5", "-5"),
        (".5", "0.5"),
        ("-0", "0"),
        ("112.7", "112.7"),
    ],
)
def test_numbers(text, number):
    assert parse_number(text) == Decimal(number)


@pytest.mark.parametrize(
    "text", ["NaN", "inf", "1,5", "0,123", "1.234,5", "12,34", "1_000", "10²", "①", "1e400", "1e-99", "5 6", "", "٣"]
)
def test_what_is_not_a_number(text):
    with pytest.raises(Refusal):
        parse_number(text)


@pytest.mark.parametrize(
    ("value", "places", "text"), [(2.675, 2, "2.68"), (0.5, 0, "1"), (1234.00005, 4, "1,234.0001"), (-1e-9, 3, "0.000")]
)
def test_display_rounds_half_up(value, places, text):
    assert fixed(value, places) == text


@pytest.mark.parametrize("text", ["2023", "112", "民國112年", "１１２年度", "2023.0", "112年 (2023)"])
def test_years(text):
    assert parse_year(text) == 2023


@pytest.mark.parametrize("text", ["23", "112.7", "20233", "112年 (2022)", "1911"])
def test_what_is_not_a_reporting_year(text):
    with pytest.raises(Refusal):
        parse_year(text)


@pytest.mark.parametrize(
    "text", ["2023-04", "2023/4", "112年4月", "11204", "202304", "4月", "Apr-23", "2023-04-01", "2023/4/30"]
)
def test_months(text):
    assert find_month(text, 2023) == (2023, 4)


@pytest.mark.parametrize(
    "text",
    [
        *("112/05/25", "112.5.25", "112-05-25", "１１２．０５．２５", "112‧5‧25", "112 5 25", "1120525", "0112/05/25"),
        *("民國112年5月25日", "民國 112.05", "ROC 112/5", "112.5", "112_05", "112年度5月", "112/05/25 14:30"),
        "112年5月25日(四)",
    ],
)
def test_a_date_of_the_republic_gives_its_month_however_it_is_punctuated(text):
    assert find_month(text, 2000) == (2023, 5)


@pytest.mark.parametrize("text", ["2023", "2023-13", "2023-04-31", "2023.1", "25/05/2023"])
def test_what_is_not_a_month(text):
    assert find_month(text, 2023) is None


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("苗栗縣", "10005"),
        ("苗 栗 縣", "10005"),
        ("miaoli county", "10005"),
        ("台北市", "63000"),
        ("臺北縣", "65000"),
        ("9007", "09007"),
        ("桃園縣", "68000"),
    ],
)
def test_counties(db, text, code):
    assert CountyNames().find(text).code == code


def test_an_ambiguous_county_is_refused_with_its_candidates(db):
    with pytest.raises(Refusal, match="Hsinchu City, Hsinchu County"):
        CountyNames().find("新竹")


@pytest.mark.parametrize(
    ("unit", "target", "size"),
    [
        ("ton", "kg", 1000),
        ("kt", "t", 1000),
        ("Gg CO2e", "tCO2e", 1000),
        ("MtCO2e", "tCO2e", 10**6),
        ("Mt", "t", 10**6),
        ("千Nm³", "m3", 1000),
        ("億度", "GWh", 100),
        ("萬公噸CO2e", "tCO₂e", 10**4),
        ("㎥", "L", 1000),
        ("g/kg", "kg/t", 1),
        ("公噸/年", "t", 1),
        ("萬元", "千元", 10),
    ],
)
def test_units(unit, target, size):
    assert parse_unit(unit).fits(parse_unit(target))
    assert parse_unit(unit).convert(Decimal(1), parse_unit(target)) == size


@pytest.mark.parametrize("unit", ["MT", "mt", "MTCO2e", "MT CO2-e/yr"])
def test_a_metric_ton_is_never_taken_for_a_million(unit):
    with pytest.raises(Refusal, match="metric tons or millions"):
        parse_unit(unit)


@given(st.text("0123456789,.-+eE%/ 年月民國１，．()tCO2kWh度千萬", max_size=14) | st.text(max_size=8))
def test_parsers_answer_or_refuse_but_never_crash(text):
    for parse in (parse_number, parse_year, parse_unit):
        try:
            assert parse(text) is not None
        except Refusal as refusal:
            assert refusal.message.zh  # noqa: PT017
    assert (find_month(text, 2023) or (0, 1))[1] in range(1, 13)
