"""What the largest input that each limit allows costs, and one just past it.

Each input is made in one forked process and used in another, so that making it is not counted.
"""

import io
import logging
import multiprocessing
import random
import resource
import zipfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import combinations, islice, product
from typing import Any, NamedTuple

import xlsxwriter
from django.conf import settings
from django.db import connections, transaction
from django.test import Client
from django.utils import translation
from PIL import Image as Pillow

from basics.editing.permissions import OPERATOR
from basics.quantities.text import Refusal
from basics.sheets import cells
from basics.sheets.reading import files_in, read_sheets
from basics.sheets.xlsx import MAX_XLSX_CELLS
from benchmarks.measuring import processor_time, timed
from factors.models import County
from inventory.compilation import compilation_of
from inventory.compilation.narrative import redrawing, texts
from inventory.compilation.narrative.images import MOST_MEGABYTES
from inventory.compilation.narrative.marks import MOST_COLUMNS
from inventory.compilation.narrative.passages import LIMIT
from inventory.review.authorship import authors_of
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services.loading import plan_file
from inventory.uploads.sheets.factors import Factors
from plans.sheets.measures import Register
from reports.services.pictures import add_picture
from reports.services.publishing import save_passage
from tanpan.accounts.models import User
from tanpan.accounts.services import issue_token
from tests.basics.sheets import formats
from tests.support import MIAOLI, inventory_of, load, make_user, row, settle

MB = 2**20


class Limit(NamedTuple):
    label: str
    most: int
    make: Callable[[int], Any]
    """Makes an input of a given size."""
    use: Callable[[Any], object]
    """Raises `Refusal` for an input that is past the limit."""


def picture(kind, mode, width, height, **options):
    file = io.BytesIO()
    Pillow.new(mode, (width, height), "teal" if mode != "CMYK" else (200, 0, 80, 0)).save(file, kind, **options)
    return file.getvalue()


