"""The slip of unit that would explain why two figures differ so much."""

from basics.quantities.text import NOTHING, Text

_SLIPS = {
    10: Text("小數點，或「千」與「萬」", "the decimal point, or thousands taken for ten thousands"),
    1_000: Text(
        "是否多了或少了「千」，如度與千度、公升與公秉、公斤與公噸",
        "thousands, as in kWh and MWh, L and kL, or kg and t",
    ),
    10_000: Text("是否多了或少了「萬」", "a unit of ten thousand, such as 10,000 kWh or 10,000 t"),
}
_NEARLY = Text(
    "兩者相差約 {size} 倍，請檢查單位：{units}。", " They differ about {size} times, so check the unit: {units}."
)
_PERHAPS = Text(
    "可能是單位差了 {size} 倍，請檢查：{units}。",
    " The figure may be wrong by {size} times, so check the unit: {units}.",
)
_CLOSE = 1.4
_ROUGHLY = 2.5
"""An estimate may itself be off by a factor of two."""
_TOO_MUCH = Text(
    "請檢查單位與位數，以及是否重複填報或誤填全國數值。",
    " Check the unit and the digits, and whether something is entered twice or is the nation's figure.",
)
_TOO_LITTLE = Text(
    "請檢查單位與位數，以及是否漏填項目或月份。",
    " Check the unit and the digits, and whether an item or some months are left out.",
)
_NONE_AT_ALL = Text(
    "若只是尚無資料，請改用推估值或註記 NE；已併入其他排放源請註記 IE。",
    " If the figure is only unknown, use the estimate or NE. If another source includes it, use IE.",
)


def slip_of_unit(figure: float, yardstick: float, within: float = _CLOSE) -> Text:
    """A sentence to append, if the two differ by a usual slip, give or take a factor of `within`."""
    if figure * yardstick <= 0:
        return NOTHING
    times = max(figure / yardstick, yardstick / figure)
    for size, units in _SLIPS.items():
        if 1 / within <= times / size <= within:
            slip = _NEARLY if 1 / _CLOSE <= times / size <= _CLOSE else _PERHAPS
            return slip.format(size=f"{size:,}", units=units)
    return NOTHING


def likely_slip(figure: float, estimate: float) -> Text:
    """A sentence to append, on what to check in a figure that is far from an estimate."""
    if not figure:
        return _NONE_AT_ALL
    otherwise = _TOO_MUCH if abs(figure) > abs(estimate) else _TOO_LITTLE
    return slip_of_unit(figure, estimate, _ROUGHLY) or otherwise
