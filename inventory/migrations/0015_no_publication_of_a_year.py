from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("inventory", "0014_marks_and_reissues")]

    operations = [
        migrations.RemoveField(model_name="inventory", name="publication"),
        migrations.RemoveField(model_name="inventory", name="publication_reason"),
    ]
