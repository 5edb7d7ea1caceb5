"""Reading lists of records, as open-data portals give them in JSON or XML. The fields' names become the header row."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import Any, NamedTuple

from basics.quantities.text import Text, quoted
from basics.sheets.cells import LAST_COLUMN, TOO_MUCH, Budget, FileRefusal, Sheet, Unreadable
from basics.sheets.markup import LocalNames, stream_text
from basics.sheets.rich_text import plain_text
from basics.sheets.values import ERROR_VALUES, error_cell

_DESCRIBES_FIELDS = re.compile("fields?|columns?|headers?|schema|_?links?", re.IGNORECASE)
_DESCRIBES_TABLE = re.compile("title|name|unit|note|remark|description|標題|名稱|表名|單位|備註|說明", re.IGNORECASE)
_NAMES_A_UNIT = re.compile("units?|單位", re.IGNORECASE)
_MOST_LONE_RECORDS = _MOST_TEXTS_OF_ONE = 50
_FIGURE = re.compile(r"-?\d[\d,.]*")
_SPACE = re.compile(r"\s*")
_LIST = Unreadable("[…]", Text("此欄位含有多個值，而非一個數值。", "The field holds a list of values, not one figure."))
_BROKEN = Text(
    "JSON 檔在第 {line} 行有語法錯誤或不完整。請重新下載。",
    "The JSON is broken or cut short at line {line}. Download it again.",
)
_TWICE = Text("JSON 的同一筆資料中，欄位{name}出現兩次。", "A record of the JSON has the field {name} twice.")


class _Found(NamedTuple):
    name: str
    titles: list[str]
    header: list[str]
    """For records that are lists, if the file names their fields apart."""
    records: list[Any]
    keys: Sequence[list[str]] = ()
    """For records that stand in an object, the keys under which each stands. They become the first columns."""


def _cell(value: Any) -> str:
    if isinstance(value, list):
        return _cell(value[0]) if len(value) == 1 else _LIST if value else ""
    if isinstance(value, dict):
        return _LIST
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    text = plain_text(value or "")
    return error_cell(text) if text in ERROR_VALUES else text


def _fields(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in record.items():
        if isinstance(value, dict):
            yield from _fields(value, f"{prefix}{name}.")
        else:
            yield prefix + name, _cell(value)


def _is_table(value: Any) -> bool:
    kinds = {type(each) for each in value if each is not None} if isinstance(value, list) else set()
    return kinds in ({dict}, {list})


def _heading(field: Any) -> str:
    if isinstance(field, dict):
        return _cell(next((field[key] for key in ("id", "name", "title", "label") if key in field), ""))
    return _cell(field)


def _said(wrapping: dict[str, Any]) -> list[str]:
    return [
        f"{key}：{each}" for key, each in wrapping.items() if isinstance(each, str) and _DESCRIBES_TABLE.search(key)
    ]


def _under_keys(value: dict[str, Any], keys: list[str]) -> Iterator[tuple[list[str], dict[str, Any]]]:
    """The innermost objects, each with the keys that lead to it."""
    if value and all(isinstance(each, dict) for each in value.values()):
        for key, each in value.items():
            yield from _under_keys(each, [*keys, plain_text(key)])
    else:
        yield keys, value


def _keyed_tables(value: Any, name: str, titles: list[str]) -> Iterator[_Found]:
    """Each object whose keys are data, as in {"2023": {"苗栗縣": 121400}}, however deep it is wrapped."""
    if not isinstance(value, dict):
        return
    keys, records = zip(*_under_keys(value, []), strict=True)
    figures = sum(
        isinstance(each, str) and bool(_FIGURE.fullmatch(each)) for record in records for each in record.values()
    )
    is_flat = not any(isinstance(each, dict) for record in records for each in record.values())
    if is_flat and figures > (0 if keys[0] else 1) and len(set(map(len, keys))) == 1:
        yield _Found(name, titles, [], list(records), keys)
    else:
        for key, each in value.items():
            yield from _keyed_tables(each, key, [*titles, *_said(value)])


def _tables(value: Any, name: str, titles: list[str], header: list[str]) -> Iterator[_Found]:
    """Each list of records, however deep it is wrapped, with what the wrapping says of its title and unit."""
    if _is_table(value):
        inside = list(_tables(value[0], name, titles, header)) if len(value) == 1 and isinstance(value[0], dict) else []
        yield from inside or [_Found(name, titles, header, [each for each in value if each is not None])]
    elif isinstance(value, dict):
        said = _said(value)
        fields = {key: each for key, each in value.items() if _DESCRIBES_FIELDS.fullmatch(key)}
        header = next((list(map(_heading, each)) for each in fields.values() if isinstance(each, list)), header)
        for key, each in value.items():
            if key not in fields:
                yield from _tables(each, key, [*titles, *said], header)


def _rows(found: _Found) -> Iterator[list[str]]:
    yield from ([plain_text(title)] for title in found.titles)
    if isinstance(found.records[0], list):
        yield from [found.header] if found.header else []
        yield from (list(map(_cell, record)) for record in found.records)
        return
    records = [dict(_fields(record)) for record in found.records]
    names = list(dict.fromkeys(name for record in records for name in record))
    if len(names) > LAST_COLUMN:
        raise FileRefusal(TOO_MUCH)
    keys = found.keys or [[]] * len(records)
    yield [*[""] * len(keys[0]), *map(plain_text, names)]
    yield from ([*own, *(record.get(name, "") for name in names)] for own, record in zip(keys, records, strict=True))


def _texts(value: Any, name: str = "", but: Set[int] = frozenset()) -> Iterator[str]:
    """All the words in a value, without the records whose ids are in `but`."""
    if id(value) in but:
        return
    if isinstance(value, str):
        yield plain_text(f"{name}：{value}" if _NAMES_A_UNIT.fullmatch(name) else value)
    elif isinstance(value, list):
        for each in value:
            yield from _texts(each, name, but)
    elif isinstance(value, dict):
        for key, each in value.items():
            # A short Latin name, such as <t> or "m", would pass for a unit.
            yield from [plain_text(key)] if isinstance(each, list | dict) and not key.isascii() else []
            yield from _texts(each, key, but)


def _add_notes(tables: list[tuple[_Found, Sheet]], document: Any, asides: Iterable[str]) -> None:
    """Gives each sheet the text outside its records. A list of one record may be the metadata of the others."""
    records = {id(record) for found, _ in tables for record in found.records}
    around = Sheet("")
    for text in dict.fromkeys([*asides, *_texts(document, but=records)]):
        around.note(text)
    lone = [found for found, _ in tables if len(found.records) == 1][:_MOST_LONE_RECORDS]
    of_lone = [(found, list(_texts(found.records))[:_MOST_TEXTS_OF_ONE]) for found in lone]
    for found, sheet in tables:
        sheet.notes = list(around.notes)
        for text in (text for other, texts in of_lone if other is not found for text in texts):
            sheet.note(text)


def _is_filled(sheet: Sheet) -> bool:
    return len(sheet.rows) > 1 and any(len(row.cells) > 1 for row in sheet.rows)


def _sheets(document: Any, tables: list[_Found], asides: Iterable[str] = ()) -> list[Sheet]:
    """Makes a sheet of each list of records. If there is only one, it has no name, like a text file's."""
    sheets, budget, names = [], Budget(), Counter[str]()
    for found in tables:
        names[name := plain_text(found.name)[:50]] += 1
        sheets.append(Sheet("" if len(tables) == 1 else name if names[name] == 1 else f"{name} {names[name]}"))
        for number, cells in enumerate(_rows(found), 1):
            budget.add(sheets[-1], number, cells)
    filled = [(found, sheet) for found, sheet in zip(tables, sheets, strict=True) if _is_filled(sheet)]
    _add_notes(filled, document, asides)
    return [sheet for _, sheet in filled]


