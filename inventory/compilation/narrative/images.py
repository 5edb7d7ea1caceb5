"""A picture as documents take it."""

import hashlib
from typing import NamedTuple

MOST_MEGABYTES = 10
ACCEPTED = "image/png,image/jpeg,image/gif,image/bmp,image/webp"
"""What a file chooser offers."""
_POINTS_A_PIXEL = 0.75


class Image(NamedTuple):
    content: bytes
    kind: str
    """"png" or "jpeg"."""
    width: int
    height: int
    """In pixels."""

    @property
    def name(self) -> str:
        """For its file inside a document."""
        return f"{hashlib.sha256(self.content).hexdigest()[:32]}.{self.kind}"

    def fitted(self, width: float, height: float) -> tuple[float, float]:
        """Its size in points within that room. It is never enlarged beyond its size on a screen."""
        scale = min(width / self.width, height / self.height, _POINTS_A_PIXEL)
        return max(1, round(self.width * scale, 1)), max(1, round(self.height * scale, 1))
