"""Loading a large activity sheet, against a default django-import-export resource.

Each load runs in a process of its own, so that its peak memory can be read.
"""

import itertools
import tempfile
from pathlib import Path

import tablib
from django.db import connection, models
from import_export.resources import modelresource_factory

from benchmarks.measuring import against, apart, generated_rows
from factors.access import OPERATOR
from factors.models import County
from factors.sheets.writing import file_of
from inventory.intake.rows import Wanted
from inventory.services import uploads
from tests.support import COLUMNS

SIZES = (10_000, 100_000)


def write_sheet(path, size, counties):
    inventories = itertools.product(range(2024, 2004, -1), counties)
    rows = itertools.chain.from_iterable(generated_rows(150, county, year) for year, county in inventories)
    cells = ([each.get(column, "") for column in COLUMNS] for each in itertools.islice(rows, size))
    path.write_bytes(file_of(path.suffix[1:], "generated", [COLUMNS, *cells]))


def ours(path):
    uploads.load(OPERATOR, path.name, path.read_bytes(), Wanted())


def model(name, **typed):
    fields = {column: models.TextField(blank=True, null=True) for column in COLUMNS} | typed
    meta = type("Meta", (), {"app_label": "inventory"})
    return type(name, (models.Model,), {"__module__": __name__, "Meta": meta, **fields})


BASELINES = {
    "one table of rows with their county": model(
        "Typed",
        county=models.ForeignKey(County, models.PROTECT, related_name="+"),
        year=models.IntegerField(),
        value=models.DecimalField(max_digits=30, decimal_places=10),
    ),
    "one table of bare text": model("Flat"),
}
"""What the default resource imports into. Neither has units, an audit trail or a link to the cell."""


def theirs(path, target):
    content = path.read_text(encoding="utf-8-sig") if path.suffix == ".csv" else path.read_bytes()
    dataset = tablib.Dataset().load(content, format=path.suffix[1:])
    assert modelresource_factory(target)().import_data(dataset, raise_errors=True).totals["new"] == len(dataset)


def run():
    with connection.schema_editor() as editor:
        for target in BASELINES.values():
            editor.create_model(target)
    counties = list(County.objects.values_list("code", flat=True))
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("csv", "xlsx"):
            measured = []
            for size in SIZES:
                path = Path(folder, f"{size}.{kind}")
                apart(write_sheet, path, size, counties)
                seconds, peak = sorted(apart(ours, path) for _ in range(3))[1]
                print(f"  {kind}, {size:,} rows: {seconds:.2f} s (median of 3)")
                for label, target in BASELINES.items():
                    default = apart(theirs, path, target)[0]
                    print(f"    {label}: {default:.1f} s, {default / seconds:.1f} times as long (5 wanted)")
                measured.append(seconds)
            print(f"  {kind}: ten times the rows take {measured[1] / measured[0]:.1f} times as long (12 allowed)")
            against(f"{kind}, peak memory at {SIZES[1]:,} rows, reader included", peak, 500, "MB")
