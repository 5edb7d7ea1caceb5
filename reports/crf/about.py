"""Sheet eCRF_1: the county, and how its inventory was made."""

from django.utils import timezone

from basics.quantities.gwp import CO2E
from basics.quantities.numbers import TOTAL_PLACES, fixed, percent
from inventory.compilation import Compilation
from inventory.core.engine.selection import Selection
from inventory.core.methods.gpc import BASIC
from inventory.core.methods.other import PUBLISHED
from inventory.models import Statement, Submission
from reports.tables import caption, cautions
from reports.tables.years import by_year

_METHOD = (
    "Activity data times emission factors, or emissions as facilities reported them, within the administrative boundary. "
    "Electricity is counted where it is used. Sheet eCRF_3 gives each line's method, data and factors."
)


def standing(compilation: Compilation) -> str:
    """Heads the summary too, so that a draft is never taken for the county's approved figures."""
    approved = compilation.status == Submission.State.APPROVED and not compilation.restated
    return caption(compilation) if approved else f"DRAFT, NOT APPROVED · {caption(compilation)}"


def _level(compilation: Compilation, unanswered: list[str]) -> str:
    """BASIC is claimed only where each of its rows has a figure, or a key other than NE."""
    figures, catalogue = compilation.figures, compilation.catalogue
    basic = {code for code, row in catalogue.gpc_rows.items() if BASIC in row.totals}
    left_out = (
        catalogue.gpc_row(line.key.source, line.boundary, line.place)
        for line in figures.lines.values()
        if line.notation == "NE" or (line.entered and figures.unfinished(line))
    )
    lacking = basic & {*unanswered, *left_out}
    if any(key.source == PUBLISHED and line.entered for key, line in figures.lines.items()):
        return "BASIC is not met: some groups are known only by their published totals."
    if lacking:
        return f"BASIC is not met. Not estimated: {', '.join(code for code in catalogue.gpc_rows if code in lacking)}."
    if compilation.partial:
        return "BASIC is not met: the total is a partial sum."
    return (
        f"BASIC. The BASIC total is {fixed(figures.sum(Selection(gpc=BASIC)) or 0, TOTAL_PLACES)} tCO2e. "
        "The inventory's own total has another boundary: it also counts IPPU, agriculture and other counties' waste "
        "treated here, and leaves out waste treated outside."
    )


def _gases(compilation: Compilation) -> str:
    figures = compilation.figures
    named = [gas for gas in compilation.catalogue.gas_names if gas != CO2E and figures.sum(Selection(gas=gas))]
    undivided = figures.sum(Selection(gas=CO2E))
    rest = f"{fixed(undivided, TOTAL_PLACES)} tCO2e is not divided by gas" if undivided else ""
    return "; ".join(filter(None, (", ".join(named), rest)))


def _change(compilation: Compilation) -> str:
    """Against the latest earlier year that is approved, or was submitted with this one."""
    years = by_year(compilation)
    frozen = dict(compilation.history) | compilation.versions_shown
    earlier = max((year for year in years if year in frozen and year < compilation.year), default=None)
    if earlier is None:
        return ""
    if not years[compilation.year].compares_with(years[earlier]):
        return f"This year and {earlier} do not cover the same sources, so their totals are not compared."
    moved = years[compilation.year].change_from(years[earlier])
    return "" if moved is None else f"{percent(moved, 2, signed=True)} from {earlier}, the previous inventory."


def _other_information(compilation: Compilation) -> str:
    return " ".join(
        [f"{standing(compilation)}.", *cautions(compilation), *(each.citation.en for each in compilation.statements)]
    )


def _verifier(statement: Statement) -> str:
    return f"{statement.body} ({statement.assurance} assurance, {statement.date.isoformat()})"


def facts(compilation: Compilation, unanswered: list[str]) -> dict[str, str | float | None]:
    """In the order of the sheet's rows. None is for the officer to fill in: the inventory does not hold it."""
    county, submission = compilation.inventory.county.name_en, compilation.submission
    letterhead = compilation.letterhead
    dated = submission and (submission.decided or submission.submitted)
    statements = [each for each in compilation.statements if each.submission == submission]
    return {
        "Name of city": county,
        "Country": "Taiwan",
        "Region": "East Asia",
        "City ID (GeoNames)": None,
        "City coordinate": None,
        "Inventory year": compilation.year,
        "Geographic boundary": f"The administrative area of {county}",
        "Heating degree days (HDD, °C)": None,
        "Cooling degree days (CDD, °C)": None,
        "Land area (km2) within city boundary": letterhead.area,
        "Resident population within city boundary": compilation.figures.statistics.get("population"),
        "GDP (US$) of economic activity within city boundary": None,
        "Type of economy": None,
        "Climate": None,
        "Other information": _other_information(compilation),
        "Inventory tool used": "Tanpan",
        "GPC reporting level": _level(compilation, unanswered),
        "Greenhouse gases included in inventory": _gases(compilation) or None,
        "Global Warming Potential": f"IPCC {compilation.gwp}",
        "Please explain your choice of GWP (if not AR4 or AR5)": "" if compilation.gwp in ("AR4", "AR5") else None,
        "Description of overall methodology and tools used": _METHOD,
        "Relevant local, regional and national regulations": None,
        "Comments on change in total emissions since last reported inventory": _change(compilation) or None,
        "Has the inventory been audited or verified by a third party?": "Yes" if statements else None,
        "Name of auditor/verifier": "; ".join(map(_verifier, statements)) or None,
        "Year of audit/verification": statements[-1].date.year if statements else None,
        "Planned improvements": None,
        "Compiler name": letterhead.compiler or None,
        "Department": letterhead.bureau_en or letterhead.bureau_zh or None,
        "Date": timezone.localdate(dated).isoformat() if dated else None,
        "Version": submission.version if submission else "Draft",
        "Email": letterhead.email or None,
        "Webpage": letterhead.website or None,
    }
