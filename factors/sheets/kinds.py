"""What kind of file some bytes are, whatever its name says."""

import re
from collections.abc import Collection
from enum import Enum, auto

from factors.sheets.cells import FileRefusal
from factors.sheets.decoding import encoding_marked
from factors.text import Text

EXTENSIONS = (
    *(".xlsx", ".xlsm", ".xls", ".ods", ".fods", ".csv", ".tsv", ".txt"),
    *(".htm", ".html", ".mht", ".mhtml", ".xml", ".json", ".jsonl", ".zip"),
)
"""What a file picker offers. Reading goes by the content alone."""


class Kind(Enum):
    ZIP = auto()
    """An .xlsx, an .ods, or an archive of files."""
    COMPOUND = auto()
    """The container of .xls, and of Microsoft's other files before 2007."""
    MARKUP = auto()
    WEB_ARCHIVE = auto()
    JSON = auto()
    DELIMITED = auto()


_PICTURE = Text("圖片", "a picture")
_WORD = Text("文書檔（Word 或 Writer）", "a text document (Word or Writer)")
_SLIDES = Text("簡報檔", "a presentation")
WEB_PAGE = Text(
    "沒有表格的網頁（可能是網站的錯誤或登入頁面）", "a web page without a table, perhaps a site's error or sign-in page"
)
OTHER_XML = Text("沒有表格的 XML 檔", "XML without a table")
OTHER_JSON = Text("沒有資料列的 JSON 檔", "JSON without a list of records")

_NOT_A_TABLE = Text(
    "這是{kind}，不是試算表。請下載其 Excel、ODS 或 CSV 版本，或把表格複製到試算表後再上傳。",
    "This is {kind}, not a spreadsheet. Download it as Excel, ODS or CSV, or copy its table into a spreadsheet.",
)
_OTHER_ARCHIVE = Text(
    "這是 {kind} 壓縮檔，只能讀取 .zip。請解壓縮後上傳其中的檔案。",
    "This is a {kind} archive, and only .zip is read. Unpack it and upload the files in it.",
)
_OTHER_TABLE = Text(
    "無法讀取{kind}。請以其軟體另存為 .xlsx、.ods 或 .csv。",
    "This is {kind}, which is not read. Save it as .xlsx, .ods or .csv.",
)


def not_a_table(kind: Text) -> Text:
    return _NOT_A_TABLE.format(kind=kind)


def _other_table(zh: str, en: str) -> Text:
    return _OTHER_TABLE.format(kind=Text(zh, en))


_DOCUMENTS = {
    rb"\s{0,8}%PDF": not_a_table(Text(" PDF 檔", "a PDF")),
    rb"\{\\rtf": not_a_table(Text(" RTF 文書檔", "an RTF document")),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM....\0{4}|RIFF....WEBP|\0...ftyp(hei|avif)": not_a_table(
        _PICTURE
    ),
    rb"MZ.\0|\x7fELF": not_a_table(Text("程式", "a program")),
}
_OTHER_DATA = {
    rb"7z\xbc\xaf": _OTHER_ARCHIVE.format(kind="7z"),
    rb"Rar!\x1a": _OTHER_ARCHIVE.format(kind="RAR"),
    rb"\x1f\x8b": _OTHER_ARCHIVE.format(kind="gzip"),
    rb"BZh.1AY": _OTHER_ARCHIVE.format(kind="bzip2"),
    rb"\xfd7zXZ": _OTHER_ARCHIVE.format(kind="xz"),
    rb".{257}ustar[\0 ]": _OTHER_ARCHIVE.format(kind="tar"),
    rb"\t[\0\x02\x04\x08][\x04\x06\x08\x10]\0..\x10\0": _other_table(
        " Excel 4.0 或更早格式的工作表", "a worksheet in the format of Excel 4.0 or older"
    ),
    rb"SQLite format 3\0": _other_table(" SQLite 資料庫", "an SQLite database"),
    rb"\0\x01\0\0Standard (Jet|ACE)": _other_table(" Access 資料庫", "an Access database"),
    rb"PAR1[\0-\x1f]": _other_table(" Parquet 檔", "a Parquet file"),
}
_ZIPPED_DOCUMENTS = {
    "word/document.xml": not_a_table(_WORD),
    "ppt/presentation.xml": not_a_table(_SLIDES),
    "xl/workbook.bin": _other_table(" Excel 二進位活頁簿（.xlsb）", "a binary Excel workbook (.xlsb)"),
    "Index/Document.iwa": _other_table(" Apple Numbers 或 Pages 檔", "a file of Apple's Numbers or Pages"),
}
_OPEN_DOCUMENTS = {b"text": _WORD, b"presentation": _SLIDES, b"graphics": _PICTURE}
_COMPOUND_DOCUMENTS = {
    "WordDocument": _WORD,
    "PowerPoint Document": _SLIDES,
    "__substg1.0_": Text(" Outlook 郵件", "an Outlook message"),
}
_PACKAGE_PARTS = {"[Content_Types].xml", "mimetype", "content.xml", "xl/workbook.xml", *_ZIPPED_DOCUMENTS}

