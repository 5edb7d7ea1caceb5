"""The statutory reports that are due, for Home."""

from django import template
from django.utils import timezone

from inventory.models import Inventory
from plans.services.documents import Reminder, reminders

register = template.Library()


@register.simple_tag
def reports_due(latest: list[Inventory]) -> list[Reminder]:
    return reminders(latest, timezone.localdate())
