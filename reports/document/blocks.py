"""A document as a list of numbered blocks."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from basics.quantities.text import Text, printable
from basics.quantities.years import years_in_prose
from inventory.compilation.narrative.images import Image
from inventory.compilation.narrative.marks import Fill, PastedTable, PlacedPicture, Span, Subheading, parts_of
from reports.charts.results import Chart
from reports.document.grids import PAGE_WIDTH, Grid, grids_of, table_from
from reports.tables.table import Table

_DIGITS = ("", *"一二三四五六七八九")
_LISTED_LEVELS = 2
_LONGEST_INTRODUCTION = 200
_TALLEST_PICTURE = 400.0
_LOGO_ROOM = (240.0, 90.0)


def _in_chinese(number: int) -> str:
    tens, ones = divmod(number, 10)
    return (_DIGITS[tens] if tens > 1 else "") + ("十" if tens else "") + _DIGITS[ones]


@dataclass(frozen=True, slots=True)
class Heading:
    level: int
    text: str
    anchor: str


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: str
    style: str = "body"
    """One of `office_styles.PARAGRAPHS`. Those of a letter are only for .docx and .odt."""
    spans: tuple[Span, ...] = ()
    """The same text in pieces, where some of it is bold."""

    @property
    def runs(self) -> tuple[Span, ...]:
        return self.spans or (Span(self.text),)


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

    @property
    def continued(self) -> str:
        return str(Text("{name}（續）", "{name} (continued)").format(name=self.name))


@dataclass(frozen=True, slots=True)
class Tabulation:
    caption: Caption | None
    grids: list[Grid]
    """Several where the columns do not fit one page's width."""


@dataclass(frozen=True, slots=True)
class CaptionedChart:
    caption: Caption
    chart: Chart
    height: float | None = None
    """In points, for a chart that must be lower than usual."""


@dataclass(frozen=True, slots=True)
class Illustration:
    """An uploaded picture."""

    caption: Caption | None
    image: Image

    @property
    def size(self) -> tuple[float, float]:
        return self.image.fitted(PAGE_WIDTH, _TALLEST_PICTURE)


class KeyFigure(NamedTuple):
    label: str
    figure: str
    unit: str


@dataclass(frozen=True, slots=True)
class KeyFigures:
    """A few large figures in one row."""

    figures: list[KeyFigure]


@dataclass(frozen=True, slots=True)
class PageBreak:
    pass


Block = Heading | Paragraph | Tabulation | CaptionedChart | Illustration | KeyFigures | PageBreak


class Placed(NamedTuple):
    block: Block
    new_page: bool
    held: bool
    """Whether it stays on the page of the next block."""


def _belong_together(block: Block, following: Block) -> bool:
    """True for a short paragraph and the table that it introduces, and for a table or figure and its note."""
    if isinstance(block, Paragraph):
        return isinstance(following, Tabulation) and block.style == "body" and len(block.text) < _LONGEST_INTRODUCTION
    return (
        isinstance(block, Tabulation | CaptionedChart)
        and isinstance(following, Paragraph)
        and following.style == "note"
    )