def megapixels(name, kind, mode, width, **options):
    most = redrawing.MOST_MEGAPIXELS[name]
    make = partial(picture, kind, mode, width, **options)
    return Limit(f"a {name} of {most} million pixels", most * 10**6 // width, make, redrawing.redrawn)


def noisy_picture(size):
    """Noise does not compress, so it is the most work for its bytes."""
    file = io.BytesIO()
    Pillow.frombytes("RGB", (1860, 1860), random.Random(0).randbytes(3 * 1860**2)).save(file, "png")
    return file.getvalue().ljust(size, b"\0")


def signed_in():
    client = Client()
    client.force_login(User.objects.get(username="officer"))
    return client


def post(url, data, **more):
    response = signed_in().post(url, data, **more)
    if response.status_code in (413, 422):
        raise Refusal(response.text)
    assert response.status_code < 400, response.status_code
    return response


def preview_text(text):
    """The editor's page, with the text as it will be printed or the reason why it is refused."""
    post(inventory_of().url("passage", "profile"), {"text": text, "marked": "on", "preview": "on"})
    texts.clean_text(MIAOLI, text)


def preview_sheet(content):
    plan_file(OPERATOR, "a.csv", content, Wanted(County.objects.get(pk=MIAOLI)))


def factor_sheet(count):
    """A grid factor for each county and span of years."""
    years = list(combinations(range(1990, 2040), 2))
    spans = islice(product(County.objects.values_list("pk", flat=True), years), count)
    lines = (f"grid,{county},{first},{last},0.5,kg/kWh,A test\n" for county, (first, last) in spans)
    return ("key,county,first_year,last_year,value,unit,publication\n" + "".join(lines)).encode()


def text_rows(count, columns=2):
    return b"".join(b",".join(b"%d" % ((y + x) % 99) for x in range(columns)) + b"\n" for y in range(count))


def long_rows(size):
    return b"".join(b"%099d,%099d\n" % (y, y) for y in range(size // 200)).ljust(size, b"\n")


def workbook_rows(count):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for y in range(count):
            sheet.write_row(y, 0, range(y, y + 20))
    return file.getvalue()


def merged_ranges(count):
    merged = '<table:table-cell table:number-columns-spanned="2"><text:p>a</text:p></table:table-cell>'
    return formats.ods_of(f'<table:table table:name="a">{formats.ods_row([merged]) * count}</table:table>')


def unpacking_to(size):
    """A workbook of one cell, followed by white space."""
    file = io.BytesIO()
    small = zipfile.ZipFile(io.BytesIO(merged_ranges(1)))
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", kind := small.read("mimetype"))
        archive.writestr("content.xml", small.read("content.xml").ljust(size - len(kind)))
    return file.getvalue()


def archive_of(count):
    """Files that have the most bytes allowed together when there are the most files."""
    file, content = io.BytesIO(), long_rows(cells.MAX_TOTAL_BYTES // cells.MAX_FILES)
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(count):
            archive.writestr(f"{number}.csv", content)
    return file.getvalue()


def post_form(body):
    post(f"/{MIAOLI}/text-preview/", body, content_type="application/x-www-form-urlencoded")


def post_values(count):
    values = [{"source": "livestock", "item": "pig", "name": f"farm {n}", "value": 1} for n in range(count)]
    headers = {"Authorization": f"Bearer {issue_token(User.objects.get(username='officer'), 'A benchmark')}"}
    url = f"/api/v1/inventories/{MIAOLI}/2023/values"
    post(url, {"values": values}, content_type="application/json", headers=headers)


LIMITS = [
    Limit(f"a picture of {MOST_MEGABYTES} MB", MOST_MEGABYTES * MB, noisy_picture, redrawing.redrawn),
    Limit(
        f"a picture {redrawing.MOST_PIXELS_A_SIDE:,} pixels tall",
        redrawing.MOST_PIXELS_A_SIDE,
        partial(picture, "png", "RGBA", 1000),
        redrawing.redrawn,
    ),
    megapixels("PNG", "png", "RGBA", 4000),
    megapixels("GIF", "gif", "P", 4000),
    megapixels("WEBP", "webp", "RGB", 2500),
    megapixels("JPEG", "jpeg", "CMYK", 6250),
    megapixels("progressive JPEG", "jpeg", "RGB", 4000, progressive=True, subsampling=0),
    Limit(
        f"a text of {LIMIT:,} characters, in short lines", LIMIT, lambda n: ("字\n" * n)[: n - 1] + "字", preview_text
    ),
    Limit(
        "the same, with a row of 10,000 tabs",
        LIMIT,
        lambda n: ("a" + "\t" * 10_000 + "b" + "\nc\td" * 2499).ljust(n, "d"),
        preview_text,
    ),
    Limit(
        f"a table of {MOST_COLUMNS} columns", MOST_COLUMNS, lambda n: ("\t".join("1" * n) + "\n") * 300, preview_text
    ),
    Limit(
        f"tables of {texts.MOST_CELLS:,} cells",
        texts.MOST_CELLS // 20,
        lambda n: "a\t" * 20 + "\nc\td" * (n - 1),
        preview_text,
    ),
    Limit(f"a text with {texts.MOST_PICTURES} pictures", texts.MOST_PICTURES, "[圖片 1]\n".__mul__, preview_text),
    Limit(f"a .csv of {cells.MAX_BYTES // MB} MB", cells.MAX_BYTES, long_rows, read_sheets),
    Limit(f"a .csv of {cells.MAX_ROWS:,} rows", cells.MAX_ROWS, text_rows, read_sheets),
    Limit(f"a .csv of {cells.MAX_CELLS:,} cells", cells.MAX_CELLS // 20, partial(text_rows, columns=20), read_sheets),
    Limit(f"an .xlsx of {MAX_XLSX_CELLS:,} cells", MAX_XLSX_CELLS // 20, workbook_rows, read_sheets),
    Limit(f"an .ods of {cells.MAX_MERGES:,} merged ranges", cells.MAX_MERGES, merged_ranges, read_sheets),
    Limit(
        f"an .ods of {cells.MAX_UNPACKED_BYTES // MB} MB unpacked", cells.MAX_UNPACKED_BYTES, unpacking_to, read_sheets
    ),
    Limit(
        f"an archive of {cells.MAX_FILES} files and {cells.MAX_TOTAL_BYTES // MB} MB",
        cells.MAX_FILES,
        archive_of,
        partial(files_in, "a.zip"),
    ),
    Limit(f"a sheet of {Factors.most_rows:,} factors", Factors.most_rows, factor_sheet, preview_sheet),
    Limit(
        f"a sheet of {Register.most_rows:,} measures",
        Register.most_rows,
        lambda n: ("Area,Measure\n" + "".join(f"Energy,Measure {each}\n" for each in range(n))).encode(),
        preview_sheet,
    ),
    Limit("a form of 2.5 MB", settings.DATA_UPLOAD_MAX_MEMORY_SIZE, lambda n: "a=".ljust(n, "a"), post_form),
    Limit(
        f"a form of {settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields",
        settings.DATA_UPLOAD_MAX_NUMBER_FIELDS,
        lambda n: "&".join(["a=1"] * n),
        post_form,
    ),
    Limit("5,000 values through the API", 5000, int, post_values),
]


def forked(work, *arguments):
    connections.close_all()
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as process:
        return process.submit(work, *arguments).result()


def peak_megabytes(who):
    return resource.getrusage(who).ru_maxrss / 1024


def made(number, size):
    return LIMITS[number].make(size)


def cost(number, content):
    """Whether it was accepted, and its cost in words. Nothing that it stores is kept."""
    start, idle = processor_time(), peak_megabytes(resource.RUSAGE_SELF)
    with transaction.atomic():
        try:
            LIMITS[number].use(content)
            accepted = True
        except Refusal:
            accepted = False
        transaction.set_rollback(True)
    words = f"{processor_time() - start:.2f} s, +{peak_megabytes(resource.RUSAGE_SELF) - idle:.0f} MB"
    # Linux never reports less for a child than its parent had when it started.
    if (reader := peak_megabytes(resource.RUSAGE_CHILDREN)) > 1.1 * idle:
        words += f", and {reader:.0f} MB in the reader's process"
    return accepted, words


def authorship():
    """Submit's search for authors, which holds the write lock. Each table but the last is by someone else."""
    seen, draw = "", random.Random(0).randrange
    for number in range(20):
        table = "\n".join("\t".join(str(draw(10**6)) for _ in range(6)) for _ in range(400))
        save_passage(make_user(f"writer {number}", "officer", MIAOLI), inventory_of(), "en", "profile", table, seen)
        seen = table
        if number in (2, 19):
            settle()
            seconds = timed(lambda: authors_of(compilation_of(inventory_of())), 3)
            print(f"  the authors of a table of 400 rows that was replaced {number} times: {seconds:.2f} s")


def run():
    translation.activate("en")
    logging.getLogger("django.security").setLevel(logging.CRITICAL)  # it logs each form that is past a limit
    officer = make_user("officer", "officer", MIAOLI)
    officer.roles.create(kind="steward")
    load(row("electricity.rail", 1, "GWh"))
    add_picture(officer, MIAOLI, "a.png", picture("png", "RGB", 10, 10))
    preview_text("Loads the views and the templates.")
    print("  Processor time, and the growth of peak memory, at the limit | just past it")
    for number, limit in enumerate(LIMITS):
        (allowed, at), (overlooked, past) = (
            forked(cost, number, forked(made, number, size)) for size in (limit.most, limit.most + 1)
        )
        faults = ("" if allowed else " REFUSED AT THE LIMIT") + (" ACCEPTED PAST IT" if overlooked else "")
        print(f"  {limit.label}: {at} | {past}{faults}")
    authorship()
