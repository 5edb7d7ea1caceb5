"""The data-quality grade: its scale, and each entry's and group's."""

from django.utils.translation import gettext as _

from factors.models import FACTOR_TIERS
from factors.text import Text
from inventory.compilation import Compilation
from inventory.engine.entries import TIERS
from inventory.engine.grade import level, score
from inventory.engine.selection import TOTAL, Selection
from inventory.methods.groups import FOREST
from reports.tables.table import Cell, Column, Style, Table, tonnes
from reports.tables.totals import in_tonnes


def scale(compilation: Compilation) -> Table:
    columns = [Column(_("Activity data"), numeric=False), Column(_("Emission factor"), numeric=False)]
    table = Table(_("How tiers are given"), _("Tier"), columns)
    for tier, label in TIERS.items():
        table.add(tier, Cell(str(label)), Cell(str(FACTOR_TIERS[tier])))
    table.notes += [
        _(
            "An entry's score is its activity tier times the worst tier among its factors: 1 is best, 9 worst. Its own factor is tier 1, and reported emissions are tier 2."
        ),
        _("A grade is the mean score weighted by emissions. Published totals have none."),
        _("The level is the grade's whole part."),
    ]
    return table


def grades(compilation: Compilation) -> Table:
    figures, catalogue = compilation.figures, compilation.catalogue
    columns = [
        in_tonnes(_("Emissions")),
        Column(_("Activity tier")),
        Column(_("Factor tier")),
        Column(_("Score or grade")),
    ]
    table = Table(_("Data-quality grades"), _("Source"), columns)

    def graded(label: object, selection: Selection, weight: str) -> None:
        table.add(
            label,
            tonnes(figures, selection),
            Cell(),
            Cell(),
            Cell(figures.grade(selection), Style.GRADE),
            weight=weight,
        )

    def place(code: str, label: object) -> None:
        lines = [(line, value) for line, value in figures.by_line(Selection(code)) if score(line)]
        if lines:
            graded(label, Selection(code), "subtotal")
        for line, value in lines:
            tiers = (Cell(number, Style.WHOLE) for number in (line.tier, line.factor_tier, score(line)))
            table.add(line.key.label, Cell(value, Style.LINE, Selection.of(line)), *tiers, depth=1)

    for group in catalogue.groups:
        place(group, catalogue.places[group])
    if (grade := figures.grade()) is not None:
        graded(_("Inventory: level %(level)s") % {"level": level(grade)}, TOTAL, "total")
    place(FOREST, _("Forest (apart from the total)"))
    return table


def grades_by_group(compilation: Compilation) -> Table:
    """`grades` without its lines."""
    every = grades(compilation)
    title = Text("各類別的數據品質分數", "Data quality by group")
    table = Table(str(title), _("Group"), [every.columns[0], Column(str(Text("平均分數", "Grade")))])
    for row in every.rows:
        if row.weight:
            table.add(row.label, row.cells[0], row.cells[-1], weight="total" if row.weight == "total" else "")
    return table
