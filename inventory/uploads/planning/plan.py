"""What a file's rows would change. The preview shows this plan, and confirming stores it."""

from collections import Counter
from dataclasses import astuple, dataclass, field

from basics.quantities.text import Text
from basics.quantities.years import year_label
from basics.sheets.cells import Fault
from factors.drafts import Draft
from factors.models import County
from inventory.compilation.years import years_by_county
from inventory.core.engine.coverage import coverage_of
from inventory.core.engine.edits import Difference, applied
from inventory.core.engine.entries import EntryData, EntryKey
from inventory.core.engine.figures import Figures
from inventory.core.engine.tallies import tallies_of
from inventory.models import Inventory
from inventory.records.entries import Entries
from inventory.records.recomputation import digest, figures_of
from inventory.records.summaries import scale_of
from inventory.uploads.planning.library.changes import LibraryPlan
from inventory.uploads.planning.national import FactorPlan
from inventory.uploads.reading.rows import Reading
from inventory.uploads.sheets.importing import SheetPlan


@dataclass(slots=True)
class YearPlan:
    county: County
    year: int
    inventory: Inventory | None
    stored: Entries
    gwp: str
    differences: list[Difference] = field(default_factory=list)
    repeats: list[Difference] = field(default_factory=list)
    """The values that an earlier file gave and these files give again, as each file has them."""
    counts: Counter[str] = field(default_factory=Counter)
    """How many of the file's values are new, changed and unchanged."""
    drafts: list[Draft] = field(default_factory=list)
    """The national figures that the same plan changes."""

    @property
    def label(self) -> Text:
        return Text.of(" ").join([self.county.label, year_label(self.year)])

    @property
    def entries_after(self) -> dict[EntryKey, EntryData]:
        return applied(self.stored, self.differences)

    def figures_before(self) -> Figures:
        return figures_of(self.county.code, self.year, self.inventory.gwp if self.inventory else self.gwp, self.stored)

    def figures_after(self) -> Figures:
        return figures_of(self.county.code, self.year, self.gwp, self.entries_after, self.drafts)

    def is_partial(self, figures: Figures) -> bool:
        """Whether the year would be partial with these figures."""
        return coverage_of(tallies_of(figures), scale_of(self.county, self.year, self.gwp)).partial


@dataclass(slots=True)
class Plan:
    readings: list[Reading]
    years: list[YearPlan] = field(default_factory=list)
    factors: list[FactorPlan] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    """Values that are refused. The rest can be loaded, unless the plan is `blocked`."""
    warnings: list[Text] = field(default_factory=list)
    notices: list[Text] = field(default_factory=list)

    settled: bool = False
    """Some of its values are those of a frozen inventory already."""
    library: LibraryPlan = field(default_factory=LibraryPlan)
    sheets: list[SheetPlan] = field(default_factory=list)
    _stored_years: dict[County, list[Inventory]] = field(default_factory=dict, init=False, repr=False)

    def stored_years(self, county: County) -> list[Inventory]:
        """The county's years before the upload, read once for the whole plan."""
        if county not in self._stored_years:
            named = {county}.union(*(reading.counties for reading in self.readings))
            self._stored_years |= years_by_county(list(named - self._stored_years.keys()))
        return self._stored_years[county]

    @property
    def blocked(self) -> bool:
        strict = {reading.name for reading in self.readings if reading.strict}
        return self.empty or any(fault.file in strict for fault in self.faults)

    @property
    def empty(self) -> bool:
        attached = any(reading.evidence for reading in self.readings)
        return not (attached or self.years or self.factors or self.settled or self.library.statistics or self.sheets)

    @property
    def basis(self) -> str:
        """Changes if anyone touches an entry or a statistic that this plan would change."""
        entries = [
            (y.county.code, y.year, [(d.key, y.stored.versions.get(d.key)) for d in y.differences]) for y in self.years
        ]
        national = [(astuple(each.draft.span), each.seen) for each in self.factors if each.changes]
        statistics = [(each.observation.subject, each.last and each.last.number) for each in self.library.changed]
        # A colleague may save a mapping anew between the preview and the loading.
        mappings = [each.mapping.saved for each in self.readings if each.mapping and each.mapping.saved]
        return digest([entries, [*national, *statistics, *mappings, *(each.details for each in self.sheets)]])
