from typing import Any

from django.db import migrations, models


def end_access_of_disabled(apps: Any, schema_editor: Any) -> None:
    apps.get_model("accounts", "User").objects.filter(is_active=False).update(times_disabled=1)
    apps.get_model("accounts", "Token").objects.filter(user__is_active=False).delete()


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_initial")]

    operations = [
        migrations.AddField(
            model_name="user",
            name="times_disabled",
            field=models.PositiveIntegerField(db_default=0, default=0, help_text="Each time ends its sessions."),
        ),
        migrations.RunPython(end_access_of_disabled, migrations.RunPython.noop),
    ]
