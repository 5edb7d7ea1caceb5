"""What the pages of the lower packages show of a county's plan."""

from collections.abc import Collection
from itertools import groupby

from django import template
from django.http import HttpRequest
from django.utils import timezone

from basics.editing.permissions import VIEW
from basics.quantities.text import Text
from factors.county_names import counties_of
from factors.drafts import Draft
from factors.models import County
from inventory.models import Inventory, PlanFile
from plans.factor_effects import PathwayEffect, effects_on_pathways
from plans.services.documents import document_of, name_of
from plans.services.procedure import Reminder, public_files, reminders

register = template.Library()


@register.simple_tag
def reports_due(latest: list[Inventory]) -> list[Reminder]:
    return reminders(latest, timezone.localdate())


@register.simple_tag
def public_documents(county: County) -> list[tuple[Text, list[PlanFile]]]:
    by_document = groupby(public_files(county.pk), lambda file: file.document)
    return [
        (name_of(document_of(county, each.kind, each.year, each.language)), list(files)) for each, files in by_document
    ]


@register.simple_tag
def pathway_effects(request: HttpRequest, drafts: Collection[Draft]) -> list[PathwayEffect]:
    return list(effects_on_pathways(drafts, counties_of(request.user, VIEW)))
