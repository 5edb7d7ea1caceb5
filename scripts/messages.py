"""Keeps the Chinese catalogue in step with the code and the templates, without gettext.

`python -m scripts.messages` adds new strings, drops unused ones and lists those to translate.
"""

import io
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.conf import settings
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parent.parent
CATALOGUE = ROOT / "tanpan/locale/zh_Hant/LC_MESSAGES/django.po"
PACKAGES = ("tanpan", "reports", "inventory", "factors")
_KEYWORDS = dict.fromkeys(("_", "gettext", "gettext_lazy"))


def _sources() -> Iterator[str]:
    for package in PACKAGES:
        for path in (ROOT / package).rglob("*.py"):
            yield path.read_text(encoding="utf-8")
    for path in (ROOT / "templates").rglob("*.*"):
        code = templatize(path.read_text(encoding="utf-8"))
        yield "\n".join(line.strip() for line in code.splitlines())


def strings_in_use() -> set[str]:
    found = (extract("python", io.BytesIO(source.encode()), _KEYWORDS) for source in _sources())
    return {str(message[1]) for messages in found for message in messages}


def translations() -> dict[str, str]:
    with CATALOGUE.open("rb") as file:
        return {str(message.id): str(message.string) for message in read_po(file) if message.id}


def write_catalogue(known: dict[str, str]) -> list[str]:
    """Returns the strings that have no translation."""
    catalogue = Catalog("zh_Hant", fuzzy=False)
    for string in strings_in_use():
        catalogue.add(string, known.get(string, "")).flags.clear()
    body = io.BytesIO()
    write_po(body, catalogue, width=0, omit_header=True, sort_output=True)
    header = b'msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=utf-8\\n"\n"Language: zh_Hant\\n"\n\n'
    CATALOGUE.write_bytes(header + body.getvalue().rstrip() + b"\n")
    with CATALOGUE.with_suffix(".mo").open("wb") as file:
        write_mo(file, catalogue)
    return sorted(str(message.id) for message in catalogue if message.id and not message.string)


if __name__ == "__main__":
    settings.configure()
    untranslated = write_catalogue(translations())
    sys.exit("\n".join(untranslated) or 0)
