import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from inventory.models import Inventory, Upload
from tests.support import MIAOLI, load, report, row, sheet

pytestmark = pytest.mark.django_db


def upload(client, *rows):
    return client.post("/uploads/", {"file": SimpleUploadedFile("數據.csv", sheet(*rows))}, follow=True)


def confirm(client, preview):
    basis = re.search(r'name="basis" value="(\w+)"', preview.text)[1]
    return client.post(preview.wsgi_request.path, {"basis": basis}, follow=True)


def test_the_preview_shows_the_effect_and_only_confirming_stores(officer):
    preview = upload(officer, row("electricity.rail", 2, "GWh"))
    assert "988.000" in preview.text
    assert not Inventory.objects.exists()
    confirm(officer, preview)
    assert report()["total"] == 988
    load(row("electricity.rail", 1, "GWh"))
    confirm(officer, preview)
    assert report()["total"] == 494


def test_a_change_since_the_preview_is_not_overwritten_unseen(officer):
    preview = upload(officer, row("electricity.rail", 2, "GWh"))
    load(row("electricity.rail", 1, "GWh"))
    again = confirm(officer, preview)
    assert ("Look at the preview again" in again.text, report()["total"]) == (True, 494)
    confirm(officer, again)
    assert report()["total"] == 988


def test_an_error_is_shown_with_its_cell_and_nothing_is_stored(officer):
    assert "cell I2: “x2” is not a number" in upload(officer, row("electricity.rail", "x2", "GWh")).text
    assert not Inventory.objects.exists()


def test_an_unconfirmed_upload_is_its_authors_alone_and_can_be_discarded(officer, sign_in):
    url = upload(officer, row("electricity.rail", 2, "GWh")).wsgi_request.path
    assert sign_in("officer", MIAOLI).get(url).status_code == 403
    assert "數據.csv" in officer.get("/").text
    officer.post(url, {"discard": ""})
    assert not Upload.objects.exists()
