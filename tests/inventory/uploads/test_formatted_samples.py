"""Each sample, dressed in several ways at once, gives its clean values or a question. It never gives another value."""

from dataclasses import dataclass, field, replace
from decimal import Decimal

import pytest
from hypothesis import event, given, settings
from hypothesis import strategies as st

from basics.quantities.footnote_marks import unmarked
from basics.quantities.text import fold, printable
from basics.quantities.units import parse_unit
from inventory.uploads.reading.headings import split_unit
from inventory.uploads.reading.periods import month_alone, part_of_year, period_in, period_in_title
from inventory.uploads.reading.unit_words import Force, unit_words
from tests.basics.sheets import formats
from tests.inventory.uploads.outcomes import outcome
from tests.sweeps import examples

pytestmark = pytest.mark.django_db


@dataclass(frozen=True)
class Sample:
    series: dict[str, tuple[str, int]]
    """By heading: what it fills, and Miaoli's figure in the usual unit."""
    unit: tuple[str, str]
    """In Chinese and in English."""
    labels: dict[str, str] = field(default_factory=dict)
    """Other columns that the layout needs."""
    period: str = "年度"
    """The heading of its column. Blank if it stands in the title."""
    monthly: bool = False
    stock: bool = False
    litres: int = 1

    @property
    def clean(self):
        period = "2023-10" if self.monthly else "2023"
        return {(period, fills): figure * self.litres for fills, figure in self.series.values()}


TONNES, KWH = ("公噸", "t"), ("度", "kWh")
SAMPLES = {
    "waste": Sample({"一般廢棄物產生量": ("waste_generated", 321_500), "廚餘回收量": ("food_waste", 12_250)}, TONNES),
    "sales": Sample(
        {"售電量": ("electricity.residential", 81_250_500)}, KWH, {"用電性質": "住宅"}, "年月", monthly=True
    ),
    "stations": Sample(
        {"汽油": ("gasoline", 23_500), "柴油": ("diesel", 16_250)},
        ("公秉", "kL"),
        {"站數": "99"},
        "",
        True,
        litres=1000,
    ),
    "townships": Sample({"年底人口數": ("population", 530_500)}, ("人", "persons"), period="統計年", stock=True),
    "mapped pigs": Sample({"毛豬": ("pig", 61_500), "山羊": ("goat", 2_250)}, ("頭", "head"), stock=True),
    "mapped people": Sample({"人口數": ("population", 530_500)}, ("人", "persons"), period="", stock=True),
    "mapped burning": Sample({"焚化量": ("waste.incineration", 150_250)}, TONNES),
    "mapped rail": Sample({"捷運用電": ("electricity.rail", 4_100_500)}, KWH, period="日期", monthly=True),
}
UNIT_PLACES = ["heading", "row", "column", "title", "two cells", "footer", "sentence", "both languages"]
MONTHS = [
    "112年10月",
    "11210",
    "11210.0",
    "2023M10",
    "112Y10M",
    '="11210"',
    "112.1",
    "Oct 2023",
    "112年10月ⓟ",
    "112年1-10月",
]
YEARS = ["112年", "112", "2023", "112年ⓡ", "112年 2023", "112年1至12月", "112年1至11月"]
NAMES = ["苗栗縣", "苗 栗 縣", "苗栗縣(註1)", "苗栗縣 Miaoli County", "苗栗縣*"]
FIGURES = ["{}", "{:,}", "ⓡ {:,}", "{}(p)", "{}*", '="{}"']


@dataclass(frozen=True)
class Dress:
    thousands: bool
    unit_place: str
    english: bool
    brackets: str
    date: int
    name: str
    figure: str
    by_sex: bool
    townships: int
    total_row: str
    nulls: bool
    stacked: bool
    reversed: bool
    save: object


DRESSES = st.builds(
    Dress,
    thousands=st.booleans(),
    unit_place=st.sampled_from(UNIT_PLACES),
    english=st.booleans(),
    brackets=st.sampled_from(["({})", "（{}）", "【{}】", "[{}]", " 單位：{}", " (Unit: {})"]),
    date=st.integers(0, 9),
    name=st.sampled_from(NAMES),
    figure=st.sampled_from(FIGURES),
    by_sex=st.booleans(),
    townships=st.integers(0, 2),
    total_row=st.sampled_from(["", "sum", "-"]),
    nulls=st.booleans(),
    stacked=st.booleans(),
    reversed=st.booleans(),
    save=st.sampled_from([formats.text, formats.text, formats.text, formats.xlsx, formats.ods, formats.xls]),
)


