"""The two names of a download: its own, and an ASCII one for programs that read no other (RFC 6266)."""

import re
import unicodedata
from urllib.parse import quote

from basics.quantities.counties import COUNTIES
from basics.quantities.text import well_formed

_ROC_YEARS = re.compile(r"\d+(?:–\d+)?年 ?(?=\()")
"""The first half of 112年 (2023)."""
_PLAIN = re.compile(r"[\w.()-][\w .()-]*", re.ASCII)
_LONGEST = 120


def _hyphenated(text: str) -> str:
    unaccented = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    return "-".join(re.findall(r"\w+", unaccented, re.ASCII))


def ascii_name(name: str) -> str:
    """Spells a file's name in letters, digits and hyphens: 苗栗縣 112年 (2023).pdf is Miaoli-County-2023.pdf."""
    stem, suffix = name.rsplit(".", 1) if "." in name else (name, "")
    for county in COUNTIES.values():
        stem = stem.replace(county.zh, f" {county.en} ")
    stem = _hyphenated(_ROC_YEARS.sub("", stem))[:_LONGEST] or "download"
    return ".".join(filter(None, (stem, _hyphenated(suffix)[:10])))


def attachment_header(name: str, english: str = "") -> str:
    """The Content-Disposition of a download. Its ASCII name is made from `english`, or else from `name`."""
    if _PLAIN.fullmatch(name):
        return f'attachment; filename="{name}"'
    encoded = quote(well_formed(name), safe="")
    return f"attachment; filename=\"{ascii_name(english or name)}\"; filename*=utf-8''{encoded}"
