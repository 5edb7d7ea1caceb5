"""Where a county's projection starts: its latest whole year, with the years before it and the grid's path."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

from basics.quantities.text import COMMA, Refusal, Text
from basics.quantities.years import year_label
from factors.models import County
from inventory.compilation import Compilation, base_year_of, compilation_of
from inventory.compilation.plan.grid_targets import published_grid
from inventory.compilation.plan.projection_inputs import start_from
from inventory.compilation.years import listed_years
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.landfill_history import LANDFILL
from inventory.core.methods.other import PUBLISHED
from inventory.core.projection.start import Start, counted_in
from inventory.core.projection.trends import GroupTonnes, Trend, group_tonnes, trends
from inventory.models import Inventory
from inventory.records.recomputation import recompute_now
from inventory.records.summaries import Summary, of_each, summaries, with_coverage

_NO_YEAR = Text(
    "{county}還沒有完整的盤查年度，無法推估。請先補齊某一年度的資料，或以推估值填入缺少的排放源。",
    "{county} has no whole year to project from. Complete a year first, or fill its missing sources from the estimate.",
)
_PASSED_OVER = Text(
    "{years}尚不完整，因此由 {start} 起算。", "{years}: not whole yet, so the projection starts from {start}."
)
_NOT_APPROVED = Text(
    "起始年 {year} 尚未核定，推估會隨其數字變動。",
    "The start year, {year}, is not approved. The projection moves with its figures.",
)
_PUBLISHED = Text(
    "起始年的「{groups}」只有已公布總量，無法區分其中的用電，因此未計入電力係數下降的效果。",
    "In the start year, “{groups}” are known only as published totals. Their electricity cannot be told apart, so the cleaner grid does not lower them.",
)
_NO_DEPOSITS = Text(
    "起始年的「{sites}」不是依歷年掩埋量計算，因此其排放隨每年的掩埋量增減，未計入歷年掩埋物的衰減。",
    "In the start year, “{sites}” is not calculated from a history of deposits. Its emissions follow each year's waste, and do not decay.",
)


class NoStart(Refusal):
    """The county has no year that a projection could start from."""


@dataclass(frozen=True)
class CountyStart:
    county: County
    compilation: Compilation
    """Of the start year, as it stands."""
    start: Start
    inventories: dict[int, Inventory]
    summaries: dict[int, Summary]
    """Of each year that has a total, under the start year's GWP set."""
    base_year: int

    @property
    def year(self) -> int:
        return self.start.year

    @property
    def inventory(self) -> Inventory:
        return self.compilation.inventory

    @property
    def actual(self) -> dict[int, float]:
        """The totals of the whole years, up to the start."""
        whole = (year for year, each in self.summaries.items() if year <= self.year and not each.partial)
        return {year: self.summaries[year].total or 0.0 for year in whole}

    @cached_property
    def trends(self) -> dict[str, Trend]:
        whole = [self.inventories[year] for year in self.actual]
        found: dict[Inventory, GroupTonnes] = of_each(group_tonnes, whole, self.start.gwp)
        years = {each.year: tonnes for each, tonnes in found.items()}
        return trends(years, self.year, published_grid(self.county.code))

    @property
    def grid_caution(self) -> Text | None:
        """Says so where published totals hide electricity from the grid's wedge."""
        published = (each.group for each in self.start.streams if each.key.source == PUBLISHED)
        groups = [TODAY.groups[group] for group in published if TODAY.sector_of(group) == "energy"]
        return _PUBLISHED.format(groups=COMMA.join(groups)) if groups else None

    @property
    def cautions(self) -> list[Text]:
        """What a reader must know about the start year."""
        found, start = [], year_label(self.year)
        if later := [year_label(year) for year in self.summaries if year > self.year]:
            found.append(_PASSED_OVER.format(years=COMMA.join(later), start=start))
        if self.compilation.status != Inventory.Status.APPROVED:
            found.append(_NOT_APPROVED.format(year=start))
        if caveat := self.compilation.estimate_caveat:
            found.append(
                Text("起始年 {year}：{caveat}", "The start year, {year}: {caveat}").format(year=start, caveat=caveat)
            )
        if unseen := self.grid_caution:
            found.append(unseen)
        landfills = (each for each in self.start.streams if each.key.source == LANDFILL and each.tonnes)
        if sites := [each.key.label for each in landfills if not each.decay]:
            found.append(_NO_DEPOSITS.format(sites=COMMA.join(sites)))
        return found


_latest_starts: dict[str, Start] = {}


def _worked_before(county: County, start: Start) -> Start:
    """The county's last start if it has the very same inputs, so that a redraw does not decay its landfills again."""
    kept = _latest_starts.get(county.code)
    inputs = attrgetter("data", "gwp", "grid", "counted", "last_published")
    if kept and inputs(kept) == inputs(start):
        return kept
    _latest_starts[county.code] = start
    return start


def start_of(county: County) -> CountyStart:
    """Raises `NoStart` if every year of the county is empty or partial."""
    recompute_now(county.inventories.all())
    years = listed_years(county)
    own = with_coverage(summaries(years))
    whole = [each for each, summary in own.items() if summary.total is not None and not summary.partial]
    if not whole:
        raise NoStart(_NO_YEAR, county=county)
    compilation = compilation_of(whole[-1], with_inputs=True)
    if any(each.gwp != compilation.gwp for each in years):
        own = with_coverage(summaries(years, compilation.gwp))
    counted = {key.today: tonnes for key, tonnes in counted_in(compilation.figures).items()}
    return CountyStart(
        county,
        compilation,
        _worked_before(county, start_from(county, compilation.inputs, compilation.gwp, counted)),
        {each.year: each for each in years},
        {each.year: summary for each, summary in own.items() if summary.total is not None},
        base_year_of(county, years) or compilation.year,
    )


def start_if_any(county: County) -> CountyStart | None:
    with suppress(NoStart):
        return start_of(county)
    return None
