"""An upload's pages, and what it stored."""

import html
import re

from django.core.files.uploadedfile import SimpleUploadedFile

from inventory.models import Upload, Value
from tests.support import form_fields, row, sheet


class Uploading:
    """One upload's pages, with its tasks run as each request commits."""

    def __init__(self, client, committing, contents, url="/uploads/"):
        self.client, self.committing = client, committing
        files = [SimpleUploadedFile(f"檔案{number}.dat", content) for number, content in enumerate(contents)]
        self.url = self.send(url, {"file": files}).url
        self.upload = Upload.objects.latest("pk")

    def send(self, url, data):
        with self.committing(execute=True):
            return self.client.post(url, data)

    def post(self, **data):
        self.send(self.url, data)
        return self

    @property
    def page(self):
        return html.unescape(self.client.get(self.url).text)

    def confirm(self):
        return self.post(basis=re.search(r'name="basis" value="(\w+)"', self.page)[1])

    def answer(self, **answers):
        """Answers the questions about its only file."""
        named = {f"{name}-{self.upload.files.get().pk}": said for name, said in answers.items()}
        return self.post(**form_fields(self.client.get(self.url), "choices") | named)

    def undo(self):
        self.send(f"{self.url}undo/", {})
        return self.page

    def map(self, change=lambda fields: {}):
        url = f"/files/{self.upload.files.get().pk}/mapping/"
        fields = form_fields(self.client.get(url), "mapping")
        return self.send(url, fields | {"reference": "A yearbook", "save": ""} | change(fields))


RAIL = sheet(row("electricity.rail", 2, "GWh"))


def rows(text):
    return [line.strip().split("|") for line in text.strip().splitlines()]


def stored():
    values = Value.objects.values_list(
        "entry__inventory__county",
        "entry__inventory__year",
        "entry__source",
        "entry__item",
        "period",
        "content",
        "unit",
    )
    return {
        (county, period or year, item or source): (float(content), unit)
        for county, year, source, item, period, content, unit in values
    }
