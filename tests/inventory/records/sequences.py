"""Random work on an installation, and every page that shows its figures. `tanpan shell -c` calls these."""

import json
import random
import re
from pathlib import Path
from unittest.mock import patch

from django.test import Client

from basics.editing.permissions import OPERATOR
from factors.library.observations import Observation
from factors.models import County, Factor
from inventory.models import Calculation, Inventory, Measure, Target, Uncertainty
from inventory.records import recomputation
from inventory.records.entries import read_entries
from inventory.records.summaries import summaries
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services import loading
from reports.tables import TABLES
from reports.views import analysis, results
from tanpan.accounts.models import Role, User
from tanpan.celery import app
from tests.factors.support import save_figures
from tests.inventory.review.crawl import SECTORS, shown
from tests.inventory.review.support import approved, whole_year
from tests.support import HSINCHU, MIAOLI, load, make_user, row, set_factor, sheet

YEARS = ((MIAOLI, 2019), (MIAOLI, 2023), (HSINCHU, 2023))
FACTORS = {"grid": ("kg/kWh", 0.5), "digestion.ch4": ("g/kg", 5), "fuel.lpg.heat": ("kcal/L", 6000)}
GIVEN = ("waste.compost", "waste.landfill", "fuel.residential")


def national_lpg(year, kilolitres):
    return Observation("fuel_use", "residential.lpg", "", str(year), str(kilolitres), "kL", "A test")


def install():
    """Three small years with a share of national fuel, a landfill and a measure. Miaoli's base year is approved."""
    nation = Observation("population", "", "", "2019", "23600000", "人", "A test")
    save_figures(OPERATOR, [nation, national_lpg(2019, 10**6), national_lpg(2023, 10**6)], "A test")
    County.objects.update(threshold=100)  # so that such small years count as whole, and are projected
    for county, year in YEARS:
        where = {"county": county, "year": year}
        load(
            *(each for each in whole_year(2, **where) if each["source"] not in GIVEN),
            row("waste.compost", 1000, "t", **where),
            row("waste.digestion", "NO", reference="None here", **where),
            *(row("waste.landfill", 1000, "t", period=each, **where) for each in range(2018, year + 1)),
            row("statistic", 500_000, item="population", **where),
            row("fuel.residential", 1, item="lpg", method="share", field="entry", **where),
        )
    for county in (MIAOLI, HSINCHU):
        Target.objects.create(county_id=county, year=2030, reduction=30)
        shift = {"sources": [["waste.compost", "", ""]], "destination": ["waste.digestion", "", ""]}
        sizes = {"size": 50, "ratio": 1, "ratio_unit": "t/t", "first_year": 2026, "last_year": 2030}
        Measure.objects.create(county_id=county, name="Biogas", area="Waste", kind="shift", **shift, **sizes)
    officer = make_user("officer", "officer", MIAOLI, HSINCHU)
    Role.objects.create(user=officer, kind="administrator")
    approved(officer, make_user("reviewer", "reviewer", MIAOLI), year=2019)


def addresses():
    yield from ("/", "/counties/", "/country/", "/country/years/")
    yield from (each.get_absolute_url() for each in Factor.objects.filter(key__in=FACTORS, first_year__in=(0, 2023)))
    for inventory in Inventory.objects.order_by("pk"):
        url = inventory.url
        pages = ("overview", "explain", "review", "report", "targets", "ranges", "estimate", "interval")
        yield from (url(page) for page in (*pages, "pathway", "pathway-costs", "pathway-comparison"))
        yield from (url(page) for page in ("versions", "recalculation") if not inventory.editable)
        yield from (url("results", tab) for tab in results.TABS)
        yield from (url("analysis", tab) for tab in analysis.TABS)
        yield from (url("waste", tab) for tab in ("methods", "landfills", "sector", "recycling"))
        yield from (url("data", sector) for sector in SECTORS)
        yield from (url("table-file", slug, "csv") for slug in TABLES)
        yield from (url("results", "scopes", gwp="AR6"), url("report-file", "csv"))
        yield from (url(page, source="fuel.residential", item="lpg") for page in ("entry", "explain"))


