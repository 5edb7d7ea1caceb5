"""Keeps the Chinese catalogue in step with the code and the templates, without gettext.

`python -m scripts.messages` adds new strings, drops unused ones and lists those to translate.
"""

import ast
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
PACKAGES = ("tanpan", "plans", "reports", "inventory", "factors", "basics")
_KEYWORDS = dict.fromkeys(("_", "gettext", "gettext_lazy"))


def _in_code(path: Path) -> Iterator[str]:
    """Finds the strings to translate in a module by its syntax tree, because Babel does not look inside f-strings."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        match node:
            case ast.Call(func=ast.Name(id=name), args=[ast.Constant(value=str(string))]) if name in _KEYWORDS:
                yield string


def _in_template(path: Path) -> Iterator[str]:
    code = "\n".join(line.strip() for line in templatize(path.read_text(encoding="utf-8")).splitlines())
    return (str(message[1]) for message in extract("python", io.BytesIO(code.encode()), _KEYWORDS))


def strings_in_use() -> set[str]:
    code = {string for package in PACKAGES for path in (ROOT / package).rglob("*.py") for string in _in_code(path)}
    return code | {string for path in (ROOT / "templates").rglob("*.*") for string in _in_template(path)}


def translations() -> dict[str, str]:
    with CATALOGUE.open("rb") as file:
        return {str(message.id): str(message.string) for message in read_po(file) if message.id}


def write_catalogue(known: dict[str, str]) -> list[str]:
    """Writes the catalogue and compiles it. Returns the strings that have no translation."""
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
