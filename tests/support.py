"""Short ways to load rows and read reports."""

import csv
import io
from datetime import datetime
from html.parser import HTMLParser
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from basics.editing.permissions import OPERATOR
from factors.county_names import CountyNames
from factors.drafts import read_draft
from factors.library.keys import is_national
from factors.library.services import save_revisions
from factors.national_figures import revisions_for, stored_figures
from factors.services import current_revisions, save_factors
from inventory.compilation import compilation_of
from inventory.models import Inventory
from inventory.records.recomputation import recompute_now
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services import loading
from reports.writers.json_report import report_of
from tanpan.accounts.models import Role, User

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
CASES = ROOT / "tests/cases"
MIAOLI_FILE, TAIPEI_FILE = ROOT / "tanpan/demo/miaoli.csv", ROOT / "tanpan/demo/taipei.csv"
MIAOLI, TAIPEI, HSINCHU = "10005", "63000", "10004"
THIS_YEAR = 2027
COLUMNS = (
    "county",
    "year",
    "source",
    "item",
    "name",
    "method",
    "field",
    "period",
    "value",
    "unit",
    "tier",
    "reference",
)


def in_year(year):
    """A context in which `this_year()` is that one."""
    summer = datetime(year, 7, 1)
    return mock.patch("basics.quantities.years.datetime", SimpleNamespace(now=lambda zone: summer))


def row(source, value, unit="", **more):
    return {"county": MIAOLI, "year": 2023, "source": source, "value": value, "unit": unit} | more


def sheet(*rows):
    output = io.StringIO()
    writer = csv.DictWriter(output, list(dict.fromkeys([*COLUMNS, *(name for each in rows for name in each)])))
    writer.writeheader()
    writer.writerows(rows)
    return output.getvalue().encode()


def settle():
    recompute_now(Inventory.objects.all())


def load_bytes(content, name="test.csv", actor=OPERATOR, answers=None, **wanted):
    plan = loading.load(actor, name, content, Wanted(**wanted), answers)
    settle()
    return plan


def load(*rows, **more):
    return load_bytes(sheet(*rows), **more)


def load_file(path, **more):
    return load_bytes(path.read_bytes(), path.name, **more)


def inventory_of(county=MIAOLI, year=2023):
    return Inventory.objects.get(county=county, year=year)


def report(county=MIAOLI, year=2023, gwp=""):
    settle()
    return report_of(compilation_of(inventory_of(county, year), gwp))


def report_after(*rows, gwp=""):
    load(*rows)
    return report(rows[-1]["county"], rows[-1]["year"], gwp)


def line_of(result, source, item="", name=""):
    return next(
        each for each in result["lines"] if (each["source"], each["item"], each["name"]) == (source, item, name)
    )


def findings(result, rule):
    return [finding for finding in result["findings"] if finding["rule"] == rule]


def set_factor(key, value, unit, actor=OPERATOR, **more):
    """Adds the factor, or revises it. A national figure goes to the library, as a factor sheet's row does."""
    cells = {"key": key, "value": value, "unit": unit, "publication": "A test", "reason": "A test"} | more
    draft = read_draft(cells, CountyNames())
    if is_national(key):
        return save_revisions(actor, revisions_for([draft], stored_figures()))
    current = current_revisions().get(draft.span)
    return save_factors(actor, [(draft, current.number if current else 0)])[0]


def make_user(username, kind, *counties):
    user = User.objects.create(username=username)
    for county in counties or [None]:
        Role.objects.create(user=user, kind=kind, county_id=county)
    return user


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def check_expected(path):
    """Holds the loaded inventories to a case's expected figures, and returns how many there were."""
    rows, names, reports = read_csv(path), CountyNames(), {}
    for each in rows:
        which = (names.find(each["county"]).code, int(each["year"]))
        found = reports[which] = reports.get(which) or report(*which)
        if each["figure"] == "line":
            found = line_of(found, each["source"], each["item"], each["name"])["methods"][each["method"]]
        else:
            for step in each["figure"].split("."):
                found = found[step]
        assert found == pytest.approx(float(each["value"]), abs=float(each["tolerance"])), each
    return len(rows)


def workbook(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def saved(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


class _Fields(HTMLParser):
    def __init__(self, form):
        super().__init__()
        self.form, self.inside, self.fields, self.open = form, None, {}, None

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if tag == "form":
            self.inside = attributes.get("id")
            if self.form == "form" and not self.inside and attributes.get("class") == "card":
                self.inside = "form"
        name = attributes.get("name")
        mine = name and attributes.get("form", self.inside) == self.form
        if tag == "input" and mine and (attributes.get("type") not in ("radio", "checkbox") or "checked" in attributes):
            self.fields.setdefault(name, []).append(
                attributes.get("value") or ("on" if "checked" in attributes else "")
            )
        elif tag in ("select", "textarea"):
            self.open = name if mine else None
            self.text_wanted = tag == "textarea"
            self.fields |= {name: [""]} if mine and self.text_wanted else {}
        elif tag == "option" and self.open and ("selected" in attributes or self.open not in self.fields):
            self.fields[self.open] = [attributes.get("value")]
            self.text_wanted = "value" not in attributes

    def handle_data(self, data):
        if self.open and self.text_wanted:
            self.fields[self.open], self.text_wanted = [data], False

    def handle_endtag(self, tag):
        self.inside = None if tag == "form" else self.inside
        self.open = None if tag in ("select", "textarea") else self.open


def form_fields(response, form):
    """What a browser without JavaScript would post from the form of that id. "form" is a form page's own."""
    parser = _Fields(form)
    parser.feed(response.text)
    return parser.fields


def upload_of(content):
    return {"file": SimpleUploadedFile("test.xlsx", content)}


def without_codes(export):
    """A .csv export without its last column, so that all of it is applied."""
    output = io.StringIO()
    csv.writer(output).writerows(each[:-1] for each in csv.reader(io.StringIO(export.decode("utf-8-sig"))))
    return output.getvalue().encode()
