"""Turning an uploaded file into a picture that every document can take.

Only its pixels are kept, so nothing else in the file, such as where a photograph was taken, is published.
"""

import io
import struct
import threading
from pathlib import Path

from PIL import Image as Pillow
from PIL import ImageCms, ImageOps

from basics.quantities.text import Refusal, Text
from inventory.compilation.narrative.images import MOST_MEGABYTES, Image

LONGEST_SIDE = 2000
MOST_PIXELS_A_SIDE = 20_000
"""Each row costs memory of its own, so a thin picture costs more than its pixels."""
MOST_MEGAPIXELS = {"JPEG": 50, "progressive JPEG": 16, "PNG": 20, "GIF": 20, "BMP": 20, "WEBP": 8}
"""What each decodes in about 100 MB. An ordinary JPEG is shrunk as it is decoded, and a WebP is held four times over."""
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP")
_PHOTOGRAPHS = ("JPEG", "MPO")
_LARGEST_PNG = 2**20
_ROWS_AT_ONCE = 64
_PRESS_PROFILE = Path(__file__).with_name("press.icc")
"""The inks assumed for a CMYK picture that does not describe its own: CGATS TR 001, a press on coated paper."""
_one_at_a_time = threading.Lock()

_TOO_LARGE = Text("圖片不得超過 {most} MB。請縮小後再上傳。", "A picture may have {most} MB. Make it smaller first.")
_TOO_FINE = Text(
    "此格式（{kind}）的圖片不得超過 {most}00 萬像素。請縮小後再上傳。",
    "A picture in this format ({kind}) may have {most} million pixels. Make it smaller first.",
)
_TOO_MANY_PIXELS = Text("圖片的像素過多。請縮小後再上傳。", "The picture has too many pixels. Make it smaller first.")
_TOO_LONG = Text(
    "圖片的每一邊不得超過 {most} 像素。請縮小或裁切後再上傳。",
    "A side of a picture may have {most} pixels. Make it smaller first, or crop it.",
)
_NO_PICTURE = Text(
    "此檔案不是圖片，或已損毀。請另存為 PNG 或 JPEG 後再上傳。",
    "The file is no picture, or is damaged. Save it as PNG or JPEG first.",
)


def _check_size(opened: Pillow.Image) -> None:
    """Refuses from the file's header, before any pixel is decoded."""
    if max(opened.size) > MOST_PIXELS_A_SIDE:
        raise Refusal(_TOO_LONG, most=f"{MOST_PIXELS_A_SIDE:,}")
    kind = str(opened.format)
    if kind in _PHOTOGRAPHS:
        kind = "progressive JPEG" if opened.info.get("progressive") else "JPEG"
    if opened.width * opened.height > MOST_MEGAPIXELS[kind] * 10**6:
        raise Refusal(_TOO_FINE, kind=kind, most=MOST_MEGAPIXELS[kind])


def _inks_to_screen(profile: bytes | None) -> ImageCms.ImageCmsTransform:
    """From CMYK to sRGB, by the picture's own profile if that is usable."""
    inks = io.BytesIO(profile or _PRESS_PROFILE.read_bytes())
    try:
        return ImageCms.buildTransform(ImageCms.getOpenProfile(inks), ImageCms.createProfile("sRGB"), "CMYK", "RGB")
    except ImageCms.PyCMSError:
        if not profile:
            raise
        return _inks_to_screen(None)


def _narrowed(opened: Pillow.Image, width: int) -> Pillow.Image:
    """In plain colours and at that width. It takes a few rows at a time, so that the original is never copied whole."""
    mode = "RGBA" if opened.has_transparency_data else "RGB"
    inks = _inks_to_screen(opened.info.get("icc_profile")) if opened.mode == "CMYK" else None
    narrowed = Pillow.new(mode, (width, opened.height))
    for top in range(0, opened.height, _ROWS_AT_ONCE):
        rows = opened.crop((0, top, opened.width, min(top + _ROWS_AT_ONCE, opened.height)))
        if inks:
            rows = inks.apply(rows)
        elif rows.mode.startswith("I"):  # 16 bits of grey, which converting would cut off at 255
            rows = rows.point(lambda grey: grey / 256)
        narrowed.paste(rows.convert(mode).resize((width, rows.height)), (0, top))
    return narrowed


def _pixels(opened: Pillow.Image) -> Pillow.Image:
    """Upright, no larger than a page needs, and in plain colours. It closes `opened`, to free its memory."""
    scale = min(1, LONGEST_SIDE / max(opened.size))
    width, height = (max(1, round(side * scale)) for side in opened.size)
    opened.draft(None, (width, height))
    pixels = _narrowed(opened, width)
    opened.close()
    pixels = pixels.resize((width, height))
    pixels.info.update(opened.info)  # which says how the camera was held
    ImageOps.exif_transpose(pixels, in_place=True)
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
        with _one_at_a_time, Pillow.open(io.BytesIO(content), formats=_FORMATS) as opened:
            _check_size(opened)
            photograph, pixels = opened.format in _PHOTOGRAPHS, _pixels(opened)
    except Refusal:
        raise
    except Pillow.DecompressionBombError:  # Pillow's own limit, which is far above ours
        raise Refusal(_TOO_MANY_PIXELS) from None
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, struct.error):
        raise Refusal(_NO_PICTURE) from None
    if not photograph and len((drawing := _saved(pixels, "png")).content) <= _LARGEST_PNG:
        return drawing
    return _saved(pixels, "jpeg")
