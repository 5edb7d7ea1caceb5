"""The start of any document that a county issues: its cover, and no blocks yet."""

from collections.abc import Iterable
from functools import cache, partial

from basics.quantities.text import Text
from factors.models import County
from inventory.compilation.narrative.pictures import Letterhead, image_of, letterhead_of
from reports.document.blocks import Document

_DRAFT = Text("草稿，未經核定", "DRAFT, not approved")


def titled(
    county: County,
    title: object,
    lines: Iterable[object] = (),
    *,
    mark: object = None,
    draft: bool = True,
    letterhead: Letterhead | None = None,
) -> Document:
    """`lines` stand under the title, and `mark` at the head of every page.

    The logo and bureau are today's, unless a frozen `letterhead` is given.
    """
    letterhead = letterhead or letterhead_of(county)
    picture = cache(partial(image_of, county))
    return Document(
        str(title),
        str(Text("{county}政府", "{county} Government").format(county=county.label)),
        [str(line) for line in lines],
        str(mark or (_DRAFT if draft else "")),
        draft,
        bureau=letterhead.bureau_under(county),
        logo=picture(letterhead.logo) if letterhead.logo else None,
        picture=picture,
    )
