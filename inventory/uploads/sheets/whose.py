"""The county and the year of a sheet whose rows do not say: its title's, the one that was chosen, or else asked."""

from basics.editing.permissions import EDIT, Actor
from basics.quantities.text import Text
from basics.sheets.cells import FileRefusal
from factors.county_names import counties_of
from factors.models import County
from inventory.uploads.sheets.table import Table

_NO_COUNTY = Text("此檔案須由縣市的承辦人載入。", "Only a county's officer can load this file.")
_OTHER_COUNTY = Text("標題寫的是{named}，不是{county}。", "The title says {named}, not {county}.")
_HERS = Text("您填報的縣市", "one of your counties")


def county_of(actor: Actor, table: Table, chosen: County | None, answer: str) -> County | None:
    """None while she is being asked. A title that names another county than hers is refused."""
    hers, named = counties_of(actor, EDIT), table.counties_named
    if not hers or (chosen and chosen not in hers):
        raise FileRefusal(_NO_COUNTY)
    allowed = [chosen] if chosen else hers
    possible = [each for each in allowed if each in named or not named]
    if not possible:
        raise FileRefusal(_OTHER_COUNTY.format(named=named[0].label, county=_HERS if allowed[1:] else allowed[0].label))
    if len(possible) > 1:
        table.reading.questions.add("county")
        if not (possible := [each for each in possible if each.code == answer]):
            table.reading.unanswered.add("county")
            return None
    table.reading.counties.add(possible[0])
    return possible[0]


def year_of(table: Table, usual: object) -> str:
    """Blank while she is being asked."""
    if table.year_named:
        return str(table.year_named)
    table.reading.questions.add("year")
    if not usual:
        table.reading.unanswered.add("year")
    return str(usual or "")
