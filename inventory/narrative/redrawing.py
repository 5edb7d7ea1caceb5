"""Turning an uploaded file into a picture that every document can take.

Only its pixels are kept, so nothing else in the file, such as where a photograph was taken, is published.
"""

import io
import struct

from PIL import Image as Pillow
from PIL import ImageOps

from factors.text import Refusal, Text
from inventory.narrative.images import MOST_MEGABYTES, Image

LONGEST_SIDE, MOST_PIXELS = 2000, 50_000_000
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP")
_PHOTOGRAPHS = ("JPEG", "MPO")
_LARGEST_PNG = 2**20

_TOO_LARGE = Text("圖片不得超過 {most} MB。請縮小後再上傳。", "A picture may have {most} MB. Make it smaller first.")
_TOO_FINE = Text(
    "圖片不得超過 5,000 萬像素。請縮小後再上傳。", "A picture may have 50 million pixels. Make it smaller first."
)
_NO_PICTURE = Text(
    "此檔案不是圖片，或已損毀。請另存為 PNG 或 JPEG 後再上傳。",
    "The file is no picture, or is damaged. Save it as PNG or JPEG first.",
)


def _pixels(opened: Pillow.Image) -> Pillow.Image:
    """Upright, no larger than a page needs, and in plain colours."""
    opened.draft(None, (LONGEST_SIDE, LONGEST_SIDE))
    ImageOps.exif_transpose(opened, in_place=True)
    if opened.mode.startswith("I"):  # 16 bits of grey, which converting would cut off at 255
        opened = opened.point(lambda grey: grey / 256)
    pixels = opened.convert("RGBA" if opened.has_transparency_data else "RGB")
    pixels.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    pixels.info.clear()
    return pixels


def _saved(pixels: Pillow.Image, kind: str) -> Image:
    if kind == "jpeg" and pixels.mode == "RGBA":
        pixels = Pillow.alpha_composite(Pillow.new("RGBA", pixels.size, "white"), pixels).convert("RGB")
    output = io.BytesIO()
    pixels.save(output, kind, quality=88)
    return Image(output.getvalue(), kind, *pixels.size)


def redrawn(content: bytes) -> Image:
    """A drawing stays sharp as PNG. A photograph, and a drawing that would be large, becomes JPEG."""
    if len(content) > MOST_MEGABYTES * 2**20:
        raise Refusal(_TOO_LARGE, most=MOST_MEGABYTES)
    try:
        with Pillow.open(io.BytesIO(content), formats=_FORMATS) as opened:
            if opened.width * opened.height > MOST_PIXELS:
                raise Pillow.DecompressionBombError
            photograph, pixels = opened.format in _PHOTOGRAPHS, _pixels(opened)
    except Pillow.DecompressionBombError:
        raise Refusal(_TOO_FINE) from None
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, struct.error):
        raise Refusal(_NO_PICTURE) from None
    if not photograph and len((drawing := _saved(pixels, "png")).content) <= _LARGEST_PNG:
        return drawing
    return _saved(pixels, "jpeg")
