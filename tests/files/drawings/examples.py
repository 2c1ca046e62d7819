"""A generated floor, and the ways in which offices draw the same one."""

import io
import math

import ezdxf
import numpy as np
from ezdxf import transform
from ezdxf.math import Matrix44

from layoutopt.files.drawings.options import Options
from layoutopt.files.drawings.reading import read_plan
from layoutopt.files.formats.disk import Source
from sample_data.drafting import WALL, as_bytes, clinic, draft

ROOMS = clinic(0, ["Pédiatrie", "X-ray", *["Consulting room"] * 19])
AREAS = {room.number: room.shape.buffer(-WALL / 2, join_style="mitre").area for room in ROOMS}


def source(document, name="plan.dxf"):
    return Source(name, document if isinstance(document, bytes) else as_bytes(document))


def plan_of(*sources, **options):
    return read_plan([each if isinstance(each, Source) else source(each) for each in sources], Options(**options))


def drawn(*habits, rooms=ROOMS):
    document = draft(rooms)
    for habit in habits:
        document = habit(document) or document
    return document


def on(document, layer):
    return list(document.modelspace().query(f'*[layer=="{layer}"]'))


def corners(outline):
    return list(outline.get_points("xy"))


def moved(matrix, unit=ezdxf.units.MM):
    def habit(document):
        transform.inplace(document.modelspace(), matrix)
        document.units = unit

    return habit


def without(*layers):
    def habit(document):
        for entity in [entity for layer in layers for entity in on(document, layer)]:
            document.modelspace().delete_entity(entity)

    return habit


def renamed(*names):
    """In the order: walls, doors, stairs, outlines, numbers, labels."""
    old = ("A-WALL", "A-DOOR", "A-STAIRS", "A-AREA", "A-ROOM-NUMBER", "A-ROOM-NAME")

    def habit(document):
        for entity in document.modelspace():
            entity.dxf.layer = dict(zip(old, names, strict=True)).get(entity.dxf.layer, entity.dxf.layer)

    return habit


def redrawn(layer):
    """Makes a habit of a function that draws each entity of a layer anew."""

    def habit_of(draw):
        def habit(document):
            for entity in on(document, layer):
                draw(document.modelspace(), entity, {"layer": layer})
                document.modelspace().delete_entity(entity)

        return habit

    return habit_of


@redrawn("A-AREA")
def loose_lines(sheet, outline, layer):
    for line in outline.virtual_entities():
        sheet.add_line(line.dxf.start, line.dxf.end, layer)


@redrawn("A-AREA")
def hatched(sheet, outline, layer):
    sheet.add_hatch(dxfattribs=layer).paths.add_polyline_path(corners(outline))


@redrawn("A-AREA")
def left_open(sheet, outline, layer):
    sheet.add_lwpolyline(corners(outline), dxfattribs=layer)


@redrawn("A-AREA")
def in_two_pieces(sheet, outline, layer):
    points = corners(outline)
    half = len(points) // 2
    sheet.add_lwpolyline(points[: half + 1], dxfattribs=layer)
    sheet.add_lwpolyline([*points[half:], points[0]], dxfattribs=layer)


@redrawn("A-AREA")
def twice(sheet, outline, layer):
    for _ in range(2):
        sheet.add_polyline2d(corners(outline), close=True, dxfattribs=layer)


@redrawn("A-DOOR")
def exploded_doors(sheet, door, layer):
    for part in door.virtual_entities():
        part.dxf.layer = layer["layer"]
        sheet.add_entity(part)


@redrawn("A-DOOR")
def doors_as_bulges(sheet, door, layer):
    hinge, shut, tip = (door.matrix44().transform(point).vec2 for point in ((0, 0), (1000, 0), (0, 1000)))
    bulge = math.tan(math.pi / 8) * door.dxf.yscale
    sheet.add_lwpolyline([(*shut, bulge), (*tip, 0), (*hinge, 0)], format="xyb", dxfattribs=layer)


@redrawn("A-DOOR")
def sliding_doors(sheet, door, layer):
    sheet.add_line(*(door.matrix44().transform(point) for point in ((0, -75), (1000, -75))), layer)


def _tags(document):
    pairs = zip(on(document, "A-ROOM-NUMBER"), on(document, "A-ROOM-NAME"), strict=True)
    tags = [(number.dxf.text, label.dxf.text, number.dxf.align_point) for number, label in pairs]
    without("A-ROOM-NUMBER", "A-ROOM-NAME")(document)
    return tags


