"""The Ministry of Environment's municipal waste statistics."""

from basics.quantities.text import Text
from basics.sheets.reading import Headed
from inventory.core.engine.entries import EntryKey
from inventory.uploads.layouts.layout import COUNTY, Layout, read_counties
from inventory.uploads.reading.collecting import Collector


def _municipal(collector: Collector, tables: list[Headed]) -> None:
    """Reads municipal waste as statistics.

    These are tonnes generated, not tonnes burnt or composted, so they emit nothing here.
    """
    for table in tables:
        read_counties(
            collector, table, {item: (EntryKey("statistic", item), "t") for item in ("waste_generated", "food_waste")}
        )


MUNICIPAL = Layout(
    Text("一般廢棄物產生量", "Municipal waste generated"),
    "環境部 一般廢棄物產生量 (STAT_P_45)",
    _municipal,
    {
        "period": "year|年度|統計期",
        "county": f"county|{COUNTY}",
        "waste_generated": "garbagegenerated|一般廢棄物產生量",
        "food_waste": "foodwastesrecycled|廚餘(回收)?量",
    },
)
