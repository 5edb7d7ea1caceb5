"""Reading a file by what it holds, whatever its name says."""

import re
from collections.abc import Callable, Iterable, Iterator, Set
from dataclasses import dataclass

from basics.quantities.text import COMMA, Text, fold, quoted
from basics.sheets.archives import TOO_LARGE, WITHIN, Member, Unpacked
from basics.sheets.cells import MAX_BYTES, MAX_FILES, MAX_TOTAL_BYTES, Fault, FileRefusal, Sheet, SheetRow, cell_name
from basics.sheets.delimited import read_delimited
from basics.sheets.isolated import in_child
from basics.sheets.kinds import Kind, kind_of

HEADER_ROWS_SEARCHED = 30

_STARTS_A_WORKBOOK = re.compile(rb".{30}(\[Content_Types\]\.xml|_rels/|docProps/|xl/|mimetype)", re.DOTALL)
_EMPTY_ARCHIVE = Text("壓縮檔內沒有檔案。", "The archive is empty.")
_ONLY_DOCUMENTS = Text(
    "壓縮檔內沒有試算表或資料檔，只有{names}。", "The archive has no spreadsheet or data, only {names}."
)
_TOO_MUCH_IN_ALL = Text(
    "連同壓縮檔內的檔案，一次至多 {files} 個檔案、合計 {most} MB。請分次上傳。",
    "With those in archives, the limit is {files} files and {most} MB at a time. Upload them a few at a time.",
).format(files=MAX_FILES, most=MAX_TOTAL_BYTES // 2**20)
_SEVERAL_FILES = Text(
    "壓縮檔內有多個檔案。請解壓縮後，逐一上傳。", "The archive has several files. Unpack it and upload one at a time."
)


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise FileRefusal(TOO_LARGE.format(most=MAX_BYTES // 2**20))
    if not size:
        raise FileRefusal(Text("檔案是空的。", "The file is empty."))


def _unpacked(content: bytes) -> Unpacked | None:
    """The files in an archive.

    None unless it is an archive of files. A workbook that starts as usual is spared the child process.
    """
    if not content.startswith((b"PK\x03\x04", b"PK\x05\x06")) or _STARTS_A_WORKBOOK.match(content):
        return None
    unpacked: Unpacked | None = in_child("unpack", content)
    if unpacked and not unpacked.files:
        others = COMMA.join(map(quoted, unpacked.passed_over[:5]))
        raise FileRefusal(_ONLY_DOCUMENTS.format(names=others) if others else _EMPTY_ARCHIVE)
    return unpacked


def files_in(name: str, content: bytes) -> Unpacked:
    """The file itself or, for a .zip, the files in it, each named after both."""
    check_size(len(content))
    if not (unpacked := _unpacked(content)):
        return Unpacked([Member(name, content)])
    return Unpacked(
        [Member(f"{name}{WITHIN}{each.name}", each.content) for each in unpacked.files],
        [f"{name}{WITHIN}{each}" for each in unpacked.passed_over],
        {f"{name}{WITHIN}{each}": text for each, text in unpacked.descriptions.items()},
    )


def files_of_upload(sent: Iterable[tuple[str, bytes]]) -> Unpacked:
    """The files that were sent together, with each archive's in its place. Unpacked, they have the same limits."""
    every = Unpacked()
    for name, content in sent:
        try:
            found = files_in(name, content)
        except FileRefusal:
            found = Unpacked([Member(name, content)])  # reading it gives the same refusal, beside the others' results
        every.files += found.files
        every.passed_over += found.passed_over
        every.descriptions |= found.descriptions
        if len(every.files) > MAX_FILES or sum(len(each.content) for each in every.files) > MAX_TOTAL_BYTES:
            raise FileRefusal(_TOO_MUCH_IN_ALL)
    return every


def read_sheets(content: bytes) -> list[Sheet]:
    """The sheets of one file, which may be the only one in a .zip."""
    check_size(len(content))
    if unpacked := _unpacked(content):
        if len(unpacked.files) > 1:
            raise FileRefusal(_SEVERAL_FILES)
        content = unpacked.files[0].content
    return [read_delimited(content)] if kind_of(content) is Kind.DELIMITED else in_child("read", content)


@dataclass(frozen=True, slots=True)
class Headed:
    """A sheet with a header row, whose columns are known by name."""

    sheet: Sheet
    header: SheetRow
    columns: dict[str, int]

    def body(self) -> Iterator[SheetRow]:
        """The rows under the header, without any repetition of it."""
        return (r for r in self.sheet.rows if r.number > self.header.number and r.cells != self.header.cells)

    def record(self, row: SheetRow) -> dict[str, str]:
        cells, width = row.cells, len(row.cells)
        record = {name: cells[index] if index < width else "" for name, index in self.columns.items()}
        if self.sheet.merged:
            record |= {name: self.sheet.label(row, index) for name, index in self.columns.items() if name != "value"}
        return record

    def cell(self, row: SheetRow, column: str) -> str:
        return cell_name(row.number, self.columns.get(column, 0))

    def fault(self, row: SheetRow, column: str, cause: Text) -> Fault:
        return Fault(self.sheet.name, self.cell(row, column), cause)

    def overflow(self, row: SheetRow) -> Fault | None:
        """The fault of a row that has more cells than the header.

        An unquoted 1,234 in a text file shifts every later cell, and must not be read as 1.
        """
        width = len(self.header.cells)
        if self.sheet.name or not any(row.cells[width:]):
            return None
        cause = Text(
            "這一列的欄數比標題多。含逗號的數字或文字請加上引號。",
            "This row has more cells than the header. Put quotation marks around a number or text with a comma in it.",
        )
        return Fault("", cell_name(row.number, width), cause)


def find_header(
    sheet: Sheet, name_of: Callable[[str], str | None], required: Set[str], *, first_wins: bool = False
) -> Headed | None:
    """Finds the header row that has the needed columns.

    `name_of` gives the column that a folded heading stands for. Titles above the header are passed over.
    """
    for row in sheet.rows[:HEADER_ROWS_SEARCHED]:
        named = [(name, index) for index, cell in enumerate(row.cells) if cell and (name := name_of(fold(cell)))]
        columns = dict(reversed(named))
        if required <= columns.keys():
            for name, index in named:
                if columns[name] != index and not first_wins:
                    cause = Text("標題{name}出現兩次。", "The heading {name} appears twice.")
                    where = cell_name(row.number, index)
                    raise FileRefusal([Fault(sheet.name, where, cause.format(name=quoted(row.cells[index])))])
            return Headed(sheet, row, columns)
    return None
