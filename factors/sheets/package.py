"""The parts of an .xlsx other than its sheets' cells. Transitional and Strict Open XML differ only in namespaces."""

import posixpath
import re
import zipfile
from typing import IO, NamedTuple
from urllib.parse import unquote

from factors.sheets.markup import LocalNames, elements, passages, stream
from factors.sheets.number_formats import NumberFormat, number_format
from factors.sheets.rich_text import Run, plain_text, text_of
from factors.sheets.values import LOCAL_DATE_FORMATS

_PRINT_CODE = re.compile(r'&(?:"[^"]*"|K[0-9A-Fa-f+-]{6}|\d+|(?P<section>[LCR])|[A-Z])')
_ON = ("1", "true")


def unescaped(text: str) -> str:
    """Restores the characters that Open XML escapes. Open XML spells a character that XML cannot hold as _x000D_."""
    if "_x" not in text:
        return text
    from openpyxl.utils.escape import unescape  # importing openpyxl takes as long as reading 5,000 rows

    return unescape(text)


def _built_in_format(number: int) -> str:
    """A format that a workbook need not spell out. Most cells have the first, which needs no openpyxl."""
    if number == 0:
        return "General"
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    return "yyyy-mm-dd" if number in LOCAL_DATE_FORMATS else BUILTIN_FORMATS.get(number, "")


def printed_text(header: str) -> str:
    """A print header or footer without its codes for fonts and fields, and with a line for each section."""
    return _PRINT_CODE.sub(lambda code: "\n" if code["section"] else "", header)


class RichString:
    """Gathers the runs of one string, without its phonetic guide."""

    def __init__(self) -> None:
        self.runs: list[Run] = []
        self.raised = self.phonetic = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "r":
            self.raised = False
        elif tag == "vertAlign":
            self.raised = attributes.get("val") == "superscript"
        elif tag == "rPh":
            self.phonetic = True

    def add(self, text: str) -> None:
        if not self.phonetic:
            self.runs.append(Run(unescaped(text), self.raised))

    def take(self) -> str:
        runs, self.runs, self.raised, self.phonetic = self.runs, [], False, False
        return plain_text(runs[0].text) if len(runs) == 1 else text_of(runs)


class _SharedStrings:
    def __init__(self) -> None:
        self.strings: list[str] = []
        self.string, self.value = RichString(), ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.value = ""
        self.string.start(tag, attributes)

    def text(self, data: str) -> None:
        self.value += data

    def end(self, tag: str) -> None:
        if tag == "t":
            self.string.add(self.value)
        elif tag == "si":
            self.strings.append(self.string.take())


class Part(NamedTuple):
    kind: str
    path: str


class Listed(NamedTuple):
    """A sheet, as the workbook lists it."""

    name: str
    hidden: bool
    path: str


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        main = next(
            (each.path for each in self._related("").values() if each.kind == "officeDocument"), "xl/workbook.xml"
        )
        self._parts = self._related(main)
        self.sheets: list[Listed] = []
        self.date_1904 = False
        self.calculated = self._saved_by_a_spreadsheet()
        with self.open(main) as file:
            for _parent, tag, attributes in elements(file):
                self._note(tag, attributes)

    def _note(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "sheet" and (part := self._parts.get(attributes.get("id", ""))) and part.kind == "worksheet":
            hidden = attributes.get("state", "visible") != "visible"
            self.sheets.append(Listed(attributes["name"], hidden, part.path))
        elif tag == "workbookPr":
            self.date_1904 = attributes.get("date1904") in _ON
        elif tag == "calcPr" and attributes.get("fullCalcOnLoad") in _ON:
            self.calculated = False

    def open(self, path: str) -> IO[bytes]:
        return self._archive.open(self._names.get(path.lower()) or self._names[unquote(path).lower()])

    def _has(self, path: str) -> bool:
        return path.lower() in self._names

    def _related(self, path: str) -> dict[str, Part]:
        folder, name = posixpath.split(path)
        if not self._has(listing := posixpath.join(folder, "_rels", f"{name}.rels")):
            return {}
        with self.open(listing) as file:
            return {
                each["Id"]: Part(
                    each["Type"].rpartition("/")[2],
                    posixpath.normpath(posixpath.join(folder, each["Target"])).lstrip("/"),
                )
                for _parent, tag, each in elements(file)
                if tag == "Relationship"
            }

    def _path_of(self, kind: str) -> str:
        related = (part.path for part in self._parts.values() if part.kind == kind)
        return next(filter(self._has, (*related, f"xl/{kind}.xml")), "")

    def _saved_by_a_spreadsheet(self) -> bool | None:
        """Whether a spreadsheet program saved the workbook.

        Excel leaves the order of its calculation, and LibreOffice its name. Scripts call themselves Excel too.
        """
        if self._path_of("calcChain"):
            return True
        if not self._has("docProps/app.xml"):
            return None
        with self.open("docProps/app.xml") as file:
            return b"LibreOffice" in file.read(4096) or None

    def notes(self, sheet: Listed) -> list[str]:
        """The text of a sheet's comments and text boxes."""
        found = []
        for part in self._related(sheet.path).values():
            if part.kind in ("comments", "drawing") and self._has(part.path):
                with self.open(part.path) as file:
                    found += passages(file, "comment", "txBody")
        return [unescaped(text) for text in found]

    def strings(self) -> list[str]:
        shared = _SharedStrings()
        if path := self._path_of("sharedStrings"):
            with self.open(path) as file:
                stream(file, LocalNames(shared))
        return shared.strings

    def formats(self) -> dict[str, NumberFormat]:
        """Each number format, by the number of a cell's style."""
        if not (path := self._path_of("styles")):
            return {}
        with self.open(path) as file:
            styles = elements(file)
        codes = {
            int(each["numFmtId"]): each.get("formatCode", "") for parent, _tag, each in styles if parent == "numFmts"
        }
        used = (int(each.get("numFmtId", 0)) for parent, _tag, each in styles if parent == "cellXfs")
        return {
            str(index): number_format(codes[number] if number in codes else _built_in_format(number))
            for index, number in enumerate(used)
        }
