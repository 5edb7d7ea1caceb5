"""The sheets on which a verifier recalculates the inventory: live formulas, written from the method declarations."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from django.utils.translation import gettext as _

from basics.quantities.text import DOT, Text
from basics.quantities.units import parse_unit, unit_for
from basics.quantities.years import period_label
from basics.sheets.writing import HEAD_STYLE, add_sheet
from inventory.compilation import Compilation
from inventory.core.engine.calculate import Working, value_of
from inventory.core.engine.entries import EntryData
from inventory.core.engine.lines import Line
from inventory.core.engine.selection import Selection
from inventory.core.methods.declaration import MASS
from inventory.core.methods.expression import Expr, Number, Step, walk, write
from inventory.core.methods.other import STATISTIC
from inventory.core.methods.terms import Input
from reports.explanation import in_words, release_label
from reports.tables import caption
from reports.tables.basis import BasisTables, factor_label
from reports.tables.table import Style
from reports.writers.xlsx import number_format, prepare_for_print

_SIGNS = {sign: sign for sign in "+-*/^"}
_INPUT = {"font_color": "#0B4F9E", "bg_color": "#FFF9E5"}
_RESULT = {"num_format": number_format(Style.LINE)}
_GUIDE = Text(
    "黃底的儲存格是輸入值。修改後，本表的小計與總量會隨之重算；其他工作表維持報告的數字。",
    "Yellow cells are inputs. Change one and this sheet's sums follow; the other sheets keep the reported figures.",
)


def _as_typed(value: float) -> str:
    decimals = len(f"{Decimal(repr(value)).normalize():f}".partition(".")[2])
    return "General" if decimals > 12 else "#,##0" + ("." + "0" * decimals if decimals else "")


class _Sheet:
    """A worksheet that is being written. Rows are added at the end. Each starts with a label, a number and its unit."""

    def __init__(self, workbook: Any, title: str, widths: Sequence[int]) -> None:
        self.sheet, self.row = add_sheet(workbook, title), 0
        self.look = cache(lambda **more: workbook.add_format(more))
        for x, width in enumerate(widths):
            self.sheet.set_column(x, x, width)
        prepare_for_print(self.sheet, 0, wide=True)

    def heads(self, *heads: object, numeric: Sequence[int] = (1,)) -> None:
        self.row += 1
        for x, head in enumerate(heads):
            side = "right" if x in numeric else "left"
            self.sheet.write_string(
                self.row - 1, x, str(head), self.look(**HEAD_STYLE, align=side, indent=int(x > 0 and x not in numeric))
            )

    def label(self, text: object, **look: Any) -> None:
        self.row += 1
        self.sheet.write_string(self.row - 1, 0, str(text), self.look(**look))

    def text(self, x: int, text: object) -> None:
        if str(text):
            self.sheet.write_string(self.row - 1, x, str(text), self.look(indent=1))

    def formula(self, x: int, formula: str, value: float, **look: Any) -> None:
        self.sheet.write_formula(self.row - 1, x, f"={formula}", self.look(**(_RESULT | look)), value)

    def figure(self, label: object, value: float, unit: object, formula: str = "") -> str:
        """Adds a row with one figure. Returns its cell. Without a formula it is an input."""
        self.label(label, indent=1)
        if formula:
            self.formula(1, formula, value, num_format=_as_typed(float(f"{value:.10g}")))
        else:
            self.sheet.write_number(self.row - 1, 1, value, self.look(**_INPUT, num_format=_as_typed(value)))
        self.text(2, unit)
        return f"B{self.row}"


class _Calculation:
    """The sheet that works out every line.

    Columns: label, value, unit, GWP, CO2e, where it is reported, the line's CO2e, and a remark.
    """

    def __init__(self, workbook: Any, compilation: Compilation) -> None:
        self.compilation, self.catalogue = compilation, compilation.catalogue
        self.main = _Sheet(workbook, _("Calculation"), (46, 23, 23, 12, 18, 22, 24, 50))
        self.shared = _Sheet(workbook, _("Shared inputs"), (60, 16, 22, 80))
        self.shared.heads(_("Factor"), _("Value"), _("Unit"), _("Publication"))
        self.shared_cells: dict[str, str] = {}

    def share(self, key: str, label: object, value: float, unit: object, source: str = "") -> str:
        """The cell of a shared quantity: one cell, however many lines use it."""
        if key not in self.shared_cells:
            self.shared_cells[key] = f"'{self.shared.sheet.name}'!{self.shared.figure(label, value, unit)}"
            self.shared.text(3, source)
        return self.shared_cells[key]

    def entered(self, entry: EntryData, given: Input) -> str:
        term, target, cells = given.term, parse_unit(given.unit), {}
        for period in given.periods:
            value = entry.values[term.name, period]
            unit = term.read_unit(value.unit)
            cell = self.main.figure(DOT.join([term.label, period_label(period)]), float(value.number), unit.label)
            self.main.text(7, value.reference)
            cells[cell] = float(unit.scale / target.scale)
        scales, (first, *rest) = set(cells.values()), cells
        if len(scales) == 1 and rest:
            cells = {f"SUM({first}:{rest[-1]})": scales.pop()}
        formula = "+".join(cell if scale == 1 else f"{cell}*{scale!r}" for cell, scale in cells.items())
        return first if formula == first else self.main.figure(term.label, given.value or 0, target.label, formula)

    def supplied(self, given: Input) -> str:
        term, fact, unit, value = given.term, given.fact, parse_unit(given.unit), given.value or 0
        formula = ""
        if fact:
            stated = unit_for(fact.unit, term.unit)
            formula = self.share(
                fact.key, factor_label(fact, self.catalogue), float(fact.value), stated.label, fact.publication
            )
            formula += "" if stated.scale == unit.scale else f"*{float(stated.scale / unit.scale)!r}"
        elif term.statistic in self.compilation.figures.statistics:
            formula = self.share(
                term.statistic, self.catalogue.source(STATISTIC).item_label(term.statistic), value, unit.label
            )
        return self.main.figure(term.label, value, unit.label, formula)

    def line(self, line: Line, entry: EntryData, working: Working) -> None:
        main, cells = self.main, dict[Expr, str]()

        def leaf(node: Expr) -> str:
            if not isinstance(node, Number):
                return cells[node]
            return f"({node.spelling})" if re.fullmatch(r"\d+/\d+", node.spelling) else repr(node.value)

        main.label(line.key.label, bold=True, top=1)
        main.text(7, entry.counted.label)
        head = main.row
        for node in walk(*(release.tonnes for release in working.releases)):
            if isinstance(node, Input):
                cells[node] = self.entered(entry, node) if node.periods else self.supplied(node)
            elif isinstance(node, Step):
                unit = parse_unit(node.unit).label
                cells[node] = main.figure(node.label, value_of(node), unit, write(node.expr, leaf, _SIGNS))
                main.text(7, in_words(node.expr))
        own = []
        for release, emission in zip(working.releases, working.emissions or (), strict=False):
            unit = parse_unit("t" if release.basis == MASS else "tCO2e").label
            cell = main.figure(
                release_label(release, self.catalogue), emission.tonnes, unit, write(release.tonnes, leaf, _SIGNS)
            )
            weight = 1.0
            if release.basis == MASS:
                gwp = self.compilation.gwp
                weight = self.catalogue.potential(release.gas, gwp) or 0
                stated = self.share(
                    release.gas, f"GWP {self.catalogue.gas_label(release.gas)}", weight, "", f"IPCC {gwp}"
                )
                main.formula(3, stated, weight, num_format="General")
                cell += f"*D{main.row}"
            main.formula(4, cell, emission.tonnes * weight)
            main.text(5, self.catalogue.places[emission.place])
            main.text(7, in_words(release.tonnes))
            own += [f"E{main.row}"] if emission.place == line.place else []
        total = self.compilation.figures.co2e(line) or 0
        main.sheet.write_formula(head - 1, 6, "=" + ("+".join(own) or "0"), main.look(**_RESULT, bold=True), total)

    def sums(self) -> None:
        main, figures = self.main, self.compilation.figures
        main.label(_("Calculation"), bold=True, font_size=14)
        main.label(caption(self.compilation))
        main.label(_GUIDE)
        main.heads("", _("Recalculated (t CO₂e)"), _("As reported (t CO₂e)"), _("Difference"), numeric=(1, 2, 3))
        first = main.row + 2
        rows = [(_("Total"), figures.total, f"SUM(B{first}:B{first + len(self.catalogue.groups) - 1})")]
        rows += [(str(label), figures.sum(Selection(place)), "") for place, label in self.catalogue.places.items()]
        for n, (label, tonnes, formula) in enumerate(rows):
            look = {"num_format": number_format(Style.TOTAL), "bold": not n}
            main.label(label, bold=not n, indent=int(0 < n <= len(self.catalogue.groups)))
            if tonnes is None:
                main.text(1, "—")
                continue
            main.formula(1, formula or f"SUMIF(F:F,A{main.row},E:E)", tonnes, **look)
            main.sheet.write_number(main.row - 1, 2, tonnes, main.look(**look))
            main.formula(3, f"ROUND(B{main.row}-C{main.row},6)", 0, **look)
        main.sheet.freeze_panes(first - 1, 1)
        main.row += 1
        heads = (_("Source"), _("Value"), _("Unit"), "GWP", _("t CO₂e"), _("Group"), _("Line (t CO₂e)"), _("Reference"))
        main.heads(*heads, numeric=(1, 3, 4, 6))
        main.sheet.repeat_rows(main.row - 1)


def write_calculation(workbook: Any, compilation: Compilation) -> None:
    calculation = _Calculation(workbook, compilation)
    calculation.sums()
    for worked in BasisTables(compilation).worked:
        calculation.line(*worked)
