"""A catalogue written down as JSON, and read back as one that no later release can change."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, fields
from functools import cached_property, partial
from typing import Any

from basics.quantities.text import NOTHING, Text
from factors.keys import Key
from inventory.core.engine.catalogue import Catalogue
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.declaration import Item, Method, Source
from inventory.core.methods.gpc import Reference
from inventory.core.methods.terms import Choice, Periods, Term

Json = dict[str, Any]

_CLASSES = (
    "sectors",
    "groups",
    "apart",
    "places",
    "scopes",
    "categories",
    "parts",
    "gas_names",
    "gpc_totals",
    "gpc_sectors",
)
"""The catalogue's tables of codes and labels. They are stored as lists, since their order is that of the report."""

_ACT_SECTORS_UNRECORDED = (
    ("energy", "能源", "Energy", ()),
    ("manufacturing", "製造", "Manufacturing", ("industry", "process")),
    ("buildings", "住商", "Residential and commercial", ("residential_commercial",)),
    ("transport", "運輸", "Transport", ("transport",)),
    ("agriculture", "農業", "Agriculture", ("farm_energy", "agriculture")),
    ("environment", "環境", "Environment", ("waste",)),
)
"""The Act's sectors with their groups, for format 1, whose catalogue has none. Never edit them."""


def _stored(value: Any) -> Any:
    if isinstance(value, Text):
        return {"zh": value.zh, "en": value.en}
    if isinstance(value, Periods):
        return value.name
    if isinstance(value, Choice):
        return [value.variant, *value.label.pair]
    return [_stored(each) for each in value] if isinstance(value, tuple) else value


def _attributes(declaration: Term | Method | Source, without: tuple[str, ...] = ()) -> Json:
    """Its fields, leaving out functions and those that have their default."""
    values = ((field, getattr(declaration, field.name)) for field in fields(declaration) if field.name not in without)
    return {
        field.name: _stored(value)
        for field, value in values
        if not callable(value) and (field.default is MISSING or value != field.default)
    }


def _read(stored: Json) -> Json:
    def value_of(each: Any) -> Any:
        if isinstance(each, dict):
            return Text(each["zh"], each["en"])
        return tuple(map(value_of, each)) if isinstance(each, list) else each

    return {name: value_of(each) for name, each in stored.items()}


def write_catalogue(
    catalogue: Catalogue, keys: Iterable[EntryKey], factors: Iterable[str], gases: Iterable[str]
) -> Json:
    """Every source and class, with the items, methods, factor labels and GWP values that these entries need."""
    kinds, gases = sorted({key[:2] for key in keys}), set(gases)
    terms: dict[Term, int] = {}
    methods: list[Json] = []

    def term_numbers(declared: Iterable[Term]) -> list[int]:
        return [terms.setdefault(term, len(terms)) for term in declared]

    def method_number(method: Method) -> int:
        stored = _attributes(method, without=("terms",)) | {"terms": term_numbers(method.terms)}
        methods.append(stored)
        return len(methods) - 1

    def source_of(source: Source) -> Json:
        items = [[item.code, *item.label.pair] for item in source.items if (source.code, item.code) in kinds]
        return _attributes(source, without=("items",)) | {"items": items}

    offered = [
        [
            *kind,
            list(map(method_number, catalogue.methods(*kind).values())),
            term_numbers(catalogue.terms(*kind).values()),
        ]
        for kind in kinds
    ]
    labelled = (catalogue.factor_key(code) for code in factors)
    return {
        **{name: [[code, *label.pair] for code, label in getattr(catalogue, name).items()] for name in _CLASSES},
        "act_sectors": [
            [code, *label.pair, [group for group, sector in catalogue.act_sector_of.items() if sector == code]]
            for code, label in catalogue.act_sectors.items()
        ],
        "sources": [source_of(source) for source in catalogue.sources.values()],
        "kinds": offered,
        "methods": methods,
        "terms": [_attributes(term) for term in terms],
        "factors": {key.code: [*key.label.pair, key.unit] for key in labelled},
        "gpc_rows": [[row.code, *row.label.pair, row.scope, row.totals] for row in catalogue.gpc_rows.values()],
        "families": {gas: family for gas, family in catalogue.families.items() if gas in gases},
        "potentials": {
            name: {gas: value for gas, value in table.items() if gas in gases}
            for name, table in catalogue.potentials.items()
        },
    }


