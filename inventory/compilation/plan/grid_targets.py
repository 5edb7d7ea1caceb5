"""The grid's factors: those that the registry holds, and the nation's targets that follow them."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q

from basics.editing.permissions import REVISE_NATIONAL, Actor, require
from basics.quantities.text import Refusal, Text
from basics.quantities.units import parse_unit, unit_for
from basics.quantities.years import FIRST_HISTORY_YEAR, this_year, year_label
from factors.drafts import Draft, Span, Statement
from factors.models import ALWAYS_TO, County, Revision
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


def published_grid(county: str = "", pending: Iterable[Draft] = ()) -> dict[int, float]:
    """The registry's factor for each year that has one, chosen as `factors_for` chooses it.

    One without a last year says nothing of the future: it holds for its first year and for those that have ended.
    """
    revisions = Revision.objects.current().filter(
        Q(factor__county=county) | Q(factor__county=None), factor__key=GRID.factor
    )
    stated = {
        Span(GRID.factor, each.factor.county_id, each.factor.first_year, each.factor.last_year): Statement.of(each)
        for each in revisions.select_related("factor")
    }
    stated |= {
        each.span: each.statement
        for each in pending
        if each.span.key == GRID.factor and each.span.county_id in (None, county)
    }
    found: dict[int, float] = {}
    for span in sorted(stated, key=lambda span: (bool(span.county_id), span.first_year, -span.last_year)):
        if not stated[span].withdrawn:
            factor = unit_for(stated[span].unit, GRID.unit).convert(Decimal(stated[span].value), parse_unit(GRID.unit))
            last = max(span.first_year, this_year() - 1) if span.last_year == ALWAYS_TO else span.last_year
            found |= dict.fromkeys(
                range(max(span.first_year, FIRST_HISTORY_YEAR), min(last, HORIZON) + 1), float(factor)
            )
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
