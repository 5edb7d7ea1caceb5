"""In three counties, each source over the threshold is left out in every way. No page or file states a change."""

import html
import io
import json
import re
import zipfile
from math import floor

import pytest
from django.db import transaction

from basics.editing.permissions import OPERATOR
from factors.models import USUAL_THRESHOLD, County
from inventory.compilation import compilation_of
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import KEY_SLOT, ValueData
from inventory.core.engine.selection import Selection
from inventory.core.methods.catalog import SOURCES
from inventory.entering.services.entries import save_entries
from inventory.estimates.services import fill_years
from inventory.models import Target
from reports.building import for_files
from reports.formats import file_content
from tests.inventory.review.support import approved
from tests.support import inventory_of, load, row, settle
from tests.sweeps import some

pytestmark = pytest.mark.django_db
COUNTIES = {"Changhua": "10007", "Taipei": "63000", "Penghu": "10016"}
OPEN = ("fuel.shipping", "fuel.aviation", "waste.compost", "waste.open_burning", "wastewater.industrial")
WHOLE_YEAR, SOME_MONTHS = ("NE", "C", "NO", "IE", "0"), ("months blank", "months NE", "months 0")
STATES_A_CHANGE = re.compile(
    r"the (total|partial sum) is (down|up|all but)|were [\d.]+% (below|above) 2019|(less|more) than in 2019"
    r"|The largest changes|lowered emissions|raised emissions|from 2019, the previous|still to fall|must be cut"
    r"|Change from base year [-+−]\d"
)


def leave_out(inventory, source, way, share):
    """Some months are the fewest that come to more than the threshold."""
    figures = compilation_of(inventory).figures
    edits = []
    for key, line in figures.lines.items():
        if key.source != source:
            continue
        if way in SOME_MONTHS:
            gone, blank = floor(12 * USUAL_THRESHOLD / 100 / share) + 1, way.split()[1]
            texts = [blank] * gone + [f"{figures.co2e(line) / 12:.3f}"] * (12 - gone)
            values = {("co2e", f"2023-{n:02}"): text for n, text in enumerate(texts, 1) if text != "blank"}
        else:
            values = {("co2e", "") if way == "0" else KEY_SLOT: way}
        typed = {
            slot: ValueData(text, "" if text.isalpha() else "tCO2e", 2, "A reason") for slot, text in values.items()
        }
        edits.append(Edit(key, typed, method=None if KEY_SLOT in typed else "reported"))
    save_entries(OPERATOR, inventory, edits)
    settle()


def everything_shown(inventory, client):
    """The text of each page and file that can compare the year with its base year."""
    url = inventory.url
    pages = [url("overview"), url("review"), url("targets"), url("results", "base-year"), url("analysis", "change")]
    pages += [url("table-file", slug, "csv") for slug in ("base-year", "trend", "six-sectors", "causes")]
    if inventory.submission:
        pages += [url("submission", 1), *(f"/public/{inventory.county_id}/{part}" for part in ("", "data.csv"))]
    for address in pages:
        response = client.get(address)
        assert response.status_code == 200, address
        yield address, response.content.decode()
    for kind in ("json", "text"):
        yield kind, file_content(kind, for_files(inventory, kind)).decode()
    for kind in ("docx", "crf"):
        archive = zipfile.ZipFile(io.BytesIO(file_content(kind, for_files(inventory, kind))))
        yield kind, "".join(archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml"))


def stating_a_change(inventory, client):
    """Those that have a sentence on a change, or the difference of the two totals as a share."""
    year = compilation_of(inventory)
    moved = year.figures.total / year.base.total - 1
    shares, found = (f"{moved:+.1%}", f"{moved:+.2%}", f"{moved:.9f}"[:-2]), []
    # A source's own change may be stated, and can happen to round to the total's.
    pairs = [[each.sum(Selection(source=code)) for each in (year.figures, year.base)] for code in SOURCES]
    shares = set(shares) - {f"{now / then - 1:+.1%}" for now, then in pairs if now and then}
    for name, content in everything_shown(inventory, client):
        text = " ".join(html.unescape(re.sub("<[^>]*>", " ", content)).split())
        text = re.sub(r"Change over the common sources: \S+", "", text)
        stated = name == "json" and json.loads(content)["base_year"]["change"] is not None
        if stated or STATES_A_CHANGE.search(text) or any(each in text for each in shares):
            found.append(name)
    return found


@pytest.fixture(params=COUNTIES.values(), ids=COUNTIES)
def county(request, sign_in):
    """Its estimate of 2019 is the approved base year, and that of 2023 a draft."""
    code = request.param
    fill_years(OPERATOR, County.objects.get(pk=code), [2019, 2023])
    County.objects.filter(pk=code).update(base_year=2019, public=True)
    Target.objects.create(county_id=code, year=2030, reduction=60)
    load(*(row(each, "NE", reference="No data", county=code, year=year) for each in OPEN for year in (2019, 2023)))
    officer, reviewer = sign_in("officer", code), sign_in("reviewer", code)
    approved(officer.user, reviewer.user, county=code, year=2019)
    return code, officer, reviewer


def test_a_whole_year_states_its_change_where_the_sweep_looks(county):
    code, officer, reviewer = county
    approved(officer.user, reviewer.user, county=code)
    found = stating_a_change(inventory_of(code), officer)
    assert {inventory_of(code).url("overview"), f"/public/{code}/", "json", "docx", "crf"} <= set(found)


@pytest.mark.sweep
@pytest.mark.parametrize("way", [*WHOLE_YEAR, *SOME_MONTHS])
def test_no_page_or_file_states_a_change_without_a_large_source(county, way):
    code, officer, reviewer = county
    whole = compilation_of(inventory_of(code)).coverage
    shares = {source: tonnes / whole.estimate for source, tonnes in whole.tonnes.items() if "/" not in source}
    large = [source for source, share in shares.items() if share > USUAL_THRESHOLD / 100]
    assert len(large) >= 5
    for source in some(large):
        with transaction.atomic():
            leave_out(inventory_of(code), source, way, shares[source])
            draft = compilation_of(inventory_of(code))
            assert (draft.partial, draft.coverage.missing[0]) == (True, source)
            if not any(each.severity == "error" for each in draft.findings):
                approved(officer.user, reviewer.user, county=code)
            assert stating_a_change(inventory_of(code), officer) == [], source
            transaction.set_rollback(True)
