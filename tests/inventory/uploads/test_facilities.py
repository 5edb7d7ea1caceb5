"""The two lists of facilities together: one gives each gas, and the other only their sum."""

import pytest

from factors.models import County
from inventory.models import Value
from tests.basics.sheets import formats
from tests.inventory.uploads import samples
from tests.inventory.uploads.support import Uploading
from tests.support import HSINCHU, SHARED, load, load_bytes, load_file, report, row

pytestmark = pytest.mark.django_db
BY_GAS = formats.text(samples.OPEN_DATA)
GASES = {("fuel.industry", "co2"): "900", ("fuel.industry", "ch4"): "60", ("process.fugitive", "hfcs"): "40"}


def registry(direct):
    head, first, _power = samples.REGISTRY[""]
    return formats.text({"": [head, [*first[:3], direct, "0", direct, *first[6:]]]})


def figures():
    own = Value.objects.filter(entry__name__startswith="甲化工")
    return {(source, field): content for source, field, content in own.values_list("entry__source", "field", "content")}


@pytest.mark.parametrize("together", [False, True], ids=["one by one", "together"])
@pytest.mark.parametrize("order", [1, -1], ids=["gases first", "gases last"])
def test_the_gases_are_kept_in_any_order(sign_in, django_capture_on_commit_callbacks, order, together):
    files, officer = [BY_GAS, registry("1,001.00")][::order], sign_in("officer", HSINCHU)
    for contents in [files] if together else [[each] for each in files]:
        Uploading(officer, django_capture_on_commit_callbacks, contents).confirm()
    assert figures() == GASES
    groups = report(HSINCHU, 2022)["groups"]
    assert (groups["industry"], groups["process"]) == (900 + 60 + 200, 40)


@pytest.mark.parametrize(
    ("direct", "rest", "warning"),
    [("1,250", {("fuel.industry", "co2e"): "250"}, "above the 1,000"), ("800", {}, "below the 1,000")],
)
def test_lists_that_disagree_are_warned_of(direct, rest, warning):
    load_bytes(BY_GAS)
    for _ in range(2):
        assert warning in str(load_bytes(registry(direct)).warnings[0])
        assert figures() == GASES | rest


def test_fluorinated_gases_that_were_stored_under_fuel_move_when_either_list_is_loaded_again():
    where = {"county": HSINCHU, "year": 2022, "name": "甲化工", "reference": "環境部 管制編號 J001"}
    load(*(row("fuel.industry", value, "tCO2e", field=field, **where) for (_, field), value in GASES.items()))
    load_bytes(registry("1000"))
    assert figures() == GASES


def test_a_corrected_list_without_fluorinated_gases_takes_them_back():
    load_bytes(BY_GAS)
    load_bytes(BY_GAS.replace(b",40,", b",0,").replace(b",6000,", b",5960,"))
    assert figures() == GASES | {("process.fugitive", "hfcs"): "0"}


@pytest.mark.shared
def test_yunlin_keeps_its_gases():
    yunlin = County.objects.get(pk="10009")
    totals = []
    for name in ("facilities-open-data.csv", "facilities-registry.csv"):
        load_file(SHARED / "statistics" / name, county=yunlin, year=2022)
        totals.append(report(yunlin.code, 2022)["total"])
    fields = set(Value.objects.values_list("entry__source", "field"))
    assert totals[0] == pytest.approx(totals[1])
    assert not fields & {("fuel.industry", field) for field in ("co2e", "hfcs", "pfcs", "sf6", "nf3")}
    assert ("process.fugitive", "hfcs") in fields
