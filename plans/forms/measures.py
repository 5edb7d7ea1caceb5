"""Targets and measures, as typed into a form or a sheet."""

from collections.abc import Callable, Mapping
from copy import copy
from functools import partial
from typing import Any, TypeVar

from django import forms

from basics.editing.fields import ParsedField
from basics.editing.merging_form import MergingForm
from basics.quantities.numbers import narrow, parse_percent, plain
from basics.quantities.text import Refusal, Text, tidy
from basics.quantities.years import parse_year
from inventory.compilation.plan.stored_measures import core_measure
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.entries import NOTE_LIMIT, REFERENCE_LIMIT
from inventory.core.methods.groups import SIX_SECTORS
from inventory.core.projection.checks import check_measure
from inventory.core.projection.measures import PER_CENT, Activity
from inventory.core.projection.six_sectors import sector_named, sector_of_group
from inventory.core.projection.start import Start
from inventory.models import Measure, Target
from inventory.records.plan_fields import MEASURE_FIELDS, TARGET_FIELDS
from plans.forms.fields import parse_amount, parse_choice, parse_ratio_unit, parse_sector, parse_size_unit, parse_yes
from plans.forms.measure_sources import own_unit, parse_destination, parse_sources, spelled

Item = TypeVar("Item", bound=Target | Measure)
EFFECT_FIELDS: dict[str, tuple[str, ...]] = {
    Measure.Kind.CUT: ("sources", "size", "unit"),
    Measure.Kind.SHIFT: ("sources", "size", "unit", "destination", "ratio", "ratio_unit"),
    Measure.Kind.RENEWABLES: ("sources", "size"),
    Measure.Kind.STATED: ("expected",),
}
"""The fields that each kind of measure uses."""
_OF_ANY_KIND = (*EFFECT_FIELDS[Measure.Kind.SHIFT], "expected")
_MISSING = {
    "sources": Text("請選擇措施適用的排放源。", "Choose the source that the measure acts on."),
    "size": Text("請填比例或數量。", "Give the share or the amount."),
    "destination": Text("請選擇改用的能源或處理方式。", "Choose what takes its place."),
    "ratio": Text("請填替代比例；系統不預設這個數值。", "Give the ratio. There is no default for it."),
    "last_year": Text("請填達到這個規模的年度。", "Give the year by which it reaches this size."),
}
_OVER_ALL = Text("{size}% 超過現有數量，比例最多為 100%。", "{size}% is more than there is. A share is at most 100%.")


def as_input(name: str, value: Any) -> Any:
    """A stored value as its input shows it."""
    if name == "sources":
        return spelled(value)
    if name == "destination":
        return spelled([value] if value else [])
    if isinstance(value, bool):
        return "yes" if value else ""
    return f"{value:.15g}" if isinstance(value, float) else value


def unused_by(kind: str) -> list[str]:
    return [name for name in _OF_ANY_KIND if name not in EFFECT_FIELDS[kind]]


class ItemForm(MergingForm, forms.Form):
    """Fills in `item`, and leaves saving it to the service."""

    labels: Mapping[str, Text]
    parsers: Mapping[str, Callable[[str], Any]]
    needed: tuple[str, ...]

    def __init__(self, data: Mapping[str, Any] | None, item: Target | Measure) -> None:
        super().__init__(data, initial={name: as_input(name, getattr(item, name)) for name in self.labels})
        self.item = item
        for name, label in self.labels.items():
            self.fields[name] = ParsedField(self.parsers[name], label=str(label), required=name in self.needed)
            if self.parsers[name] is parse_year:
                self.fields[name].help_text = str(Text("例如 119 或 2030。", "Such as 119 or 2030."))

    def filled(self) -> Target | Measure:
        return self._written_into(self.item)

    def _written_into(self, item: Item) -> Item:
        blank = type(item)()
        for name, value in self.cleaned_data.items():
            setattr(item, name, getattr(blank, name) if value is None else value)
        return item


class TargetForm(ItemForm):
    labels, needed = TARGET_FIELDS, ("year", "reduction")
    together = ("year", "reduction")
    parsers = {"year": parse_year, "reduction": parse_percent, "basis": partial(tidy, limit=REFERENCE_LIMIT)}  # noqa: RUF012


