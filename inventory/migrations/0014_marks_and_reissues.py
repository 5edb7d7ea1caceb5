"""Moves each year's mark to its version, and orders a public reissue of the kept files that show too much."""

import json
from typing import Any

from django.db import migrations

PUBLIC_KINDS = ("pdf", "docx", "odt", "ods")
OF_FIRMS = ("electricity.", "steam.", "fuel.", "process.", "wastewater.industrial")
RAILWAYS = ("electricity.rail", "fuel.rail")


def marks_in_trail(apps: Any, inventory: Any) -> list[tuple[Any, str]]:
    """Each change of the year's mark, oldest first, as its operation and the new mark."""
    changes = apps.get_model("inventory", "Change").objects.filter(
        kind="county", county=inventory.county_id, year=inventory.year, after__has_key="publication"
    )
    return [(each.operation, each.after["publication"]) for each in changes.select_related("operation").order_by("pk")]


def mark_latest(versions: Any, publication: str, reason: str) -> None:
    latest = versions.values_list("pk", flat=True).last()
    versions.filter(pk=latest).update(publication=publication, publication_reason=reason)


def move_marks(apps: Any, schema_editor: Any) -> None:
    """A withdrawal that the next version's approval lifted returns to the version that was withdrawn."""
    for inventory in apps.get_model("inventory", "Inventory").objects.all():
        versions = inventory.submissions.filter(state="approved").order_by("number")
        withdrawal = None
        for operation, publication in marks_in_trail(apps, inventory):
            if withdrawal and operation.action == "approve":
                mark_latest(versions.filter(decided__lte=withdrawal.time), "withdrawn", withdrawal.reason)
            withdrawal = operation if publication == "withdrawn" else None
        if inventory.publication:
            mark_latest(versions, inventory.publication, inventory.publication_reason)


def has_plants(result: dict[str, Any] | None) -> bool:
    for line in result["lines"] if result else ():
        source, _item, name = line["key"]
        if name and line["method"] != "reported" and source.startswith(OF_FIRMS) and source not in RAILWAYS:
            return True
    return False


def withdrawn_before(apps: Any, other: Any, version: Any) -> bool:
    """Whether `other` is withdrawn, and was so already when `version` was approved."""
    marks = [mark for operation, mark in marks_in_trail(apps, other.inventory) if operation.time <= version.decided]
    return other.publication == "withdrawn" and marks[-1:] == ["withdrawn"]


def order_reissues(apps: Any, schema_editor: Any) -> None:
    """Of each report that printed a named plant's figures, or a year that was withdrawn already."""
    ReportFile = apps.get_model("inventory", "ReportFile")
    approved = apps.get_model("inventory", "Submission").objects.filter(state="approved")
    with_plants = set()
    for version in approved.select_related("inventory").order_by("inventory__year").iterator(chunk_size=10):
        content = json.loads(version.content)
        numbers = dict(content["history"]) | {content["base"]["year"]: content["base"]["submission"]}
        of_county = approved.filter(inventory__county=version.inventory.county_id).defer("content")
        others = [
            each for each in of_county.select_related("inventory") if numbers.get(each.inventory.year) == each.number
        ]
        if has_plants(content["result"]):
            with_plants.add(version.pk)
        if (
            with_plants & {each.pk for each in (version, *others)}
            or has_plants(content["base"]["result"])
            or any(withdrawn_before(apps, each, version) for each in others)
        ):
            kept = version.report_files.filter(kind__in=PUBLIC_KINDS)
            for file in list(kept.values("inventory_id", "approved_id", "kind", "language")):
                ReportFile.objects.create(reissue=True, **file)


class Migration(migrations.Migration):
    dependencies = [("inventory", "0013_publication_of_a_version")]

    operations = [
        migrations.RunPython(move_marks, migrations.RunPython.noop),
        migrations.RunPython(order_reissues, migrations.RunPython.noop),
    ]
