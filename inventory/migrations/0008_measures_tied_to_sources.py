import unicodedata
from typing import Any

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import inventory.models.files

SECTORS = {
    "energy": "能源 energy",
    "manufacturing": "製造 manufacturing 製造業 工業 工業製程 industry",
    "buildings": "住商 buildings residentialandcommercial 住宅 商業 服務業 住宅及住商 住宅及商業",
    "transport": "運輸 transport 交通 交通運輸 transportation",
    "agriculture": "農業 agriculture 農林漁牧 林業",
    "environment": "環境 environment 廢棄物 waste",
}


def sector_named(area: str) -> str:
    name = "".join(unicodedata.normalize("NFKC", area).split()).casefold()
    for ending in ("部門", "面向", "sector"):
        name = name.removesuffix(ending)
    return next((code for code, names in SECTORS.items() if name in names.split()), "")


def place_in_sectors(apps: Any, schema_editor: Any) -> None:
    """A measure keeps its area as it is, and gets the sector that the area names."""
    measures = apps.get_model("inventory", "Measure").objects
    for area in set(measures.values_list("area", flat=True)):
        measures.filter(area=area).update(sector=sector_named(area))


class Migration(migrations.Migration):
    dependencies = [
        ("factors", "0003_national_figures"),
        ("inventory", "0007_deleted_evidence"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="measure",
            name="co_agencies",
            field=models.CharField(blank=True, default="", max_length=200),
        ),
        migrations.AddField(
            model_name="measure",
            name="description",
            field=models.TextField(blank=True, default=""),
        ),
        migrations.AddField(
            model_name="measure",
            name="destination",
            field=models.JSONField(default=list, help_text="The [source, item, name] that a shift leads to."),
        ),
        migrations.AddField(
            model_name="measure",
            name="illustration",
            field=models.BooleanField(default=False, help_text="It is made up, to show how measures work."),
        ),
        migrations.AddField(
            model_name="measure",
            name="indicator",
            field=models.CharField(blank=True, default="", max_length=200),
        ),
        migrations.AddField(
            model_name="measure",
            name="indicator_unit",
            field=models.CharField(blank=True, default="", max_length=40),
        ),
        migrations.AddField(
            model_name="measure",
            name="kind",
            field=models.CharField(
                choices=[
                    ("cut", "Use or produce less"),
                    ("shift", "Replace with something else"),
                    ("renewables", "Supply electricity from renewables"),
                    ("stated", "State the tonnes, or leave them out"),
                ],
                default="stated",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="measure",
            name="lower_is_better",
            field=models.BooleanField(default=False, help_text="Its indicator meets a target by staying under it."),
        ),
        migrations.AddField(
            model_name="measure",
            name="ratio",
            field=models.FloatField(
                help_text="How much of the destination stands in for one of the source.", null=True
            ),
        ),
        migrations.AddField(
            model_name="measure",
            name="ratio_unit",
            field=models.CharField(blank=True, default="", help_text="Such as kWh/L.", max_length=41),
        ),
        migrations.AddField(
            model_name="measure",
            name="sector",
            field=models.CharField(
                blank=True, default="", help_text="One of the six, where it is known.", max_length=20
            ),
        ),
        migrations.AddField(
            model_name="measure",
            name="size",
            field=models.FloatField(help_text="What it cuts, shifts or supplies from its last year on.", null=True),
        ),
        migrations.AddField(
            model_name="measure",
            name="sources",
            field=models.JSONField(default=list, help_text="Each is [source, item, name]. A blank stands for all."),
        ),
        migrations.AddField(
            model_name="measure",
            name="unit",
            field=models.CharField(default="%", help_text="Of its size.", max_length=20),
        ),
        migrations.AlterField(
            model_name="change",
            name="kind",
            field=models.CharField(
                choices=[
                    ("entry", "Entry"),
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
        migrations.AlterField(
            model_name="measure",
            name="area",
            field=models.CharField(help_text="The county's own heading. Often the name of its sector.", max_length=40),
        ),
        migrations.AlterField(
            model_name="measure",
            name="expected",
            field=models.FloatField(help_text="The size of a stated measure.", null=True),
        ),
        migrations.AlterField(
            model_name="operation",
            name="action",
            field=models.CharField(
                choices=[
                    ("start", "Started a year"),
                    ("delete", "Deleted a year"),
                    ("edit", "Edited"),
                    ("upload", "Loaded a file"),
                    ("undo", "Undid an upload"),
                    ("fill", "Filled in from the estimate"),
                    ("update_estimate", "Updated the estimated figures"),
                    ("undo_fill", "Undid a use of the estimate"),
                    ("share_history", "Shared a landfill's history"),
                    ("library", "Changed the statistics library"),
                    ("factors", "Changed factors"),
                    ("restore", "Restored a value"),
                    ("answer", "Answered warnings"),
                    ("submit", "Submitted"),
                    ("withdraw", "Took back a submission"),
                    ("return", "Returned a submission"),
                    ("approve", "Approved a submission"),
                    ("correct", "Started a correction"),
                    ("evidence", "Changed the evidence"),
                    ("report", "Edited the report"),
                    ("plan", "Changed targets or measures"),
                    ("results", "Filled in measures' yearly figures"),
                    ("document", "Edited a statutory document"),
                    ("finalise", "Finalised a statutory document"),
                    ("sign_in", "Signed in"),
                    ("sign_in_failed", "Failed to sign in"),
                    ("lock", "Locked after failed sign-ins"),
                    ("password", "Changed a password"),
                    ("account", "Changed an account"),
                    ("settings", "Changed the settings"),
                ],
                max_length=20,
            ),
        ),
        migrations.CreateModel(
            name="PlanDocument",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=10)),
                (
                    "year",
                    models.PositiveSmallIntegerField(
                        help_text="A programme's first year, or the year that is reported on."
                    ),
                ),
                ("language", models.CharField(max_length=7)),
                (
                    "last_year",
                    models.PositiveSmallIntegerField(
                        help_text="A programme's, unless it runs for five years.", null=True
                    ),
                ),
                ("texts", models.JSONField(default=dict, help_text="By chapter.")),
                (
                    "county",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="plan_documents", to="factors.county"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PlanFile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("file", models.FileField(upload_to=inventory.models.files.stored_name)),
                ("filename", models.CharField(max_length=255)),
                ("sha256", models.CharField(max_length=64)),
                ("version", models.PositiveSmallIntegerField()),
                ("kind", models.CharField(max_length=4)),
                (
                    "edition",
                    models.CharField(
                        help_text="A hash of what it says, to tell when the draft has moved on.", max_length=64
                    ),
                ),
                ("finalised", models.DateTimeField()),
                ("reason", models.TextField(blank=True, help_text="Why it replaces an earlier version.")),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="files", to="inventory.plandocument"
                    ),
                ),
                (
                    "finaliser",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ("-version", "pk"),
            },
        ),
        migrations.CreateModel(
            name="MeasureYear",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", models.PositiveSmallIntegerField()),
                ("target", models.FloatField(null=True)),
                ("result", models.FloatField(null=True)),
                ("budget", models.FloatField(null=True)),
                ("spending", models.FloatField(null=True)),
                ("remark", models.TextField(blank=True)),
                (
                    "measure",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="years", to="inventory.measure"
                    ),
                ),
            ],
            options={
                "ordering": ("year",),
                "constraints": [models.UniqueConstraint(fields=("measure", "year"), name="one_row_a_measure_and_year")],
            },
        ),
        migrations.AddConstraint(
            model_name="plandocument",
            constraint=models.UniqueConstraint(
                fields=("county", "kind", "year", "language"), name="one_plan_document_a_year"
            ),
        ),
        migrations.AddConstraint(
            model_name="planfile",
            constraint=models.UniqueConstraint(fields=("document", "version", "kind"), name="one_plan_file_a_kind"),
        ),
        migrations.RunPython(place_in_sectors, migrations.RunPython.noop),
    ]
