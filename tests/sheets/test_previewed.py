"""Confirming a previewed activity sheet reuses its reading, and stores what reading it again would."""

import pytest
from django.utils import timezone

from inventory.intake import previewed
from inventory.models import Upload
from inventory.services import upload_jobs, uploads
from inventory.storage.entries import read_entries
from tests.support import HSINCHU, MIAOLI, inventory_of, make_user, row, sheet

pytestmark = pytest.mark.django_db


@pytest.fixture
def steps(django_capture_on_commit_callbacks):
    officer = make_user("officer", "officer", MIAOLI, HSINCHU)

    def run(work, *arguments):
        with django_capture_on_commit_callbacks(execute=True):
            return work(*arguments)

    def preview(county, value):
        content = sheet(row("electricity.rail", value, "GWh", county=county, reference="臺鐵"))
        return run(upload_jobs.receive, officer, [("rail.csv", content)], {})

    def confirm(upload):
        upload.refresh_from_db()
        run(upload_jobs.confirm, upload, upload.preview["basis"])
        assert Upload.objects.get(pk=upload.pk).state == Upload.State.LOADED

    return preview, confirm


def stored(county):
    (entry,) = read_entries(inventory_of(county)).values()
    return entry.values["amount", ""]


def test_the_sheet_is_read_once_and_its_values_carry_the_time_of_confirming(steps, monkeypatch):
    preview, confirm = steps
    upload = preview(MIAOLI, 7)
    later = timezone.now().replace(year=2099)
    monkeypatch.setattr(timezone, "now", lambda: later)
    monkeypatch.setattr(uploads, "read", None)
    confirm(upload)
    value = stored(MIAOLI)
    assert value[:4] == ("7", "GWh", 2, "臺鐵")
    assert (value.origin.author, value.origin.time[:4], value.origin.file) == ("officer", "2099", "rail.csv")
    assert previewed._kept == {}


def test_two_previews_each_load_their_own_file(steps):
    preview, confirm = steps
    first, second = preview(MIAOLI, 7), preview(HSINCHU, 8)
    confirm(first)
    confirm(second)
    assert [stored(MIAOLI).content, stored(HSINCHU).content] == ["7", "8"]
    assert stored(MIAOLI).origin.cells == stored(HSINCHU).origin.cells != ""
