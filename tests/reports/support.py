import io
import subprocess
import zipfile
from xml.etree import ElementTree

import pypdf

from inventory.models import ReportFile
from reports.building import build_file, content_now, for_files
from tests.support import inventory_of, settle, workbook


def content(kind, **which):
    settle()
    return content_now(for_files(inventory_of(**which), kind), kind)


def build_waiting(**which):
    for pk in ReportFile.objects.filter(state="waiting", **which).values_list("pk", flat=True):
        build_file(pk)


def pages_of(pdf):
    return ["".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def part(file, name):
    return ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(file)).read(name))


def text_in(kind, file):
    """Without white space, which each format places differently."""
    if kind == "pdf":
        return "".join(pages_of(file))
    if kind == "xlsx":
        cells = (cell for sheet in workbook(file) for row in sheet.values for cell in row)
        text = "".join(f"{cell:,.3f}" if isinstance(cell, int | float) else cell or "" for cell in cells)
    else:
        text = "".join(part(file, "word/document.xml" if kind == "docx" else "content.xml").itertext())
    return "".join(text.split())


def converted(folder, files, kind):
    """Each file as LibreOffice opens and saves it."""
    for name, file in files.items():
        (folder / name).write_bytes(file)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", "out", *files]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=300)
    return {name: (folder / "out" / name).with_suffix(f".{kind}").read_bytes() for name in files}
