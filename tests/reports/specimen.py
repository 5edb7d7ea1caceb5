"""A made-up document with every kind of block and chart."""

import io

from PIL import Image as Pillow

from basics.quantities.text import Text
from inventory.compilation.narrative.images import Image
from reports.charts import results
from reports.charts.results import ACCENT, MUTED, PALETTE, Chart, Series
from reports.document.blocks import Document
from reports.tables.table import Cell, Column, Table

WRITTEN = """## 產業概況
本縣以**製造業**為主，共有 {count} 家工廠。
- 北部為**科學園區**
- 南部為農業區
[表] 各區工廠數
區域\t"工廠
（家）"\t說明
北區\t1,204\t含園區
南區\t86\t
**合計**\t1,290\t
[圖片 1] 縣境位置
"""
YEARS, AHEAD = [2018, 2019, 2021, 2022, 2023], list(range(2023, 2051))
PARTS = ["工業", "住商", "運輸", "廢棄物"]


def _stacked():
    return [Series(name, [(4 - n) * 4e5 + y * 5e4 for y in range(5)], [PALETTE[n]]) for n, name in enumerate(PARTS)]


def _wedges():
    past = [None] * 4

    def area(name, colour, start, slope):
        return Series(name, past + [start + slope * n for n in range(len(AHEAD))], [colour])

    return [
        area("剩餘排放", MUTED, 7e6, -1.6e5),
        area("電動公車", PALETTE[0], 0, 4e4),
        area("電力係數", PALETTE[1], 0, 1.3e5),
        Series("實際排放", [7.6e6, 7.5e6, 7.4e6, 7.2e6, 7e6] + [None] * 27, [ACCENT], line=True),
        Series("目標", past + [7e6] + [None] * 26 + [0], [PALETTE[2]], measured=False, line=True),
    ]


def every_chart():
    shares = Series("排放量", [4.2e6, 1.5e6, 9e5, 8e4], list(PALETTE[:4]))
    steps = Series("排放量", [7e6, 4e5, -9e5, 6.5e6], [MUTED, PALETTE[2], PALETTE[0], ACCENT], [0, 7e6, 7.4e6, 0])
    many = Series("人均", [30 - n * 1.2 for n in range(22)], [MUTED] * 6 + [ACCENT] + [MUTED] * 15)
    aim = Series("目標", [5e6, None, None, None, 4.5e6], [PALETTE[6]], measured=False, line=True)
    draws = Series("比例", [9 - abs(n - 20) * 0.4 for n in range(40)], [ACCENT])
    drawn = {
        "ranking": (results.RANKING, PARTS, [shares], ""),
        "waterfall": (results.RANKING, ["94年", "工業", "住商", "112年"], [steps], ""),
        "counties": (results.RANKING, [f"第 {n} 縣" for n in range(22)], [many], "公噸／人"),
        "bars": (results.BARS, list("甲乙丙丁戊"), _stacked(), ""),
        "columns": (results.COLUMNS, list("甲乙丙丁戊"), _stacked()[:2], ""),
        "years": (results.COLUMNS, YEARS, _stacked()[:1], ""),
        "stack": (results.STACK, YEARS, [*_stacked(), aim], ""),
        "line": (results.LINE, YEARS, [Series("人均", [14.2, 14.61, 13.9, 14.05, 14.3], [ACCENT])], "公噸／人"),
        "lines": (results.LINES, YEARS, [*_stacked()[:2], aim], ""),
        "histogram": (results.HISTOGRAM, [f"{7000 + n * 25:,}" for n in range(40)], [draws], "%"),
        "wedges": (results.WEDGES, YEARS[:4] + AHEAD, _wedges(), ""),
    }
    return {name: Chart(name, kind, labels, series, "", unit) for name, (kind, labels, series, unit) in drawn.items()}


def picture(kind="png", size=(600, 300), colour="#4a90c2", **options):
    output = io.BytesIO()
    Pillow.new("RGB", size, colour).save(output, kind, **options)
    return output.getvalue()


def blank():
    pictures = {1: Image(picture("jpeg"), "jpeg", 600, 300)}
    return Document("範例縣\n範例報告", "範例縣政府", ["112 年"], "草稿", True, picture=pictures.get)


def specimen():
    document = blank()
    document.bureau, document.logo = "環境保護局", Image(picture(size=(200, 200), colour=ACCENT), "png", 200, 200)
    document.chapter(Text.of("摘要"), numbered=False)
    document.say("排放量較基準年減少。")
    document.key_figures([("總排放量", "764.6", "萬公噸"), ("人均", "14.30", "公噸"), ("較基準年", "-7.1%", "")])
    document.write(WRITTEN, lambda text: text.replace("{count}", "1,290"))
    document.page_break()
    document.chapter(Text.of("圖"))
    for chart in every_chart().values():
        document.figure(chart)
    document.page_break()
    document.appendix(Text.of("表"))
    table = Table("寬表", "部門", [Column(f"{2015 + n}") for n in range(7)], notes=["註"])
    table.add("能源部門", weight="heading")
    table.add("工業", *[Cell(12_345_678.9)] * 7)
    document.table(table)
    return document
