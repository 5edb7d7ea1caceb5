"""Units, as an explicit table of exact decimal scales.

A general library would read `ton` as 907 kg and `kt` as knots, and cannot know that 度 is a
kilowatt-hour of electricity but a cubic metre of gas.
"""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache

from basics.quantities.text import Refusal, Text, fold, quoted


@dataclass(frozen=True, slots=True)
class Unit:
    kind: str
    scale: Decimal
    label: Text = field(compare=False)
    substance: str = ""
    """What a mass is of, where the unit says so: CO2, CH4, N2O or CO2e."""
    gwp: str = ""
    liquefied: bool = False
    """Litres of a gaseous fuel. They measure the liquid, which is hundreds of times as dense as the gas."""

    def convert(self, number: Decimal, target: "Unit") -> Decimal:
        return number * self.scale / target.scale

    def fits(self, target: "Unit") -> bool:
        """Whether a figure in this unit can stand where `target` is wanted."""
        return self.kind == target.kind and (
            self.substance in ("", target.substance) or {self.substance, target.substance} == {"CO2", "CO2e"}
        )


# kind, scale, English label, Chinese label, other spellings
_TABLE = (
    ("electricity", "1", "kWh", "度", "度電 千瓦時 千瓦小時 瓩時"),
    ("electricity", "1e3", "MWh", "千度", ""),
    ("electricity", "1e6", "GWh", "百萬度", ""),
    ("electricity", "1e9", "TWh", "十億度", ""),
    ("heat", "1", "kcal", "千卡", "大卡 仟卡"),
    ("heat", "1e7", "toe", "公噸油當量", "噸油當量"),
    ("heat", "1e10", "ktoe", "千公噸油當量", "千噸油當量"),
    ("heat", "9e6", "kLOE", "公秉油當量", ""),  # a litre of oil equivalent is 9,000 kcal
    ("energy", "1", "TJ", "TJ", "兆焦耳"),
    ("energy", "1e-3", "GJ", "GJ", ""),
    ("volume", "1", "L", "公升", "升 litre litres liter liters"),
    ("volume", "1e3", "kL", "公秉", "kilolitre kiloliter kilolitres kiloliters k.l."),
    ("volume", "1e3", "m³", "立方公尺", "立方米 m^3 cubicmeter cubicmeters cubicmetre cubicmetres"),
    ("volume", "1e3", "Nm³", "標準立方公尺", "標準立方米 Nm^3 Sm³"),
    ("mass", "1e-6", "g", "公克", "克"),
    ("mass", "1e-3", "kg", "公斤", "千克 kgs kilogram kilograms"),
    ("mass", "1", "t", "公噸", "噸 ton tons tonne tonnes metricton metrictons metrictonnes m.t."),
    ("mass", "1e3", "kt", "千公噸", "kiloton kilotons kilotonne kilotonnes Gg gigagram gigagrams"),
    ("mass", "1e6", "1,000,000 t", "百萬公噸", "megaton megatons megatonne megatonnes MMT Tg"),
    ("area", "1e-4", "m²", "平方公尺", "m^2"),
    ("area", "1", "ha", "公頃", "hectare hectares"),
    ("area", "100", "km²", "平方公里", "km^2"),
    ("animals", "1", "head", "頭", "heads"),
    ("animals", "1", "animals", "隻", "匹 頭隻"),
    ("people", "1", "person", "人", "persons people"),
    ("culms", "1", "culm", "支", "culms 株"),
    ("power", "1", "hp", "馬力", ""),
    ("money", "1", "NT$", "元", "TWD NTD"),
    ("days", "1", "day", "天", "days 日 d"),
    ("minutes", "1", "min", "分鐘", "分"),
    ("concentration", "1", "ppm", "ppm", "ppmv"),
    ("years", "1", "year", "年", "yr"),
    ("number", "1", "", "", "fraction 比值"),
    ("number", "0.01", "%", "%", "percent 百分比"),
)
SPELLINGS = {
    fold(spelling): Unit(kind, Decimal(scale), Text(zh, en))
    for kind, scale, en, zh, others in _TABLE
    for spelling in (en, zh, *others.split())
}
_MILLIGRAM = Unit("mass", Decimal("1e-9"), Text("毫克", "mg"))
MULTIPLES = {"十億": 10**9, "千萬": 10**7, "百萬": 10**6, "十萬": 10**5, "億": 10**8, "萬": 10**4}
MULTIPLES |= {"千": 1000, "仟": 1000, "百": 100}
_PREFIXES = {times: prefix for prefix, times in reversed(MULTIPLES.items())}
MULTIPLES |= {"佰萬": 10**6, "佰": 100, "thousand": 1000, "thousands": 1000, "million": 10**6, "millions": 10**6}
MULTIPLES |= {spelling: 10**n for n in (3, 4, 6) for spelling in (f"{10**n}", f"{10**n:,}", f"10^{n}")}
SUBSTANCES = {"co2e": "CO2e", "co2-e": "CO2e", "co2eq": "CO2e", "co2-eq": "CO2e", "co2當量": "CO2e"}
SUBSTANCES |= {"二氧化碳當量": "CO2e", "co2": "CO2", "ch4": "CH4", "n2o": "N2O"}
_OF_SUBSTANCE = re.compile(rf"(.+?)-?({'|'.join(SUBSTANCES)})(?:\((sar|tar|ar4|ar5|ar6)\))?")

