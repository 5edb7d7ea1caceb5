"""Removing a target or a measure, and restoring it from the audit trail."""

from django.db import transaction

from basics.editing.permissions import Actor
from basics.quantities.text import Refusal, Text
from inventory.models import Change, Inventory, Measure, MeasureYear, Operation, ScenarioMeasure, Target
from inventory.records import trail
from inventory.records.locks import lock_county
from inventory.records.plan_fields import MEASURE_FIELDS, TARGET_FIELDS, YEAR_FIELDS
from plans.services.measures import Item, as_seen, record_item, require_new, values_of


@transaction.atomic
def remove_item(actor: Actor, inventory: Inventory, item: Item) -> None:
    """The trail keeps all that goes with a measure: its yearly results and its place in each scenario."""
    lock_county(actor, inventory)
    if not (stored := as_seen(item)):
        return
    before = values_of(stored) | {"id": stored.pk, "version": stored.version}
    if isinstance(stored, Measure):
        choices = ScenarioMeasure.objects.filter(measure=stored)
        before["years"] = list(stored.years.values("year", *YEAR_FIELDS))
        before["choices"] = list(choices.values("scenario_id", "included", "size", "unit"))
    record_item(trail.begin(actor, Operation.Action.PLAN), inventory, stored, before, None)
    stored.delete()


@transaction.atomic
def restore_item(actor: Actor, inventory: Inventory, removal: Change) -> Item:
    """Puts back what `removal` removed, unless the county has it or another of its name again."""
    county, before = lock_county(actor, inventory), removal.before
    model, fields = (Target, TARGET_FIELDS) if "reduction" in before else (Measure, MEASURE_FIELDS)
    item: Item = model(county=county, **{name: before[name] for name in fields if name in before})
    require_new(item)
    item.pk, item.version = before.get("id"), before.get("version", 0) + 1
    if item.pk and model.objects.filter(pk=item.pk).exists():
        raise Refusal(Text("「{name}」已經還原。", "“{name}” is restored already."), name=item)
    item.save()
    if isinstance(item, Measure):
        scenarios = set(county.scenarios.values_list("pk", flat=True))
        choices = (each for each in before.get("choices", ()) if each["scenario_id"] in scenarios)
        MeasureYear.objects.bulk_create(MeasureYear(measure=item, **each) for each in before.get("years", ()))
        ScenarioMeasure.objects.bulk_create(ScenarioMeasure(measure=item, **each) for each in choices)
    after = values_of(item) | {"restores": removal.pk}
    record_item(trail.begin(actor, Operation.Action.PLAN), inventory, item, None, after)
    return item
