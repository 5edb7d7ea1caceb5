from typing import Any

from django.db import migrations

USES = {
    "electricity.industry": ["electricity.energy"],
    "electricity.services": [
        f"electricity.{use}" for use in ("unspecified", "road", "shipping", "aviation", "offroad")
    ],
}


def keep_totals_of_drafts(apps: Any, schema_editor: Any) -> None:
    """Officers were told to take these uses off the sector themselves, so nothing more is taken off their figures."""
    entries, values = (apps.get_model("inventory", name).objects for name in ("Entry", "Value"))
    figures = values.filter(entry__inventory__submission=None, estimate="", content__regex=r"^[0-9]")
    for sector, uses in USES.items():
        listing = figures.filter(entry__source__in=uses).values("entry__inventory")
        for entry in entries.filter(source=sector, inventory__in=listing, pk__in=figures.values("entry")):
            values.get_or_create({"content": "0", "unit": "kWh", "tier": entry.tier}, entry=entry, field="apart")


class Migration(migrations.Migration):
    dependencies = [("inventory", "0016_estimates_under_figures")]

    operations = [migrations.RunPython(keep_totals_of_drafts, migrations.RunPython.noop)]