_COUNTS = ("number", "animals", "people", "culms", "days", "number/years", "concentration")
"""Kinds whose figures may come with no unit, because a bare number has one meaning."""

_MEGATONNE = re.compile(r"(?<![A-Za-z])Mt(?![a-z.])")
_TONNE_OR_MILLION = Text(
    "單位{text}可能是公噸，也可能是百萬公噸。請寫成「公噸」或「百萬公噸」。",
    "The unit {text} could be metric tons or millions of them. Write t, or Mt for a million.",
)
_LITRES = (SPELLINGS["l"].label, SPELLINGS["kl"].label)


def spelt_out(text: str) -> str:
    """The text with Mt in words. Only its case tells it from MT, which is also written for a metric ton."""
    return _MEGATONNE.sub("百萬公噸", text)


def _simple(spelling: str, gas: bool) -> Unit | None:
    if gas and spelling == "度":
        return replace(SPELLINGS["m3"], label=Text("度", "m³"))
    if spelling in SPELLINGS and not (gas and spelling.endswith("度")):
        unit = SPELLINGS[spelling]
        return replace(unit, liquefied=True) if gas and unit.label in _LITRES else unit
    for prefix, times in MULTIPLES.items():
        rest = spelling.removeprefix(prefix)
        if rest != spelling and rest in SPELLINGS and SPELLINGS[rest].kind != "number":
            base = _simple(rest, gas) or SPELLINGS[rest]
            label = Text(_PREFIXES[times] + base.label.zh, f"{times:,} {base.label.en}")
            return replace(base, scale=base.scale * times, label=label)
    return None


def _numerator(spelling: str, gas: bool) -> Unit | None:
    match = _OF_SUBSTANCE.fullmatch(spelling)
    if not match:
        return _simple(spelling, gas)
    mass, substance, gwp = _simple(match[1], gas), SUBSTANCES[match[2]], (match[3] or "").upper()
    if not mass or mass.kind != "mass" or (gwp and substance != "CO2e"):
        return None
    suffix = substance.replace("2", "₂").replace("4", "₄") + (f" ({gwp})" if gwp else "")
    label = Text(f"{mass.label.zh} {suffix}", f"{mass.label.en} {suffix}")
    return Unit("mass", mass.scale, label, substance, gwp)


@lru_cache(maxsize=2048)
def parse_unit(text: str, gas: bool = False) -> Unit:
    """Reads a unit as people write it. `gas` says that the figure is of a gaseous fuel, whose 度 is a cubic metre."""
    top, *below = fold(spelt_out(text)).split("/")
    if top == "1" and below:
        top = ""
    elif below and below[-1] in ("year", "yr", "年"):
        below.pop()  # every figure of an inventory is a year's
    # Only in a ratio, since alone Mg could be a megagram.
    unit = _MILLIGRAM if below and top in ("mg", "毫克") else _numerator(top, gas)
    for spelling in below:
        per = _simple(spelling, gas) if spelling else None
        if not unit or not per:
            unit = None
            break
        label = Text(f"{unit.label.zh or 1}/{per.label.zh}", f"{unit.label.en or 1}/{per.label.en}")
        unit = replace(unit, kind=f"{unit.kind}/{per.kind}", scale=unit.scale / per.scale, label=label)
    if not unit and re.match(r"mt(?:$|-?co2|二氧化碳)", top):
        raise Refusal(_TONNE_OR_MILLION, text=quoted(text))
    if not unit:
        raise Refusal(Text("無法辨識單位{text}。", "The unit {text} is not known."), text=quoted(text))
    return unit


def unit_for(text: str, wanted: str, gas: bool = False) -> Unit:
    """The unit of a figure given where `wanted` is expected: a bare count takes that unit."""
    target = parse_unit(wanted)
    return target if not text and target.kind in _COUNTS else parse_unit(text, gas)
