"""Every source, with the methods and fields that each of its items offers."""

from collections.abc import Iterator
from functools import cache

from basics.quantities.gwp import HFCS, PFCS
from basics.quantities.text import Text
from factors.keys import Key
from inventory.core.methods import (
    agriculture,
    biological,
    burning,
    combustion,
    electricity,
    forest,
    landfill,
    other,
    processes,
    recycling,
    wastewater,
)
from inventory.core.methods.declaration import Method, Source
from inventory.core.methods.groups import FOREST, SECTORS
from inventory.core.methods.hosts import HOST, host_term, may_hold
from inventory.core.methods.reported import reported
from inventory.core.methods.terms import BOUNDARY, OVERLAY, VARIANT, Term

SOURCES: dict[str, Source] = {
    source.code: source
    for module in (
        electricity,
        combustion,
        processes,
        agriculture,
        forest,
        landfill,
        biological,
        burning,
        wastewater,
        recycling,
        other,
    )
    for source in module.SOURCES
}
_NATIONAL = Text("全國統計", "National statistics")


@cache
def methods_of(source_code: str, item: str) -> dict[str, Method]:
    """By code, the default first. Without its item, a source can only be reported."""
    source = SOURCES[source_code]
    methods = list(source.calculated(item)) if item or not source.items else []
    if source_code != other.STATISTIC:
        methods.append(
            reported(
                item if item in HFCS + PFCS else "",
                signed=(source_code, item) == (other.PUBLISHED, FOREST),
                removal=source_code == forest.GROWTH,
            )
        )
    return {method.code: method for method in methods}


@cache
def all_methods_of(source_code: str) -> dict[str, Method]:
    """The methods that a source offers for its items."""
    items = SOURCES[source_code].items
    return methods_of(source_code, items[0].code if items else "")


@cache
def terms_of(source_code: str, item: str) -> dict[str, Term]:
    """The fields of an entry. Methods that use the same name share its value."""
    methods = list(methods_of(source_code, item).values())
    terms = {term.name: term for method in reversed(methods) for term in method.terms}
    ordered = {term.name: terms[term.name] for method in methods for term in method.terms}
    if SOURCES[source_code].place == "waste":
        ordered[BOUNDARY.name] = BOUNDARY
    if SOURCES[source_code].place:
        ordered[OVERLAY.name] = OVERLAY
    if hosts := [
        each for each in SOURCES.values() if may_hold(each, SOURCES[source_code], place_of(source_code, item))
    ]:
        ordered[HOST] = host_term(hosts)
    return ordered


@cache
def registry_terms(source_code: str, item: str) -> tuple[Term, ...]:
    """Of every method, since two may look up different factors under one name."""
    return tuple(term for method in methods_of(source_code, item).values() for term in method.terms if term.factor)


def place_of(source_code: str, item: str) -> str:
    return item if source_code == other.PUBLISHED else SOURCES[source_code].place


def factor_keys() -> list[Key]:
    """Each quantity that some method asks the registry for, the national statistics last."""
    return sorted(_keys(), key=lambda key: key.topic == _NATIONAL)


def _keys() -> Iterator[Key]:
    for source in SOURCES.values():
        for item in [item.code for item in source.items] or [""]:
            for term in registry_terms(source.code, item):
                label = term.factor_label or term.label
                topic = SECTORS[source.sector] if term.graded or term.assumed else _NATIONAL
                yield Key(term.factor, label, topic, term.unit, term.maximum)
                for code, choice in term.choice_keys.items():
                    if code != term.factor:
                        yield Key(code, VARIANT.format(label=label, choice=choice), topic, term.unit, term.maximum)
