"""JSON for what is written in bulk: a calculation, an upload's audit trail, the derivations of an estimate.

It is several times as quick as the standard library's. A submission does not use it, because its exact text is hashed.
"""

import msgspec


def _as_plain_text(value: object) -> str:
    """Lets a subclass of `str`, such as a cell of a sheet, be written as the text that it is."""
    if isinstance(value, str):
        return str.__str__(value)
    raise TypeError(f"{type(value).__name__} cannot be written as JSON.")


_ENCODER = msgspec.json.Encoder(enc_hook=_as_plain_text)


def to_text(content: object) -> str:
    """The content as JSON without spaces. Chinese is not escaped, and a named tuple is a list."""
    return _ENCODER.encode(content).decode()
