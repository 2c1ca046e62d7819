"""A small picture of a plan, and the sample's CAD files."""

import io

from PIL import Image, ImageDraw

from layoutopt.files.samples import SAMPLE_DRAWINGS
from layoutopt.paths import APP_FOLDER

FLOORS = [APP_FOLDER / "sample_data" / name for name in SAMPLE_DRAWINGS]
VISITS = APP_FOLDER / "sample_data" / "two_floors_visits.csv"
SIZE = (22, 12)  # metres that the picture shows
FLOWS = b"From,To,Trips\nLab,Echo,100\nEcho,Pharmacy,10\n"
_PIXELS = 40  # a metre


def picture():
    """Four rooms of 5 m by 5 m from (1, 1), measured from the top left, with their doors to a corridor below them."""
    image = Image.new("RGB", [side * _PIXELS for side in SIZE], "white")

    def box(*metres, **style):
        ImageDraw.Draw(image).rectangle([value * _PIXELS for value in metres], **style)

    box(0.9, 0.9, 21.1, 9.1, outline="black", width=8)
    for left in (1, 6, 11, 16):
        box(left - 0.1, 0.9, left + 5.1, 6.1, outline="black", width=8)
        box(left + 2.05, 5.8, left + 2.95, 6.2, fill="white")
    image.save(buffer := io.BytesIO(), "PNG")
    return buffer.getvalue()
