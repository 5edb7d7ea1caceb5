"""Which factor holds for a county and a year."""

from collections.abc import Collection

from django.db.models import Q

from factors.facts import FactorFact
from factors.models import Revision


def factors_for(county: str, year: int, keys: Collection[str]) -> dict[str, FactorFact]:
    """The county's own before the nation's; among those, the span that starts last, then the shortest.

    A key with no factor for that very year is absent: no other year's stands in.
    """
    rows = (
        Revision.objects.current()
        .filter(
            Q(factor__county=county) | Q(factor__county=None),
            factor__key__in=keys,
            factor__first_year__lte=year,
            factor__last_year__gte=year,
            withdrawn=False,
        )
        .order_by("factor__first_year", "-factor__last_year")
        .values_list(
            "factor__key",
            "factor_id",
            "number",
            "factor__county",
            "value",
            "unit",
            "tier",
            "minus_percent",
            "plus_percent",
            "publication",
            "note",
            "assumed",
        )
    )
    facts = [FactorFact._make((*row[:3], row[3] or "", *row[4:])) for row in rows]
    return {fact.key: fact for fact in sorted(facts, key=lambda fact: bool(fact.county))}