def paragraphs(document):
    for number, label, at in _tags(document):
        words = rf"{{\fArial|b1;{number}}}\P{label}\P{AREAS[number]:.1f} m²"
        document.modelspace().add_mtext(words, {"layer": "A-ANNO", "insert": at, "char_height": 250})


def stamps(document):
    block = document.blocks.new("STAMP")
    for k, tag in enumerate(("NUMBER", "NAME")):
        block.add_attdef(tag, (0, -400 * k), height=250)
    for number, label, at in _tags(document):
        stamp = document.modelspace().add_blockref("STAMP", at, {"layer": "A-ANNO"})
        stamp.add_auto_attribs({"NUMBER": number, "NAME": label})


def in_blocks(document):
    sheet, inner = document.modelspace(), document.blocks.new("FLOOR")
    for entity in list(sheet):
        sheet.move_to_layout(entity, inner)
    document.blocks.new("SITE").add_blockref("FLOOR", (5000, 0), {"rotation": 90})
    sheet.add_blockref("SITE", (0, -70_000))


def switched_off(document):
    document.layers.get("A-AREA").off()
    document.layers.get("A-AREA").freeze()


def with_gross_area(document):
    """An outline and a tag for the whole floor, on the rooms' own layers. The tag lies in a room."""
    paragraphs(document)
    sheet = document.modelspace()
    around = [(-300, -300), (44300, -300), (44300, 30300), (-300, 30300)]
    sheet.add_lwpolyline(around, close=True, dxfattribs={"layer": "A-AREA"})
    for x, y in ((1000, 1000), (41000, 28000)):
        sheet.add_mtext(r"1325\PGross\P1021 m²", {"layer": "A-ANNO", "insert": (x, y), "char_height": 400})


def with_basins(document):
    """Far more small quarter circles than doors."""
    for outline in on(document, "A-AREA"):
        x, y = np.mean(corners(outline), axis=0)
        for k in range(4):
            document.modelspace().add_arc((x + 100 * k, y), 75, 90 * k, 90 * k + 90, dxfattribs={"layer": "A59"})


def binary(document):
    data = io.BytesIO()
    document.write(data, fmt="bin")
    return data.getvalue()


def of_2000(document):
    """Before 2007, texts are in a code page."""
    document.dxfversion = "AC1015"


CODES = renamed("A21", "A32", "A24", "A81-G", "A81-I", "A81-I")
HABITS = {
    "as drafted": [],
    "metres": [moved(Matrix44.scale(0.001), ezdxf.units.M)],
    "inches": [moved(Matrix44.scale(1 / 25.4), ezdxf.units.IN)],
    "feet": [moved(Matrix44.scale(1 / 304.8), ezdxf.units.FT)],
    "centimetres, unsaid": [moved(Matrix44.scale(0.1), 0)],
    "metres, said to be mm": [moved(Matrix44.scale(0.001))],
    "mm, said to be inches": [moved(Matrix44(), ezdxf.units.IN)],
    "turned, on a national grid": [moved(Matrix44.z_rotate(0.6) @ Matrix44.translate(4.5e8, 5.7e9, 0))],
    "mirrored": [exploded_doors, moved(Matrix44.scale(-1, 1, 1))],
    "German layers": [renamed("Wände", "Türen", "Treppen", "Raumpolygone", "Raumnummer", "Raumbezeichnung")],
    "French layers": [renamed("Murs", "Portes", "Escaliers", "Pièces", "Numéro", "Nom")],
    "layers in code": [CODES],
    "layers in code, with basins": [with_basins, CODES],
    "one layer": [renamed(*"000000")],
    "loose lines": [loose_lines],
    "hatching": [hatched],
    "open outlines": [left_open],
    "outlines in two pieces": [in_two_pieces],
    "outlines twice": [twice],
    "outlines switched off": [switched_off],
    "exploded doors": [exploded_doors],
    "doors as bulges": [doors_as_bulges],
    "sliding doors": [sliding_doors],
    "gaps for doors": [without("A-DOOR")],
    "no walls": [without("A-WALL")],
    "paragraphs": [paragraphs],
    "stamps": [stamps],
    "gross area": [with_gross_area],
    "in blocks": [in_blocks],
    "binary": [binary],
    "padded, in a code page": [lambda document: as_bytes(document).decode().replace("\n", " \n").encode("cp1252")],
    "AutoCAD 2000": [of_2000],
}