_JSON = re.compile(r'\s*(\[\s*(\{|\[\s*["\d\[\]-]|\]\s*$)|\{\s*["}])')
_MARKUP = re.compile(r"\s*<(\?xml|!--|!doctype|[a-z][\w:.-]*(\s*/?>|\s+[\w:-]+\s*=))", re.IGNORECASE)
_TABLE_AFTER_TITLE = re.compile(r'[^,\t"]*<table(\s[^<>]*)?>\s*<', re.IGNORECASE)
_WEB_ARCHIVE = re.compile(r"([\w-]+:.*\n([ \t].*\n)*)*?content-type:\s*multipart/related", re.IGNORECASE)


def _cause_in(signatures: dict[bytes, Text], content: bytes) -> Text | None:
    return next((cause for start, cause in signatures.items() if re.match(start, content, re.DOTALL)), None)


def is_document(content: bytes) -> bool:
    """Whether its first bytes show it to be a PDF, a picture or the like, in which nobody expects us to find data."""
    return _cause_in(_DOCUMENTS, content) is not None


def kind_of(content: bytes) -> Kind:
    """Refuses a file of any other kind, by that kind's name."""
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return Kind.ZIP
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return Kind.COMPOUND
    if cause := _cause_in(_DOCUMENTS | _OTHER_DATA, content):
        raise FileRefusal(cause)
    head = content[:8192].decode(encoding_marked(content) or "latin-1", "ignore").lstrip("\ufeff")
    if _JSON.match(head):
        return Kind.JSON
    if _WEB_ARCHIVE.match(head):
        return Kind.WEB_ARCHIVE
    has_tags = head.count("<") > 1 or head.lstrip().startswith(("<?", "<!", "<html"))
    if (_MARKUP.match(head) and has_tags) or _TABLE_AFTER_TITLE.match(head):
        return Kind.MARKUP
    return Kind.DELIMITED


def is_package(names: Collection[str]) -> bool:
    """Whether a zip with these members is one office document, and not an archive of files."""
    return not _PACKAGE_PARTS.isdisjoint(names)


def zipped_document(names: Collection[str], media_type: bytes) -> Text | None:
    """Why a package is refused, if it is no workbook that we read. `media_type` is that of an OpenDocument."""
    causes = [cause for name, cause in _ZIPPED_DOCUMENTS.items() if name in names]
    causes += [not_a_table(kind) for word, kind in _OPEN_DOCUMENTS.items() if b"opendocument." + word in media_type]
    return next(iter(causes), None)


def compound_document(content: bytes) -> Text | None:
    """Why a compound file that has no workbook is refused, if its streams' names tell."""
    kinds = (kind for stream, kind in _COMPOUND_DOCUMENTS.items() if stream.encode("utf-16-le") in content)
    return next(map(not_a_table, kinds), None)
