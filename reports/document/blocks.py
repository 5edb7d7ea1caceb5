"""A document as a list of numbered blocks."""

from collections import Counter
from dataclasses import dataclass, field

from factors.text import Text, printable
from reports.charts import Chart
from reports.document.grids import Grid, grids_of
from reports.tables.table import Table

_CHAPTERS = "一二三四五六七八九十"


@dataclass(frozen=True, slots=True)
class Heading:
    level: int
    text: str
    anchor: str


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: str
    style: str = "body"
    """Or "item", "note" or "reference"."""


@dataclass(frozen=True, slots=True)
class Caption:
    kind: str
    """"Table" or "Figure"."""
    word: str
    number: int
    title: str

    @property
    def name(self) -> str:
        return f"{self.word} {self.number}"

    @property
    def text(self) -> str:
        return f"{self.name}\u2003{self.title}"


@dataclass(frozen=True, slots=True)
class Tabulation:
    caption: Caption
    grids: list[Grid]
    """Several where the columns do not fit one page's width."""


@dataclass(frozen=True, slots=True)
class Figure:
    caption: Caption
    chart: Chart


Block = Heading | Paragraph | Tabulation | Figure


@dataclass(slots=True)
class Document:
    title: str
    publisher: str
    cover: list[str]
    mark: str
    """At the head of every page: that it is a draft, or its version and hash."""
    draft: bool
    blocks: list[Block] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)

    @property
    def language(self) -> tuple[str, str]:
        return ("en", "GB") if Text.english() else ("zh", "TW")

    @property
    def contents_title(self) -> str:
        return str(Text("目錄", "Contents"))

    @property
    def headings(self) -> list[Heading]:
        return [block for block in self.blocks if isinstance(block, Heading)]

    @property
    def charts(self) -> list[Chart]:
        return [block.chart for block in self.blocks if isinstance(block, Figure)]

    def _next(self, kind: str) -> int:
        self.counts[kind] += 1
        return self.counts[kind]

    def _heading(self, level: int, text: str) -> None:
        self.blocks.append(Heading(level, text, f"_Toc{self._next('heading'):06}"))

    def chapter(self, title: Text, *, numbered: bool = True) -> None:
        self.counts["section"] = 0
        if numbered:
            number = self._next("chapter")
            title = Text.of("\u2003").join([Text(f"第{_CHAPTERS[number - 1]}章", str(number)), title])
        self._heading(1, str(title))

    def section(self, title: object) -> None:
        self._heading(2, f"{self.counts['chapter']}.{self._next('section')}\u2003{title}")

    def say(self, *sentences: object, style: str = "body") -> None:
        if text := printable(str(Text("", " ").join(filter(None, sentences)))):
            self.blocks.append(Paragraph(text, style))

    def passage(self, text: str) -> None:
        """Each line is a paragraph, and one that starts with a dash is an item of a list."""
        for line in map(str.strip, text.splitlines()):
            self.say(line.removeprefix("- "), style="item" if line.startswith("- ") else "body")

    @property
    def next_table(self) -> Text:
        """For the sentence that introduces it."""
        return Text("表\u00a0{n}", "Table\u00a0{n}").format(n=self.counts["Table"] + 1)

    def table(self, table: Table) -> None:
        if table.rows:
            caption = Caption("Table", str(Text("表", "Table")), self._next("Table"), printable(table.title))
            self.blocks.append(Tabulation(caption, grids_of(table)))
            self.say(*table.notes, style="note")

    def figure(self, chart: Chart | None) -> None:
        if chart:
            caption = Caption("Figure", str(Text("圖", "Figure")), self._next("Figure"), printable(chart.title))
            self.blocks.append(Figure(caption, chart))
