"""The styles of an OpenDocument spreadsheet that bear on what a cell says."""

import math
import re

from basics.sheets.number_formats import NumberFormat, number_format

_DATA_STYLES = frozenset(f"number:{kind}-style" for kind in ("number", "percentage", "currency", "date", "time"))
_DATE_PARTS = {"number:year": "yyyy", "number:month": "mm", "number:day": "dd", "number:quarter": "mm"}
_MOST_ANCESTORS = 20


class Styles:
    """A handler for the styles' XML. It spells each data style as the format code that Excel would have."""

    def __init__(self) -> None:
        self.hidden_tables: set[str] = set()
        self.raised: dict[str, bool] = {}
        """By the name of each text style that says where its text stands."""
        self.generator = ""
        self._parents: dict[str, str] = {}
        self._data_styles: dict[str, str] = {}
        self._codes: dict[str, str] = {}
        self._conditions: dict[str, list[tuple[str, str]]] = {}
        self._formats: dict[str, NumberFormat] = {}
        self._style = self._data_style = self._tag = ""
        self._position = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._tag = tag
        if tag == "style:style":
            self._style = attributes.get("style:name", "")
            self._parents[self._style] = attributes.get("style:parent-style-name", "")
            self._data_styles[self._style] = attributes.get("style:data-style-name", "")
        elif tag in _DATA_STYLES:
            self._data_style = attributes.get("style:name", "")
            self._codes[self._data_style], self._conditions[self._data_style] = "", []
        elif self._data_style:
            self._add_part(tag, attributes)
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.hidden_tables.add(self._style)
        elif tag == "style:text-properties" and "style:text-position" in attributes:
            self.raised[self._style] = bool(re.match(r"super|0*[1-9]", attributes["style:text-position"]))

    def _add_part(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "number:number":
            decimals = min(int(attributes.get("number:decimal-places", 0)), 20)
            thousands = round(math.log(max(float(attributes.get("number:display-factor", 1)), 1), 1000))
            self._codes[self._data_style] += "0" + ("." + "0" * decimals if decimals else "") + "," * thousands
        elif tag == "number:embedded-text":
            self._position = min(int(attributes.get("number:position", 0)), 20)
        elif tag == "style:map":
            condition = attributes.get("style:condition", "").removeprefix("value()").replace("!=", "<>")
            self._conditions[self._data_style].append((condition, attributes.get("style:apply-style-name", "")))
        else:
            self._codes[self._data_style] += _DATE_PARTS.get(tag, "")

    def text(self, data: str) -> None:
        if self._tag == "meta:generator":
            self.generator += data
        elif self._data_style and self._tag == "number:embedded-text" and data == ".":
            digits = '0"."' + "0" * self._position
            self._codes[self._data_style] = self._codes[self._data_style].replace("0", digits, 1)
        elif self._data_style and self._tag in ("number:text", "number:embedded-text"):
            self._codes[self._data_style] += '"' + data.replace('"', "") + '"'

    def end(self, tag: str) -> None:
        self._tag = ""
        if tag == "style:style":
            self._style = ""
        elif tag in _DATA_STYLES:
            self._data_style = ""

    def format_of(self, cell_style: str) -> NumberFormat:
        if cell_style not in self._formats:
            name = self._data_style_of(cell_style)
            others = (
                f"[{condition}]{self._codes.get(other, '')}" for condition, other in self._conditions.get(name, ())
            )
            self._formats[cell_style] = number_format(";".join([*others, self._codes.get(name, "")]))
        return self._formats[cell_style]

    def _data_style_of(self, style: str) -> str:
        for _ in range(_MOST_ANCESTORS):
            if found := self._data_styles.get(style):
                return found
            style = self._parents.get(style, "")
        return ""
