"""The mapping page's form: how the table is laid out, and where each of its series goes."""

from dataclasses import dataclass, replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from basics.editing.fields import TidyField
from basics.quantities.text import COMMA, Refusal, Text, fold, quoted
from basics.sheets.cells import column_name
from basics.sheets.reading import HEADER_ROWS_SEARCHED
from inventory.core.engine.entries import REFERENCE_LIMIT, TIERS
from inventory.core.engine.typed_values import read_value
from inventory.core.methods.terms import Term
from inventory.entering.forms.cells import Posted
from inventory.records.recomputation import digest
from inventory.uploads.mapping.reading import fitted
from inventory.uploads.mapping.series import destinations, term_of, totals_among
from inventory.uploads.mapping.shape import LabelledFigure, Table
from inventory.uploads.mapping.targets import MOST_SERIES, propose_targets
from inventory.uploads.reading.sheet_mapping import (
    ASKED,
    HEADER,
    SHEET,
    TITLE,
    Destination,
    Shape,
    SheetMapping,
    Target,
)
from inventory.uploads.reading.stated_units import measure_for


class ShapeForm(forms.Form):
    start = forms.TypedChoiceField(label=_("The header starts in row"), coerce=int)
    header_rows = forms.TypedChoiceField(
        label=_("Rows in the header"), coerce=int, choices=[(n, n) for n in (1, 2, 3, 4)]
    )
    county = forms.ChoiceField(label=_("The county stands in"))
    period = forms.ChoiceField(label=_("The year or month stands in"))
    month = forms.ChoiceField(label=_("A separate column of months"), required=False)
    category = forms.ChoiceField(label=_("A column that says what each row is"), required=False)
    group = forms.ChoiceField(label=_("A column of headings over groups of rows"), required=False)
    left_out = TidyField(
        500,
        label=_("Other rows to leave out"),
        required=False,
        help_text=_("Their labels, with commas between. Totals are left out anyway."),
    )
    add_up = forms.BooleanField(label=_("Add up the rows of a county, such as its townships or plants"), required=False)

    def __init__(self, *args: Any, table: Table, start: int, **kwargs: Any) -> None:
        """`table` gives the columns to choose from, and the values to start with."""
        super().__init__(*args, **kwargs)
        shape = table.shape
        self.initial = {name: getattr(shape, name, None) for name in self.fields} | {
            "start": start,
            "left_out": ", ".join(shape.left_out),
        }
        columns = [(table.name(each), f"{column_name(each)} {table.words(each)[:30]}") for each in range(table.width)]
        elsewhere = [(HEADER, _("The header")), (SHEET, _("The sheet's name"))]
        choices: dict[str, list[Any]] = {
            "start": [(index, row.number) for index, row in enumerate(table.sheet.rows[:HEADER_ROWS_SEARCHED])],
            "county": [*columns, *elsewhere, (ASKED, _("Nowhere: ask me"))],
            "period": [*columns, *elsewhere, (TITLE, _("The title")), (ASKED, _("Nowhere: ask me"))],
            **{name: [("", "—"), *columns] for name in ("month", "category", "group")},
        }
        for name, offered in choices.items():
            setattr(self.fields[name], "choices", offered)  # noqa: B010

    @property
    def shape(self) -> Shape:
        data = {name: value for name, value in self.cleaned_data.items() if name != "start"}
        labels = data["left_out"].replace("，", ",").replace("、", ",").split(",")
        return replace(Shape(**data), left_out=tuple(filter(None, map(str.strip, labels))))


class AboutForm(forms.Form):
    name = TidyField(100, label=_("Name of this mapping"))
    reference = TidyField(REFERENCE_LIMIT, label=_("Who publishes the table"))
    tier = forms.TypedChoiceField(
        label=_("Tier"), coerce=int, choices=lambda: [(n, f"{n} {label}") for n, label in TIERS.items()]
    )
    add_series = forms.BooleanField(label=_("Add up series that have the same destination"), required=False)


