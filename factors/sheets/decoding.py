"""Text from a file's bytes: UTF-8, UTF-16, UTF-32 or Big5."""

import codecs
import re
from typing import NamedTuple

from factors.sheets.cells import FileRefusal, Sheet, cell_name
from factors.text import Text

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_USER_DEFINED = ((0x8140, 0x8DFE, 0xEEB8), (0x8E40, 0xA0FE, 0xE311), (0xC6A1, 0xC8FE, 0xF6B1), (0xFA40, 0xFEFE, 0xE000))
"""Big5's areas for characters of one's own (造字), and where Windows puts each in Unicode's private use area."""
_PRIVATE = re.compile("[\ue000-\uf8ff]")
_RARE = 5
"""In Big5 text, at most one character in so many is user-defined. More means another encoding."""
_SELDOM = 10
"""A file with a few damaged bytes has at most one in so many of its wide characters."""
_DECLARABLE = {b"gb2312": "gb18030", b"gbk": "gb18030", b"gb18030": "gb18030", b"shift_jis": "cp932"}
_DECLARED = re.compile(rb"<[^<>]*(?:charset|encoding)=[\"']?(" + b"|".join(_DECLARABLE) + b")", re.IGNORECASE)
_STRAY_BYTES = Text(
    "檔案是 {encoding} 編碼，但第 {line} 行有不完整的字元。請修正該行，或重新下載。",
    "The file is in {encoding}, but line {line} has a broken character. Correct that line, or download it again.",
)
_NOT_TEXT = Text(
    "這不是試算表或文字檔，或其編碼無法辨識。可用的格式為 .xlsx、.xls、.ods，以及 UTF-8、UTF-16 或 Big5 的文字檔。",
    "This is not a spreadsheet or a text file, or its encoding is not known. Use .xlsx, .xls, .ods, or text in UTF-8, UTF-16 or Big5.",
)
_OWN_CHARACTERS = Text(
    "含有 Big5 自造字（罕用字），該字可能無法正確顯示",
    "There are user-defined Big5 characters, which may not show as they were meant",
)


class Decoded(NamedTuple):
    text: str
    user_defined: frozenset[str] = frozenset()
    """The characters in it that stand for user-defined ones."""

    def remark_on(self, sheets: list[Sheet]) -> list[Sheet]:
        for sheet in sheets if self.user_defined else ():
            for row in sheet.rows:
                for column, cell in enumerate(row.cells):
                    if not self.user_defined.isdisjoint(cell):
                        sheet.remark(_OWN_CHARACTERS, cell_name(row.number, column))
        return sheets


def _ordinal(code: int) -> int:
    """The position of a two-byte Big5 code among all codes. Each first byte has 157 second ones, in two runs."""
    first, second = divmod(code, 256)
    return first * 157 + second - (0x40 if second < 0x80 else 0x62)


def _as_private(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    code = int.from_bytes(error.object[error.start : error.start + 2])
    for first, last, private in _USER_DEFINED:
        if first <= code <= last and (0x40 <= code % 256 <= 0x7E or 0xA1 <= code % 256 <= 0xFE):
            return chr(private + _ordinal(code) - _ordinal(first)), error.start + 2
    raise error


codecs.register_error("big5-user-defined", _as_private)


def encoding_marked(content: bytes) -> str | None:
    """The encoding that the bytes show: by the byte-order mark, or by the zero bytes that only UTF-16 has between its
    commas and digits.
    """
    if marked := next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None):
        return marked
    head = content[:4096]
    for encoding in ("utf-16-le", "utf-16-be") if b"\0" in head and b"\0\0\0" not in head else ():
        text = head.decode(encoding, "replace")
        if "\n" in text and re.search(r"[,\t;<{]", text) and re.sub(r"\s", "", text[:-1]).isprintable():
            return encoding
    return None


def _attempt(content: bytes, encoding: str, errors: str = "strict") -> str | None:
    try:
        text = content.decode(encoding, errors)
    except UnicodeDecodeError:
        return None
    return None if "\0" in text else text.removesuffix("\x1a")


def _big5(content: bytes) -> Decoded | None:
    if (text := _attempt(content, "cp950")) is not None:
        return Decoded(text)
    text = _attempt(content, "cp950", "big5-user-defined")
    # Hong Kong gave standard characters to most of the same codes.
    if (hong_kong := _attempt(content, "big5hkscs")) is not None:
        return Decoded(hong_kong, frozenset(hong_kong) - frozenset(text or hong_kong))
    if text is None:
        return None
    own, wide = _PRIVATE.findall(text), len(content) - len(text)
    return Decoded(text, frozenset(own)) if len(own) * _RARE <= wide or len(own) == 1 < wide else None


def _as_declared(content: bytes) -> Decoded | None:
    """Decodes a page or XML that declares an encoding of China or Japan."""
    declared = _DECLARED.search(content[:2048])
    text = _attempt(content, _DECLARABLE[declared[1].lower()]) if declared else None
    return Decoded(text) if text else None


def _why_not(content: bytes) -> Text:
    """Names the line, if all but a few bytes are in one of the usual encodings."""
    for name, encoding in (("UTF-8", "utf-8"), ("Big5", "cp950")):
        text = content.decode(encoding, "replace")
        broken, wide = text.count("\ufffd"), len(text) - len(text.encode("ascii", "ignore"))
        if 0 < broken * _SELDOM <= wide and "\0" not in text:
            return _STRAY_BYTES.format(encoding=name, line=text.count("\n", 0, text.index("\ufffd")) + 1)
    return _NOT_TEXT


def decode(content: bytes) -> Decoded:
    """Tries the usual encodings in order. That beats statistical detection on short files, and pages misstate theirs."""
    marked = encoding_marked(content)
    if (text := _attempt(content, marked or "utf-8")) is not None:
        return Decoded(text)
    if marked is None and (decoded := _as_declared(content) or _big5(content)):
        return decoded
    raise FileRefusal(_why_not(content))
