"""The eight items of a year's side bar, in the order of the work, and the tabs inside each."""

from typing import Any, NamedTuple

from django import template
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from basics.editing.permissions import EDIT, VIEW
from basics.quantities.text import Text
from inventory.core.methods.groups import SECTORS
from inventory.models import Inventory

register = template.Library()


class Tab(NamedTuple):
    label: object
    route: str
    argument: str = ""
    also: tuple[str, ...] = ()
    """The routes of the pages that are opened from it."""


class Item(NamedTuple):
    label: Text
    """In Chinese, it is also the heading of its section of the officers' guide."""
    tabs: tuple[Tab, ...]


_OF_ENTRIES = ("entry", "entry-add", "entry-history", "notation", "gpc-rows")
_OF_PATHWAY = ("pathway-costs", "pathway-comparison", "pathway-figure", "pathway-scenario", "pathway-scenario-add")
_RESULTS = Item(
    Text("結果", "Results"),
    (
        Tab(_("Tables and trends"), "results", "summary", ("facilities", "explain")),
        Tab(_("Analysis"), "analysis", "change", ("ranges",)),
        Tab(_("Waste methods"), "waste", "methods", ("waste-switch",)),
    ),
)
_REVIEW = Item(
    Text("送審", "Review"),
    (
        Tab(_("Checks and review"), "review", also=("recalculation",)),
        Tab(_("Submission"), "submission", also=("versions",)),
        Tab(_("Third-party verification"), "verification"),
    ),
)
ITEMS = (
    Item(Text("總覽", "Overview"), (Tab(_("Overview"), "overview"),)),
    Item(
        Text("填報", "Data entry"),
        (
            *(Tab(label, "data", code, _OF_ENTRIES) for code, label in SECTORS.items()),
            Tab(_("Estimate"), "inventory-estimate"),
            Tab(_("Requests for data"), "requests", also=("request", "request-add")),
        ),
    ),
    Item(Text("上傳", "Upload"), (Tab(_("Upload"), "inventory-upload"),)),
    _RESULTS,
    _REVIEW,
    Item(Text("報告", "Report"), (Tab(_("Report"), "report", also=("passage", "cover", "pictures")),)),
    Item(
        Text("減量規劃", "Reduction planning"),
        (
            Tab(_("Targets and measures"), "targets", also=("plan-item", "plan-item-remove", "measure-years")),
            Tab(_("Pathway"), "pathway", also=_OF_PATHWAY),
            Tab(_("Yearly results"), "measure-results"),
            Tab(_("Statutory documents"), "plan-document", "progress", ("plan-chapter",)),
        ),
    ),
    Item(Text("紀錄與設定", "Records and settings"), (Tab(_("Audit trail"), "trail"), Tab(_("Settings"), "settings"))),
)


class Link(NamedTuple):
    label: object
    url: str
    current: bool


class _Bar:
    """The bar as one user sees it on one page. A verifier has only the version that he is reading."""

    def __init__(self, request: HttpRequest, inventory: Inventory, sector: str) -> None:
        assert request.resolver_match
        self.request, self.inventory, self.sector = request, inventory, sector
        self.route = request.resolver_match.url_name
        self.number = request.resolver_match.kwargs.get("number") or request.GET.get("submission")
        self.verifying = not request.user.has_perm(VIEW, inventory.county)

    def is_current(self, tab: Tab) -> bool:
        return self.route in (tab.route, *tab.also) and (tab.route != "data" or tab.argument == self.sector)

    def has(self, item: Item) -> bool:
        return any(self.route in (tab.route, *tab.also) for tab in item.tabs)

    def url(self, tab: Tab) -> str:
        """Blank for a page that this user does not have."""
        inventory = self.inventory
        if tab.route in ("submission", "verification"):
            number = self.number or inventory.submissions.order_by("number").values_list("number", flat=True).last()
            return inventory.url(tab.route, number) if number else ""
        if tab.route == "trail":
            return f"{reverse('trail')}?county={inventory.county_id}&year={inventory.year}"
        if tab.route == "settings" and not self.request.user.has_perm(EDIT, inventory.county):
            return ""
        if tab.route == "review" and self.verifying:
            return ""
        query = {}
        if tab in _RESULTS.tabs and (self.verifying or self.has(_RESULTS)):
            query = {"submission": self.number, "gwp": self.request.GET.get("gwp")}
        arguments = [tab.argument] if tab.argument else []
        return inventory.url(tab.route, *arguments, **{name: value for name, value in query.items() if value})


@register.simple_tag(takes_context=True)
def side_bar(context: template.Context) -> dict[str, Any]:
    """The links of the side bar, the tabs of its current item, and that item's section of the guide."""
    bar = _Bar(context["request"], context["inventory"], str(context.get("sector")))
    items = (_REVIEW, _RESULTS) if bar.verifying else ITEMS
    current = next(filter(bar.has, items), None)
    tabs = [
        Link(tab.label, url, bar.is_current(tab)) for tab in (current.tabs if current else ()) if (url := bar.url(tab))
    ]
    return {
        "items": [Link(item.label, next(filter(None, map(bar.url, item.tabs))), item is current) for item in items],
        "tabs": tabs if len(tabs) > 1 else [],
        "guide": current.label.zh if current else "",
    }
