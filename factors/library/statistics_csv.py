"""The shipped statistics: tidy sheets in .csv, read without a database.

Users' sheets go through an upload, which takes any spelling and names the cells that it refuses.
"""

import csv
import io
from operator import itemgetter
from pathlib import Path

from basics.quantities.counties import COUNTIES, NATION, NATION_LABEL
from basics.quantities.text import fold
from factors.library.observations import Observation
from factors.library.series import SITES

SHIPPED = Path(__file__).parent.parent / "data" / "statistics"
_SHIPPED_SITES = SHIPPED.parent / "facilities.csv"
_REGISTRY = "環境部 事業溫室氣體排放量資訊平台"
_COLUMNS = itemgetter("series", "item", "county", "period", "value", "unit", "publisher")

_PLACES = {
    fold(name): code
    for code, label in (*COUNTIES.items(), (NATION, NATION_LABEL))
    for name in (code, label.zh, label.en)
}


def observations_in(text: str) -> list[Observation]:
    """The rows of a sheet that has English headings, codes for series and items, and plain numbers."""
    rows = (row | {"county": _PLACES[fold(row["county"])]} for row in csv.DictReader(io.StringIO(text)))
    return [Observation(*_COLUMNS(row)) for row in rows]


def _shipped_sites() -> list[Observation]:
    """The large sites' direct emissions, from a sheet with a row for each site and a column for each year."""
    return [
        Observation(
            SITES, row["control_number"].upper(), _PLACES[fold(row["county"])], year, tonnes, "tCO2e", _REGISTRY
        )._replace(name=row["name"], kind=row["kind"], industry=row["industry"])
        for row in csv.DictReader(io.StringIO(_SHIPPED_SITES.read_text(encoding="utf-8-sig")))
        for year, tonnes in row.items()
        if year.isdigit() and tonnes
    ]


def shipped_observations() -> list[Observation]:
    texts = (path.read_text(encoding="utf-8-sig") for path in sorted(SHIPPED.glob("*.csv")))
    return [each for text in texts for each in observations_in(text)] + _shipped_sites()