def _record(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        raise FileRefusal(_TWICE.format(name=quoted(Counter(name for name, _ in pairs).most_common(1)[0][0])))
    return record


def _constant(name: str) -> str | None:
    """Programs write NaN for a missing figure. Infinity stays as text, to be refused as no number."""
    return None if name == "NaN" else name


def read_json(text: str) -> list[Sheet]:
    """Reads one document, or one a line. Numbers keep their digits as they are written."""
    decoder = json.JSONDecoder(
        object_pairs_hook=_record, parse_float=str, parse_int=str, parse_constant=_constant, strict=False
    )
    documents, text, at = [], text.rstrip(), 0
    try:
        while at < len(text):
            space = _SPACE.match(text, at)
            document, at = decoder.raw_decode(text, space.end() if space else at)
            documents.append(document)
    except json.JSONDecodeError as error:
        raise FileRefusal(_BROKEN.format(line=error.lineno)) from None
    whole = documents[0] if len(documents) == 1 else documents
    return _sheets(whole, list(_tables(whole, "", [], [])) or list(_keyed_tables(whole, "", [])))


class _Tree:
    """Builds from XML what JSON would have: an element's children by name, and a list where a name repeats."""

    def __init__(self) -> None:
        self.children: list[dict[str, list[Any]]] = [{}]
        self.has_elements = [False]
        self.value = ""
        self.asides: dict[str, None] = {}
        """Text that has no place in the tree: the attributes of a value, and words between elements."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.asides[plain_text(self.value)] = None
        self.has_elements[-1] = True
        self.children.append({name: [value] for name, value in attributes.items() if name not in ("nil", "space")})
        self.has_elements.append(False)
        self.value = ""

    def text(self, data: str) -> None:
        self.value += data

    def end(self, tag: str) -> None:
        children, has_elements = self.children.pop(), self.has_elements.pop()
        element: Any = self.value
        if has_elements or (children and not self.value.strip()):
            element = {name: each if _is_table(each) or len(each) > 1 else each[0] for name, each in children.items()}
            self.asides[plain_text(self.value)] = None
        elif children:
            self.asides |= dict.fromkeys(text for name, each in children.items() for text in _texts(each, name))
        self.children[-1].setdefault(tag, []).append(element)
        self.value = ""


def read_xml_records(text: str) -> list[Sheet]:
    tree = _Tree()
    stream_text(text, LocalNames(tree))
    ((root,),) = tree.children[0].values()
    return _sheets(root, list(_tables(root, "", [], [])), tree.asides)
