"""A cell's text from its runs, some of which may be raised."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from basics.quantities.text import Text, printable, well_formed
from basics.sheets.cells import Remarked

_POWER = re.compile(r"[-−]?[0-9]{1,2}")
_TAKES_ANY_POWER = re.compile(r"(?<![\d.,])10$")
_TAKES_A_DIMENSION = re.compile(r"((?<![a-z])[kcnd]?m|ft|公尺|公里|米)$", re.IGNORECASE)
_SUPERSCRIPTS = str.maketrans("0123456789-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")
_PRINT_CODE = re.compile(r'&(?:"[^"]*"|K[0-9A-Fa-f+-]{6}|\d+|(?P<section>[LCR])|[A-Z])')
_FOOTNOTES = Text("上標的註記符號未讀入", "Raised footnote marks are left out")


class Run(NamedTuple):
    text: str
    raised: bool = False


def plain_text(text: str) -> str:
    """The text without what a person cannot see: control characters, carriage returns and the space around it."""
    if not text.isprintable():
        text = printable(well_formed(text)).replace("\r\n", "\n").replace("\r", "\n")
    return text.strip()


def printed_text(header: str) -> str:
    """A print header or footer without its codes for fonts and fields, and with a line for each section."""
    return _PRINT_CODE.sub(lambda code: "\n" if code["section"] else "", header)


def without_escaped_returns(text: str) -> str:
    """Programs that convert .xlsx leave its spelling of a carriage return in the text of other formats."""
    return text.replace("_x000D_", "\r").replace("_x000d_", "\r")


def text_of(runs: Iterable[Run]) -> str:
    """Joins a cell's runs of text.

    A raised power, as in m³ or 10³, is kept raised. Any other raised text marks a footnote and is left out.
    """
    joined = [Run("".join(run.text for run in same), up) for up, same in groupby(runs, lambda run: run.raised)]
    if not any(run.text.strip() for run in joined if not run.raised):
        return plain_text("".join(run.text for run in joined))
    text, marked = "", False
    for run in joined:
        if not run.raised or not run.text.strip():
            text += run.text
        elif _is_power(text[-8:], run.text.strip()):
            text += run.text.translate(_SUPERSCRIPTS)
        else:
            # A mark between digits must not join them into one number.
            text, marked = text + "\0", True
    text = plain_text(re.sub(r"(?<=\d)\0(?=\d)", "*", text))
    return Remarked(text, _FOOTNOTES) if marked else text


def _is_power(before: str, raised: str) -> bool:
    if _TAKES_A_DIMENSION.search(before):
        return raised in ("2", "3")
    return bool(_TAKES_ANY_POWER.search(before) and _POWER.fullmatch(raised))