class MeasureForm(ItemForm):
    """With `start`, a measure whose effect changes must also fit what that year's inventory has."""

    labels, needed = MEASURE_FIELDS, ("name",)
    together = ("kind", *_OF_ANY_KIND)
    parsers = {  # noqa: RUF012
        **dict.fromkeys(("area", "indicator_unit"), partial(tidy, limit=40)),
        **dict.fromkeys(("name", "agency", "co_agencies", "indicator"), partial(tidy, limit=200)),
        **dict.fromkeys(("first_year", "last_year"), parse_year),
        **dict.fromkeys(("central_budget", "county_budget", "expected", "achieved", "size", "ratio"), parse_amount),
        **dict.fromkeys(("lower_is_better", "illustration"), parse_yes),
        "description": partial(tidy, limit=NOTE_LIMIT, lines=True),
        "status": partial(parse_choice, Measure.Status),
        "kind": partial(parse_choice, Measure.Kind),
        "sector": parse_sector,
        "sources": parse_sources,
        "destination": parse_destination,
        "unit": parse_size_unit,
        "ratio_unit": parse_ratio_unit,
    }

    def __init__(self, data: Mapping[str, Any] | None, item: Target | Measure, start: Start | None = None) -> None:
        assert isinstance(item, Measure)
        super().__init__(data, item)
        self.stored, self.start = copy(item), start
        if data is not None:
            typed = {name: data.get(name) for name in data}
            if narrow(size := str(typed.get("size") or "")).endswith(PER_CENT):
                typed |= {"size": narrow(size).removesuffix(PER_CENT), "unit": PER_CENT}
            self.data = typed
        self.fields["status"].widget = forms.Select(choices=Measure.Status.choices)

    def clean(self) -> None:
        first, last = (self.cleaned_data.get(name) for name in ("first_year", "last_year"))
        if first and last and last < first:
            self.add_error("last_year", str(Text("結束年不可早於起始年。", "It cannot be before the first year.")))
        if "kind" not in self.errors:
            self._clean_effect(self.cleaned_data["kind"] or Measure.Kind.STATED)
        if not {"area", "sector"} & self.errors.keys():
            self._clean_place()

    @property
    def effect_is_valid(self) -> bool:
        """Whether its tonnes can be calculated, whatever else is still to be typed."""
        return not {"__all__", "first_year", "last_year", *self.together} & self.errors.keys()

    def as_typed(self) -> Measure:
        """The measure with the valid fields as they are typed. The stored one stays as it is."""
        return self._written_into(copy(self.stored))

    def _clean_effect(self, kind: str) -> None:
        cleaned = self.cleaned_data
        for name in unused_by(kind):
            self.errors.pop(name, None)
            cleaned[name] = None
        if kind == Measure.Kind.STATED:
            return
        for name, message in _MISSING.items():
            if name not in self.errors and name not in unused_by(kind) and cleaned[name] in (None, []):
                self.add_error(name, str(message))
        is_share = "unit" not in self.errors and cleaned["unit"] in (None, PER_CENT)
        if is_share and (size := cleaned.get("size") or 0) > 100:
            self.add_error("size", str(_OVER_ALL.format(size=plain(size))))
        if self.effect_is_valid and kind == Measure.Kind.SHIFT:
            self._clean_ratio_unit()
        if self.effect_is_valid:
            typed, stored = core_measure(self.as_typed()), core_measure(self.stored)
            try:
                check_measure(typed, self.start if typed.effect != stored.effect else None)
            except Refusal as refusal:
                self.add_error(None, str(refusal))

    def _clean_ratio_unit(self) -> None:
        """Unless it is given, the ratio is in the units in which the two formulas count."""
        cleaned, stored = self.cleaned_data, self.stored
        moved = (cleaned["sources"], cleaned["destination"]) != (stored.sources, stored.destination)
        if cleaned["ratio_unit"] and not (moved and cleaned["ratio_unit"] == stored.ratio_unit):
            return
        old, new = {own_unit(Activity(*each)) for each in cleaned["sources"]}, Activity(*cleaned["destination"])
        if len(old) > 1 or "" in old:
            one = Text(
                "要改用其他能源或處理方式，請選擇以同一單位計量的排放源，例如單一種燃料。",
                "To replace something, choose a source that is counted in one unit, such as a single fuel.",
            )
            self.add_error("sources", str(one))
        elif not own_unit(new):
            self.add_error("destination", str(_MISSING["destination"]))
        else:
            cleaned["ratio_unit"] = f"{own_unit(new)}/{old.pop()}"

    def _clean_place(self) -> None:
        """Fills in the sector from the area or the source, and the area from the sector."""
        area, sector, stored = self.cleaned_data["area"] or "", self.cleaned_data["sector"] or "", self.stored
        if stored.sector and sector_named(stored.area) == stored.sector:  # the one follows the other
            if area == stored.area and sector not in ("", stored.sector):
                area = ""
            elif sector == stored.sector:
                sector = sector_named(area) or sector
        sector = sector or sector_named(area) or self._sector_of_effect()
        if not (area or sector):
            self.add_error("sector", str(Text("請選擇部門。", "Choose the sector.")))
            return
        self.cleaned_data |= {"sector": sector, "area": area or str(SIX_SECTORS[sector])}

    def _sector_of_effect(self) -> str:
        if self.cleaned_data.get("kind") == Measure.Kind.RENEWABLES:
            return "energy"
        groups = (TODAY.place_of(*each[:2]) for each in self.cleaned_data.get("sources") or ())
        sectors = set(map(sector_of_group, groups))
        return sectors.pop() if len(sectors) == 1 else ""