@dataclass(slots=True)
class SeriesRow:
    id: str
    folded: str
    table: Table
    figure: LabelledFigure
    """Its first in that table."""
    destination: str
    unit: str
    error: str = ""

    @property
    def label(self) -> str:
        return self.figure.series

    @property
    def example(self) -> str:
        return f"{self.figure.at.name}: {self.figure.at.text}"

    def _unit(self, term: Term) -> tuple[str, str]:
        """The unit, which must be the one that the table states, and the doubt that giving it settles."""
        stated, doubt = self.table.units.of(self.figure.at.row, self.figure.at.column, self.unit, term)
        if doubt and not self.unit:
            unclear = Text(
                "單位不明確，檔案中寫有{words}。請填寫單位。",
                "The unit is not clear: the file says {words}. Give it here.",
            )
            raise Refusal(unclear, words=COMMA.join(map(quoted, doubt)))
        measure = measure_for("", term)
        if stated and self.unit and measure(self.unit) and measure(stated) != measure(self.unit):
            other = Text(
                "檔案載明此統計項目的單位是{stated}，不是{unit}。",
                "The file gives this series in {stated}, not in {unit}.",
            )
            raise Refusal(other, stated=quoted(stated), unit=quoted(self.unit))
        return self.unit or stated, " ".join(doubt)

    def target(self, by_label: dict[str, Destination]) -> Target | None:
        if not self.destination:
            return None
        try:
            if not (found := by_label.get(fold(self.destination))):
                raise Refusal(
                    Text("請從清單中選擇，或留白以略過。", "Choose from the list, or leave it blank to pass it over.")
                )
            term = term_of(found)
            unit, settled = self._unit(term)
            return Target(*found, read_value(term, "2000" if term.calendar_year else "0", unit)[1], settled)
        except Refusal as refusal:
            self.error = str(refusal)
            return None


def series_rows(tables: list[Table], known: SheetMapping | None, posted: Posted) -> list[SeriesRow]:
    found = {folded: (table, figure) for table in reversed(tables) for folded, figure in table.series.items()}
    proposed = {table: propose_targets(table) for table in {table for table, _ in found.values()}}
    saved = {table: (fitted(known, table).targets or known.targets) if known else {} for table in proposed}
    rows = []
    for folded, (table, figure) in list(found.items())[:MOST_SERIES]:
        target = saved[table].get(folded, proposed[table].get(folded))
        label = destinations().get(target.destination, "") if target else ""
        name = "s" + digest(folded)[:10]
        destination, unit = posted.get(f"{name}-to", label), posted.get(f"{name}-unit", target.unit if target else "")
        rows.append(SeriesRow(name, folded, table, figure, str(destination).strip(), str(unit).strip()))
    return rows


def _check_sums(rows: list[SeriesRow], targets: dict[str, Target | None], add_series: bool) -> None:
    """Series are added up only when the officer says so, and a total never with its parts."""
    shared: dict[Destination, dict[str, SeriesRow]] = {}
    for row in rows:
        if target := targets[row.folded]:
            shared.setdefault(target.destination, {})[row.folded] = row
    tables = list(dict.fromkeys(row.table for row in rows))
    for alike in shared.values():
        parts = totals_among(list(alike), tables)
        for part, total in parts.items():
            cause = Text(
                "此統計項目已含在{total}之內，兩者不能相加。請只保留其中一個。",
                "This series is a part of {total}, and cannot be added to it. Keep only one of them.",
            )
            alike[part].error = str(cause.format(total=quoted(alike[total].label)))
        first, *others = alike.values()
        for row in others if not (parts or add_series) else ():
            cause = Text(
                "與{first}對應至同一處。若要相加，請勾選下方的選項。",
                "This has the same destination as {first}. To add them up, tick the box below.",
            )
            row.error = str(cause.format(first=quoted(first.label)))


def mapping_of(table: Table, rows: list[SeriesRow], about: dict[str, Any]) -> SheetMapping | None:
    """The mapping that the rows describe.

    None if a row is wrong, which then carries its error, or if nothing is mapped.
    """
    by_label = {fold(text): found for found, label in destinations().items() for text in (label.zh, label.en)}
    targets = {row.folded: row.target(by_label) for row in rows}
    _check_sums(rows, targets, about.get("add_series", True))
    if any(row.error for row in rows) or not any(targets.values()):
        return None
    return SheetMapping(table.shape, table.signature, targets, **about)
