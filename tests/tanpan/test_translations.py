import re

from scripts.messages import ROOT, strings_in_use, translations

PLACEHOLDER = re.compile(r"%\(\w+\)s")


def test_every_string_is_translated_and_none_is_left_over():
    known = {string for string, chinese in translations().items() if chinese}
    assert strings_in_use() ^ known == set(), "Run: python -m scripts.messages"


def test_translations_keep_their_placeholders():
    for string, chinese in translations().items():
        assert set(PLACEHOLDER.findall(string)) == set(PLACEHOLDER.findall(chinese)), string


def test_the_reports_own_words_are_text_pairs_and_never_gettext():
    reports = ROOT / "reports"
    paths = [*reports.glob("tables/*.py"), *reports.glob("document/*.py"), *reports.glob("*charts.py")]
    assert len(paths) > 20
    assert [path.name for path in paths if "gettext" in path.read_text(encoding="utf-8")] == []
