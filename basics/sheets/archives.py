"""Unpacking a .zip of files, inside the child process. Nothing of it is written to the disk."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from basics.quantities.text import Text, first_few, printable
from basics.sheets import kinds
from basics.sheets.cells import MAX_BYTES, MAX_FILES, MAX_TOTAL_BYTES, MAX_UNPACKED_BYTES, Fault, FileRefusal
from basics.sheets.decoding import decode
from basics.sheets.rich_text import plain_text

WITHIN = " › "
"""Between the name of an archive and that of a file in it. A slash would be taken for a folder of the sender's."""
ENCRYPTED = Text("檔案已加密。請移除密碼後再上傳。", "The file is encrypted. Remove its password and upload it again.")
TOO_LARGE = Text("檔案超過 {most} MB 的上限。", "The file is larger than the limit of {most} MB.")

_MOST_NESTED, _NAMES_SHOWN = 2, 10
_HAS_PASSWORD, _NAMED_IN_UTF8 = 0x1, 0x800
_COMPRESSIONS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
_LEFT_BY_THE_SYSTEM = re.compile(r"__MACOSX|\._.*|\.DS_Store|Thumbs\.db|desktop\.ini|~\$.*|\.~lock\..*", re.IGNORECASE)
_DESCRIPTION = re.compile(
    r"(manifest|schema|schema[-_].*)\.(csv|json|xml)|(.*(read ?me|licen[cs]e|說明|授權).*)\.(txt|md)|readme|license"
    r"|.*\.(docx?|odt|pptx?|odp|css|js|xsd|xslt?)",
    re.IGNORECASE,
)
_PLAIN_TEXT = re.compile(r".*\.(csv|json|xml|xsd|txt|md)|readme", re.IGNORECASE)
_LONGEST_DESCRIPTION = 200_000
_UNPACKED = Text("檔案解壓縮後超過 {most} MB 的上限。", "Unpacked, the file is over the limit of {most} MB.")
_TOO_MANY = Text("壓縮檔內的檔案超過 {most} 個的上限。", "The archive has more files than the limit of {most}.")
_PASSED_OVER = Text(
    "壓縮檔內的說明文件與空白檔案未讀取：{names}", "Documents and empty files in an archive are passed over: {names}"
)
_TOO_DEEP = Text("壓縮檔的層數過多。請先解壓縮。", "There are archives within archives. Unpack them first.")
_OTHER_COMPRESSION = Text(
    "無法解開此壓縮方式。請解壓縮後上傳其中的檔案。",
    "It is packed by a method that is not read. Unpack it and upload the files in it.",
)


class Member(NamedTuple):
    name: str
    content: bytes


@dataclass(slots=True)
class Unpacked:
    files: list[Member] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    """The names of what only comes with the data: a read-me, a list of fields, a PDF, an empty file."""
    descriptions: dict[str, str] = field(default_factory=dict)
    """The text of the read-mes and lists of fields among those, by name. It may state a unit."""

    @property
    def notice(self) -> Text:
        """Says what was passed over."""
        names = [printable(name)[-80:] for name in self.passed_over]
        return _PASSED_OVER.format(names=first_few(names, _NAMES_SHOWN))


def open_zip(content: bytes) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise FileRefusal(_UNPACKED.format(most=MAX_UNPACKED_BYTES // 2**20))
    return archive


def _path_of(member: zipfile.ZipInfo) -> list[str]:
    """Windows in Taiwan writes names in Big5 and does not say so. A backslash can be half of such a character."""
    name = member.orig_filename
    if not member.flag_bits & _NAMED_IN_UTF8:
        try:
            name = decode(name.encode("cp437"))
        except FileRefusal:
            name = member.filename
    return [plain_text(part) for part in re.split(r"[/\\]", name)]


def _members(archive: zipfile.ZipFile, within: list[str]) -> Iterator[tuple[list[str], zipfile.ZipInfo]]:
    """Its files in the order of their names, each with its path. The folder that they all share is left out."""
    named = [(_path_of(member), member) for member in archive.infolist()]
    named = [(path, member) for path, member in named if path[-1] and not any(map(_LEFT_BY_THE_SYSTEM.fullmatch, path))]
    one_folder = len({tuple(path[:-1]) for path, _ in named}) == 1
    for path, member in sorted(named, key=lambda each: each[0]):
        yield [*within, *filter(None, path[-1:] if one_folder else path)], member


def _content_of(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
    if member.flag_bits & _HAS_PASSWORD:
        raise FileRefusal(ENCRYPTED)
    if member.compress_type not in _COMPRESSIONS:
        raise FileRefusal(_OTHER_COMPRESSION)
    if member.file_size > MAX_BYTES:
        raise FileRefusal([Fault("", "", TOO_LARGE.format(most=MAX_BYTES // 2**20), name)])
    return archive.read(member)


def _description_in(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> str:
    """The text of a file that describes the data.

    Blank if it is long or cannot be read, which is no reason to refuse the data.
    """
    if member.file_size <= _LONGEST_DESCRIPTION:
        with suppress(FileRefusal, zipfile.BadZipFile):
            return decode(_content_of(archive, member, name))
    return ""


def _as_archive(content: bytes) -> zipfile.ZipFile | None:
    """Opens the bytes as an archive of files.

    None for a workbook, and for anything damaged, which is refused as a file of its own.
    """
    try:
        archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
    except zipfile.BadZipFile:
        return None
    return None if not archive or kinds.is_package(archive.namelist()) else archive


def _unpack_into(found: Unpacked, archive: zipfile.ZipFile, within: list[str], depth: int) -> None:
    if depth > _MOST_NESTED:
        raise FileRefusal(_TOO_DEEP)
    for path, member in _members(archive, within):
        name = WITHIN.join(path)
        content = b"" if _DESCRIPTION.fullmatch(path[-1]) else _content_of(archive, member, name)
        if not content or kinds.is_document(content):
            found.passed_over.append(name)
            if not content and _PLAIN_TEXT.fullmatch(path[-1]) and len(found.descriptions) < MAX_FILES:
                found.descriptions[name] = _description_in(archive, member, name)
        elif inner := _as_archive(content):
            _unpack_into(found, inner, path, depth + 1)
        else:
            found.files.append(Member(name, content))
        if len(found.files) > MAX_FILES:
            raise FileRefusal(_TOO_MANY.format(most=MAX_FILES))
        if sum(len(each.content) for each in found.files) > MAX_TOTAL_BYTES:
            raise FileRefusal(_UNPACKED.format(most=MAX_TOTAL_BYTES // 2**20))


def unpack(content: bytes) -> Unpacked | None:
    """The files of an archive, and of the archives in it. None if the zip is one workbook or document."""
    archive = open_zip(content)
    if kinds.is_package(archive.namelist()):
        return None
    found = Unpacked()
    _unpack_into(found, archive, [], 0)
    return found
