"""A backup is a zip file that any later release restores, on either database.

It holds `manifest.json` (format, migrations, columns, every member's SHA-256, and the files that it lacks), one
`tables/NAME.jsonl` a table with one row a line, and the stored files under `files/`.
"""

from typing import Any

FORMAT = 1
APPS = ("accounts", "factors", "inventory")


def models_of(registry: Any) -> list[Any]:
    return [model for model in registry.get_models(include_auto_created=True) if model._meta.app_label in APPS]
