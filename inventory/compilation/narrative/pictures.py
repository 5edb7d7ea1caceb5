"""Finding a county's pictures, and what it puts on its covers."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import QuerySet

from basics.quantities.text import Text
from factors.models import County
from inventory.compilation.narrative.images import Image
from inventory.compilation.narrative.marks import picture_numbers
from inventory.models import Cover, Picture
from inventory.records.trail import COVER_FIELDS


class Letterhead(NamedTuple):
    bureau_zh: str = ""
    bureau_en: str = ""
    logo: int | None = None
    """The number of one of the county's pictures."""
    compiler: str = ""
    phone: str = ""
    email: str = ""
    address: str = ""
    website: str = ""
    area: float | None = None

    @property
    def contacts(self) -> list[Text]:
        """A line for each of its contact details that is filled in."""
        given = ((name, getattr(self, name)) for name in ("compiler", "phone", "email", "address", "website"))
        return [Text("：", ": ").join([COVER_FIELDS[name], value]) for name, value in given if value]

    @property
    def bureau(self) -> Text:
        return Text(self.bureau_zh, self.bureau_en)

    def bureau_under(self, county: County) -> str:
        """The bureau without the government's name, which stands above it on a cover."""
        chinese = re.escape(county.name_zh).replace("臺", "[臺台]")
        government = f"{chinese}政府|(?:(?:,|of)\\s+(?:the\\s+)?)?{re.escape(county.name_en)} Government"
        return re.sub(f"^(?:{government})|(?:{government})$", "", str(self.bureau), flags=re.IGNORECASE).strip(" ,，")


def letterhead_of(county: County | str) -> Letterhead:
    """As it is today."""
    return Letterhead(*Cover.objects.filter(county=county).values_list(*Letterhead._fields).first() or ())


def pictures_of(county: County | str) -> QuerySet[Picture]:
    """All but those that were erased."""
    return Picture.objects.filter(county=county).exclude(file="")


def image_of(county: County | str, number: int) -> Image | None:
    picture = pictures_of(county).filter(number=number).first()
    return Image(picture.read(), picture.kind, picture.width, picture.height) if picture else None


def pictures_in(county: County | str, texts: Iterable[str], logo: int | None = None) -> QuerySet[Picture]:
    """Those that a document with these texts and this logo shows."""
    return pictures_of(county).filter(number__in=[*picture_numbers(texts), *([logo] if logo else [])])


def picture_authors(county: County | str, texts: Iterable[str], logo: int | None = None) -> list[int]:
    """The ids of the users who uploaded them."""
    return [author for author in pictures_in(county, texts, logo).values_list("author", flat=True) if author]
