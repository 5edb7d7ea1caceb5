"""Adding and removing a county's pictures, and setting its cover."""

import hashlib
from typing import Any

from django.db import transaction
from django.db.models import Max

from factors.access import EDIT, Actor, require
from factors.models import County
from factors.text import Refusal, Text
from inventory.models import Change, Cover, Inventory, Operation, Picture
from inventory.narrative.pictures import Letterhead, letterhead_of
from inventory.services.files import keep
from inventory.storage import trail

MOST_LISTED = 200

_FULL = Text(
    "圖片已達 {most} 張的上限。請先從清單移除不再使用的圖片。",
    "The list is full at {most} pictures. Remove some that are no longer needed.",
)


def lock_pictures(actor: Actor, county: str) -> None:
    """Nobody else changes the county's pictures or cover until the transaction ends."""
    require(actor, EDIT, county)
    County.objects.select_for_update(no_key=True).get(pk=county)


def _record(actor: Actor, picture: Picture) -> None:
    listed: dict[str, Any] = {"picture": picture.filename}
    about = {"subject": Text("圖片 {n}", "Picture {n}").format(n=picture.number).pair}
    before, after = (listed, about) if picture.removed else (None, listed | about)
    operation = trail.begin(actor, Operation.Action.REPORT)
    operation.changes.create(kind=Change.Kind.COUNTY, county_id=picture.county_id, before=before or {}, after=after)


def add_picture(actor: Actor, county: str, filename: str, content: bytes) -> Picture:
    """Gives it the county's next number. One that the county has already keeps its number."""
    from inventory.narrative.redrawing import redrawn  # Pillow is slow to import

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


@transaction.atomic
def set_letterhead(actor: Actor, inventory: Inventory, letterhead: Letterhead) -> None:
    """For all of the county's drafts. `inventory` is the one under which the audit trail lists it."""
    county = inventory.county_id
    lock_pictures(actor, county)
    if letterhead.logo is not None and not Picture.objects.filter(county=county, number=letterhead.logo).exists():
        raise Refusal(Text("找不到圖片 {number}。", "There is no picture {number}."), number=letterhead.logo)
    if (stored := letterhead_of(county)) != letterhead:
        Cover.objects.update_or_create(letterhead._asdict(), county_id=county)
        after = letterhead._asdict() | {"subject": Text("報告封面", "Cover").pair}
        operation = trail.begin(actor, Operation.Action.REPORT)
        trail.record(operation, inventory, stored._asdict(), after, kind=Change.Kind.COUNTY)
