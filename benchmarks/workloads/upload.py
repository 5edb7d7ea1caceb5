"""An upload in the browser, from the file's arrival until every inventory in it has its new figures."""

from pathlib import Path

from django.db.models import F
from django.urls import reverse

from benchmarks.measuring import apart
from factors.models import County
from inventory.models import Inventory, Upload
from inventory.services import upload_jobs
from tanpan.accounts.models import User
from tests.support import make_user


def prepare():
    make_user("officer", "officer", *County.objects.values_list("pk", flat=True))
    reverse("home")  # a running server has imported its pages


def _upload(path):
    upload = upload_jobs.receive(User.objects.get(), [(path.name, path.read_bytes())], {})
    upload.refresh_from_db()
    upload_jobs.confirm(upload, upload.preview["basis"])
    assert Upload.objects.get().state == Upload.State.LOADED
    assert not Inventory.objects.exclude(calculation__revision=F("revision")).exists()


def measure(path):
    """Processor seconds for the preview, the loading and the recomputation, in a process that has cached nothing."""
    return apart(_upload, Path(path)).processor
