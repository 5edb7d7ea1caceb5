"""A measure's form as its page shows it: lists of the start year's sources, and hints."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from basics.quantities.numbers import fixed
from basics.quantities.text import Refusal, Text
from basics.quantities.units import parse_unit
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.groups import SIX_SECTORS
from inventory.core.projection.measures import PER_CENT, Activity
from inventory.core.projection.start import Stream, is_electricity
from inventory.models import Measure
from inventory.records.plan_fields import unit_label
from plans.forms import measure_sources
from plans.forms.fields import UNITS
from plans.forms.measure_sources import Offer
from plans.forms.measures import MeasureForm
from plans.start_year import CountyStart


class OfferSelect(forms.Select):
    """A list of sources by group. Each says in which units it can be given, so that the page offers only those."""

    def __init__(self, offers: list[Offer], captions: Mapping[str, str]) -> None:
        groups: dict[str, list[tuple[str, str]]] = {}
        for offer in offers:
            groups.setdefault(str(offer.heading), []).append((offer.value, captions.get(offer.value, str(offer.label))))
        super().__init__(choices=[("", _("Choose one")), *groups.items()])
        self.offers = {offer.value: offer for offer in offers}

    def create_option(self, name: str, value: Any, *arguments: Any, **more: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *arguments, **more)
        if offer := self.offers.get(value):
            option["attrs"]["data-units"] = " ".join([PER_CENT, *_units_of(offer)])
            option["attrs"]["data-family"] = measure_sources.family_of(offer.activities[0])
            option["attrs"]["data-electric"] = all(is_electricity(each.source) for each in offer.activities)
        return option


def _units_of(offer: Offer) -> list[str]:
    own = {measure_sources.own_unit(each) for each in offer.activities}
    if len(own) > 1 or "" in own:
        return []
    unit = own.pop()
    volumes = {"L": ["L", "kL"], "m3": ["m3", "千立方公尺"]}
    return volumes.get(unit) or [each for each in UNITS if parse_unit(each).fits(parse_unit(unit))]


def _caption(offer: Offer, streams: tuple[Stream, ...]) -> str:
    tonnes = sum(each.tonnes for each in streams if any(activity.covers(each.key) for activity in offer.activities))
    return str(Text("{label}（{n} 公噸）", "{label} ({n} t)").format(label=offer.label, n=fixed(tonnes, 0)))


def _electricity_to_come(start: CountyStart | None, keys: list[EntryKey]) -> list[EntryKey]:
    """The uses of electricity that the start year lacks and the county's measures shift to, which renewables can supply."""
    shifts = start.county.measures.filter(kind=Measure.Kind.SHIFT) if start else ()
    reached = dict.fromkeys(Activity(*each.destination).key for each in shifts if each.destination)
    there = {key.source for key in keys}
    return [key for key in reached if is_electricity(key.source) and key.source not in there]


class MeasurePageForm(MeasureForm):
    """The measure's form with the page's lists and hints. `start` is None for a county without a whole year."""

    def __init__(self, data: Mapping[str, Any] | None, item: Measure, start: CountyStart | None) -> None:
        super().__init__(data, item, start.start if start else None)
        streams = start.start.streams if start else ()
        keys = [each.key for each in streams if each.tonnes] or measure_sources.everyday_keys()
        sources = measure_sources.sources_offered([*keys, *_electricity_to_come(start, keys)])
        captions = {each.value: _caption(each, streams) for each in sources} if start else {}
        widgets: dict[str, forms.Widget] = {
            "sources": OfferSelect(self._with_own("sources", sources), captions),
            "destination": OfferSelect(self._with_own("destination", measure_sources.destinations_offered(keys)), {}),
            "kind": forms.RadioSelect(choices=Measure.Kind.choices),
            "unit": forms.Select(choices=[(each, str(unit_label(each))) for each in (PER_CENT, *UNITS)]),
            "sector": forms.Select(choices=[("", _("Choose one")), *((c, str(s)) for c, s in SIX_SECTORS.items())]),
            "description": forms.Textarea({"rows": 3}),
            "lower_is_better": forms.Select(choices=[("", _("At least the target")), ("yes", _("At most the target"))]),
            "illustration": forms.Select(choices=[("", _("No")), ("yes", _("Yes"))]),
        }
        for name, widget in widgets.items():
            self.fields[name].widget = widget
        self.fields["lower_is_better"].label = _("A result meets its target if it is")
        for name, hint in self._hints().items():
            self.fields[name].help_text = hint

    def _with_own(self, name: str, offers: list[Offer]) -> list[Offer]:
        """The offers, and what the measure has or the editor has sent if that is not among them."""
        for text in dict.fromkeys(filter(None, (self.initial[name], self.data.get(name)))):
            if all(each.value != text for each in offers):
                with suppress(Refusal):
                    offers = [measure_sources.offer_of(measure_sources.parse_sources(text)), *offers]
        return offers

    @staticmethod
    def _hints() -> dict[str, str]:
        return {
            "area": _("Only if your plan groups its measures under headings of its own."),
            "first_year": _("The year it starts, such as 115 or 2026."),
            "last_year": _("The year it is complete, such as 119 or 2030."),
            "expected": _("Leave it blank for a measure whose tonnes cannot be told, such as a campaign."),
            "ratio": _("Take it from the vehicles, equipment or plant that the measure uses. There is no default."),
            "achieved": _("It has no year yet. Give it one on the Targets page."),
            "indicator": _("What is counted each year, such as electric buses added."),
            "indicator_unit": _("Such as buses or sessions."),
            "central_budget": _("Over all its years."),
            "county_budget": _("Over all its years."),
        }
