"""How a table is laid out, and each of its figures with the labels that belong to it."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from basics.quantities.numbers import is_unknown
from basics.quantities.text import fold
from basics.sheets.cells import Sheet, SheetRow
from factors.county_names import CountyNames
from inventory.uploads.reading.footnotes import OF_THE_TABLE, footnotes_of
from inventory.uploads.reading.headings import is_subtotal, is_total, title_of
from inventory.uploads.reading.periods import month_alone, period_in, split_period
from inventory.uploads.reading.sheet_mapping import HEADER, Shape
from inventory.uploads.reading.stated_units import NOTE, StatedUnits
from inventory.uploads.reading.table_cells import Spot, figure_in, filled, is_figure_or_error
from inventory.uploads.reading.townships import township_in
from inventory.uploads.reading.unit_words import LABELS, unit_alone, unit_words

MOST_COLUMNS = 500
_BESIDE_THE_POINT = re.compile(
    r"序號?|項次|no\.?|出處|(?:資料|數據)?(?:提供|主管|權責|負責|填報|承辦|主辦|資料|數據)(?:機關|單位|科室|來源|出處|人員?)"
)
_OF_SITES = re.compile(
    r"編號|統編|證號|[廠場站]名|[廠場站]別|(?:事業|公司|工?廠|廠商|機構|機關|設施|業者)名稱|^(?:公司|工廠|廠商|業者|plant|facility|company|site)(?:name)?$"
)
_WHOLE_YEAR = re.compile("全年度?(?:[合總]計)?|年度?[合總]?計")


class LabelledFigure(NamedTuple):
    at: Spot
    series: str
    county: Spot | None
    periods: list[str]
    """The texts that give its year and its month. That of a column of months is last."""
    part: str
    """What tells its row from the county's others, such as its township. Blank for the county's own row."""
    total: bool
    whole: bool = False
    """Its row is the county's own 合計, so that the county's other rows are parts of it."""

    @property
    def place(self) -> tuple[str, ...]:
        """What it shares with the other series' figures of the same area and period."""
        return self.county.label if self.county else "", self.part, *self.periods


def _is_remark(text: str) -> bool:
    """Whether a cell is a unit, a footnote or a column's number, which may stand among the figures."""
    if is_figure_or_error(text):
        return False
    if text[0].isdigit() and not unit_alone(text):
        return False
    return bool(unit_words(text, heading=True) or NOTE.match(fold(text)) or re.fullmatch(r"\(\d+\)", fold(text)))


def is_section(row: SheetRow) -> bool:
    """Whether a row is only a heading for the rows under it."""
    cells = filled(row)
    return len(cells) == 1 and figure_in(cells[0]) is None and not NOTE.match(fold(cells[0]))


