"""Copies the registry's national statistics into the library, with their revisions.

The factors stay as history, since frozen calculations and the audit trail name them. Nothing reads their values again.
"""

from collections import defaultdict
from typing import Any

from django.db import migrations
from django.utils import timezone

FIRST_REPORTING_YEAR, ALWAYS_FROM, ALWAYS_TO = 1990, 0, 9999


def years_of(factor: Any, horizon: int) -> range:
    first = min(FIRST_REPORTING_YEAR, factor.last_year) if factor.first_year == ALWAYS_FROM else factor.first_year
    last = max(first, horizon) if factor.last_year == ALWAYS_TO else factor.last_year
    return range(first, last + 1)


def copy_national_figures(apps: Any, schema_editor: object) -> None:
    statistic = apps.get_model("factors", "StatisticRevision")
    statistic._meta.get_field("created").auto_now_add = False
    stated = apps.get_model("factors", "Revision").objects.filter(factor__key__startswith="national.")
    histories = defaultdict(list)
    for revision in stated.select_related("factor").order_by("number"):
        histories[revision.factor].append(revision)
    inventory_years = apps.get_model("inventory", "Inventory").objects.values_list("year", flat=True)
    horizon = max([timezone.localdate().year + 1, *inventory_years])

    # For each year, the factor that the registry chose: not withdrawn, then starting last, then shortest.
    chosen = {}
    for factor in sorted(histories, key=lambda f: (not histories[f][-1].withdrawn, f.first_year, -f.last_year)):
        for year in years_of(factor, horizon):
            chosen[factor.key, factor.county_id or "", year] = factor

    rows = []
    for (key, holder, year), factor in chosen.items():
        name = key.removeprefix("national.")
        series, item = ("fuel_use", name.removeprefix("fuel.")) if name.startswith("fuel.") else (name, "")
        for revision in histories[factor]:
            kept = ("tier", "minus_percent", "plus_percent", "note", "assumed")
            as_factor = {field: getattr(revision, field) for field in kept}
            rows.append(
                statistic(
                    series=series,
                    item=item,
                    county="",
                    period=str(year),
                    holder=holder,
                    number=revision.number,
                    value=revision.value,
                    unit=revision.unit,
                    publisher=revision.publication,
                    withdrawn=revision.withdrawn,
                    shipped=revision.shipped,
                    as_factor=as_factor | {"years": [factor.first_year, factor.last_year]},
                    reason=revision.reason,
                    author_id=revision.author_id,
                    created=revision.created,
                )
            )
    statistic.objects.bulk_create(rows, batch_size=500)


class Migration(migrations.Migration):
    dependencies = [("factors", "0002_library"), ("inventory", "0001_initial")]

    operations = [migrations.RunPython(copy_national_figures, migrations.RunPython.noop)]
