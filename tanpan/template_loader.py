"""Loads templates without the line breaks and indentation that only their formatter wants.

A browser shows the same page either way. A long grid is much smaller to send, and a program that reads the pages
finds each tag on one line.
"""

import re

from django.template import Origin
from django.template.loaders import filesystem

_BLOCK = (
    "p|div|section|header|footer|main|nav|form|fieldset|legend|details|summary|figure|figcaption|h[1-6]"
    "|table|caption|thead|tbody|tfoot|tr|th|td|ul|ol|li|dl|dt|dd|select|optgroup|option|button|title"
)
"""The elements at whose inner edges a browser ignores white space."""
_DJANGO = r"\{%.*?%\}|\{\{.*?\}\}"
_ATTRIBUTES = rf'(?:{_DJANGO}|"(?:{_DJANGO}|[^"])*+"|[^>])*+'
_START_TAG = re.compile(rf"<[a-z]{_ATTRIBUTES}>")
_BREAK = re.compile(r"\s*\n\s*")
_AFTER_START = re.compile(rf"(<(?:{_BLOCK})\b{_ATTRIBUTES}>)\n")
_BEFORE_END = re.compile(rf"\n(?=</(?:{_BLOCK})>)")


def compact(source: str) -> str:
    """The template on one line, with one space wherever a line break could matter."""
    source = _START_TAG.sub(lambda tag: _BREAK.sub(" ", tag[0]).removesuffix(">").rstrip() + ">", source)
    source = _BEFORE_END.sub("", _AFTER_START.sub(r"\1", _BREAK.sub("\n", source)))
    return source.replace("\n", " ")


class Loader(filesystem.Loader):
    def get_contents(self, origin: Origin) -> str:
        source = super().get_contents(origin)
        return compact(source) if origin.name.endswith(".html") else source
