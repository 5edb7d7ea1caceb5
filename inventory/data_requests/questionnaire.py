"""The sheet that goes with a request. It is in Chinese, has no codes, and holds only its addressee's figures."""

import io
from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from basics.quantities.text import Text
from basics.quantities.units import parse_unit
from basics.quantities.years import ROC_OFFSET, day_label
from basics.sheets.handed_out import Column
from basics.sheets.writing import HEAD_STYLE, new_workbook
from inventory.compilation import compilation_of
from inventory.core.engine.entries import EntryData, EntryKey
from inventory.core.engine.spellings import Spellings
from inventory.core.methods.reported import REPORTED
from inventory.entering.forms.cells import main_period
from inventory.models import DataRequest, Inventory
from inventory.models.data_requests import Asked

SUBJECT, SENDER = "調查項目", "填報機關："
_WIDTHS = (46, 16, 20, 20, 30)
EVERY_GAS = "直接排放量（範疇一，含燃料、製程及逸散）"


def columns_of(year: int) -> dict[str, Column]:
    heads = {"subject": SUBJECT, "unit": "單位", "before": f"去年（{year - 1 - ROC_OFFSET}年）"}
    columns = {name: Column(Text.of(head)) for name, head in heads.items()}
    value = Column(Text.of(f"{year - ROC_OFFSET}年數值"), unit_in="unit")
    return columns | {"value": value, "note": Column(Text.of("備註"))}


def subject_of(asked: Asked) -> str:
    """What its row is called. Like the units, it has no sign that Big5 lacks, since it may come back as such a .csv."""
    key, term = asked.key, asked.key.terms[asked.field]
    if asked.method == REPORTED and key.name:
        return f"{key.name}：{EVERY_GAS}"
    return f"{key.label.zh}：{term.label.zh}".replace("・", "／")


def official_day(day: date) -> str:
    """As official papers write it, without spaces: 115年3月2日."""
    return day_label(day).zh.replace(" ", "")


def title_of(request: DataRequest) -> str:
    return f"{request.county.name_zh}{request.year - ROC_OFFSET}年溫室氣體盤查資料調查表"


def _last_year(inventory: Inventory) -> Mapping[EntryKey, EntryData]:
    """The county's own entries of the year before, and the registered sites' figures that are carried from it."""
    now = compilation_of(inventory, with_inputs=True)
    lines = now.figures.lines.values()
    carried = {each.key for each in lines if each.site and not each.rest and each.carried_from == inventory.year - 1}
    earlier = now.of_year(inventory.year - 1)
    own = {key: each for key, each in earlier.inputs.entries.items() if not each.estimated} if earlier else {}
    return {key: each for key, each in now.inputs.entries.items() if key in carried} | own


def _figure(asked: Asked, entry: EntryData | None, year: int) -> tuple[Decimal | None, str]:
    """An entry's figure for that whole year, if it has one, and the unit in which it is asked for."""
    term = asked.key.terms[asked.field]
    series = entry.series(asked.field) if entry else {}
    whole = series.get(main_period(term, year))
    months = [value for period, value in series.items() if period.startswith(f"{year}-")]
    values = [whole] if whole else months if len(months) == 12 else []
    if not values or not all(each.is_number and each.unit == values[0].unit for each in values):
        return None, parse_unit(term.offered_units[0]).label.zh
    return sum((each.number for each in values), Decimal(0)), term.read_unit(values[0].unit).label.zh


def questionnaire_of(request: DataRequest, inventory: Inventory) -> bytes:
    earlier, output = _last_year(inventory), io.BytesIO()
    spellings, roc = Spellings(earlier), request.year - ROC_OFFSET
    titles = (
        title_of(request),
        SENDER + request.agency,
        f"請填寫黃色欄位：{roc}年全年、位於{request.county.name_zh}轄內的數值。沒有此項請填 0，無法提供請留白並於備註說明。",
        f"請於{official_day(request.due)}前回傳本檔案。",
    )
    with new_workbook(output) as workbook:
        sheet, head = workbook.add_worksheet("調查表"), len(titles) + 1
        box = {"border": 1, "border_color": "#D0D0C8", "text_wrap": True, "valign": "vcenter"}
        plain, blank = workbook.add_format(box), workbook.add_format(box | {"bg_color": "#FFF9E0"})
        for y, line in enumerate(titles):
            sheet.write_string(y, 0, line, None if y else workbook.add_format({"bold": True, "font_size": 14}))
        heads = [each.label.zh for each in columns_of(request.year).values()]
        sheet.write_row(head, 0, heads, workbook.add_format(HEAD_STYLE))
        for y, asked in enumerate(request.asked, head + 1):
            before, unit = _figure(asked, earlier.get(spellings.of(asked.key)), request.year - 1)
            sheet.write_row(y, 0, [subject_of(asked), unit.replace("₂", "2")], plain)
            places = min(4, max(0, -int(before.normalize().as_tuple().exponent))) if before else 0
            sheet.write(y, 2, before, workbook.add_format(box | {"num_format": f"#,##0.{'0' * places}".rstrip(".")}))
            sheet.write_row(y, 3, [None, None], blank)
        for x, width in enumerate(_WIDTHS):
            sheet.set_column(x, x, width)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
    return output.getvalue()
