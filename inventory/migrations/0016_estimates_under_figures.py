from collections import defaultdict
from typing import Any

from django.db import migrations, models

HOSTS = {
    "process.production": "fuel.industry",
    "process.fugitive": "fuel.industry",
    "forest.harvest": "forest.growth",
    "forest.fuelwood": "forest.growth",
    "forest.disturbance": "forest.growth",
}
ALL_ITEMS = {"", "both_crops"}
LIGHT_FUELS = {"diesel", "fuel_oil", "gasoline", "lpg", "natural_gas"}


def would_be_taken_out(entry: Any, estimated_items: set[str]) -> bool:
    """Whether the county's entry would now reduce or set aside an estimate that has these items."""
    if not estimated_items:
        return False
    if entry.source == "fuel.industry" and not entry.name and entry.item in {"", *LIGHT_FUELS}:
        return False
    return entry.item in ALL_ITEMS or not estimated_items.isdisjoint({entry.item, *ALL_ITEMS})


def keep_totals_of_drafts(apps: Any, schema_editor: Any) -> None:
    """A figure that stands beside an estimate has been added to it until now, so it is marked as counted in addition."""
    entries, values = (apps.get_model("inventory", name).objects for name in ("Entry", "Value"))
    of_drafts = values.filter(entry__inventory__submission=None).exclude(content__in=("NO", "NE", "IE", "C"))
    estimates = of_drafts.exclude(estimate="")
    items: dict[tuple[int, str], set[str]] = defaultdict(set)
    for inventory, source, item in estimates.values_list("entry__inventory", "entry__source", "entry__item"):
        items[inventory, source].add(item)
    own = entries.filter(models.Q(pk__in=of_drafts.values("entry")) | models.Q(method="share"))
    own = own.exclude(pk__in=estimates.values("entry")).exclude(source="statistic").exclude(values__content="imported")
    for entry in own.order_by("pk"):
        if would_be_taken_out(entry, items[entry.inventory_id, HOSTS.get(entry.source, entry.source)]):
            values.create(entry=entry, field="overlay", content="beside", tier=entry.tier)


class Migration(migrations.Migration):
    dependencies = [("inventory", "0015_no_publication_of_a_year")]

    operations = [
        migrations.AddField(
            model_name="entry",
            name="covered",
            field=models.TextField(blank=True, db_default="", help_text="The estimated values under its own, as JSON."),
        ),
        migrations.AlterField(
            model_name="change",
            name="kind",
            field=models.CharField(
                choices=[
                    ("entry", "Entry"),
                    ("repeated", "Repeated"),
                    ("evidence", "Evidence"),
                    ("inventory", "Inventory"),
                    ("factor", "Factor"),
                    ("statistic", "Statistic"),
                    ("county", "County"),
                    ("answer", "Answer"),
                    ("report", "Report"),
                    ("range", "Range"),
                    ("plan", "Plan"),
                    ("progress", "Progress"),
                    ("account", "Account"),
                    ("submission", "Submission"),
                ],
                max_length=12,
            ),
        ),
        migrations.RunPython(keep_totals_of_drafts, migrations.RunPython.noop),
    ]
