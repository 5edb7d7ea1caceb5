from urllib.parse import unquote

import pytest

from basics.sheets.writing import download


@pytest.mark.parametrize(
    ("name", "english", "expected"),
    [
        ("苗栗縣 112年 (2023).pdf", "", "Miaoli-County-2023.pdf"),
        ("新竹市 112年 (2023) 範本.xlsx", "新竹市 112年 (2023) template.xlsx", "Hsinchu-City-2023-template.xlsx"),
        ("105–112年 (2016–2023) 推估.csv", "", "2016-2023.csv"),
        ("電費單.pdf", "", "download.pdf"),
        ("電費單", "", "download"),
        ('Café "１月"; a/b\r\n.csv', "", "Cafe-1-a-b.csv"),
    ],
)
def test_a_download_has_an_ascii_name_beside_its_own(name, english, expected):
    kind, plain, own = download(b"", name, english)["Content-Disposition"].split("; ")
    assert (kind, plain) == ("attachment", f'filename="{expected}"')
    assert unquote(own.removeprefix("filename*=utf-8''")) == name


def test_a_plain_name_stands_alone():
    assert download(b"", "Factors 2023.csv")["Content-Disposition"] == 'attachment; filename="Factors 2023.csv"'
