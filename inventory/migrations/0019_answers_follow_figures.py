import hashlib
import re
from typing import Any

from django.db import migrations


def short_hash(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def hash_figures_instead(apps: Any, schema_editor: Any) -> None:
    """An answer held the hash of its warning's English text. The trail has that text, after the entry's label."""
    answers, changes = (apps.get_model("inventory", name).objects for name in ("Answer", "Change"))
    by_wording = {}
    for after in changes.filter(kind="answer").values_list("after", flat=True):
        parts = after["warning"][1].split(": ")
        for cause in (": ".join(parts[start:]) for start in range(len(parts))):
            by_wording[short_hash(cause)] = short_hash(*sorted(set(re.findall(r"[0-9]+(?:[,.][0-9]+)*", cause))))
    for answer in answers.all():
        if answer.wording in by_wording:
            answers.filter(pk=answer.pk).update(wording=by_wording[answer.wording])


class Migration(migrations.Migration):
    dependencies = [("inventory", "0018_who_ran_a_command")]

    operations = [migrations.RunPython(hash_figures_instead, migrations.RunPython.noop)]
