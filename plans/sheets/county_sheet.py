"""What the register and the yearly results have in common."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import ClassVar, TypeVar

from django.utils import timezone

from basics.quantities.text import Text, fold
from basics.sheets.handed_out import Column
from factors.models import County
from inventory.models import Change, Inventory, Measure, MeasureYear
from inventory.uploads.sheets.kind import SheetKind

R = TypeVar("R")
MONEY = {"unit": "千元"}


def columns_of(labels: Mapping[str, Text], **more: Mapping[str, str]) -> dict[str, Column]:
    return {name: Column(label, **more.get(name, {})) for name, label in labels.items()}


class CountySheet(SheetKind[R]):
    county: County
    asks: ClassVar[tuple[str, ...]] = ("county",)

    @cached_property
    def measures(self) -> dict[str, list[Measure]]:
        """By their folded names."""
        named: dict[str, list[Measure]] = {}
        for each in self.county.measures.prefetch_related("years"):
            named.setdefault(fold(each.name), []).append(each)
        return named

    @cached_property
    def inventory(self) -> Inventory:
        """The year whose audit trail lists the changes: the county's latest."""
        latest = self.county.inventories.order_by("year").last()
        return latest or Inventory(county=self.county, year=timezone.localdate().year - 1)

    @property
    def address(self) -> str:
        return self.inventory.url(self.page) if self.inventory.pk else ""


def put_back(record: Measure | MeasureYear, change: Change, fields: Iterable[str]) -> bool:
    """Gives the record what it had before a change, unless one of those fields has changed again."""
    blank = type(record)()
    before, after = (
        {name: (side or {}).get(name, getattr(blank, name)) for name in fields}
        for side in (change.before, change.after)
    )
    changed = [name for name in before if before[name] != after[name]]
    if any(getattr(record, name) != after[name] for name in changed):
        return False
    for name in changed:
        setattr(record, name, before[name])
    return True
