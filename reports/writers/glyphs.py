"""Finding the characters that the PDF's font cannot print."""

from pylopdf_fonts_zh_tw import sans_path

from basics.quantities.text import NOTHING, Text, first_few

_FIRST_CHECKED = 0x2E80
"""Below the Chinese blocks, Typst's own fonts fill the gaps."""
_NO_CHARACTER = "\U0010ffff"
_MOST_NAMED = 10
_ALSO_PRINTED = frozenset("\u00a0\u2003⁰¹²³⁴⁵⁶⁷⁸⁹⁻₀₁₂₃₄₅₆₇₈₉−・")
"""What the report itself writes outside Big5. The packaged font or Typst's own has each."""
_BIG5_NOT_PRINTED = frozenset("ˍ‾∼≒")


def is_surely_printed(text: str) -> bool:
    """Whether the text needs no font of the machine's. It is quick, and may say no where `lacking_glyphs` finds none."""
    unsure = set(text) - _ALSO_PRINTED
    return unsure.isdisjoint(_BIG5_NOT_PRINTED) and all(each.encode("cp950", "ignore") for each in unsure)


def lacking_glyphs(text: str) -> list[str]:
    """The characters for which the packaged font draws its box, each once."""
    from PIL import ImageFont  # Pillow is slow to import

    font = ImageFont.truetype(str(sans_path()), 16, layout_engine=ImageFont.Layout.BASIC)
    box = bytes(font.getmask(_NO_CHARACTER))
    checked = (each for each in dict.fromkeys(text) if ord(each) >= _FIRST_CHECKED)
    return [each for each in checked if bytes(font.getmask(each)) == box]


def glyph_warning(text: str) -> Text:
    """Blank where every character prints."""
    if not (lacking := lacking_glyphs(text)):
        return NOTHING
    names = [f"{each} (U+{ord(each):04X})" for each in lacking]
    return Text(
        "PDF 的字型沒有下列字元（罕用字或造字），可能印成方框，請改用通用字：{names}",
        "The PDF's font lacks these characters, which may print as boxes. Use common ones instead: {names}",
    ).format(names=first_few(names, _MOST_NAMED))
