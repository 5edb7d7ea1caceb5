"""The editor for officers' text, the text as it will be printed, and the sections that are still to write."""

from typing import Any
from urllib.parse import urlencode

from django import template
from django.conf import settings
from django.urls import reverse
from django.utils import translation

from basics.quantities.text import Refusal
from factors.models import County
from inventory.compilation import SubmittedCompilation
from inventory.compilation.narrative.images import ACCEPTED, MOST_MEGABYTES
from inventory.compilation.narrative.marks import Fill, parts_of
from inventory.compilation.narrative.passages import LIMIT, SECTIONS, STANDARD, written_for
from inventory.compilation.narrative.texts import check_tables
from inventory.models import Inventory, Submission
from reports.document.narrative import Narrative
from reports.document.preview import preview_of

register = template.Library()


def _code(county: County | str) -> str:
    return county if isinstance(county, str) else county.pk


@register.inclusion_tag("reports/_written.html")
def written(county: County | str, text: str, level: int = 3) -> dict[str, Any]:
    """`level` is that of its subheadings on the page."""
    return preview_of(_code(county), text) | {"level": level}


def _preview_of_typed(county: str, text: str, fill: Fill | None) -> dict[str, Any]:
    """A text that was refused comes back to its editor, and may have tables that are too large to show."""
    try:
        check_tables(parts_of(text))
    except Refusal as refusal:
        return {"county": county, "refusal": str(refusal)}
    return preview_of(county, text, fill)


@register.inclusion_tag("reports/_text_editor.html", takes_context=True)
def text_editor(
    context: template.Context, county: County | str, name: str, value: str, label: object, language: str = ""
) -> dict[str, Any]:
    """Stands inside a form. On a page that has a `narrative`, that fills the placeholders of the preview."""
    code, inventory, narrative = _code(county), context.get("inventory"), context.get("narrative")
    fill: Fill | None = narrative.fill if narrative else None
    filled = f"?{urlencode({'year': inventory.year, 'language': language})}" if inventory and narrative else ""
    listed_under = inventory or Inventory.objects.filter(county=code).order_by("year").last()
    return _preview_of_typed(code, (value or "")[:LIMIT], fill) | {
        "name": name,
        "value": value or "",
        "label": label,
        "language": language,
        "preview_url": reverse("text-preview", args=[code]) + filled,
        "pictures_url": listed_under.url("pictures") if listed_under else "",
        "accepted": ACCEPTED,
        "megabytes": MOST_MEGABYTES,
    }


@register.inclusion_tag("reports/_unwritten.html")
def unwritten_sections(inventory: Inventory) -> dict[str, Any]:
    """The sections of the Chinese report for which this year has no text of its own."""
    found = written_for(inventory).get("zh-hant", {})
    sections = []
    for section, label in SECTIONS.items():
        own = found.get(section)
        from_year = own.year if own and own.text else None
        if from_year != inventory.year:
            sections.append({"code": section, "label": label, "year": from_year, "standard": section in STANDARD})
    return {"inventory": inventory, "sections": sections}


@register.inclusion_tag("reports/_submitted_text.html")
def submitted_text(compilation: SubmittedCompilation) -> dict[str, Any]:
    """The frozen cover and text, for the reviewer. Only a submission that is current or approved has files."""
    inventory, submission = compilation.inventory, compilation.submission
    sections = []
    for language, _name in settings.LANGUAGES:
        own = [section for section in SECTIONS if compilation.passages.get(language, {}).get(section)]
        if not own:
            continue
        with translation.override(language):
            narrative = Narrative(compilation)
            for section in own:
                text = preview_of(inventory.county_id, narrative.marked(section), narrative.fill)
                sections.append((language, SECTIONS[section], text))
    has_files = submission.pk == inventory.submission_id or submission.state == Submission.State.APPROVED
    return {
        "county": inventory.county_id,
        "letterhead": compilation.letterhead,
        "sections": sections,
        "report_url": inventory.url("report", submission=submission.number) if has_files else "",
    }
