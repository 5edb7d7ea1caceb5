"""The registered sites that the report lists one by one, and the rest, which it gives as one line."""

from collections import defaultdict

from basics.quantities.text import Text
from inventory.core.engine.entries import OTHER_REGISTERED, EntryKey
from inventory.core.engine.figures import Figures
from inventory.core.engine.lines import Line
from inventory.core.engine.memoising import once
from inventory.core.methods.reported import REPORTED

MOST_NAMED = 10
MORE_SITES = Text("其餘 {count} 家事業", "{count} more sites")


@once
def ranked_sites(figures: Figures) -> list[Line]:
    """The lines of the emissions that registered sites report, largest first."""
    lines = (line for line in figures.lines.values() if line.site and line.method == REPORTED and line.emissions)
    return sorted(lines, key=lambda line: -(figures.co2e(line) or 0))


def smaller_sites(figures: Figures) -> dict[EntryKey, list[Line]]:
    """Each source's sites after its largest, with the estimate of its other sites, by the key of their one line."""
    by_source = defaultdict(list)
    for line in ranked_sites(figures):
        by_source[line.key._replace(name="")].append(line)
    pools = {}
    for key, lines in by_source.items():
        if len(rest := lines[MOST_NAMED:]) > 1:
            others = [figures.lines[key]] if key in figures.lines and figures.lines[key].rest else []
            name = OTHER_REGISTERED if others else MORE_SITES.format(count=len(rest))
            pools[key._replace(name=str(name))] = rest + others
    return pools
