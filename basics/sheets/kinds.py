"""What kind of file some bytes are, whatever its name says."""

import re
from collections.abc import Collection
from enum import Enum, auto

from basics.sheets.cells import UNKNOWN_FORMAT, FileRefusal
from basics.sheets.decoding import decode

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


_DOCUMENT = re.compile(
    rb"\s{0,8}%PDF|\{\\rtf|\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM....\0{4}|RIFF....WEBP", re.DOTALL
)
_PACKAGE_PARTS = {"[Content_Types].xml", "mimetype", "content.xml", "xl/workbook.xml"}
_JSON = re.compile(r'\s*(\[\s*(\{|\[\s*["\d\[\]-]|\]\s*$)|\{\s*["}])')
_MARKUP = re.compile(r"\s*<(\?xml|!--|!doctype|[a-z][\w:.-]*(\s*/?>|\s+[\w:-]+\s*=))", re.IGNORECASE)
_TABLE_AFTER_TITLE = re.compile(r'[^,\t"]*<table(\s[^<>]*)?>\s*<', re.IGNORECASE)
_WEB_ARCHIVE = re.compile(
    rb"(\xef\xbb\xbf)?([\w-]+:.*\n([ \t].*\n)*)*?content-type:\s*multipart/related", re.IGNORECASE
)


def is_document(content: bytes) -> bool:
    """Whether its first bytes show it to be a PDF or a picture, in which nobody expects us to find data."""
    return bool(_DOCUMENT.match(content))


def kind_of(content: bytes) -> Kind:
    """Refuses a file of any other kind."""
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return Kind.ZIP
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return Kind.COMPOUND
    if _WEB_ARCHIVE.match(content[:8192]):
        return Kind.WEB_ARCHIVE
    if is_document(content):
        raise FileRefusal(UNKNOWN_FORMAT)
    head = decode(content)[:8192].lstrip("\ufeff")
    if _JSON.match(head):
        return Kind.JSON
    has_tags = head.count("<") > 1 or head.lstrip().startswith(("<?", "<!", "<html"))
    if (_MARKUP.match(head) and has_tags) or _TABLE_AFTER_TITLE.match(head):
        return Kind.MARKUP
    return Kind.DELIMITED


def is_package(names: Collection[str]) -> bool:
    """Whether a zip with these members is one office document, and not an archive of files."""
    return not _PACKAGE_PARTS.isdisjoint(names)
