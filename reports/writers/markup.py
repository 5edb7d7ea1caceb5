"""Writing the XML of office files. Anything that is not already `Xml` is escaped."""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from basics.quantities.text import printable


class Xml(str):
    __slots__ = ()


def _escaped(value: object) -> str:
    return value if isinstance(value, Xml) else escape(printable(str(value)), {'"': "&quot;"})


def joined(children: Iterable[object]) -> Xml:
    return Xml("".join(map(_escaped, children)))


def tag(name: str, /, *children: object, **attributes: object) -> Xml:
    """Writes one XML element. `text__style_name` is written text:style-name. An attribute that is None is left out."""
    written = "".join(
        f' {key.replace("__", ":").replace("_", "-")}="{_escaped(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Xml(f"<{name}{written}>{joined(children)}</{name}>")
