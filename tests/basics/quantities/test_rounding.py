import pytest

from basics.quantities.rounding import readable, readable_parts
from basics.quantities.text import Text


@pytest.mark.parametrize(
    ("tonnes", "chinese", "english"),
    [
        (7_646_010.4, "764.6 萬公噸", "7.65 million tonnes"),
        (52_350_000, "5,235 萬公噸", "52.4 million tonnes"),
        (278_625_000, "2.79 億公噸", "279 million tonnes"),
        (99_999_600, "1.00 億公噸", "100 million tonnes"),
        (999_600, "100.0 萬公噸", "1.00 million tonnes"),
        (85_349, "8.5 萬公噸", "85,300 tonnes"),
        (12_500, "1.3 萬公噸", "12,500 tonnes"),
        (9_999.5, "1.0 萬公噸", "10,000 tonnes"),
        (8_432.4, "8,432 公噸", "8,432 tonnes"),
        (100, "100 公噸", "100 tonnes"),
        (12.345, "12.3 公噸", "12.3 tonnes"),
        (0.004567, "0.00457 公噸", "0.00457 tonnes"),
        (0, "0 公噸", "0 tonnes"),
        (-1_250_000, "-125.0 萬公噸", "-1.25 million tonnes"),
    ],
)
def test_tonnes_are_rounded_as_a_reader_would(tonnes, chinese, english):
    assert readable(tonnes) == Text(chinese, english)


def test_another_unit_and_a_sign():
    assert readable(30_412_000_000, Text("度", "kWh"), signed=True) == Text("+304.12 億度", "+30.4 billion kWh")
    assert readable_parts(7_646_010) == (Text("764.6", "7.65"), Text("萬公噸", "million tonnes"))
