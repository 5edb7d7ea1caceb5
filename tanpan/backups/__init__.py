"""A backup is a zip file that any later release restores, on either database.

It holds `manifest.json` (format, migrations, columns, and every member's SHA-256), one
`tables/NAME.jsonl` a table with one row a line, and the stored files under `files/`.
"""

from typing import Any

from factors.text import Text

FORMAT = 1
APPS = ("accounts", "factors", "inventory")
NOTHING_TO_SAVE = Text(
    "{folder} 的系統沒有任何資料，因此未備份。請檢查 TANPAN_HOME 與 DATABASE_URL。",
    "There are no data to back up for the folder {folder}, so nothing was written. Check TANPAN_HOME and DATABASE_URL.",
)


def models_of(registry: Any) -> list[Any]:
    return [model for model in registry.get_models(include_auto_created=True) if model._meta.app_label in APPS]
