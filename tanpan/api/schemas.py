from typing import Annotated, Any, Literal

from ninja import Field, Schema
from pydantic import ConfigDict

from basics.quantities.years import FIRST_REPORTING_YEAR, LAST_YEAR

CountyCode = Annotated[str, Field(pattern=r"^[0-9]{5}$", examples=["10005"])]
Year = Annotated[int, Field(ge=FIRST_REPORTING_YEAR, le=LAST_YEAR, examples=[2023])]
Gwp = Literal["SAR", "TAR", "AR4", "AR5", "AR6"]
FileKind = Literal["pdf", "docx", "odt", "xlsx", "ods", "csv", "crf", "pptx"]


class Fault(Schema):
    where: str
    cause: str


class Problem(Schema):
    message: str
    faults: list[Fault] = Field(default_factory=list)


class Listed(Schema):
    county: str
    year: int
    gwp: str
    status: str
    total: float | None
    partial: bool = Field(description="True where `total` is only a partial sum.")
    stale: bool = Field(description="True while a worker has yet to calculate the latest change.")


class Coverage(Schema):
    share: float = Field(description="The fraction of the estimate whose sources have a whole year's figure.")
    partial: bool = Field(description="True where `total` is only a partial sum.")
    missing: list[str] = Field(description="The sources without a whole year's figure, the largest first.")


class Report(Schema):
    """The JSON report, whose other keys are described in docs/commands.md."""

    model_config = ConfigDict(extra="allow")

    county: str
    year: int
    gwp: str
    status: str
    complete: bool
    coverage: Coverage
    total: float | None
    groups: dict[str, float | None]
    lines: list[dict[str, Any]]


class Value(Schema):
    """A row of the activity sheet."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    source: str = Field(examples=["electricity.rail"])
    value: Annotated[str, Field(pattern=r"\S")] | float = Field(examples=["1200"])
    unit: str = Field("", examples=["MWh"])
    item: str = ""
    name: str = ""
    method: str = ""
    field: str = ""
    period: str = ""
    tier: int | None = None
    reference: str = ""


class Values(Schema):
    values: list[Value] = Field(min_length=1, max_length=5000)


class LoadedYear(Schema):
    county: str
    year: int
    new: int
    changed: int
    unchanged: int


class LoadedSheet(Schema):
    sheet: str
    new: int
    changed: int
    unchanged: int


class Loaded(Schema):
    years: list[LoadedYear]
    sheets: list[LoadedSheet] = Field(description="Of factors, measures or yearly results.")
    warnings: list[str]


class Factor(Schema):
    key: str
    county: str = Field(description="Blank for a national factor.")
    revision: int
    value: str
    unit: str
    tier: int
    minus_percent: float | None
    plus_percent: float | None
    publication: str
    note: str
    assumed: bool


class ProjectedYear(Schema):
    """In tonnes CO2e. baseline − grid − the sum of measures = total."""

    baseline: float
    grid: float
    measures: dict[str, float] = Field(description="By name. A wedge is positive where it reduces.")
    total: float
    total_at_present_grid: float = Field(description="The total if the grid factor stays at the last published one.")
    target: float | None = Field(description="What the county's target for this year allows, if it has one.")


class Bridge(Schema):
    """In tonnes CO2e. distance + growth − grid − measures = gap, which is negative where the target is met."""

    target: float | None
    distance: float | None = Field(description="The start year's total less the target.")
    growth: float | None
    grid: float | None
    measures: float | None
    gap: float | None
    gap_at_present_grid: float | None
    grid_factor: float | None = Field(description="kg CO2e a kWh in the target's year.")
    grid_factor_source: str | None
    present_grid_factor: float | None


class Pathway(Schema):
    county: str
    start: int = Field(description="The inventory that it is projected from.")
    years: dict[str, ProjectedYear]
    bridge: dict[str, Bridge] = Field(description="By the year of each target.")
