"""The grid's factors: those that the registry holds, and the nation's targets that follow them."""

from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q

from basics.editing.permissions import REVISE_NATIONAL, Actor, require
from basics.quantities.text import Refusal, Text
from basics.quantities.units import parse_unit, unit_for
from basics.quantities.years import year_label
from factors.models import County, Revision
from inventory.core.engine.decay import HORIZON
from inventory.core.methods.electricity import GRID, HIGHEST_GRID_FACTOR
from inventory.models import Change, GridTarget, Operation
from inventory.records import trail
from inventory.records.conflicts import Conflict


class Aim(NamedTuple):
    factor: float
    """In kg CO2e a kWh."""
    publication: Text


SHIPPED = {
    2030: Aim(
        0.319,
        Text(
            "媒體報導的國家目標，未與官方文件核對",
            "The nation's target as the press reports it, not checked against an official document",
        ),
    )
}


def grid_targets() -> dict[int, Aim]:
    """By year: the shipped ones, as the steward has changed them."""
    found = dict(SHIPPED)
    for each in GridTarget.objects.all():
        if each.factor is None:
            found.pop(each.year, None)
        else:
            found[each.year] = Aim(each.factor, Text.of(each.publication))
    return dict(sorted(found.items()))


def published_grid(county: str = "") -> dict[int, float]:
    """The registry's factor for each year that has one, chosen as `factors_for` chooses it."""
    revisions = Revision.objects.current().filter(
        Q(factor__county=county) | Q(factor__county=None), factor__key=GRID.factor, withdrawn=False
    )
    rows = revisions.values_list("factor__county", "factor__first_year", "factor__last_year", "value", "unit")
    found: dict[int, float] = {}
    for _county, first, last, value, unit in sorted(rows, key=lambda row: (bool(row[0]), row[1], -row[2])):
        factor = unit_for(unit, GRID.unit).convert(Decimal(value), parse_unit(GRID.unit))
        found |= dict.fromkeys(range(first, min(last, HORIZON) + 1), float(factor))
    return found


def _check(year: int, aim: Aim) -> None:
    if not 0 <= aim.factor <= HIGHEST_GRID_FACTOR:
        limits = Text(
            "電力排碳係數須介於 0 與 {most} 公斤/度之間。", "A grid factor must be from 0 to {most} kg a kWh."
        )
        raise Refusal(limits, most=HIGHEST_GRID_FACTOR)
    if year > HORIZON:
        raise Refusal(Text("推估只到 {year}。", "Projections end in {year}."), year=year_label(HORIZON))


def _side(aim: Aim | None) -> dict[str, object]:
    """As the audit trail holds a factor."""
    return {"value": f"{aim.factor:.15g}" if aim else "", "unit": GRID.unit, "withdrawn": aim is None}


@transaction.atomic
def set_grid_target(actor: Actor, year: int, aim: Aim | None, seen: Aim | None) -> None:
    """Stores the year's target, or withdraws it, unless it is no longer the one that the steward has `seen`."""
    require(actor, REVISE_NATIONAL)
    list(County.objects.select_for_update(no_key=True).order_by("pk")[:1])  # a shipped target has no row to lock
    before = grid_targets().get(year)
    if before and not seen:
        raise Refusal(Text("{year} 已有目標。", "{year} has a target already."), year=year_label(year))
    if before != seen:
        raise Conflict
    publication = str(aim.publication) if aim else ""
    if (_side(before), str(before.publication) if before else "") == (_side(aim), publication):
        return
    if aim:
        _check(year, aim)
    stored = {"factor": aim.factor if aim else None, "publication": publication}
    GridTarget.objects.update_or_create(year=year, defaults=stored)
    which = Text("{year} 國家目標", "the nation's target for {year}").format(year=year_label(year))
    Change.objects.create(
        kind=Change.Kind.FACTOR,
        operation=trail.begin(actor, Operation.Action.FACTORS, publication),
        name=GRID.factor,
        before=_side(before) if before else None,
        after={**_side(aim), "years": which.pair},
    )
