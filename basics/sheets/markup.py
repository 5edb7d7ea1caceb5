"""Streaming XML, with no entities of its own."""

import io
import re
from typing import IO, Protocol
from xml.parsers import expat

_CHUNK_BYTES = 64 * 1024
"""expat's own `ParseFile` asks for 2 kB at a time, which makes unpacking a sheet slow."""
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")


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
    while chunk := file.read(_CHUNK_BYTES):
        parser.Parse(chunk, False)
    parser.Parse(b"", True)


class LocalNames:
    """Hands on tags and attributes without their prefixes, which each writer chooses as it likes."""

    def __init__(self, handler: Handler) -> None:
        self.handler = handler

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if attributes:
            attributes = {_local(name): value for name, value in attributes.items() if not name.startswith("xmlns")}
        self.handler.start(_local(tag), attributes)

    def end(self, tag: str) -> None:
        self.handler.end(_local(tag))

    def text(self, data: str) -> None:
        self.handler.text(data)


def _local(name: str) -> str:
    return name.rpartition(":")[2]


class _Passages:
    def __init__(self, *tags: str) -> None:
        self.tags, self.depth = tags, 0
        self.found: list[list[str]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.depth:
            self.depth += 1
        elif _local(tag) in self.tags:
            self.depth = 1
            self.found.append([])

    def end(self, tag: str) -> None:
        if _local(tag) == "p":
            self.text("\n")
        self.depth = max(0, self.depth - 1)

    def text(self, data: str) -> None:
        if self.depth:
            self.found[-1].append(data)


def passages(file: IO[bytes], *tags: str) -> list[str]:
    """The text inside each element of those names, with a line for each paragraph."""
    handler = _Passages(*tags)
    stream(file, handler)
    return ["".join(each) for each in handler.found]


def stream_text(text: str, handler: Handler) -> None:
    """Streams XML that is decoded already, so that the encoding which it declares no longer holds."""
    stream(io.BytesIO(_DECLARATION.sub("", text, count=1).encode()), handler)