def signed_in():
    """Tasks run as they are queued, so nothing is calculated but what the product asks for."""
    app.conf.task_always_eager = app.conf.task_eager_propagates = True
    client = Client(headers={"host": "localhost"})
    client.force_login(User.objects.get(username="officer"))
    return client


def read(client, address):
    response = client.get(address)
    assert response.status_code == 200, (address, response.status_code)
    return shown(response)


def read_all(client):
    for inventory in Inventory.objects.all():
        read(client, inventory.url("analysis", "uncertainty"))  # which orders it
    return {address: re.sub(r"\s+", " ", read(client, address)) for address in addresses()}


class Work:
    def __init__(self, seed):
        self.draw, self.client = random.Random(seed), signed_in()

    def near(self, usual):
        return round(usual * self.draw.uniform(0.5, 1.5), 3)

    def revise_factor(self):
        key = self.draw.choice(list(FACTORS))
        (unit, usual), (county, year) = FACTORS[key], self.draw.choice(YEARS)
        span = self.draw.choice([{}, {"first_year": year, "last_year": year}])
        set_factor(key, self.near(usual), unit, **span, **self.draw.choice([{}, {"county": county}]))

    def revise_statistic(self):
        county, year = self.draw.choice(YEARS)
        figures = [
            national_lpg(year, self.near(10**6)),
            Observation("population", "", county, str(year), str(round(self.near(500_000))), "人", "A test"),
        ]
        save_figures(OPERATOR, [self.draw.choice(figures)], "A test")

    def edit(self):
        county, year = self.draw.choice(YEARS[1:])
        rows = [
            row("electricity.rail", self.near(2), "GWh"),
            row("waste.compost", self.near(1000), "t"),
            row("waste.landfill", self.near(1000), "t", period=self.draw.choice([2018, 2023])),
            row("statistic", round(self.near(500_000)), item="population"),
        ]
        loading.load(OPERATOR, "test.csv", sheet(self.draw.choice(rows) | {"county": county, "year": year}), Wanted())

    def read(self):
        for address in self.draw.sample(list(addresses()), 8):
            read(self.client, address)

    def revise_during_a_download(self):
        """The worker is behind, so the download recalculates, and is overtaken by a second revision."""
        with patch.object(recomputation, "queue"):
            self.revise_factor()

        def overtaken(data):
            overtaking.stop()
            self.draw.choice([self.revise_factor, self.revise_statistic])()
            return recomputation.calculate(data)

        overtaking = patch.object(recomputation, "calculate", overtaken)
        overtaking.start()
        read(self.client, f"/{MIAOLI}/2023/results.csv")


def check_stored_totals():
    """After each step, since the next revision would mend what this one missed."""
    for each, summary in summaries(Inventory.objects.all(), live=True).items():
        anew = recomputation.figures_of(each.county_id, each.year, each.gwp, read_entries(each))
        assert summary.total == anew.total, each


def work(seed, steps, folder):
    """Does random steps. Leaves the pages as this process then shows them."""
    doing = Work(seed)
    read_all(doing.client)  # so that whatever can be remembered is
    kinds = [doing.revise_factor, doing.revise_statistic, doing.edit, doing.read, doing.revise_during_a_download]
    for step in doing.draw.choices(kinds, k=steps):
        step()
        check_stored_totals()
    Path(folder, "worked.json").write_text(json.dumps(read_all(doing.client)), encoding="utf-8")


def read_anew(folder):
    Calculation.objects.all().delete()
    Uncertainty.objects.all().delete()
    recomputation.recompute_now(Inventory.objects.all())
    Path(folder, "anew.json").write_text(json.dumps(read_all(signed_in())), encoding="utf-8")