def table_of(sample, dress, date, scale=1):
    chinese, english = sample.unit
    if dress.thousands:
        chinese, english = f"千{chinese}", f"1,000 {english}"
    unit, place = english if dress.english else chinese, dress.unit_place
    series = {
        heading: Decimal(figure * scale) / (1000 if dress.thousands else 1)
        for heading, (_, figure) in sample.series.items()
    }
    if dress.by_sex:
        heading, figure = next(iter(series.items()))
        series |= {f"{heading}({part})": figure / 2 for part in ("男", "女")}
    labels = ({sample.period: date} if sample.period else {}) | sample.labels

    def line(name, share):
        figures = ["-" if share == "-" else dress.figure.format(figure * share) for figure in series.values()]
        return [*labels.values(), name, *figures, *[unit] * (place == "column")]

    suffix = dress.brackets.format(unit)
    head = [
        *labels,
        "區域別",
        *(heading + suffix * (place == "heading") for heading in series),
        *["單位"] * (place == "column"),
    ]
    grid = [head, *[[""] * (len(labels) + 1) + [unit] * len(series)] * (place == "row"), line(dress.name, 1)]
    grid += [line(name, Decimal("0.5")) for name in ("苗栗市", "苗栗縣頭份市")[: dress.townships]]
    grid += [line("總計", 1 if dress.total_row == "sum" else "-")] if dress.total_row else []
    grid += [["NULL"] * len(head)] * dress.nulls
    above = {"two cells": [["單位：", unit]], "both languages": [[f"單位：{chinese} Unit: {english}"]]}
    below = {"footer": [[f"單位：{unit}"]], "sentence": [[f"註：本表以{chinese}計。"]]}
    title = ("" if sample.period else date) + " 統計表" + suffix * (place == "title")
    return [
        [title],
        *above.get(place, []),
        *(row[::-1] if dress.reversed else row for row in grid),
        *below.get(place, []),
    ]


def dressed(sample, dress):
    dates = MONTHS if sample.monthly else [*YEARS, *["112年12月底", "112Y12M", "112年6月"] * sample.stock]
    date = dates[dress.date % len(dates)]
    rows = table_of(sample, dress, date)
    if dress.stacked:
        rows += [[], *table_of(sample, dress, "110年3月" if sample.monthly else "110年", scale=2)]
    content = dress.save({"": rows}) if dress.save is formats.text else dress.save({"": _as_shown(rows)})
    return content, date


def _as_shown(rows):
    """In a workbook ="…" would be a formula."""
    return [[cell[2:-1] if cell.startswith('="') else cell for cell in row] for row in rows]


def check(sample, dress):
    """Returns whether the values were read."""
    content, date = dressed(sample, dress)
    found = outcome(content)
    earlier = {
        ("2021-03" if sample.monthly else "2021", fills): 2 * value for (_, fills), value in sample.clean.items()
    }
    is_a_part_of_the_period = date in ("112年1-10月", "112年1至11月", "112年6月")
    allowed = ({} if is_a_part_of_the_period else sample.clean) | (earlier if dress.stacked else {})
    assert found.values.items() <= allowed.items(), found.said
    is_read = sample.clean.items() <= found.values.items()
    assert is_read or found.asks, found.said
    return is_read


@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=examples(25))
@given(dress=DRESSES)
def test_a_dressed_sample_gives_its_clean_values_or_a_question(name, dress):
    event("read" if check(SAMPLES[name], dress) else "asked")


@pytest.mark.parametrize("name", SAMPLES)
def test_what_is_clear_is_read_and_not_asked(name):
    dress = Dress(True, "", False, "（{}）", 0, NAMES[3], FIGURES[2], True, 1, "-", True, True, False, formats.text)
    for place in UNIT_PLACES:
        assert check(SAMPLES[name], replace(dress, unit_place=place)) == (place != "sentence"), place


PIECES = st.sampled_from(
    [
        *"單位：（）【】/、,.-~至年月底季十百一〇元0129 \n*ⓡ註計",
        "單位",
        "Unit",
        "千",
        "公噸",
        "度",
        "t",
        "1000",
        "10³",
        "CO2e",
        "112",
        "Jan",
        "M",
        "Y",
        "苗栗縣",
        "NULL",
        "112.1",
        "合計",
        "其中",
    ]
)
TEXTS = st.lists(PIECES, max_size=9).map("".join) | st.text(max_size=6)


@settings(max_examples=examples(300))
@given(TEXTS)
def test_any_text_gives_only_real_units_and_periods(text):
    for word in unit_words(text, heading=True):
        assert word.force not in (Force.STATED, Force.MENTIONED) or parse_unit(word.text)
    for year, month in filter(None, (period_in(text), period_in_title(fold(text)))):
        assert (1950 <= year <= 2100, month in (None, *range(1, 13))) == (True, True)
    assert month_alone(text) in (None, *range(1, 13))
    assert isinstance(part_of_year(fold(text)) + split_unit(fold(text))[0], str)
    assert unmarked(unmarked(text)[0])[1] == frozenset()


@given(
    st.sampled_from(sorted(SAMPLES)),
    DRESSES,
    st.lists(st.tuples(st.integers(0, 9), st.integers(0, 6), TEXTS), max_size=5),
)
def test_a_damaged_sample_is_read_or_refused_but_never_crashes(name, dress, damage):
    rows = [*table_of(SAMPLES[name], dress, "112年"), *table_of(SAMPLES[name], dress, "111年")]
    for y, x, text in damage:
        cells = rows[y % len(rows)]
        cells[x % len(cells)] = printable(text)
    assert all(value >= 0 for value in outcome(formats.text({"": rows})).values.values())
