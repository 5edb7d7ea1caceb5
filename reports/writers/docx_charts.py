"""Putting a chart, with the workbook that holds its figures, into a .docx."""

from typing import Any

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsmap

from reports.document.blocks import CaptionedChart
from reports.writers.chart_markup import EMU_A_POINT, NAMESPACES, ChartMarkup
from reports.writers.markup import Xml, tag
from reports.writers.plotting import WIDTH, plot_of

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_WORKBOOK_ID = "rId1"
_AXIS_HEIGHT = 40
"""Word's charts have an axis with its title, and margins, where ours have none."""


def add_chart(document_part: Any, figure: CaptionedChart) -> Xml:
    """Adds the chart's files to the document, and returns the drawing that shows it."""
    number, package = figure.caption.number, document_part.package
    plot = plot_of(figure.chart, figure.height)
    markup = ChartMarkup(plot)
    content = _DECLARATION + markup.space(_WORKBOOK_ID).encode()
    chart = Part(PackURI(f"/word/charts/chart{number}.xml"), CONTENT_TYPE.DML_CHART, content, package)
    address = PackURI(f"/word/embeddings/Microsoft_Excel_Sheet{number}.xlsx")
    workbook = Part(address, CONTENT_TYPE.SML_SHEET, markup.sheet.workbook(), package)
    chart.load_rel(RELATIONSHIP_TYPE.PACKAGE, workbook, _WORKBOOK_ID)
    reference = tag("c:chart", r__id=document_part.relate_to(chart, RELATIONSHIP_TYPE.CHART))
    height = plot.height + (_AXIS_HEIGHT if markup.lying else 0)
    inline = tag(
        "wp:inline",
        tag("wp:extent", cx=round(WIDTH * EMU_A_POINT), cy=round(height * EMU_A_POINT)),
        tag("wp:docPr", id=document_part.next_id, name=figure.caption.name, descr=figure.caption.title),
        tag("wp:cNvGraphicFramePr"),
        tag("a:graphic", tag("a:graphicData", reference, uri=NAMESPACES["xmlns__c"])),
        xmlns__wp=nsmap["wp"],
        **NAMESPACES,
    )
    return tag("w:drawing", inline)
