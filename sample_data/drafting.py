"""Draws synthetic floor plans as DXF, the way an architect's office does: walls, doors, outlines and tags on layers."""

import io
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import ezdxf
import numpy as np
import shapely
from ezdxf.enums import TextEntityAlignment
from shapely import Polygon, box

WALL, OUTER_WALL, DOOR = 0.15, 0.35, 1.0
LAYERS = {"A-WALL": 7, "A-DOOR": 1, "A-STAIRS": 8, "A-AREA": 3, "A-ROOM-NUMBER": 5, "A-ROOM-NAME": 7, "A-NOTE": 8}


class Room(NamedTuple):
    number: str
    label: str
    shape: Polygon  # in metres, to the middle of its walls


def draft(rooms: Sequence[Room], title: str = "Synthetic plan") -> Any:
    """A document in millimetres. The first room is the corridor, and each other that touches it gets a door to it."""
    document = ezdxf.new(units=ezdxf.units.MM)
    for name, colour in LAYERS.items():
        document.layers.add(name, color=colour)
    leaf = document.blocks.new("D1000")
    leaf.add_line((0, 0), (0, 1000 * DOOR))
    leaf.add_arc((0, 0), 1000 * DOOR, 0, 90)
    sheet = document.modelspace()

    def outline(shape: Any, layer: str) -> None:
        for ring in shapely.get_rings(shapely.get_parts(shape)):
            sheet.add_lwpolyline(np.round(1000 * np.array(ring.coords[:-1])), close=True, dxfattribs={"layer": layer})

    def write(words: str, x: float, y: float, layer: str, height: float = 300) -> None:
        text = sheet.add_text(words, height=height, dxfattribs={"layer": layer})
        text.set_placement((1000 * x, 1000 * y), align=TextEntityAlignment.MIDDLE_CENTER)

    inside = [room.shape.buffer(-WALL / 2, join_style="mitre") for room in rooms]
    gaps = []
    for room, shape in zip(rooms, inside, strict=True):
        outline(shape, "A-AREA")
        x, y = shape.point_on_surface().coords[0]
        write(room.number, x, y + 0.3, "A-ROOM-NUMBER")
        write(room.label, x, y - 0.3, "A-ROOM-NAME", 250)
        if room.label == "Stairs":
            left, bottom, right, top = shape.bounds
            for step in np.arange(left + 1, right - 1.5, 0.28):
                sheet.add_line((1000 * step, 1000 * bottom), (1000 * step, 1000 * top), {"layer": "A-STAIRS"})
        if room is not rooms[0] and (wall := room.shape.intersection(rooms[0].shape)).length > DOOR:
            wall = max(shapely.get_parts(shapely.line_merge(wall)), key=lambda part: part.length).simplify(0.01)
            start, end = np.array(wall.coords[:2])
            along = (end - start) / math.dist(start, end)
            inwards = np.array([-along[1], along[0]])
            side = 1 if room.shape.contains(shapely.Point((start + end) / 2 + 0.3 * inwards)) else -1
            hinge = start + along * min(0.9, (math.dist(start, end) - DOOR) / 2)
            gaps.append(shapely.LineString([hinge, hinge + DOOR * along]).buffer(WALL, cap_style="flat"))
            turn = math.degrees(math.atan2(along[1], along[0]))
            if room.label != "Lift":
                placing = {"layer": "A-DOOR", "rotation": turn, "yscale": side}
                sheet.add_blockref("D1000", np.round(1000 * (hinge + side * inwards * WALL / 2)), dxfattribs=placing)
    whole = shapely.union_all([room.shape for room in rooms]).buffer(OUTER_WALL - WALL / 2, join_style="mitre")
    outline(whole.difference(shapely.union_all([*inside, *gaps])), "A-WALL")
    write(title, whole.centroid.x, whole.bounds[1] - 2, "A-NOTE", 600)
    return document


def as_bytes(document: Any) -> bytes:
    text = io.StringIO()
    document.write(text)
    return bytes(document.encode(text.getvalue()))


def double_loaded(count: int, prefix: str = "") -> list[Room]:
    """Rooms of 4 by 5 m on both sides of a corridor of 3 m, with stairs at its west end."""
    rooms = [Room(f"{prefix}C", "Corridor", box(0, 5, 4 * math.ceil(count / 2), 8))]
    rooms += [
        Room(f"{prefix}{k + 1:02}", "Office", box(k // 2 * 4, k % 2 * 8, k // 2 * 4 + 4, k % 2 * 8 + 5))
        for k in range(count)
    ]
    return [*rooms, Room(f"{prefix}S", "Stairs", box(-6, 5, 0, 8))]


def clinic(floor: int, labels: Sequence[str]) -> list[Room]:
    """An H of two wings and a link. `labels` name the rooms in the order of their numbers."""
    halls = [box(5.6, 0, 8.4, 24), box(35.6, 0, 38.4, 24), box(8.4, 11.6, 35.6, 14.4), box(19, 6, 25, 11.6)]
    shapes = [
        *(box(0, low, 5.6, high) for low, high in ((0, 4.5), (4.5, 8), (8, 11.4), (14.6, 19), (19, 24))),
        box(0, 24, 14, 30),
        *(box(8.4, low, 14, high) for low, high in ((19, 24), (14.4, 19), (6, 11.6), (0, 6))),
        *(box(left, 14.4, right, 20) for left, right in ((14, 19), (25, 30))),
        *(box(left, 6, right, 11.6) for left, right in ((14, 19), (25, 30))),
        *(box(30, low, 35.6, high) for low, high in ((0, 6), (6, 11.6), (14.4, 24))),
        Polygon([(30, 24), (38.4, 24), (38.4, 21), (44, 21), (44, 30), (30, 30)]),
        *(box(38.4, low, 44, high) for low, high in ((14.6, 21), (7, 11.4), (0, 7))),
    ]
    served = [
        ("Stairs", box(0, 11.4, 5.6, 14.6)),
        ("Stairs", box(38.4, 11.4, 44, 14.6)),
        ("Lift", box(19, 14.4, 22, 17.6)),
        ("Riser", box(19, 17.6, 22, 20)),
        ("WC", box(22, 14.4, 25, 20)),
    ]
    letter = "G" if floor == 0 else str(floor)
    return [
        Room(f"{letter}.30", "Corridor", shapely.union_all(halls).simplify(0)),
        *(Room(f"{letter}.{k + 1:02}", *room) for k, room in enumerate(zip(labels, shapes, strict=True))),
        *(Room(f"{letter}.{k + 31}", *room) for k, room in enumerate(served)),
    ]
