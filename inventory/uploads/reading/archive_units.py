"""Units that an archive states apart from its data, in a list of fields or a read-me."""

import re

from basics.quantities.text import COMMA, Text, printable, quoted
from basics.sheets.archives import Unpacked
from inventory.uploads.reading.stated_units import words_in_notes

_ESCAPED = re.compile(r"\\u([0-9a-cA-CefEF][0-9a-fA-F]{3})")
"""As JSON spells a character."""
_BETWEEN_FIELDS = re.compile(r'[\t"<>]|,(?!000)')
_MOST_FIELDS, _UNITS_SHOWN = 5_000, 8
_WARNING = Text(
    "{name}寫有單位{units}，但讀取資料時未採用。若載入的單位與此不同，請將單位寫入資料檔的標題後重新上傳。",
    "{name} gives the units {units}, which are not applied to the data. "
    "If the values are read in other units, write the units into the data's headings and upload it again.",
)


def unit_warnings(unpacked: Unpacked) -> list[Text]:
    """Warns of each description that has a unit. Each data file is stored and read alone, and so cannot use it."""
    warnings = []
    for name, text in unpacked.descriptions.items():
        fields = _BETWEEN_FIELDS.split(_ESCAPED.sub(lambda code: chr(int(code[1], 16)), text))
        words = words_in_notes(list(dict.fromkeys(fields))[:_MOST_FIELDS])
        if units := list(dict.fromkeys(printable(word.text) for word in words))[:_UNITS_SHOWN]:
            warnings.append(_WARNING.format(name=printable(name)[-80:], units=COMMA.join(map(quoted, units))))
    return warnings
