"""Streaming the XML inside a workbook."""

from typing import IO, Protocol
from xml.parsers import expat


class Handler(Protocol):
    def start(self, tag: str, attributes: dict[str, str]) -> None: ...

    def end(self, tag: str) -> None: ...

    def text(self, data: str) -> None: ...


def _no_document_type(*declaration: object) -> None:
    raise ValueError("A workbook declares no entities.")


def stream(file: IO[bytes], handler: Handler) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _no_document_type
    parser.StartElementHandler = handler.start
    parser.EndElementHandler = handler.end
    parser.CharacterDataHandler = handler.text
    parser.ParseFile(file)
