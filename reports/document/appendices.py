"""The long lists, after the references. There are always five appendices, so the chapters can name them."""

from basics.quantities.text import Text
from reports.confidential import for_public
from reports.document.blocks import Document
from reports.tables import build, gpc
from reports.tables.activity import ActivityData, parameters
from reports.tables.table import Table

FORMULAS, FACTORS, LINES, QUALITY, GPC = (
    Text(f"附錄{numeral}", f"Appendix\u00a0{letter}") for numeral, letter in zip("一二三四五", "ABCDE", strict=True)
)


def _appendix(document: Document, title: Text, *tables: Table) -> None:
    document.appendix(title)
    if not any(table.rows for table in tables):
        document.say(Text("本年度無應列項目。", "There is nothing to list for this year."))
    for table in tables:
        document.table(table)


def appendices(document: Document, data: ActivityData) -> None:
    basis, compilation, catalogue = data.basis, data.compilation, data.compilation.catalogue
    _appendix(document, Text("計算方法與公式", "Methods and formulas"), basis.data_sources(), basis.formulas())
    factors = basis.factors(numbered=True)
    factors.note(Text("方括號內為參考文獻的編號。", "Numbers in brackets refer to the references."))
    _appendix(
        document, Text("排放係數與參數", "Factors and other figures"), factors, parameters(data.activities.values())
    )
    sectors = [*filter(catalogue.groups_of, catalogue.sectors), "forest"]
    abridged = for_public(compilation, abridged=True)
    _appendix(document, Text("各部門排放量明細", "Emissions by source"), *(build(slug, abridged) for slug in sectors))
    lists = ("contributors", "key-level", "key-trend")
    _appendix(
        document,
        Text("數據品質與關鍵類別", "Data quality and key categories"),
        build("grades", abridged),
        *(build(slug, compilation) for slug in lists),
    )
    _appendix(
        document,
        Text("GPC 排放清冊", "GPC inventory"),
        build("gpc-totals", compilation),
        gpc.by_reference(compilation, gases=False),
    )
