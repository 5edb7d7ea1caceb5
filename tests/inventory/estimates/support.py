"""Short ways to fill a year and to change the library."""

from basics.editing.permissions import OPERATOR
from factors.library import services
from factors.library.models import SHARED
from factors.library.observations import Observation
from factors.library.store import last_revisions
from factors.models import County
from inventory.estimates.services import fill_years
from inventory.models import Upload
from inventory.records.entries import read_entries
from inventory.uploads.services.undo import undo_upload
from tests.factors.support import save_figures
from tests.support import MIAOLI, inventory_of, load_bytes, report, row, settle

CHANGHUA, YUNLIN, KINMEN, LIENCHIANG = "10007", "10009", "09020", "09007"
LEFT = {"fuel.shipping", "fuel.aviation", "waste.compost", "waste.open_burning", "wastewater.industrial"}

CHANG_CHUN, TUNG_HO = "長春石油化學股份有限公司苗栗廠", "東和鋼鐵企業股份有限公司苗栗廠"
SITES = {
    CHANG_CHUN: ("K6801089", 651_306.86),
    "長春石油化學股份有限公司苗栗二廠": ("K6801123", 68_830.29),
    "中國石油化學工業開發股份有限公司頭份廠": ("K7201001", 16_383.22),
    TUNG_HO: ("K8100129", 91_119.92),
    "冠軍建材股份有限公司第二廠": ("K8201149", 61_784.65),
    "立安東化工股份有限公司三義廠": ("k8000366", 47_834.05),
}
"""Miaoli's large industrial sites, with their control numbers and their tonnes of 2023 in the ministry's register."""
REGISTERED = 1_102_341.25
OTHERS = REGISTERED - sum(tonnes for _, tonnes in SITES.values())
LARGE = dict.fromkeys(SITES, 1000)
"""With these, and others of at least half of `OTHERS`, a list is Miaoli's whole register."""


def fill(*years, county=MIAOLI, actor=OPERATOR):
    filled = fill_years(actor, County.objects.get(pk=county), years or [2023])
    settle()
    return filled


def observed(series, item, county, period, value, unit):
    return Observation(series, item, county, str(period), str(value), unit, "A test")


def revise(*observations):
    save_figures(OPERATOR, observations, "A test")


def withdraw(series, item, county, *periods):
    stored = last_revisions(holder=SHARED)
    lasts = [stored[observed(series, item, county, period, 0, "").subject, SHARED] for period in periods]
    services.save_revisions(OPERATOR, [services.reversal(last, None, "A test") for last in lasts])


def entries(year=2023):
    return dict(read_entries(inventory_of(year=year)))


def lines(source, year=2023):
    """Whether each of the source's lines is an estimate, by its item or else its name."""
    found = report(year=year)["lines"]
    return {each["item"] or each["name"]: each["estimated"] for each in found if each["source"] == source}


def errors(result):
    """The errors other than the five sources that wait for the officer."""
    return [
        each
        for each in result["findings"]
        if each["severity"] == "error" and not (each["rule"] == "missing-source" and each["source"] in LEFT)
    ]


def emitted(source, tonnes=5, **more):
    return row(source, tonnes, "tCO2e", field="co2e", **more)


def load_register(plants, county="苗栗縣", year=2023, indirect=0, **more):
    """Loads the ministry's list of a year, with each plant's direct emissions by its name."""
    numbers = {name: SITES[name][0] if name in SITES else f"K{name}" for name in plants}
    rows = [
        f"{year - 1911},{numbers[name]},{name},{tonnes},{indirect},{tonnes + indirect},{county},水泥製造業"
        for name, tonnes in plants.items()
    ]
    heads = "年度,管制編號,事業名稱,直接排放量(公噸CO2e),能源間接排放量(公噸CO2e),合計排放量(公噸CO2e),縣市別,行業分類"
    return load_bytes("\n".join([heads, *rows]).encode(), "register.csv", **more)


def undo(position=-1):
    """Undoes an upload, by its place in the order of loading."""
    return undo_upload(OPERATOR, list(Upload.objects.order_by("pk"))[position])


def version(key):
    return read_entries(inventory_of()).versions[key]
