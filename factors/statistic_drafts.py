"""An observation as a sheet or a form states it, checked before anything is stored."""

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from functools import partial

from basics.quantities.counties import NATION, is_nation
from basics.quantities.numbers import NIL, narrow, parse_number
from basics.quantities.text import Refusal, Text, quoted, tidy
from basics.quantities.years import FIRST_HISTORY_YEAR, LAST_YEAR, find_month, parse_year
from factors.county_names import CountyNames
from factors.drafts import TEXT_LIMIT, FieldRefusal, read_field, required_text
from factors.library.observations import Observation, Subject, period_of
from factors.library.series import FACILITIES, OF_SITES, SERIES, Series, find_series

_NAME_LIMIT = 200


def read_period(text: str) -> str:
    with suppress(Refusal):
        return period_of(parse_year(text, FIRST_HISTORY_YEAR))
    if (month := find_month(text, 1)) and FIRST_HISTORY_YEAR <= month[0] <= LAST_YEAR:
        return period_of(*month)
    raise Refusal(
        Text(
            "{text}不是年度或年月。請寫成 2023、112 或 2023-04。",
            "{text} is not a year or a month. Write it as 2023, 112 or 2023-04.",
        ),
        text=quoted(text),
    )


def _place(series: Series, text: str, counties: CountyNames) -> str:
    if is_nation(text) or not (text or series.by_county):
        return NATION
    if not series.by_county:
        raise Refusal(
            Text("{series}只有全國數值，請填「全國」。", "{series} is national. Write 全國 or Nation."),
            series=series.label,
        )
    if not text:
        raise Refusal(Text("請填縣市名稱，或「全國」。", "Name a county, or write 全國 or Nation."))
    return counties.find(text).code


def _number(text: str) -> Decimal:
    if not text:
        raise Refusal(Text("缺少數值。", "The value is missing."))
    number = Decimal(0) if narrow(text) in NIL else parse_number(text)
    if number < 0:
        raise Refusal(
            Text(
                "統計值不可為負數，移除量也請填正值。",
                "A statistic cannot be negative. Write removals as a positive figure too.",
            )
        )
    return number


def _unit(series: Series, item: str, text: str) -> str:
    unit = tidy(narrow(text), 60)
    try:
        series.convert(item, Decimal(0), unit)
    except Refusal:
        if unit:
            raise
        raise Refusal(
            Text("缺少單位，如：{unit}。", "The unit is missing, such as {unit}."), unit=series.unit_of(item)
        ) from None
    return unit or series.unit_of(item)


def read_subject(cells: Mapping[str, object], counties: CountyNames) -> Subject:
    read = partial(read_field, cells)
    series = read("series", find_series)
    item = read("item", series.item).code
    return Subject(
        series.code, item, read("county", lambda text: _place(series, text, counties)), read("period", read_period)
    )


def read_observation(cells: Mapping[str, object], counties: CountyNames) -> Observation:
    """Reads an observation from a form's or a sheet's cells.

    Raises a `FieldRefusal` for the first field that is wrong.
    """
    read, subject = partial(read_field, cells), read_subject(cells, counties)
    series, item = SERIES[subject.series], subject.item
    observation = Observation(
        *subject,
        f"{read('value', _number):f}",
        read("unit", lambda text: _unit(series, item, text)),
        read("publisher", partial(required_text, TEXT_LIMIT, Text("請註明發布機關。", "Name the publisher."))),
    )
    if series.code not in OF_SITES:
        return observation
    if not observation.county:
        raise FieldRefusal("county", Text("請填事業所在的縣市。", "Name the county that the site is in."))
    if observation.month:
        raise FieldRefusal("period", Text("事業的排放量只收全年數值。", "A site's emissions are kept by whole years."))
    return observation._replace(
        name=read("name", partial(required_text, _NAME_LIMIT, Text("缺少事業名稱。", "The facility has no name."))),
        kind=read("kind", SERIES[FACILITIES].item).code,
        industry=read("industry", lambda text: tidy(text, _NAME_LIMIT)),
    )
