"""Compiles the translations without gettext, puts the pages inside the wheel, and mends an editable install's path."""

import base64
import hashlib
import zipfile
from pathlib import Path
from typing import Any

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Hook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        for source in Path(self.root).glob("*/locale/*/LC_MESSAGES/*.po"):
            with source.open("rb") as text, source.with_suffix(".mo").open("wb") as compiled:
                write_mo(compiled, read_po(text))
        if version != "editable":  # which reads them from the checkout
            build_data["force_include"] |= {
                each: f"tanpan/{each}" for each in ("templates", "static", "docs/guide.zh-TW.md")
            }

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if version == "editable" and not self.root.isascii():
            _spell_path_in_ascii(artifact_path, self.root)


def _spell_path_in_ascii(wheel: str, root: str) -> None:
    """Rewrites the .pth file that names the checkout, as a line of Python with the path in escapes.

    Hatchling writes the path in UTF-8. Python 3.11 reads it in the locale's encoding, and dies at start-up if that is Big5.
    """
    with zipfile.ZipFile(wheel) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    (path_file,) = (name for name in files if name.endswith(".pth"))
    (record,) = (name for name in files if name.endswith(".dist-info/RECORD"))
    rewritten = f"import sys; sys.path.append({root!a})\n".encode("ascii")
    files[record] = files[record].replace(_record_of(files[path_file]), _record_of(rewritten))
    files[path_file] = rewritten
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)


def _record_of(content: bytes) -> bytes:
    """A file's hash and size, as a wheel's RECORD lists them."""
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
    return b"sha256=%s,%d" % (digest, len(content))
