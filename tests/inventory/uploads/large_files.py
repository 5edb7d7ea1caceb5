"""Files of any size, for tests and benchmarks of how work grows."""

from tests.basics.sheets import formats
from tests.support import row


def landfills(count, year):
    return [row("waste.landfill", 100, "t", name=f"site {n}", year=year, period=year) for n in range(count)]


def merged_all_over(sheets, rows):
    """Each sheet is one merged range, a hundred columns wide."""
    first = '<table:table-cell table:number-rows-spanned="1000000" table:number-columns-spanned="100"><text:p>a</text:p></table:table-cell>'
    body = formats.ods_row([first]) + formats.ods_row(["x"], f'table:number-rows-repeated="{rows}"')
    return formats.ods_of("".join(f'<table:table table:name="{n}">{body}</table:table>' for n in range(sheets)))
