"""Short ways to save the sample tables as files, load them and read what they gave."""

from basics.editing.permissions import OPERATOR
from factors.registry import factors_for
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services.loading import plan_file
from tests.basics.sheets import formats
from tests.support import TAIPEI, load_bytes

ANSWERS = {"year": "2022", "crop": "second_crop"}


def content_of(sheets):
    return formats.text(sheets) if "" in sheets else formats.xlsx(sheets)


def load_sample(sheets, **more):
    return load_bytes(content_of(sheets), **more)


def national(key, year, county=TAIPEI):
    return float(factors_for(county, year, [key])[key].value)


def gist(content, answers=ANSWERS):
    plan = plan_file(OPERATOR, "any name", content, Wanted(), answers)
    values = {
        (y.county.code, y.year, d.key, slot): float(new.content)
        for y in plan.years
        for d in y.differences
        for slot, _, new in d.values()
    }
    return values, {
        (each.draft.span.key, each.draft.span.first_year): float(each.draft.statement.value) for each in plan.factors
    }


def resaves(sheets):
    ways = formats.RESAVES | (formats.TEXT_RESAVES if "" in sheets else {})
    # The fishing table's columns have no names of their own, only an order.
    return {way: resave for way, resave in ways.items() if way != "columns reversed" or "總計-1" not in sheets}


WASTE = {"": [["統計期", "縣市別", "一般廢棄物產生量", "廚餘回收量"], ["112年", "苗栗縣", 237548, 14086]]}
