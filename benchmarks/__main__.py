import importlib
import os
import platform
import sys

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"

import django

django.setup()

from django.db import connection  # noqa: E402
from django.test.utils import setup_databases, teardown_databases  # noqa: E402

NAMES = ("uncertainty", "editing", "loading", "reporting")

if __name__ == "__main__":
    from django.conf import settings

    settings.ALLOWED_HOSTS.append("testserver")
    if connection.vendor == "sqlite":  # a file, as in use, not pytest's memory
        connection.settings_dict["TEST"]["NAME"] = str(settings.HOME / "benchmark.sqlite3")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, {connection.vendor}")
    for name in sys.argv[1:] or NAMES:
        databases = setup_databases(0, False, serialized_aliases=[])
        try:
            print(f"\n{name}")
            importlib.import_module(f"benchmarks.{name}").run()
        finally:
            teardown_databases(databases, 0)
