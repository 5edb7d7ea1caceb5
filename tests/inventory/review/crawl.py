"""Reads every page and file of some approved years, in a process of its own: `tanpan shell -c` calls `crawl`."""

import hashlib
import io
import json
import re
import zipfile
from pathlib import Path

from django.test import Client

from inventory.models import Inventory
from inventory.records.recomputation import recompute_now
from reports.tables import TABLES
from reports.views import analysis, results
from tanpan.accounts.models import User

SECTORS = ("energy", "process", "agriculture", "forest", "waste", "other")


def addresses(inventory):
    url = inventory.url
    yield from (url(page) for page in ("overview", "explain", "review", "report", "targets", "ranges"))
    yield url("submission", inventory.submission.number)
    yield from (url("results", tab) for tab in results.TABS if tab != "trends")
    yield url("results", "trends", submission=inventory.submission.number)  # without today's estimates behind it
    yield from (url("analysis", tab) for tab in analysis.TABS)
    yield from (url("waste", tab) for tab in ("methods", "landfills", "sector", "recycling"))
    yield from (url("data", sector) for sector in SECTORS)
    yield from (url("table-file", slug, "csv") for slug in TABLES)
    yield from (url("results", "scopes", gwp="AR6"), url("report-file", "csv"), url("export", "csv"))
    yield from (
        url("explain", source="electricity.rail"),
        url("explain", place="industry"),
        url("explain", gpc="basic"),
    )
    yield from (f"/public/{inventory.county_id}/{part}" for part in ("", "data.csv", "data.json"))
    lines = inventory.submission.frozen["result"]["lines"]
    for line in {(line["key"][0], line["method"]): line for line in lines}.values():
        key = dict(zip(("source", "item", "name"), line["key"], strict=True))
        yield from (url("entry", **key), url("explain", place=line["place"], **key))
        yield from (
            url("explain", place=line["place"], method=code, **key)
            for code in line["results"].keys() - {line["method"]}
        )


def shown(response):
    """A page's own part, without the navigation and the tokens that differ with each request."""
    page = response.content.decode()
    main = re.search(r"<main.*</main>", page, re.DOTALL)
    return re.sub(r'(csrfmiddlewaretoken|typed-by)" value="[^"]*', "", main[0] if main else page)


def built_anew(inventory):
    """The documents, written again from the submission. The files kept at approval are bytes, and prove nothing."""
    from reports.building import for_files
    from reports.formats import file_content

    for kind in ("json", "text"):
        yield kind, file_content(kind, for_files(inventory, kind)).decode()
    for kind in ("odt", "xlsx", "crf"):
        archive = zipfile.ZipFile(io.BytesIO(file_content(kind, for_files(inventory, kind))))
        for name in archive.namelist():
            if not name.startswith("docProps/") and name != "meta.xml":
                content = archive.read(name)
                yield (
                    f"{kind}:{name}",
                    content.decode() if name.endswith(".xml") else hashlib.sha256(content).hexdigest(),
                )


def crawl(output, *years, one_in=1):
    from inventory.models import Uncertainty

    recompute_now(Inventory.objects.all())
    Uncertainty.objects.all().delete()  # so that it too is worked out again
    client, found = Client(headers={"host": "localhost"}), {}
    client.force_login(User.objects.get(username="officer"))
    for county, year in years:
        inventory = Inventory.objects.get(county=county, year=year)
        found |= {f"{inventory.url('overview')} {name}": content for name, content in built_anew(inventory)}
        for address in sorted(set(addresses(inventory)))[::one_in]:
            response = client.get(address)
            assert response.status_code == 200, (address, response.status_code)
            found[address] = shown(response)
    for address in ("/", "/trail/", "/trail.csv", "/trail/?source=fuel.road"):
        assert client.get(address).status_code == 200, address
    Path(output).write_text(json.dumps(found), encoding="utf-8")
