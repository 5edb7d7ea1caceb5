"""The CRF's sectors and sub-sectors, and where each of the inventory's figures stands among them."""

from typing import NamedTuple

from inventory.core.engine.catalogue import Catalogue
from inventory.core.engine.lines import Line
from inventory.core.methods.other import PUBLISHED

DIRECT, INDIRECT, OUTSIDE = "1", "2", "3"
"""The CRF's three columns are the three scopes."""
COLUMNS = {
    DIRECT: "Direct Emissions",
    INDIRECT: "Indirect emissions from the use of grid-supplied electricity, heat, steam and/or cooling",
    OUTSIDE: "Emissions occurring outside the city boundary as a result of in-city activities",
}


class SubSector(NamedTuple):
    name: str
    gpc: tuple[str, ...] = ()
    """The GPC rows that it holds, each by its own code or by the start of it."""
    within: str = ""
    """The sub-sector that holds its emissions, where the inventory does not tell the two apart."""
    group: str = ""
    """The inventory's group whose published total includes it."""

    def holds(self, reference: str) -> bool:
        return any(f"{reference}.".startswith(f"{code}.") for code in self.gpc)


class Sector(NamedTuple):
    name: str
    total: str
    sub_sectors: tuple[SubSector, ...]
    uses_grid: bool = False


_COMMERCIAL, _POWER = "Commercial buildings & facilities", "Electricity-only generation"
_RESIDENTIAL = SubSector("Residential buildings", ("I.1",), group="residential_commercial")
_INDUSTRIAL = SubSector("Industrial buildings & facilities", ("I.3", "I.4.1", "I.4.2", "I.4.3"), group="industry")
_FARMS = SubSector("Agriculture", ("I.5",), group="farm_energy")
_ROAD = SubSector("On-road", ("II.1",), group="transport")
_LANDFILL = SubSector("Solid waste disposal", ("III.1",), group="waste")
_PROCESS = SubSector("Industrial process", ("IV.1",), group="process")
_OTHER_LAND = SubSector("Other AFOLU", ("V.3",), group="agriculture")
LAND = SubSector("Land use", ("V.2",), group="forest")
FUGITIVE = SubSector("Fugitive emissions", ("I.7", "I.8"))

GENERATION = Sector(
    "Generation of grid-supplied energy",
    "Total Generation of grid-supplied energy",
    (
        SubSector(_POWER, ("I.4.4",)),
        SubSector("CHP generation", within=_POWER),
        SubSector("Heat/cold generation"),
        SubSector("Local renewable generation"),
    ),
)
SECTORS = (
    Sector(
        "Stationary energy",
        "Total Stationary Energy",
        (
            _RESIDENTIAL,
            SubSector(_COMMERCIAL, ("I.2", "I.6"), group="residential_commercial"),
            SubSector("Institutional buildings & facilities", within=_COMMERCIAL, group="residential_commercial"),
            _INDUSTRIAL,
            _FARMS,
            FUGITIVE,
        ),
        uses_grid=True,
    ),
    Sector(
        "Transportation",
        "Total Transport",
        (
            _ROAD,
            SubSector("Rail", ("II.2",), group="transport"),
            SubSector("Waterborne navigation", ("II.3",), group="transport"),
            SubSector("Aviation", ("II.4",), group="transport"),
            SubSector("Off-road", ("II.5",), group="transport"),
        ),
        uses_grid=True,
    ),
    Sector(
        "Waste",
        "Total Waste",
        (
            _LANDFILL,
            SubSector("Biological treatment", ("III.2",), group="waste"),
            SubSector("Incineration and open burning", ("III.3",), group="waste"),
            SubSector("Wastewater", ("III.4",), group="waste"),
        ),
    ),
    Sector("IPPU", "Total IPPU", (_PROCESS, SubSector("Product use", ("IV.2",), group="process"))),
    Sector("AFOLU", "Total AFOLU", (SubSector("Livestock", ("V.1",), group="agriculture"), LAND, _OTHER_LAND)),
    GENERATION,
)
WITHOUT_A_ROW = ("I.4.1", "I.4.2", "I.6.1", "I.6.2")
"""GPC rows that stand in another's sub-sector. Left unanswered, they do not outweigh that one's notation key."""
GRAND_TOTAL = "Total Emissions (excluding generation of grid-supplied energy)"

HOSTS = {
    each.group: each for each in (_RESIDENTIAL, _FARMS, _INDUSTRIAL, _ROAD, _LANDFILL, _PROCESS, _OTHER_LAND, LAND)
}
"""Where a group's published total stands. It cannot be divided, so the group's other sub-sectors say `IE`."""
_SECTOR_OF = {each: sector for sector in SECTORS for each in sector.sub_sectors}


class Position(NamedTuple):
    reference: str
    """Its GPC row. Blank for a published total."""
    sub_sector: SubSector | None
    """None for what the CRF has no row for."""
    scope: str

    @property
    def sector(self) -> Sector | None:
        return _SECTOR_OF[self.sub_sector] if self.sub_sector else None


def position_of_row(reference: str, catalogue: Catalogue) -> Position:
    sub_sector = next((each for each in _SECTOR_OF if each.holds(reference)), None)
    return Position(reference, sub_sector, catalogue.gpc_rows[reference].scope)


def position_of(line: Line, place: str, catalogue: Catalogue) -> Position | None:
    """Where the line's emissions in one place stand. None for those that are no emission, as recycling's benefit."""
    if line.key.source == PUBLISHED:
        return Position("", HOSTS.get(line.place), DIRECT)
    reference = catalogue.gpc_row(line.key.source, line.boundary, place)
    return position_of_row(reference, catalogue) if reference in catalogue.gpc_rows else None