class Table:
    def __init__(self, sheet: Sheet, start: int, shape: Shape, names: CountyNames) -> None:
        """`start` is the index among the sheet's rows of the header's first."""
        self.sheet, self.shape, self.names = sheet, shape, names
        self.head, self.body = sheet.rows[start : start + shape.header_rows], sheet.rows[start + shape.header_rows :]
        self.width = min(MOST_COLUMNS, max((len(row.cells) for row in (*self.head, *self.body[:200])), default=0))
        self.title = title_of(sheet, self.head[0]) if self.head else ""

    @cached_property
    def said_of_itself(self) -> str:
        """The folded footnotes that speak of the whole table, such as 表列數值為二氧化碳當量."""
        return "".join(filter(OF_THE_TABLE.search, footnotes_of(self.sheet, self.head))) if self.head else ""

    @cached_property
    def headings(self) -> list[list[Spot]]:
        """Each column's header cells, top first. One that spans several columns serves them all."""
        columns: list[list[Spot]] = [[] for _ in range(self.width)]
        for row in self.head:
            last = None
            for column in range(self.width):
                at = Spot(self.sheet, row, column)
                # A text file keeps no merging, so there a blank upper heading continues the one on its left.
                continues = not self.sheet.merged and row is not self.head[-1] and self.head[-1].at(column)
                last = at if at.label else last if continues else None
                if last and last.label not in [each.label for each in columns[column]]:
                    columns[column].append(last)
        return columns

    def _is_county(self, label: str) -> bool:
        return (
            self.shape.county == HEADER
            and not label.isdigit()
            and (self.names.known(label) or is_total(label) or is_subtotal(label))
        )

    def _split(self, label: str) -> tuple[str, str]:
        """A heading's period, where the header has the periods, and its other words."""
        return split_period(label) if self.shape.period == HEADER else ("", label)

    def words(self, column: int) -> str:
        """A column's heading without any county or period in it."""
        labels = (self._split(each.label)[1] for each in self.headings[column])
        return " ".join(word for label in labels if not self._is_county(label) for word in label.split())

    def name(self, column: int) -> str:
        return f":{fold(self.words(column))}" if self.words(column) else f"#{column}"

    def column(self, name: str) -> int | None:
        return next((column for column in range(self.width) if self.name(column) == name), None)

    @cached_property
    def signature(self) -> str:
        """What stays the same from year to year: the headings, and the title without its dates or its county."""
        title = re.sub(r"[\d\W]|中華民國|民國", "", self.title)
        spans = (title[start : start + 3] for start in range(len(title)))
        title = next((title.replace(span, "") for span in spans if self.names.leading(span)), title)
        return "|".join([title, *sorted({fold(self.words(column)) for column in range(self.width)} - {""})])

    @cached_property
    def roles(self) -> dict[str, int]:
        named = {role: self.column(getattr(self.shape, role)) for role in ("county", "period", "month", "category")}
        return {role: column for role, column in named.items() if column is not None}

    @cached_property
    def value_columns(self) -> list[int]:
        def numeric(column: int) -> bool:
            texts = [text for row in self.body[:200] if (text := row.at(column)) and not _is_remark(text)]
            known = [text for text in texts if not is_unknown(text)]
            return 2 * sum(map(is_figure_or_error, known)) > len(known)

        columns = (column for column in range(self.width) if column not in self.roles.values())
        return [each for each in columns if not _BESIDE_THE_POINT.fullmatch(fold(self.words(each))) and numeric(each)]

    @cached_property
    def units(self) -> StatedUnits:
        return StatedUnits(self.sheet, self.head)

    def describes(self, column: int) -> bool:
        """Whether a column holds notes or units, and so does not tell one row from another."""
        heading = fold(self.words(column))
        texts = [text for row in self.body[:20] if (text := row.at(column))]
        by_heading = NOTE.match(heading) or LABELS.fullmatch(heading) or _BESIDE_THE_POINT.fullmatch(heading)
        return bool(by_heading or (texts and all(map(unit_alone, texts))))

    def lists_sites(self, column: int) -> bool:
        """Whether a column names or numbers plants, whose rows are parts of their county."""
        return bool(_OF_SITES.search(fold(self.words(column))))

    def _holds_townships(self, column: int) -> bool:
        texts = [text for row in self.body[:200] if (text := row.at(column)) and not is_total(text)]
        return 2 * sum(bool(township_in(text)) for text in texts) >= len(texts) > 0

    @cached_property
    def text_columns(self) -> list[int]:
        """The columns that tell rows apart and have no role."""
        taken = {*self.value_columns, *self.roles.values()}
        return [column for column in range(self.width) if column not in taken and not self.describes(column)]

    @cached_property
    def _levels(self) -> list[int]:
        """The columns of the rows' upper headings: the group's, and those between it and the category."""
        group, category = self.column(self.shape.group), self.roles.get("category")
        if group is None or category is None:
            return []
        between = (each for each in self.text_columns if min(group, category) < each < max(group, category))
        return sorted({group, *(c for c in between if not self.lists_sites(c) and not self._holds_townships(c))})

    @cached_property
    def _upper_headings(self) -> dict[int, list[str]]:
        """Each row's upper headings, by its number. A blank one continues the row above, unless a higher one is new."""
        found: dict[int, list[str]] = {}
        above = [""] * len(self._levels)
        for row in self.body if self._levels else ():
            own = [self.sheet.label(row, column) for column in self._levels]
            if self._levels == [self.roles["category"]] and not is_section(row):
                own = [""]
            new = next((level for level, label in enumerate(own) if label and label != above[level]), len(own))
            above = above[:new] + own[new:]
            # A 合計 at the foot of a group may be the whole table's.
            found[row.number] = own if is_total(self.sheet.label(row, self.roles["category"])) else above
        return found

    @cached_property
    def _label_columns(self) -> list[int]:
        return [column for column in self.text_columns if column not in self._levels]

    @cached_property
    def _township_column(self) -> int | None:
        return next(filter(self._holds_townships, self._label_columns), None)

    def _part(self, row: SheetRow) -> str:
        if self._township_column is not None:
            township = self.sheet.label(row, self._township_column)
            if not township or self.is_county_itself(township):
                return township
        labels = (self.sheet.label(row, column) for column in self._label_columns)
        return "".join(township_in(label) or label for label in labels)

    def is_county_itself(self, label: str) -> bool:
        """Whether a label is the county's own name. 苗栗 alone, among townships, is the town."""
        return self.names.known(label) and len(fold(label)) > 2

    def _should_have_figures(self, row: SheetRow) -> bool:
        """Whether a row is one of the table's rows of figures.

        A row that is fully labelled counts though its figures are blank, so that their lack is reported.
        """
        if texts := list(filter(None, map(row.at, self.value_columns))):
            return not all(map(_is_remark, texts))
        labels = {role: self.sheet.label(row, column) for role, column in self.roles.items()}
        county = labels.get("county", "")
        return all(labels.values()) and bool(self.names.known(county) or self.names.leading(county))

    def _rows(self) -> Iterator[tuple[SheetRow, dict[str, Spot]]]:
        """Rows of figures. A label left blank is that of the row above."""
        above: dict[str, Spot] = {}
        heads = [row.cells for row in self.head]
        rows = [row for row in self.body if row.cells not in heads and self._should_have_figures(row)]
        named_below = self._named_below(rows)
        for row in rows:
            own = {role: Spot(self.sheet, row, column) for role, column in self.roles.items()}
            carried = {role: at for role, at in above.items() if role in ("county", "period") and not own[role].label}
            above = own | carried | named_below.get(row.number, {})
            yield row, above

    def _named_below(self, rows: list[SheetRow]) -> dict[int, dict[str, Spot]]:
        """The county's name from the row below.

        Printed tables centre a county's name on its rows, 計, 男 and 女, so that its total stands above its name.
        """
        if not (rows and "county" in self.roles) or self.sheet.label(rows[0], self.roles["county"]):
            return {}
        kinds = [self.roles["category"]] if "category" in self.roles else self._label_columns
        groups: list[list[SheetRow]] = []
        for row in rows:
            if any(is_total(row.at(column)) for column in kinds):
                groups.append([])
            if groups:
                groups[-1].append(row)
        found: dict[int, dict[str, Spot]] = {}
        for group in groups:
            names = [at for row in group if (at := Spot(self.sheet, row, self.roles["county"])).label]
            if len(names) == 1:
                found |= {row.number: {"county": names[0]} for row in group}
        return found

    def _is_own_total(self, row: SheetRow) -> bool:
        """Whether a row says 合計 beside a county's name. With the name left blank it could be the nation's."""
        labels = list(filter(None, (self.sheet.label(row, column) for column in self._label_columns)))
        if self.shape.left_out or not labels or not all(map(is_total, labels)):
            return False
        others = {role: self.sheet.label(row, column) for role, column in self.roles.items() if role != "category"}
        return others.get("county") != "" and not any(is_total(each) or is_subtotal(each) for each in others.values())

    def figures(self) -> Iterator[LabelledFigure]:
        """Where a county has one row of 合計, that is its figure. Several are subtotals."""
        figures = list(self._figures())

        def place(figure: LabelledFigure) -> tuple[str, ...]:
            return figure.series, figure.county.label if figure.county else "", *figure.periods

        wholes = Counter(place(figure) for figure in figures if figure.whole)
        for figure in figures:
            if not wholes or wholes[place(figure)] != 1:
                yield figure._replace(whole=False) if figure.whole else figure
            elif figure.whole:
                yield figure._replace(part="", total=False)
            elif self.shape.add_up:
                yield figure

    def _figures(self) -> Iterator[LabelledFigure]:
        of_series = {*self.value_columns, *self._levels, self.roles.get("category")}
        others = [column for column in range(self.width) if column not in of_series]
        left_out = {fold(label) for label in self.shape.left_out}
        words = {column: self.words(column) for column in self.value_columns}
        across = {c: [period for each in self.headings[c] if (period := self._split(each.label)[0])] for c in words}
        counties = {c: next((each for each in self.headings[c] if self._is_county(each.label)), None) for c in words}
        year = ""
        for row, labels in self._rows():
            texts = [self.sheet.label(row, column) for column in others]
            total = any(is_total(text) or is_subtotal(text) or fold(text) in left_out for text in texts)
            total = total or ("month" in labels and bool(_WHOLE_YEAR.fullmatch(fold(labels["month"].label))))
            category = labels["category"].label if "category" in labels else ""
            kinds = dict.fromkeys([*self._upper_headings.get(row.number, ()), category])
            in_row = [labels[role].label for role in ("period", "month") if role in labels]
            if "period" in labels and period_in(in_row[0]):
                year = in_row[0]
            elif year and month_alone(in_row[0]):  # a month under its year's row
                in_row.insert(0, year)
            part = self._part(row) if self.shape.add_up else ""
            whole = total and self._is_own_total(row)
            for column in self.value_columns:
                if self.shape.period == HEADER and not across[column] and not words[column]:
                    continue
                series = " ".join(filter(None, (*kinds, words[column])))
                county = labels.get("county") or counties[column]
                yield LabelledFigure(
                    Spot(self.sheet, row, column), series, county, across[column] + in_row, part, total, whole
                )

    @cached_property
    def series(self) -> dict[str, LabelledFigure]:
        """One figure of each series, by its folded name."""
        found: dict[str, LabelledFigure] = {}
        for figure in self.figures():
            if not figure.total:
                found.setdefault(fold(figure.series), figure)
        return found
