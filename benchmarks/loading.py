"""Loading a large activity sheet: against a stock import, and against ten times the rows.

Each run is a process of its own, which has cached nothing and commits what it stores.
"""

import itertools
import tempfile
from pathlib import Path
from statistics import median

import tablib
from django.db import connection, models
from import_export.resources import modelresource_factory

from basics.editing.permissions import OPERATOR
from basics.sheets.writing import file_of
from benchmarks.measuring import apart, at_least, at_most, generated_rows, paired_ratio
from factors.models import County
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services import loading
from tanpan.celery import app
from tests.support import COLUMNS

ROWS, RUNS = 10_000, 3
TIMES_AS_FAST = {"csv": 5, "xlsx": 2}


def write_sheet(path, size, counties):
    inventories = itertools.product(range(2024, 2004, -1), counties)
    rows = itertools.chain.from_iterable(generated_rows(150, county, year) for year, county in inventories)
    cells = ([each.get(column, "") for column in COLUMNS] for each in itertools.islice(rows, size))
    path.write_bytes(file_of(path.suffix[1:], "generated", [COLUMNS, *cells]))


def ours(path):
    loading.load(OPERATOR, path.name, path.read_bytes(), Wanted())


BareText = type(
    "BareText",
    (models.Model,),
    {
        "__module__": __name__,
        "Meta": type("Meta", (), {"app_label": "inventory"}),
        **{column: models.TextField(blank=True, null=True) for column in COLUMNS},
    },
)
"""What a default django-import-export resource imports into. It has no units, audit trail or link to the cell."""


def theirs(path):
    content = path.read_text(encoding="utf-8-sig") if path.suffix == ".csv" else path.read_bytes()
    dataset = tablib.Dataset().load(content, format=path.suffix[1:])
    assert modelresource_factory(BareText)().import_data(dataset, raise_errors=True).totals["new"] == len(dataset)


def load_alone(kind, path, tenfold):
    rounds = [[apart(work, path).seconds for work in (ours, theirs)] for _ in range(RUNS)]
    seconds, stock = map(median, zip(*rounds, strict=True))
    at_least(
        f".{kind}: the stock import's {stock:.2f} s against the load alone, {seconds:.2f} s",
        1 / paired_ratio(rounds),
        TIMES_AS_FAST[kind],
    )
    large = apart(ours, tenfold)
    at_most(f".{kind}: ten times the rows, {large.seconds:.1f} s", large.seconds / seconds, 12)
    at_most(f".{kind}: their peak memory, reader included", large.megabytes, 500, "MB")


def run():
    with connection.schema_editor() as editor:
        editor.create_model(BareText)
    counties = list(County.objects.values_list("code", flat=True))
    app.conf.update(CELERY_TASK_ALWAYS_EAGER=False)  # the load alone only queues the recomputation
    with tempfile.TemporaryDirectory() as folder:
        paths = {(kind, size): Path(folder, f"{size}.{kind}") for kind in TIMES_AS_FAST for size in (ROWS, 10 * ROWS)}
        for (_kind, size), path in paths.items():
            apart(write_sheet, path, size, counties)
        print(f"  {ROWS:,} rows, median of {RUNS}")
        for kind in TIMES_AS_FAST:
            load_alone(kind, paths[kind, ROWS], paths[kind, 10 * ROWS])
