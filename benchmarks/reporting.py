"""Writing the report's files."""

from statistics import median

from benchmarks.measuring import apart, generated_rows
from reports.building import for_files
from reports.formats import FILES, file_content
from tests.support import HSINCHU, MIAOLI, MIAOLI_FILE, TAIPEI, inventory_of, load, load_file


def seconds(kind, county):
    """Each run is a new process, so that it finds no fonts, layout or uncertainty cached."""
    return median(apart(lambda: file_content(kind, for_files(inventory_of(county), kind)))[0] for _ in range(3))


def run():
    load_file(MIAOLI_FILE)
    load(*generated_rows(150, HSINCHU), *generated_rows(1500, TAIPEI))
    for kind in FILES:
        miaoli, small, large = (seconds(kind, county) for county in (MIAOLI, HSINCHU, TAIPEI))
        print(
            f"  {kind}: Miaoli {miaoli:.2f} s, {miaoli / 3:.2f} of the 3 s allowed;"
            f" 1,500 entries take {large / small:.1f} times as long as 150 (12 allowed)"
        )