@dataclass(slots=True)
class Document:
    title: str
    publisher: str
    cover: list[str]
    mark: str
    """At the head of every page: that it is a draft, or its version."""
    draft: bool
    blocks: list[Block] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    bureau: str = ""
    logo: Image | None = None
    picture: Callable[[int], Image | None] = lambda number: None
    """Finds one of the county's pictures by its number."""
    letter: bool = False
    """A letter has no cover and no contents."""

    @property
    def language(self) -> tuple[str, str]:
        return ("en", "GB") if Text.english() else ("zh", "TW")

    @property
    def contents_title(self) -> str:
        return str(Text("目錄", "Contents"))

    @property
    def headings(self) -> list[Heading]:
        """Those that the contents list."""
        return [block for block in self.blocks if isinstance(block, Heading) and block.level <= _LISTED_LEVELS]

    @property
    def paged(self) -> list[Placed]:
        """Each block that shows something, with its place on the page. The first starts one, after the contents."""
        start = None if self.letter else PageBreak()
        around = zip([start, *self.blocks], self.blocks, [*self.blocks[1:], PageBreak()], strict=False)
        return [
            Placed(block, isinstance(last, PageBreak), _belong_together(block, following))
            for last, block, following in around
            if not isinstance(block, PageBreak)
        ]

    @property
    def images(self) -> list[Image]:
        placed = [block.image for block in self.blocks if isinstance(block, Illustration)]
        return [self.logo, *placed] if self.logo else placed

    @property
    def logo_size(self) -> tuple[float, float]:
        return self.logo.fitted(*_LOGO_ROOM) if self.logo else (0, 0)

    def _next(self, kind: str) -> int:
        self.counts[kind] += 1
        return self.counts[kind]

    def _heading(self, level: int, text: str) -> None:
        self.blocks.append(Heading(level, printable(text), f"_Toc{self._next('heading'):06}"))

    def page_break(self) -> None:
        """What follows starts a page."""
        if self.blocks and not isinstance(self.blocks[-1], PageBreak):
            self.blocks.append(PageBreak())

    def chapter(self, title: Text, *, numbered: bool = True) -> None:
        self.counts["section"] = 0
        if numbered:
            number = self._next("chapter")
            title = Text.of("\u2003").join([Text(f"第{_in_chinese(number)}章", str(number)), title])
        self._heading(1, str(title))

    def appendix(self, title: Text) -> None:
        number = self._next("appendix")
        name = Text(f"附錄{_in_chinese(number)}", f"Appendix {chr(ord('A') + number - 1)}")
        self.chapter(Text.of("\u2003").join([name, title]), numbered=False)

    def section(self, title: object, *, numbered: bool = True) -> None:
        number = f"{self.counts['chapter']}.{self._next('section')}\u2003" if numbered else ""
        self._heading(2, f"{number}{title}")

    def subheading(self, title: object) -> None:
        """It has no number, and is not in the contents."""
        self._heading(3, str(title))

    def say(self, *sentences: object, style: str = "body") -> None:
        if text := printable(str(Text("", " ").join(filter(None, sentences)))):
            self.blocks.append(Paragraph(years_in_prose(text), style))

    def passage(self, text: str) -> None:
        """Adds text without marks. Each line is a paragraph, and one that starts with a dash is an item of a list."""
        for line in map(str.strip, text.splitlines()):
            self.say(line.removeprefix("- "), style="item" if line.startswith("- ") else "body")

    def write(self, text: str, fill: Fill | None = None) -> None:
        """Adds an officer's text, with its subheadings, bold, tables and pictures."""
        for part in parts_of(printable(text), fill):
            if isinstance(part, Subheading):
                self.subheading(part.text)
            elif isinstance(part, PastedTable):
                self.table(table_from(part), numbered=bool(part.title))
            elif isinstance(part, PlacedPicture):
                self._illustration(part)
            elif words := "".join(span.text for span in part.spans):
                self.blocks.append(Paragraph(words, "item" if part.item else "body", part.spans))

    def _illustration(self, placed: PlacedPicture) -> None:
        if image := self.picture(placed.number):
            self.blocks.append(Illustration(self._figure_caption(placed.caption) if placed.caption else None, image))
        else:
            self.say(Text("［找不到圖片 {n}］", "[There is no picture {n}]").format(n=placed.number), placed.caption)

    def key_figures(self, figures: Iterable[tuple[object, object, object]]) -> None:
        """Takes the label, the figure and the unit of each. Five fit across the page."""
        if row := [KeyFigure(*(printable(str(text)) for text in each)) for each in figures]:
            self.blocks.append(KeyFigures(row))

    @property
    def next_figure(self) -> Text:
        """For the sentence that introduces it."""
        return Text("圖\u00a0{n}", "Figure\u00a0{n}").format(n=self.counts["Figure"] + 1)

    @property
    def next_table(self) -> Text:
        """For the sentence that introduces it."""
        return Text("表\u00a0{n}", "Table\u00a0{n}").format(n=self.counts["Table"] + 1)

    def table(self, table: Table, *, numbered: bool = True) -> None:
        """One that is not numbered has no caption."""
        if not table.rows:
            return
        caption = None
        if numbered:
            caption = Caption("Table", str(Text("表", "Table")), self._next("Table"), printable(table.title))
        self.blocks.append(Tabulation(caption, grids_of(table)))
        self.say(*table.notes, style="note")

    def _figure_caption(self, title: str) -> Caption:
        return Caption("Figure", str(Text("圖", "Figure")), self._next("Figure"), printable(title))

    def figure(self, chart: Chart | None, *, height: float | None = None) -> None:
        if chart and chart.labels and chart.series:
            self.blocks.append(CaptionedChart(self._figure_caption(chart.title), chart, height))
            self.say(*chart.notes, style="note")
