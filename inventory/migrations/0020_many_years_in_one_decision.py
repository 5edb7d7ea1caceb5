import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("inventory", "0019_answers_follow_figures"),
    ]

    operations = [
        migrations.AlterField(
            model_name="submission",
            name="submitted_with",
            field=models.ForeignKey(
                help_text="The first of the submissions that go to one decision with it. That one names none.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="inventory.submission",
            ),
        ),
    ]
