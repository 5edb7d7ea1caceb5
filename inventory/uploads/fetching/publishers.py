"""The two files that can be fetched, and how each is known to be whole."""

import json
from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.conf import settings
from django.utils import timezone

from basics.editing.permissions import REVISE_NATIONAL, Actor, require
from basics.quantities.text import Refusal, Text
from basics.sheets.cells import FileRefusal
from basics.sheets.decoding import decode
from basics.sheets.reading import read_sheets
from factors.library.series import FACILITIES
from factors.library.store import current_library
from inventory.core.engine.entries import Origin
from inventory.uploads.fetching.download import CUT_SHORT, Download
from inventory.uploads.layouts import electricity, facilities
from inventory.uploads.layouts.layout import Layout
from inventory.uploads.reading.cut_lists import PAGE_ROWS
from inventory.uploads.reading.rows import Reading, Wanted
from inventory.uploads.recognition import read_file

LEAST_OF_A_YEAR = Decimal("0.8")
"""A list that gives a year less than this share of the emissions that the library expects has lost facilities."""
_NO_RECORDS = "查無資料"
_NOT_FETCHED = Text("未取得{what}，也未儲存其任何資料。", "{what} could not be fetched, and nothing of it was stored.")
_NOT_SET = Text("系統管理員尚未設定 {setting}。", "Your administrator has not set {setting}.")
_CHANGED = Text(
    "回應不是預期的格式，對方可能已改版或不接受此請求。請從發布機關的網頁下載檔案後載入。",
    "The answer is not laid out as expected: the service may have changed, or refused the request. Download the file from the publisher's page and load it.",
)
_SHORT_YEAR = Text(
    "{year} 年的排放量遠低於資料庫所載，清單可能不完整。若確認無誤，請下載檔案後載入。",
    "Its emissions of {year} are far below the library's, so the list seems cut short. If it is right, download the file and load it.",
)


def _address(address: str, setting: str) -> str:
    if not address.startswith(("https://", "http://")):
        raise Refusal(_NOT_SET, setting=setting)
    return address


def _sales(download: Download) -> bytes:
    return download.get(_address(settings.TAIPOWER_URL, "TANPAN_TAIPOWER_URL"))


def _check_months(reading: Reading) -> None:
    """The file runs from the newest month back to a January, which has as many figures."""
    months = Counter((each.year, each.month) for each in reading.months)
    if not months or min(months)[1] != 1 or months[min(months)] != months[max(months)]:
        raise Refusal(CUT_SHORT)


def _facilities(download: Download) -> bytes:
    """The records of every page, without their wrapping, which may repeat the key."""
    address = _address(settings.FACILITIES_URL, "TANPAN_FACILITIES_URL")
    if not settings.MOENV_KEY:
        raise Refusal(_NOT_SET, setting="TANPAN_MOENV_KEY")
    address += "&" if "?" in address else "?"
    records: list[Any] = []
    while True:
        query = {"api_key": settings.MOENV_KEY, "format": "JSON", "limit": PAGE_ROWS, "offset": len(records)}
        page = _records(download.get(address + urlencode(query)))
        if page and page == records[: len(page)]:  # it takes no notice of the offset
            raise Refusal(_CHANGED)
        records += page
        if len(page) < PAGE_ROWS:
            return json.dumps(records, ensure_ascii=False).encode(errors="replace")


def _records(answer: bytes) -> list[Any]:
    try:
        text = decode(answer).strip("\ufeff \r\n")
        page = [] if text.strip('"') == _NO_RECORDS else json.loads(text, parse_float=str)
    except (ValueError, RecursionError):
        raise Refusal(CUT_SHORT if answer.lstrip()[:1] in b"[{" else _CHANGED) from None
    records = page.get("records") if isinstance(page, dict) else page
    if not isinstance(records, list):
        raise Refusal(_CHANGED)
    return records


def _check_years(reading: Reading) -> None:
    """The service does not say how long its list is, so each year is compared with the library's, or its latest before."""
    library, shortfalls = current_library(), Counter[int]()
    totals = [each for each in reading.observations if each.series == FACILITIES]
    for each in (*totals, *reading.extracts):
        line = (each.series, each.item, each.county)
        earlier = [year for year in library.years(*line) if year <= each.year]
        if earlier and (known := library.figure(*line, earlier[-1])):
            shortfalls[each.year] += round(known.number * LEAST_OF_A_YEAR - each.number)
    if short := +shortfalls:
        raise Refusal(_SHORT_YEAR, year=max(short))


class PublishedFile(NamedTuple):
    label: Text
    filename: str
    fetch: Callable[[Download], bytes]
    layout: Layout
    check_whole: Callable[[Reading], None]


_FILES = (
    PublishedFile(
        Text("台電售電量", "Taipower's sales"), "taipower-{day}.csv", _sales, electricity.LONG, _check_months
    ),
    PublishedFile(
        Text("列管事業清單", "The list of facilities"),
        "facilities-{day}.json",
        _facilities,
        facilities.OPEN_DATA,
        _check_years,
    ),
)


def _read(actor: Actor, content: bytes, layout: Layout) -> Reading:
    """Reads what came as an upload will. It is refused unless it has the layout, and every cell can be read."""
    try:
        reading = read_file(actor, read_sheets(content), Wanted(library=True), Origin(), {})
    except FileRefusal:
        raise Refusal(_CHANGED) from None
    if reading.layout != layout.label or reading.unanswered:
        raise Refusal(_CHANGED)
    if reading.faults:
        raise Refusal(reading.faults[0].message)
    return reading


class Fetched(NamedTuple):
    files: list[tuple[str, bytes]]
    """Each with its name."""
    failures: list[Text]


def fetch(actor: Actor, waiting: Callable[[], None] = lambda: None) -> Fetched:
    """Fetches each file, and stores nothing. One that fails does not hold up the other."""
    require(actor, REVISE_NATIONAL)
    fetched = Fetched([], [])
    for published in _FILES:
        name = published.filename.format(day=timezone.localdate())
        try:
            content = published.fetch(Download(settings.FETCH_SECONDS, waiting))
            published.check_whole(_read(actor, content, published.layout))
        except Refusal as refusal:
            fetched.failures.append(Text("", " ").join([_NOT_FETCHED.format(what=published.label), refusal.message]))
        else:
            fetched.files.append((name, content))
    return fetched
