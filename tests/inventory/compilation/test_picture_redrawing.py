"""An uploaded picture's colours, and the limits on its size."""

import io

import pytest
from PIL import Image as Pillow
from PIL import ImageChops, ImageCms, ImageFile

from basics.quantities.text import Refusal
from inventory.compilation.narrative.redrawing import redrawn
from tests.support import ROOT

PRESS = (ROOT / "inventory/compilation/narrative/press.icc").read_bytes()
SCREEN = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def saved(picture, kind, **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def reopened(content):
    return Pillow.open(io.BytesIO(redrawn(content).content))


@pytest.mark.parametrize("profile", [PRESS, None, b"damaged", SCREEN], ids=["own", "none", "damaged", "not of inks"])
@pytest.mark.parametrize(
    ("inks", "printed"),
    [((255, 0, 0, 0), (0, 174, 239)), ((255, 0, 255, 0), (0, 166, 81)), ((0, 0, 0, 0), (255, 255, 255))],
    ids=["cyan", "green", "paper"],
)
def test_a_cmyk_logo_looks_as_it_prints(profile, inks, printed):
    """The colours are those that design programs show for SWOP inks. Plain arithmetic gives (0, 255, 0) for green."""
    logo = saved(Pillow.new("CMYK", (16, 16), inks), "jpeg", icc_profile=profile)
    assert reopened(logo).getpixel((8, 8)) == pytest.approx(printed, abs=12)


@pytest.mark.parametrize(
    ("kind", "size", "options", "reason"),
    [
        ("png", (1, 20_001), {}, "20,000 pixels"),
        ("png", (20_001, 1), {}, "20,000 pixels"),
        ("png", (7071, 7071), {}, "20 million"),
        ("gif", (5000, 4001), {}, "20 million"),
        ("webp", (4000, 2001), {"lossless": True, "method": 0}, "8 million"),
        ("jpeg", (4000, 4001), {"progressive": True}, "16 million"),
        ("jpeg", (10_000, 5001), {}, "50 million"),
    ],
)
def test_a_picture_past_a_limit_is_refused_before_it_is_decoded(monkeypatch, kind, size, options, reason):
    content = saved(Pillow.new("L", size), kind, **options)
    monkeypatch.delattr(ImageFile.ImageFile, "load")
    with pytest.raises(Refusal, match=reason):
        redrawn(content)


@pytest.mark.parametrize(("size", "shrunk"), [((1, 20_000), (1, 2000)), ((20_000, 1), (2000, 1))])
def test_the_thinnest_picture_keeps_a_pixel(size, shrunk):
    assert reopened(saved(Pillow.new("L", size), "png")).size == shrunk


def test_shrinking_a_few_rows_at_a_time_leaves_no_seam():
    picture = (
        Pillow.effect_mandelbrot((300, 2500), (-2, -1, 1, 1), 30).point(lambda grey: 64 + grey // 2).convert("RGB")
    )
    difference = ImageChops.difference(reopened(saved(picture, "png")), picture.resize((240, 2000)))
    assert max(difference.tobytes()) <= 2  # rounding


def test_a_palettes_transparent_colour_stays_transparent():
    picture = Pillow.new("P", (2, 100))
    picture.putpalette([1, 2, 3, 200, 100, 50])
    picture.putpixel((1, 99), 1)
    shown = reopened(saved(picture, "png", transparency=0))
    assert (shown.getpixel((0, 99))[3], shown.getpixel((1, 99))) == (0, (200, 100, 50, 255))
