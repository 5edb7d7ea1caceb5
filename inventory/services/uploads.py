from django.db import transaction
from django.utils import timezone

from factors.access import Actor
from factors.sheets.reading import read_sheets
from factors.text import Refusal, Text
from inventory.engine.entries import Origin
from inventory.intake.activity_sheet import read_activity_sheets
from inventory.intake.plan import Plan, make_plan
from inventory.intake.rows import Reading, Wanted
from inventory.models import Inventory, Operation, Upload
from inventory.review import trail
from inventory.services.entries import lock_for_edit, origin_now, store
from inventory.services.files import keep
from inventory.services.years import create_inventory, set_gwp


class Overtaken(Refusal):
    def __init__(self) -> None:
        super().__init__(
            Text(
                "預覽之後，有人修改了此檔案會更動的項目。請再看一次預覽。",
                "Since the preview, someone changed an entry that this file changes too. Look at the preview again.",
            )
        )


def _read(content: bytes, wanted: Wanted) -> Reading:
    return read_activity_sheets(read_sheets(content), wanted)


def plan_file(actor: Actor, content: bytes, wanted: Wanted) -> Plan:
    """Stores nothing."""
    return make_plan(actor, _read(content, wanted), Origin())


def plan_upload(actor: Actor, upload: Upload) -> Plan:
    return plan_file(actor, upload.read(), Wanted(upload.county, upload.year))


def receive(actor: Actor, filename: str, content: bytes, wanted: Wanted) -> Upload:
    """Keeps a file for its preview. One with any fault is refused and not kept."""
    plan_file(actor, content, wanted)
    return keep(Upload(county=wanted.county, year=wanted.year), actor, filename, content)


def confirm(actor: Actor, upload: Upload, basis: str | None = None) -> Plan:
    """`basis` is that of the plan which the officer saw."""
    return _commit(actor, upload, _read(upload.read(), Wanted(upload.county, upload.year)), basis)


def load(actor: Actor, filename: str, content: bytes, wanted: Wanted) -> Plan:
    """Receives and confirms in one step."""
    reading = _read(content, wanted)
    upload = Upload(county=wanted.county, year=wanted.year)
    try:
        with transaction.atomic():
            return _commit(actor, keep(upload, actor, filename, content), reading, None)
    except BaseException:
        upload.file.delete(save=False)
        raise


@transaction.atomic
def _commit(actor: Actor, upload: Upload, reading: Reading, basis: str | None) -> Plan:
    if not Upload.objects.filter(pk=upload.pk, confirmed=None).update(confirmed=timezone.now()):
        raise Refusal(Text("此檔案已經載入。", "This file is loaded already."))
    counties = {row.county for row in reading.rows}
    list(Inventory.objects.select_for_update().filter(county__in=counties).order_by("pk").values_list("pk"))
    plan = make_plan(actor, reading, origin_now(actor)._replace(upload=upload.pk, file=upload.filename))
    if basis is not None and basis != plan.basis:
        raise Overtaken
    operation = trail.begin(actor, Operation.Action.UPLOAD, upload=upload)
    for planned in plan.years:
        inventory, created = create_inventory(operation, planned.county, planned.year, planned.gwp)
        if not created and not planned.inventory:
            raise Overtaken
        planned.inventory = inventory = lock_for_edit(actor, inventory)
        set_gwp(operation, inventory, planned.gwp)
        if planned.differences:
            store(operation, inventory, planned.stored, planned.differences)
    upload.counties.set(counties)
    return plan


def discard(upload: Upload) -> None:
    """Only a file that was never confirmed."""
    if Upload.objects.filter(pk=upload.pk, confirmed=None).delete()[0]:
        upload.file.delete(save=False)
