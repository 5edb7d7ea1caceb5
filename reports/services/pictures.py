"""Adding, removing and erasing a county's pictures, and setting its cover."""

import hashlib
import io
import zipfile
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import Max

from basics.editing.permissions import EDIT, Actor, require
from basics.quantities.text import Refusal, Text
from factors.models import County
from inventory.compilation.narrative.pictures import Letterhead, letterhead_of, pictures_of
from inventory.core.submissions.reading import read_record
from inventory.entering.services.evidence import keep
from inventory.models import Change, Cover, Inventory, Operation, Picture, PlanFile, ReportFile, Submission
from inventory.records import trail

MOST_LISTED = 200

_FULL = Text(
    "圖片已達 {most} 張的上限。請先從清單移除不再使用的圖片。",
    "The list is full at {most} pictures. Remove some that are no longer needed.",
)
_IN_USE = Text(
    "{user}使用了這張圖片，因此不能永久刪除；可改為從清單移除。",
    "{user} has this picture, so it cannot be erased. It can be removed from the list.",
)


def lock_pictures(actor: Actor, county: str) -> None:
    """Nobody else changes the county's pictures or cover until the transaction ends."""
    require(actor, EDIT, county)
    County.objects.select_for_update(no_key=True).get(pk=county)


def _record(actor: Actor, picture: Picture) -> None:
    listed: dict[str, Any] = {"picture": picture.filename}
    about: dict[str, Any] = {"subject": Text("圖片 {n}", "Picture {n}").format(n=picture.number).pair}
    about |= {} if picture.file else {"erased": True}
    before, after = (listed, about) if picture.removed else (None, listed | about)
    operation = trail.begin(actor, Operation.Action.REPORT)
    operation.changes.create(kind=Change.Kind.COUNTY, county_id=picture.county_id, before=before or {}, after=after)


def add_picture(actor: Actor, county: str, filename: str, content: bytes) -> Picture:
    """Gives it the county's next number. One that the county has already keeps its number."""
    from inventory.compilation.narrative.redrawing import redrawn  # Pillow is slow to import

    require(actor, EDIT, county)
    image = redrawn(content)
    with transaction.atomic():
        lock_pictures(actor, county)
        pictures = Picture.objects.filter(county=county)
        picture = pictures.filter(sha256=hashlib.sha256(image.content).hexdigest()).first()
        if picture and not picture.removed:
            return picture
        if pictures.filter(removed=False).count() >= MOST_LISTED:
            raise Refusal(_FULL, most=MOST_LISTED)
        if picture:
            picture.removed = False
            picture.save(update_fields=["removed"])
        else:
            number = (pictures.aggregate(last=Max("number"))["last"] or 0) + 1
            about = {"kind": image.kind, "width": image.width, "height": image.height}
            picture = keep(
                Picture(county_id=county, number=number, author_id=actor.pk, **about), filename, image.content
            )
        _record(actor, picture)
    return picture


@transaction.atomic
def remove_picture(actor: Actor, picture: Picture) -> None:
    """Takes it off the list. Every text and cover that has it keeps it."""
    lock_pictures(actor, picture.county_id)
    if Picture.objects.filter(pk=picture.pk, removed=False).update(removed=True):
        picture.removed = True
        _record(actor, picture)


def _frozen_user(picture: Picture) -> Text | None:
    """Names a submission or a finalised document that has the picture."""
    submissions = Submission.objects.filter(inventory__county=picture.county_id, content__contains=picture.sha256)
    for each in submissions.select_related("inventory__county"):
        if any(used["number"] == picture.number for used in read_record(each.content).content.get("pictures", ())):
            return Text.of(" ").join([each.inventory.label, each.label])
    # A finalised document is kept only as its files. The .odt holds each picture byte for byte.
    for file in PlanFile.objects.filter(document__county=picture.county_id, kind="odt"):
        try:
            with zipfile.ZipFile(io.BytesIO(file.read())) as package:
                has_it = picture.sha256 in (
                    hashlib.sha256(package.read(name)).hexdigest() for name in package.namelist()
                )
        except (OSError, zipfile.BadZipFile):
            has_it = True  # its other formats may still show it
        if has_it:
            return Text.of(file.filename)
    return None


@transaction.atomic
def erase_picture(actor: Actor, picture: Picture) -> None:
    """Deletes its file for good, takes it off the cover, and drops the drafts' report files, which may show it."""
    county = picture.county_id
    require(actor, EDIT, county)
    list(
        Inventory.objects.filter(county=county).select_for_update().order_by("pk").values_list("pk")
    )  # none is submitted meanwhile
    lock_pictures(actor, county)
    picture.refresh_from_db()
    if not picture.file:
        return
    if user := _frozen_user(picture):
        raise Refusal(_IN_USE, user=user)
    drafts = ReportFile.objects.filter(inventory__county=county, approved=None)
    storage, names = picture.file.storage, [picture.file.name, *drafts.values_list("file", flat=True)]
    drafts.delete()
    Cover.objects.filter(county=county, logo=picture.number).update(logo=None)
    picture.file, picture.sha256, picture.removed = "", "", True
    picture.save(update_fields=["file", "sha256", "removed"])
    _record(actor, picture)
    for name in filter(None, names):
        transaction.on_commit(partial(storage.delete, name))


@transaction.atomic
def set_letterhead(actor: Actor, inventory: Inventory, letterhead: Letterhead) -> None:
    """For all of the county's drafts. `inventory` is the one under which the audit trail lists it."""
    county = inventory.county_id
    lock_pictures(actor, county)
    if letterhead.logo is not None and not pictures_of(county).filter(number=letterhead.logo).exists():
        raise Refusal(Text("找不到圖片 {number}。", "There is no picture {number}."), number=letterhead.logo)
    if (stored := letterhead_of(county)) != letterhead:
        Cover.objects.update_or_create(letterhead._asdict(), county_id=county)
        after = letterhead._asdict() | {"subject": Text("報告封面", "Cover").pair}
        operation = trail.begin(actor, Operation.Action.REPORT)
        trail.record(operation, inventory, stored._asdict(), after, kind=Change.Kind.COUNTY)
