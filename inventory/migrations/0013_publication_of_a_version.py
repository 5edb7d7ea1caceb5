from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("inventory", "0012_registry_of_a_calculation")]

    operations = [
        migrations.AddField(
            model_name="submission",
            name="publication",
            field=models.CharField(
                blank=True,
                choices=[
                    ("", "Shown as approved"),
                    ("correcting", "Under correction"),
                    ("withdrawn", "Withdrawn from publication"),
                ],
                db_default="",
                default="",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="submission",
            name="publication_reason",
            field=models.TextField(blank=True, db_default="", default=""),
        ),
        migrations.RemoveConstraint(model_name="reportfile", name="one_kept_file_a_kind"),
        migrations.AddField(
            model_name="reportfile",
            name="reissue",
            field=models.BooleanField(
                db_default=False,
                default=False,
                help_text="The public gets it in place of a kept file that shows too much.",
            ),
        ),
        migrations.AddConstraint(
            model_name="reportfile",
            constraint=models.UniqueConstraint(
                fields=("approved", "kind", "language", "reissue"), name="one_kept_file_a_kind"
            ),
        ),
    ]
