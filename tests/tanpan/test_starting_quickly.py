"""A command does only the work that it needs. `python -m benchmarks reporting` times it."""

import json
import sys

from tests import processes
from tests.support import MIAOLI, MIAOLI_FILE

SLOW_TO_IMPORT = {
    "celery",
    "django.contrib.admin",
    "django.db.migrations.executor",
    "docx",
    "filelock",
    "kombu",
    "lxml",
    "ninja",
    "numpy",
    "openpyxl",
    "plotly",
    "redis",
    "reports.document",
    "reports.tables",
    "tanpan.urls",
    "typst",
    "xlsxwriter",
}
LISTING = "import sys; from tanpan.cli import main; {before}; main(); print(*sys.modules, file=sys.stderr)"


def report(env, before="pass"):
    """The JSON report, and the modules that were imported for it."""
    command = (sys.executable, "-c", LISTING.format(before=before))
    done = processes.run(env, "report", "--county", MIAOLI, "--year", 2023, "--format", "json", command=command)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), set(done.stderr.split())


def test_a_json_report_imports_no_writer_and_looks_at_the_shipped_data_only_when_they_change(tmp_path):
    env = processes.environment(tmp_path)
    processes.run(env, "load", MIAOLI_FILE).check_returncode()
    first, modules = report(env)
    assert first["total"] > 0
    assert modules & SLOW_TO_IMPORT == set()

    a_new_release = (
        "import pathlib; read = pathlib.Path.read_bytes;"
        " pathlib.Path.read_bytes = lambda path: read(path) + b' ' * (path.name == 'counties.csv')"
    )
    again, modules = report(env, a_new_release)
    assert "django.db.migrations.executor" in modules
    assert again == first
