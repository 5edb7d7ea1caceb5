"""Finding a county by any of its names."""

import re
from collections.abc import Iterable

from basics.editing.permissions import Actor
from basics.quantities.footnote_marks import unmarked
from basics.quantities.text import COMMA, Refusal, Text, fold, quoted
from factors.models import County

_ANNOTATED = re.compile(
    r"(?:\(?\d{1,5}[.、)]?)?(?P<before>[a-z.]*)(?P<name>[\u4e00-\u9fff]{2}[縣市])(?:政府)?[-/]?\(?(?P<after>[a-z.]*)\)?"
    r"(?:\((?:[附備]?註|不?含|不?包[括含]|原|改制|升格|合併)[^()]*\)|\d{1,2})?"
)
"""A folded Chinese name with a number, its English name or a note: 5.苗栗縣 Miaoli County (註：…)."""


class CountyNames:
    """Reads the counties once, for as many look-ups as a file needs."""

    def __init__(self, counties: Iterable[County] | None = None) -> None:
        self._exact: dict[str, County] = {}
        self._short: dict[str, list[County]] = {}
        for county in County.objects.all() if counties is None else counties:
            # A spreadsheet drops the leading zero of 09007.
            codes = (county.code, county.code.lstrip("0"))
            for name in (*codes, county.name_zh, county.name_en, *county.former_names):
                self._exact[fold(name)] = county
            for name in (county.name_zh[:-1], county.name_en.rsplit(" ", 1)[0]):
                self._short.setdefault(fold(name), []).append(county)

    def spelling(self, name: str) -> str:
        """The folded name, without what statistics print around it."""
        spelling = fold(name)
        if spelling in self._exact or spelling in self._short:
            return spelling
        spelling = fold(unmarked(name)[0])
        found = _ANNOTATED.fullmatch(spelling)
        if found and (county := self._exact.get(found["name"])):
            english = (found["before"] + found["after"]).rstrip(".")
            if fold(county.name_en).startswith(english) or found["name"] != fold(county.name_zh):
                return found["name"]
        return spelling

    def find(self, name: str) -> County:
        spelling = self.spelling(name)
        matches = [self._exact[spelling]] if spelling in self._exact else self._short.get(spelling, [])
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise Refusal(
                Text("{name}可能是{matches}，請寫出全名。", "{name} could be any of {matches}. Write the full name."),
                name=quoted(name),
                matches=COMMA.join(county.label for county in matches),
            )
        raise Refusal(Text("查無縣市{name}。", "No county is called {name}."), name=quoted(name))

    def known(self, name: str) -> bool:
        spelling = self.spelling(name)
        return spelling in self._exact or spelling in self._short

    def leading(self, name: str) -> County | None:
        """The county whose Chinese name starts this one, as in 苗栗縣頭份市."""
        start = fold(name)[:3]
        return self._exact.get(start) if start.endswith(("縣", "市")) else None

    def in_text(self, text: str) -> set[County]:
        """The counties that a text, such as a title, names in full. 新竹縣市 is of two counties, and names neither."""
        names = sorted((name for name in self._exact if not name.isdigit()), key=len, reverse=True)
        return {self._exact[name] for name in re.findall(f"(?:{'|'.join(names)})(?![縣市])", fold(text))}

    def of_seat(self, name: str) -> County | None:
        """宜蘭市 is a town of 宜蘭縣, and some lists give it as the county."""
        spelling = fold(name)
        return self._exact.get(spelling[:-1] + "縣") if spelling.endswith("市") else None


def every_county() -> list[County]:
    return list(County.objects.all())


def counties_of(actor: Actor, permission: str) -> list[County]:
    return [county for county in every_county() if actor.has_perm(permission, county)]


class Mentions:
    """Finds counties in any text. In doubt it finds too many: 新竹 is both the county and the city."""

    def __init__(self) -> None:
        counties = list(County.objects.all())
        self.names = CountyNames(counties)
        self.codes: dict[str, set[str]] = {}
        for county in counties:
            chinese = (county.name_zh, *county.former_names)
            spellings = (*chinese, *(name[:-1] for name in chinese), county.name_en, county.name_en.rsplit(" ", 1)[0])
            for spelling in spellings:
                self.codes.setdefault(fold(spelling), set()).add(county.code)
        self.pattern = re.compile("|".join(map(re.escape, sorted(self.codes, key=len, reverse=True))))

    def in_text(self, text: str) -> set[str]:
        return {code for spelling in self.pattern.findall(fold(text)) for code in self.codes[spelling]}

    def in_label(self, text: str) -> set[str]:
        """Where a county is expected, its code names it too."""
        return {self.names.find(text).code} if text.isdigit() and self.names.known(text) else self.in_text(text)
