"""`python -m benchmarks [NAME...]`. Each runs in a process of its own, so that none sees another's memory."""

import importlib
import os
import platform
import subprocess
import sys

NAMES = ("editing", "loading", "growth", "reporting", "uncertainty", "country", "scale")


def run(name):
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    if name != "scale":
        os.environ.pop("TANPAN_TEST_DATABASE_URL", None)
    elif not os.environ.get("TANPAN_TEST_DATABASE_URL"):
        print("\nscale: not measured, because TANPAN_TEST_DATABASE_URL names no PostgreSQL server")
        return

    import django
    from django.conf import settings
    from django.db import connection
    from django.test.utils import setup_databases, teardown_databases

    django.setup()
    settings.ALLOWED_HOSTS.append("testserver")
    # A file, as in use, not pytest's memory.
    connection.settings_dict["TEST"]["NAME"] = (
        "tanpan_benchmark" if name == "scale" else str(settings.HOME / "benchmark.sqlite3")
    )
    print(
        f"\n{name}: {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, {connection.vendor}"
    )
    databases = setup_databases(0, False, serialized_aliases=[])
    try:
        importlib.import_module(f"benchmarks.{name}").run()
    finally:
        teardown_databases(databases, 0)


if __name__ == "__main__":
    chosen = sys.argv[1:] or NAMES
    if len(chosen) == 1:
        run(chosen[0])
    else:
        for each in chosen:
            subprocess.run([sys.executable, "-m", "benchmarks", each], check=True)
