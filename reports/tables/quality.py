"""The data-quality grade: its scale, and each entry's and group's."""

from basics.quantities.text import Text
from factors.models import FACTOR_TIERS
from inventory.compilation import Compilation
from inventory.core.engine.entries import TIERS
from inventory.core.engine.grade import grade as grade_of
from inventory.core.engine.grade import level, score
from inventory.core.engine.selection import TOTAL, Selection
from inventory.core.methods.groups import FOREST
from reports.confidential import listed
from reports.tables.table import EMISSIONS, GROUP, SOURCE, Cell, Column, Style, Table, text_columns, tonnes
from reports.tables.totals import in_tonnes


def scale(compilation: Compilation) -> Table:
    columns = text_columns(Text("活動數據", "Activity data"), Text("排放係數", "Emission factor"))
    table = Table(Text("等級的評定方式", "How tiers are given"), Text("等級", "Tier"), columns)
    for tier, label in TIERS.items():
        table.add(tier, Cell(str(label)), Cell(str(FACTOR_TIERS[tier])))
    table.note(
        Text(
            "各項目的分數＝活動數據等級 × 所用係數中最差的等級，1 分最佳，9 分最差。採用自填係數者，係數列第 1 級；直接填報排放量者，係數列第 2 級。",
            "An entry's score is its activity tier times the worst tier among its factors: 1 is best, 9 worst. Its own factor is tier 1, and reported emissions are tier 2.",
        ),
        Text(
            "平均分數以排放量加權計算；僅有已公布總量者不予評分。",
            "A grade is the mean score weighted by emissions. Published totals have none.",
        ),
        Text(
            "清冊等級取平均分數的整數部分，因此分為第 1 至 9 級，與表列數據及係數的 3 個等級不同。",
            "The level is the grade's whole part. So it runs from 1 to 9, unlike the three tiers.",
        ),
    )
    return table


def grades(compilation: Compilation) -> Table:
    figures, catalogue = compilation.figures, compilation.catalogue
    heads = (Text("活動數據等級", "Activity tier"), Text("係數等級", "Factor tier"), Text("分數", "Score or grade"))
    columns = [in_tonnes(EMISSIONS), *map(Column, heads)]
    table = Table(Text("排放源等級與清冊等級", "Data-quality grades"), SOURCE, columns)

    shown = listed(compilation)

    def graded(label: object, selection: Selection, grade: float | None, weight: str) -> None:
        table.add(label, tonnes(figures, selection), Cell(), Cell(), Cell(grade, Style.GRADE), weight=weight)

    def place(code: str, label: object) -> None:
        lines = [(line, value) for line, value in figures.by_line(Selection(code)) if score(line)]
        if lines:
            grade = grade_of((line, value) for line, value in lines if value is not None)
            graded(label, Selection(code), grade, "subtotal")
        for line, value in (each for each in shown.by_line(Selection(code)) if score(each[0])):
            tiers = (Cell(each, Style.WHOLE) for each in (line.tier, line.factor_tier, score(line)))
            table.add(line.key.label, Cell(value, Style.LINE, Selection.of(line)), *tiers, depth=1)

    for group in catalogue.groups:
        place(group, catalogue.places[group])
    if (grade := figures.grade()) is not None:
        title = Text("清冊等級：第 {level} 級", "Inventory: level {level}").format(level=level(grade))
        graded(title, TOTAL, grade, "total")
    place(FOREST, Text("林業（不計入總量）", "Forest (apart from the total)"))
    return table


def grades_by_group(compilation: Compilation) -> Table:
    """`grades` without its lines."""
    every = grades(compilation)
    title = Text("各類別的數據品質分數", "Data quality by group")
    table = Table(title, GROUP, [every.columns[0], Column(Text("平均分數", "Grade"))])
    for row in every.rows:
        if row.weight:
            table.add(row.label, row.cells[0], row.cells[-1], weight="total" if row.weight == "total" else "")
    return table
