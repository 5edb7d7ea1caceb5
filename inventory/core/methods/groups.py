"""How emissions are classed in reports: sectors, groups, what stays apart, and scopes."""

from basics.quantities.text import Text

SECTORS = {
    "energy": Text("能源", "Energy"),
    "process": Text("工業製程", "Industrial processes"),
    "agriculture": Text("農業", "Agriculture"),
    "forest": Text("林業", "Forest"),
    "waste": Text("廢棄物", "Waste"),
    "other": Text("基本統計與其他", "Statistics and other"),
}

GROUPS = {
    "residential_commercial": Text("住商", "Residential and commercial"),
    "farm_energy": Text("農林漁牧", "Farm and fishery energy"),
    "industry": Text("工業", "Industry"),
    "transport": Text("運輸", "Transport"),
    "process": SECTORS["process"],
    "agriculture": SECTORS["agriculture"],
    "waste": SECTORS["waste"],
}
"""What the total is made of."""

SIX_SECTORS = {
    "energy": Text("能源", "Energy"),
    "manufacturing": Text("製造", "Manufacturing"),
    "buildings": Text("住商", "Residential and commercial"),
    "transport": Text("運輸", "Transport"),
    "agriculture": Text("農業", "Agriculture"),
    "environment": Text("環境", "Environment"),
}
"""The sectors of the Climate Change Response Act."""

ACT_SECTOR_OF = {
    "industry": "manufacturing",
    "process": "manufacturing",
    "residential_commercial": "buildings",
    "transport": "transport",
    "farm_energy": "agriculture",
    "agriculture": "agriculture",
    "waste": "environment",
}
"""No group counts in the Act's energy sector, which holds the measures on supply: electricity counts where it is used."""

FOREST, POWER, BIOGENIC, AVOIDED = "forest", "power_generation", "biogenic_co2", "avoided"
APART = {
    FOREST: SECTORS["forest"],
    POWER: Text("發電", "Power generation"),
    BIOGENIC: Text("生質 CO₂", "Biogenic CO₂"),
    AVOIDED: Text("資源回收減量效益", "Avoided by recycling"),
}

SCOPE_3 = "scope3"
PLACES = GROUPS | APART | {SCOPE_3: Text("範疇三", "Scope 3")}
"""Every tonne stands in exactly one place."""

UNKNOWN_SCOPE = "unknown"
SCOPES = {
    "1": Text("範疇一", "Scope 1"),
    "2": Text("範疇二", "Scope 2"),
    "3": PLACES[SCOPE_3],
    UNKNOWN_SCOPE: Text("未分範疇", "Scope not known"),
}

CATEGORIES = {
    "purchased": Text("外購電力與蒸汽", "Purchased electricity and steam"),
    "fuel": Text("燃料", "Fuel"),
    "production": Text("製程排放", "Production processes"),
    "fugitive": Text("逸散排放", "Fugitive gases"),
    "livestock": Text("畜牧", "Livestock"),
    "rice": Text("稻田", "Rice paddies"),
    "solid_waste": Text("廢棄物處理", "Solid waste"),
    "wastewater": Text("廢水處理", "Wastewater"),
    "published": Text("已公布總量", "Published totals"),
}
"""The rows into which county reports divide a sector."""
