"""Loading a large activity sheet, against a default django-import-export resource.

Each load runs in a process of its own, so that its peak memory can be read.
"""

import itertools
import tempfile
from pathlib import Path

import tablib
from django.db import connection
from import_export.resources import ModelResource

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


def flat_model():
    """The sheet as one flat table: the least that such a resource could be asked to store."""
    from django.db import models

    fields = {column: models.TextField(blank=True, null=True) for column in COLUMNS}
    return type(
        "Flat",
        (models.Model,),
        {"__module__": __name__, "Meta": type("Meta", (), {"app_label": "inventory"}), **fields},
    )


def theirs(path):
    class Default(ModelResource):
        class Meta:
            model = Flat

    content = path.read_text(encoding="utf-8-sig") if path.suffix == ".csv" else path.read_bytes()
    dataset = tablib.Dataset().load(content, format=path.suffix[1:])
    assert Default().import_data(dataset, raise_errors=True).totals["new"] == len(dataset)


Flat = flat_model()


def run():
    with connection.schema_editor() as editor:
        editor.create_model(Flat)
    counties = list(County.objects.values_list("code", flat=True))
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("csv", "xlsx"):
            measured = []
            for size in SIZES:
                path = Path(folder, f"{size}.{kind}")
                apart(write_sheet, path, size, counties)
                (seconds, peak), (default, _) = apart(ours, path), apart(theirs, path)
                print(
                    f"  {kind}, {size:,} rows: {seconds:.2f} s against {default:.1f} s, {default / seconds:.1f} times as fast (5 wanted)"
                )
                measured.append(seconds)
            print(f"  {kind}: ten times the rows take {measured[1] / measured[0]:.1f} times as long (12 allowed)")
            against(f"{kind}, peak memory at {SIZES[1]:,} rows, reader included", peak, 500, "MB")
