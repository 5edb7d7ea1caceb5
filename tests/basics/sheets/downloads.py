"""The same cells, as agencies' download buttons give them. Each writer takes `{sheet name: rows}`."""

import io
import json
import zipfile
from email.message import EmailMessage
from xml.sax.saxutils import escape, quoteattr

_STRICT = {
    "http://schemas.openxmlformats.org/spreadsheetml/2006/main": "http://purl.oclc.org/ooxml/spreadsheetml/main",
    "http://schemas.openxmlformats.org/officeDocument/2006/relationships": "http://purl.oclc.org/ooxml/officeDocument/relationships",
}


def zipped(members):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return output.getvalue()


def members_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def zipped_on_windows(members):
    """With the names in Big5, and nothing to say so."""
    names = [name.encode("cp950") for name in members]
    stand_ins = [f"{index}".ljust(len(name), "~") for index, name in enumerate(names)]
    content = zipped(dict(zip(stand_ins, members.values(), strict=True)))
    for stand_in, name in zip(stand_ins, names, strict=True):
        content = content.replace(stand_in.encode(), name)
    return content


def as_strict(workbook):
    """An .xlsx as Strict Open XML."""
    members = members_of(workbook)
    for transitional, strict in _STRICT.items():
        members = {name: xml.replace(transitional, strict) for name, xml in members.items()}
    return zipped(members)


def html(sheets, encoding="utf-8"):
    (rows,) = sheets.values()
    body = "\n".join("<tr>" + "".join(f"<td>{escape(str(cell))}</td>" for cell in row) + "</tr>" for row in rows)
    return f'<meta charset="{encoding}"><div><table border=1>\n{body}\n</table></div>'.encode(encoding, "replace")


def web_archive(sheets):
    message = EmailMessage()
    message["MIME-Version"] = "1.0"
    for rows in sheets.values():
        message.add_related(html({"": rows}).decode(), subtype="html", cte="quoted-printable")
    return message.as_bytes()


def xml2003_of(worksheets, styles=""):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<?mso-application progid="Excel.Sheet"?>\n'
        f'<Workbook xmlns="{space}" xmlns:ss="{space}"><Styles>{styles}</Styles>{worksheets}</Workbook>'
    ).encode()


def xml2003(sheets):
    """Blank cells are left out, as Excel leaves them."""

    def cell(index, value):
        kind = "Number" if isinstance(value, int | float) else "String"
        return f'<Cell ss:Index="{index}"><Data ss:Type="{kind}">{escape(str(value))}</Data></Cell>'

    def row(cells):
        return "<Row>" + "".join(cell(index, each) for index, each in enumerate(cells, 1) if each != "") + "</Row>"

    return xml2003_of(
        "".join(
            f"<Worksheet ss:Name={quoteattr(name or 'Sheet1')}><Table>{''.join(map(row, rows))}</Table></Worksheet>"
            for name, rows in sheets.items()
        )
    )


def records_of(sheets):
    """For one table, whose first row is its header."""
    ((header, *rows),) = sheets.values()
    return [dict(zip(header, row, strict=False)) for row in rows]


def json_records(sheets):
    return json.dumps(records_of(sheets), ensure_ascii=False).encode()


def json_rows(sheets):
    """A list for each row, so that any sheet can be written."""
    (rows,) = sheets.values()
    return json.dumps({"success": True, "data": rows}).encode()


def xml_records(sheets):
    """For one table, whose headings can be the names of elements."""
    rows = ("".join(f"<{k}>{escape(str(v))}</{k}>" for k, v in each.items()) for each in records_of(sheets))
    return ('<?xml version="1.0"?><root>' + "".join(f"<row>{row}</row>" for row in rows) + "</root>").encode()