def _not_recorded(**terms: object) -> Any:
    raise LookupError("A submission holds each entry's working, and no formula.")


class RecordedCatalogue(Catalogue):
    """Reads what `write_catalogue` wrote. Methods and terms are built when they are first asked for."""

    def __init__(self, stored: Json) -> None:
        super().__init__()
        self._stored = stored
        self._kinds = {(source, item): (methods, terms) for source, item, methods, terms in stored["kinds"]}
        self._built_terms: dict[int, Term] = {}
        for name in _CLASSES:
            setattr(self, name, {code: Text(zh, en) for code, zh, en in stored[name]})
        act_sectors = stored.get("act_sectors", _ACT_SECTORS_UNRECORDED)
        self.act_sectors = {code: Text(zh, en) for code, zh, en, _groups in act_sectors}
        self.act_sector_of = {group: code for code, _zh, _en, groups in act_sectors for group in groups}
        self.sources = {each["code"]: self._source(each) for each in stored["sources"]}
        self.gpc_rows = {
            code: Reference(code, Text(zh, en), scope, tuple(totals))
            for code, zh, en, scope, totals in stored["gpc_rows"]
        }
        self.families, self.potentials = stored["families"], stored["potentials"]
        own = self

        class RecordedKey(EntryKey):
            """Equal to today's key of the same codes, but looked up in this catalogue."""

            __slots__ = ()

            @property
            def catalogue(self) -> Catalogue:
                return own

        self.key: type[EntryKey] = RecordedKey

    @cached_property
    def factor_keys(self) -> Mapping[str, Key]:
        return {
            code: Key(code, Text(zh, en), NOTHING, unit) for code, (zh, en, unit) in self._stored["factors"].items()
        }

    def declares(self, source: str, item: str) -> bool:
        return (source, item) in self._kinds

    def _source(self, stored: Json) -> Source:
        items = tuple(Item(code, Text(zh, en)) for code, zh, en in stored["items"])
        given = _read(stored)
        given.update(items=items, calculated=partial(self._calculated, stored["code"]))
        return Source(**given)

    def _calculated(self, source: str, item: str) -> tuple[Method, ...]:
        return tuple(self.methods(source, item).values())

    def _term(self, number: int) -> Term:
        if number not in self._built_terms:
            given = _read(self._stored["terms"][number])
            for name in given.keys() & {"choices", "options"}:
                given[name] = tuple(Choice(variant, Text(zh, en)) for variant, zh, en in given[name])
            if "periods" in given:
                given["periods"] = Periods[given["periods"]]
            self._built_terms[number] = Term(**given)
        return self._built_terms[number]

    def _functions(self, method: Json) -> dict[str, Callable[..., Any]]:
        """The fields of a `Method` that JSON cannot hold."""
        return {"formula": _not_recorded}

    def _method(self, number: int) -> Method:
        stored = self._stored["methods"][number]
        given = _read(stored)
        given.update(self._functions(stored), terms=tuple(map(self._term, stored["terms"])))
        return Method(**given)

    def _methods(self, source: str, item: str) -> dict[str, Method]:
        if not self.declares(source, item):
            return super()._methods(source, item)
        return {method.code: method for method in map(self._method, self._kinds[source, item][0])}

    def _terms(self, source: str, item: str) -> dict[str, Term]:
        numbers = self._kinds[source, item][1] if self.declares(source, item) else ()
        return {term.name: term for term in map(self._term, numbers)}
