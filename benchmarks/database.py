"""The empty database on which a benchmark runs."""

import os
from contextlib import contextmanager


@contextmanager
def fresh_database(*, postgresql=False):
    """Sets Django up on a new database: a SQLite file, or one on the server that TANPAN_TEST_DATABASE_URL names."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    if not postgresql:
        os.environ.pop("TANPAN_TEST_DATABASE_URL", None)

    import django
    from django.conf import settings
    from django.db import connection
    from django.test.utils import setup_databases, teardown_databases

    django.setup()
    settings.ALLOWED_HOSTS.append("testserver")
    name = "tanpan_benchmark" if postgresql else str(settings.HOME / "benchmark.sqlite3")
    connection.settings_dict["TEST"]["NAME"] = name
    databases = setup_databases(0, False, serialized_aliases=[])
    try:
        yield connection.vendor
    finally:
        teardown_databases(databases, 0)
