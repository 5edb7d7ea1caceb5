"""Choosing a file's reader, inside the child process. Each is imported only when needed, since the child is always new."""

import re
from typing import cast

from basics.sheets import kinds
from basics.sheets.archives import ENCRYPTED, open_zip
from basics.sheets.cells import UNKNOWN_FORMAT, Budget, FileRefusal, Sheet
from basics.sheets.decoding import decode
from basics.sheets.kinds import Kind

_ROOT = re.compile(r"<([A-Za-z_\u3400-\u9fff][^\s/>]*)")
_BEFORE_ROOT = re.compile(r"<\?.*?\?>|<!--.*?-->", re.DOTALL)
_HTML_TABLE = re.compile(r"<t[dh][\s>]", re.IGNORECASE)
_HTML_ROOT = re.compile("(html|head|body|meta|title|script|style|link|div|p|h1|h2|span|br)?")
_NO_RECORDS = ("svg", "rss", "feed", "kml", "worddocument", "package")


def read_workbook(content: bytes) -> list[Sheet]:
    """Reads in this process, with no limit on time or memory."""
    kind = kinds.kind_of(content)
    if kind is Kind.ZIP:
        return _zipped(content)
    if kind is Kind.COMPOUND:
        return _compound(content)
    if kind is Kind.WEB_ARCHIVE:
        return _web_archive(content)
    text = decode(content).lstrip("\ufeff \t\r\n")
    return _json(text) if kind is Kind.JSON else _markup(text)


def _zipped(content: bytes) -> list[Sheet]:
    archive = open_zip(content)
    names = archive.namelist()
    if "content.xml" not in names:
        from basics.sheets.xlsx import read_xlsx

        return read_xlsx(archive)
    if "mimetype" in names and b"spreadsheet" not in archive.read("mimetype"):
        raise FileRefusal(UNKNOWN_FORMAT)
    if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise FileRefusal(ENCRYPTED)
    from basics.sheets.ods import read_ods

    return read_ods(archive)


def _compound(content: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise FileRefusal(ENCRYPTED)
    from basics.sheets.xls import read_xls

    return read_xls(content)


def _or_refuse(sheets: list[Sheet]) -> list[Sheet]:
    if not sheets:
        raise FileRefusal(UNKNOWN_FORMAT)
    return sheets


def _json(text: str) -> list[Sheet]:
    from basics.sheets.records import read_json

    return _or_refuse(read_json(text))


def _markup(text: str) -> list[Sheet]:
    found = _ROOT.search(_BEFORE_ROOT.sub("", text[:8192]))
    root = found[1].lower() if found else ""
    if root.rpartition(":")[2] == "workbook":
        from basics.sheets.xml2003 import read_xml2003

        return read_xml2003(text)
    if root == "office:document" and "<office:spreadsheet" in text:
        from basics.sheets.ods import read_flat_ods

        return read_flat_ods(text)
    declares_xml = text.startswith("<?xml") and root != "html"
    if _HTML_TABLE.search(text) or (_HTML_ROOT.fullmatch(root) and not declares_xml):
        from basics.sheets.web_page import read_web_page

        return _or_refuse(read_web_page(text))
    from basics.sheets.records import read_xml_records

    return _or_refuse([] if root.rpartition(":")[2] in _NO_RECORDS else read_xml_records(text))


def _web_archive(content: bytes) -> list[Sheet]:
    """A page with its parts in one file (.mht). Excel saves each sheet as a part."""
    from email import message_from_bytes

    from basics.sheets.web_page import read_web_page

    sheets: list[Sheet] = []
    budget = Budget()
    for part in message_from_bytes(content.removeprefix(b"\xef\xbb\xbf")).walk():
        is_tab_strip = "tabstrip" in str(part.get("Content-Location"))
        if part.get_content_type() == "text/html" and not is_tab_strip:
            text = decode(cast(bytes, part.get_payload(decode=True)))
            sheets += read_web_page(text, str(len(sheets) + 1), budget)
    return _or_refuse(sheets)
