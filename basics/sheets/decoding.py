"""Text from a file's bytes: UTF-8, Big5, or UTF-16 or UTF-32 with a byte-order mark."""

from basics.sheets.cells import UNKNOWN_FORMAT, FileRefusal

_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp950", "big5hkscs"]


def decode(content: bytes) -> str:
    from charset_normalizer import from_bytes

    # A table of figures and signs looks untidy to the library, and pages misstate their encoding.
    matches = from_bytes(content, cp_isolation=_ENCODINGS, threshold=100, preemptive_behaviour=False)
    # Hong Kong's Big5 comes last. It reads Taiwan's too, but with other signs, such as ∼ for ～.
    match = min(matches, key=lambda each: each.encoding == "big5hkscs", default=None)
    if match is None or "\0" in str(match):
        raise FileRefusal(UNKNOWN_FORMAT)
    return str(match).removesuffix("\x1a")  # with which DOS programs end a file
