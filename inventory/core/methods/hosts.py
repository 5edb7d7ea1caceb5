"""Which source may hold the emissions of one that is marked `IE`."""

from collections.abc import Iterable

from basics.quantities.text import Text
from inventory.core.methods.declaration import Source
from inventory.core.methods.groups import GROUPS
from inventory.core.methods.terms import Choice, Term

HOST = "host"
"""The field in which an entry under `IE` names the source that holds it."""

ONLY_FOR_IE = Text("「列於何處」僅用於註記 IE 的項目。", "“Included in” is only for an entry that is marked IE.")

INDUSTRY = "fuel.industry"
USUAL_HOSTS = {"process.production": INDUSTRY, "process.fugitive": INDUSTRY}
"""Facilities report processes and combustion as one figure, so the estimate of industrial fuel includes both."""
OF_FACILITIES = (INDUSTRY, *USUAL_HOSTS)
SITE_KINDS = {INDUSTRY: "industry", "fuel.power": "power"}
"""The sources whose estimate names registered sites, each with its item in the series `facilities`."""


def register_of(source: str) -> str:
    """The source under which the register has a site that has an entry of this one."""
    return USUAL_HOSTS.get(source, source)


def may_hold(host: Source, guest: Source, place: str) -> bool:
    """Whether one source's figure can include that of another, which stands in `place`.

    Purchased energy and direct emissions never hold each other. A published group may be either.
    """
    together = host.place == place or (host.place in GROUPS and place in GROUPS)
    alike = not guest.place or (host.category == "purchased") == (guest.category == "purchased")
    return bool(host.place) and together and alike


def host_term(hosts: Iterable[Source]) -> Term:
    return Term(
        HOST,
        Text("列於何處", "Included in"),
        "",
        optional=True,
        options=tuple(Choice(each.code, each.label) for each in hosts),
        hint=Text(
            "僅用於註記 IE。該排放源須比其推估值多出相當的排放量，本項才算已涵蓋。",
            "Only for the key IE. It counts as covered if that source exceeds its own estimate by about as much.",
        ),
    )
