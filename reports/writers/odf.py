"""What .odt and .ods share. The markup is written directly: the ODF libraries take seconds for a large table."""

import io
import re
import zipfile
from collections.abc import Iterable, Mapping

from basics.sheets.writing import CONTENT_TYPES
from reports.writers.markup import Xml, joined, tag

_OASIS = "urn:oasis:names:tc:opendocument:xmlns:"
_NAMESPACES = {
    **{name: f"{_OASIS}{name}:1.0" for name in ("office", "style", "text", "table", "config")},
    "draw": f"{_OASIS}drawing:1.0",
    "fo": f"{_OASIS}xsl-fo-compatible:1.0",
    "svg": f"{_OASIS}svg-compatible:1.0",
    "number": f"{_OASIS}datastyle:1.0",
    "xlink": "http://www.w3.org/1999/xlink",
    "dc": "http://purl.org/dc/elements/1.1/",
    "ooo": "http://openoffice.org/2004/office",
}
_SPACES = re.compile(r"(\n|\t| {2,})")


def words(text: str) -> Xml:
    """ODF collapses white space unless it is spelled out."""

    def spelled(part: str) -> object:
        if not _SPACES.fullmatch(part):
            return part
        return {"\n": tag("text:line-break"), "\t": tag("text:tab")}.get(part) or tag("text:s", text__c=len(part))

    return joined(map(spelled, _SPACES.split(text)))


def style(name: str, family: str, *properties: Xml, **attributes: object) -> Xml:
    return tag("style:style", *properties, style__name=name, style__family=family, **attributes)


def lettering(size: float, bold: bool = False, **more: object) -> Xml:
    weight = "bold" if bold else "normal"
    sizes = {"fo__font_size": f"{size}pt", "style__font_size_asian": f"{size}pt"}
    return tag("style:text-properties", fo__font_weight=weight, style__font_weight_asian=weight, **sizes, **more)


def package(kind: str, parts: Mapping[str, Iterable[Xml]], pictures: Mapping[str, bytes]) -> bytes:
    """`parts` holds the children of content, styles and so on."""
    spaces = {f"xmlns__{prefix}": address for prefix, address in _NAMESPACES.items()}
    files = {
        f"{name}.xml": tag(f"office:document-{name}", *children, office__version="1.3", **spaces).encode()
        for name, children in parts.items()
    }
    types = (
        {"/": CONTENT_TYPES[kind]}
        | dict.fromkeys(files, "text/xml")
        | {name: f"image/{name.rpartition('.')[2]}" for name in pictures}
    )
    listed = (tag("manifest:file-entry", manifest__full_path=n, manifest__media_type=t) for n, t in types.items())
    manifest = tag("manifest:manifest", *listed, xmlns__manifest=f"{_OASIS}manifest:1.0", manifest__version="1.3")
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", CONTENT_TYPES[kind], zipfile.ZIP_STORED)
        for name, content in (files | {"META-INF/manifest.xml": manifest.encode()}).items():
            archive.writestr(name, b'<?xml version="1.0" encoding="UTF-8"?>\n' + content)
        for name, content in pictures.items():
            archive.writestr(name, content)
    return output.getvalue()
