"""A program that runs Typst once, and writes each page of its output to a numbered file.

Typst keeps the work of its last ten documents, about 50 MB each, and cannot be told to drop it. A process that ends
gives it all back. This file imports nothing of Tanpan's, so that it starts quickly.
"""

import json
import sys
from pathlib import Path

import typst

PIXELS_AN_INCH = 220


def main() -> None:
    job = json.loads(sys.stdin.buffer.read())
    fonts = typst.Fonts(include_system_fonts=job["machine_fonts"], font_paths=[job["fonts"]])
    compiler = typst.Compiler(job["template"], root=job["folder"], font_paths=fonts, sys_inputs={"data": job["data"]})
    output = compiler.compile(format=job["kind"], ppi=PIXELS_AN_INCH)
    assert output
    for number, page in enumerate(output if isinstance(output, list) else [output]):
        Path(job["folder"], f"{number:05}.page").write_bytes(page)


if __name__ == "__main__":
    main()
