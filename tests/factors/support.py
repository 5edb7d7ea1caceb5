"""Short ways to fill and read the library, and a small energy balance of our own."""

from decimal import Decimal

from factors.library.models import SHARED
from factors.library.observations import Library, Observation
from factors.library.services import save_revisions, states, successor
from factors.library.statistics_csv import observations_in, shipped_observations
from factors.library.store import current_library, last_revisions
from tests.inventory.uploads.sample_files import content_of
from tests.support import MIAOLI, load, load_bytes, row

HEAD = "series,item,county,period,value,unit,publisher"
LPG_T_PER_KL = 1000 * 6635 * 4.1868e-9 * (63100 + 1 * 28 + 0.1 * 265) / 1000
"""Tonnes of CO2e from a kilolitre of LPG, by factor table 6.0.4 and AR5."""

BALANCE = {
    "總表": [
        line.split("|")
        for line in """項目||S1|S2|S3|S4|S5|S6|S7|S8|S9|S10
||原油及石油產品|液化石油氣|(丙烷混合氣)|車用汽油|航空燃油-煤油型|柴油|燃料油|天然氣|(自產) 天然氣|電力
D1|能源消費|9999|9999|9|9999|99|9999|999|9999|999|9999
D2|    工業部門|2000|100|9|0|5|500|400|1000|300|7000
D3|        食品飲料及菸草製造業|200|20|0|0|0|50|40|100|30|700
D4|        紡織成衣及服飾品製造業|100|1|0|0|0|10|100|100|0|700
D5|        紙漿、紙及紙製品製造業|100|2|0|0|0|10|50|100|0|700
D6|        化學材料及肥料製造業|100|4|0|0|0|10|50|100|0|700
D7|            化學原材料製造業|100|4|0|0|0|10|50|100|0|700
D8|        化學製品製造業|100|7|0|0|0|10|5|10|0|700
D9|        非金屬礦物製品製造業|100|8|0|0|0|10|50|100|0|700
D10|        基本金屬製造業|100|16|0|0|0|10|50|100|0|700
D11|        電子產品及電力設備製造業|100|32|0|0|0|-|50|100|0|700
D12|            (電子零組件製造業)|100|30|0|0|0|0|0|90|0|600
D13|    運輸部門|9000|3|0|5000|90|3010|0|0|0|130
D14|        公路|8003|3|0|5000|0|3000|0|0|0|1
D15|        鐵路|10|0|0|0|0|10|0|0|0|129
D16|    農業部門|460|0|0|0|0|460|0|0|0|20
D17|        農牧及林業|60|0|0|0|0|60|0|0|0|10
D18|        漁業|400|0|0|0|0|400|0|0|0|10
D19|    服務業部門|900|200|0|30|170|440|90|410|0|400
D20|    住宅部門|890|890|0|0|0|0|0|745|0|500
D21|非能源消費|77|77|0|0|0|77|0|0|0|0
D22|    住宅部門|77|77|0|0|0|77|0|0|0|0""".splitlines()
    ]
}


def statistics_sheet(*lines, head=HEAD):
    return "\n".join([head, *lines]).encode()


def into_library(content, **more):
    """Loads a file's bytes, or sample sheets."""
    return load_bytes(content if isinstance(content, bytes) else content_of(content), library=True, **more)


def save_figures(actor, observations, reason=""):
    """Puts checked observations in the library, and returns the revisions of those that differ from it."""
    stored, revisions = last_revisions(holder=SHARED), []
    for each in observations:
        last = stored.get((each.subject, SHARED))
        if not (last and states(last, each)):
            revisions.append(successor(last, each, reason=reason))
    save_revisions(actor, revisions)
    return revisions


def figure(series, item="", county=MIAOLI, year=2023):
    found = current_library().figure(series, item, county, year)
    return found and found.number


def people(value, county=MIAOLI, year=2023, publisher="A census"):
    return Observation("population", "", county, str(year), str(value), "人", publisher)


def stated(library):
    """What an export carries."""
    return {each.subject: (Decimal(each.value), each.unit, each.publisher, each.site) for each in library}


def share_entry(population, **where):
    load(
        row("statistic", population, item="population", **where),
        row("fuel.residential", 1, item="lpg", method="share", field="entry", **where),
    )


def library_from_csv(path):
    return Library(observations_in(path.read_text(encoding="utf-8-sig")))


def shipped_library():
    """What a new installation starts with."""
    return Library(shipped_observations())
