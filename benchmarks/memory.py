"""A process's memory after it has written 30 PDFs, each with other figures."""

import resource

from benchmarks.measuring import at_most
from reports.building import for_files
from reports.formats import file_content
from tests.support import MIAOLI_FILE, inventory_of, load, load_file, row

PDFS = 30


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def run():
    load_file(MIAOLI_FILE)
    peaks = []
    for number in range(1, PDFS + 1):
        load(row("electricity.rail", number, "GWh"))
        file_content("pdf", for_files(inventory_of(), "pdf"))
        peaks.append(peak_megabytes())
    at_most(f"peak memory after {PDFS} PDFs ({peaks[0]:.0f} MB after the first)", peaks[-1], 300, "MB")
