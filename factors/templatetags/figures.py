"""Filters that print numbers, years, times and units the same way on every page."""

from datetime import date, datetime

from django import template
from django.urls import reverse
from django.utils import timezone

from basics.quantities import numbers
from basics.quantities.text import Text
from basics.quantities.units import parse_unit
from basics.quantities.years import day_label, year_label
from factors import shipped
from factors.facts import FactorFact
from factors.library.keys import is_national, subject_of
from factors.library.models import subject_url

register = template.Library()

NO_FIGURE = "—"


@register.filter
def fixed(value: object, places: int) -> str:
    return numbers.fixed(value, places) if isinstance(value, int | float) else NO_FIGURE


@register.filter
def tonnes(value: object) -> str:
    """Whole tonnes, as every page but an explanation shows them."""
    return numbers.whole_tonnes(value) if isinstance(value, int | float) else NO_FIGURE


@register.filter
def line_tonnes(value: object) -> str:
    return fixed(value, numbers.LINE_PLACES)


@register.filter
def total_tonnes(value: object) -> str:
    return fixed(value, numbers.TOTAL_PLACES)


@register.filter
def plain(value: object) -> str:
    return numbers.plain(value) if isinstance(value, int | float) else NO_FIGURE


@register.filter
def percent(value: object) -> str:
    return numbers.percent(value) if isinstance(value, int | float) else NO_FIGURE


@register.filter
def signed_percent(value: object) -> str:
    return numbers.percent(value, signed=True) if isinstance(value, int | float) else NO_FIGURE


@register.filter
def year(value: int) -> Text:
    return year_label(value)


@register.filter(expects_localtime=True)
def minute(moment: object) -> str:
    """A time to the minute, in Taiwan's zone, such as 2024-03-01 09:30. Blank if there is none."""
    return f"{moment:%Y-%m-%d %H:%M}" if isinstance(moment, datetime) else ""


@register.filter
def day(moment: date) -> Text:
    return day_label(timezone.localdate(moment) if isinstance(moment, datetime) else moment)


@register.filter
def unit(spelling: str) -> Text:
    return parse_unit(spelling).label


register.filter("worded", shipped.worded)


@register.filter
def text(pair: list[str]) -> Text:
    """A stored `Text`."""
    return Text(*pair)


@register.simple_tag
def fact_url(fact: FactorFact, year: int) -> str:
    """The page of a factor in the registry, or of a national figure in the library."""
    if is_national(fact.key):
        return subject_url(subject_of(fact.key, year))
    if not fact.factor_id:  # an island's, which is worked out from the library
        return reverse("library")
    return reverse("factor", args=[fact.factor_id])


@register.simple_tag
def colon(label: str = "") -> str:
    """Given the label too, no white space of the template comes between the two."""
    return f"{label}{Text('：', ': ')}"
