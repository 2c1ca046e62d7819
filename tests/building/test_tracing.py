import io

import pytest
from PIL import Image, ImageDraw, ImageOps
from shapely import Polygon

from layoutopt.building.tracing import propose_outline
from layoutopt.model.drawing import Underlay
from layoutopt.model.errors import InputError


def underlay(dark=False, scaled=True):
    """Two rooms of 4 by 5 m, with a door gap to each other and to the outside. One has a table and a name."""
    picture = Image.new("L", (400, 300), 255)
    pen = ImageDraw.Draw(picture)
    pen.rectangle((45, 45, 259, 179), 0)
    for bare in ((50, 50, 149, 174), (155, 50, 254, 174), (150, 90, 154, 113), (80, 175, 103, 179)):
        pen.rectangle(bare, 255)
    pen.rectangle((50, 60, 80, 110), outline=0)
    pen.text((100, 60), "Office", 0)
    data = io.BytesIO()
    (ImageOps.invert(picture) if dark else picture).save(data, "PNG")
    return Underlay(data.getvalue(), picture.size, 0.04, scaled=scaled)


@pytest.mark.parametrize(("dark", "click", "left"), [(False, (4.5, 6.5), 2), (True, (8, 8), 6.2)])
def test_a_click_gives_the_room_despite_doors_and_furniture(dark, click, left):
    outline = Polygon(propose_outline(underlay(dark), click))
    assert outline.bounds == pytest.approx((left, 5, left + 4, 10), abs=0.08)
    assert outline.area == pytest.approx(20, rel=0.03)


def test_no_outline_is_made_up():
    with pytest.raises(InputError, match="No walls enclose"):
        propose_outline(underlay(), (14, 2))
    with pytest.raises(InputError, match="no scale yet"):
        propose_outline(underlay(scaled=False), (8, 8))
