"""Telling whether a table of revisions has changed."""

from django.db import connection
from django.db.models import Model


def state_of(*models: type[Model]) -> str:
    """A stamp of tables to which rows are only added: each one's count, and its last row's time in `created`.

    The count rises with each commit, in whichever process. The time tells a restored database apart.
    """
    columns = (
        f"(SELECT COUNT(*) FROM {table}), (SELECT created FROM {table} ORDER BY id DESC LIMIT 1)"  # noqa: S608
        for table in (model._meta.db_table for model in models)
    )
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {', '.join(columns)}")
        return "-".join(map(str, cursor.fetchone()))
