"""`python -m benchmarks [NAME...]`. Each runs in a process of its own, so that none sees another's memory."""

import importlib
import os
import platform
import subprocess
import sys
import time

from benchmarks.database import fresh_database

NAMES = (
    "editing",
    "loading",
    "growth",
    "limits",
    "reporting",
    "memory",
    "uncertainty",
    "country",
    "pathway",
    "scale",
)


def run(name):
    if name == "scale" and not os.environ.get("TANPAN_TEST_DATABASE_URL"):
        print("\nscale: not measured, because TANPAN_TEST_DATABASE_URL names no PostgreSQL server")
        return
    # An installation keeps its compiled modules, so the processes that are timed must too.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    start = time.perf_counter()
    with fresh_database(postgresql=name == "scale") as vendor:
        print(f"\n{name}: {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, {vendor}")
        importlib.import_module(f"benchmarks.{name}").run()
    print(f"  ({time.perf_counter() - start:.0f} s)")


if __name__ == "__main__":
    chosen = sys.argv[1:] or NAMES
    if len(chosen) == 1:
        run(chosen[0])
    else:
        for each in chosen:
            subprocess.run([sys.executable, "-m", "benchmarks", each], check=True)
