"""The country in brief, for another page."""

from typing import Any

from django import template

from inventory.records.estimates import current_basis
from reports.country.drawings import map_of
from reports.country.figures import TOTAL, latest_country

register = template.Library()


@register.inclusion_tag("reports/country/_card.html")
def country_card() -> dict[str, Any]:
    country = latest_country(current_basis())
    return {"country": country, "map": map_of(country, TOTAL)} if country and country.total else {}
