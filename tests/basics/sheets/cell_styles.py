"""Workbooks in which a cell shows something other than what it stores. Each writer takes one sheet's rows."""

import io
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

import xlsxwriter
import xlwt

from tests.basics.sheets import downloads, formats


class Raised(NamedTuple):
    """Text with a raised part."""

    before: str
    raised: str
    after: str = ""


class Thousands(NamedTuple):
    """A number whose format shows it in thousands."""

    stored: float


class Uncalculated(NamedTuple):
    """A formula, with the placeholder that the script which wrote it stores for a result."""

    formula: str = "100+200"


def xlsx(rows):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "strings_to_formulas": False}) as book:
        sheet, raised = book.add_worksheet(), book.add_format({"font_script": 1})
        for y, row in enumerate(rows):
            for x, cell in enumerate(row):
                if isinstance(cell, Raised):
                    sheet.write_rich_string(y, x, *filter(None, (cell.before, raised, cell.raised, cell.after)))
                elif isinstance(cell, Thousands):
                    sheet.write(y, x, cell.stored, book.add_format({"num_format": "#,##0.0,"}))
                elif isinstance(cell, Uncalculated):
                    sheet.write_formula(y, x, cell.formula)
                else:
                    sheet.write(y, x, formats.typed(cell))
    return output.getvalue()


def xls(rows):
    def prepare(sheet):
        for y, row in enumerate(rows):
            for x, cell in enumerate(row):
                if isinstance(cell, Raised):
                    raised = (cell.raised, xlwt.easyfont("escapement superscript"))
                    sheet.write_rich_text(y, x, list(filter(None, (cell.before, raised, cell.after))))
                elif isinstance(cell, Thousands):
                    sheet.write(y, x, cell.stored, xlwt.easyxf(num_format_str="#,##0.0,"))
                else:
                    sheet.write(
                        y, x, xlwt.Formula(cell.formula) if isinstance(cell, Uncalculated) else formats.typed(cell)
                    )

    return formats.xls({"Sheet1": []}, prepare)


_ODS_STYLES = """<office:automatic-styles>
<style:style style:name="T1" style:family="text"><style:text-properties style:text-position="super 58%"/></style:style>
<number:number-style style:name="N1"><number:number number:decimal-places="1" number:display-factor="1000"/></number:number-style>
<style:style style:name="ce1" style:family="table-cell" style:data-style-name="N1"/>
</office:automatic-styles>"""


def ods(rows):
    def markup(cell):
        if isinstance(cell, Raised):
            text = f'{escape(cell.before)}<text:span text:style-name="T1">{escape(cell.raised)}</text:span>{escape(cell.after)}'
            return f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
        if isinstance(cell, Thousands):
            return f'<table:table-cell table:style-name="ce1" office:value-type="float" office:value="{cell.stored}"/>'
        if isinstance(cell, Uncalculated):
            return f'<table:table-cell table:formula={quoteattr("of:=" + cell.formula)} office:value-type="float" office:value="0"/>'
        return cell

    body = "".join(formats.ods_row(map(markup, row)) for row in rows)
    return formats.ods_of(f'<table:table table:name="Sheet1">{body}</table:table>', _ODS_STYLES)


def xml2003(rows):
    def markup(cell):
        if isinstance(cell, Raised):
            text = f"{escape(cell.before)}<Sup>{escape(cell.raised)}</Sup>{escape(cell.after)}"
            return f'<Cell><ss:Data ss:Type="String" xmlns="http://www.w3.org/TR/REC-html40">{text}</ss:Data></Cell>'
        if isinstance(cell, Thousands):
            return f'<Cell ss:StyleID="k"><Data ss:Type="Number">{cell.stored}</Data></Cell>'
        if isinstance(cell, Uncalculated):
            return f'<Cell ss:Formula={quoteattr("=" + cell.formula)}><Data ss:Type="Number">0</Data></Cell>'
        return f'<Cell><Data ss:Type="String">{escape(str(cell))}</Data></Cell>'

    body = "".join(f"<Row>{''.join(map(markup, row))}</Row>" for row in rows)
    style = '<Style ss:ID="k"><NumberFormat ss:Format="#,##0.0,"/></Style>'
    return downloads.xml2003_of(f'<Worksheet ss:Name="Sheet1"><Table>{body}</Table></Worksheet>', style)


WRITERS = {
    "xlsx": xlsx,
    "strict": lambda rows: downloads.as_strict(xlsx(rows)),
    "xls": xls,
    "ods": ods,
    "xml2003": xml2003,
}
