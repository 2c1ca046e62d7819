"""One DXF file as one floor: spaces and doors where it has room outlines, else an underlay."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from pathlib import PurePath
from typing import Any

import numpy as np
import shapely

from layoutopt.building.passages import Neighbours, merged
from layoutopt.building.shapes import rings_of, tidied
from layoutopt.files.drawings.dxf import outlines
from layoutopt.files.drawings.dxf.labels import Tags, tags_of
from layoutopt.files.drawings.dxf.linework import DOOR_WORDS, Drawn, Layers, read_linework
from layoutopt.files.drawings.dxf.swings import swing_doors, swings_in
from layoutopt.files.drawings.dxf.underlay import underlay_of
from layoutopt.files.drawings.joining import completed
from layoutopt.files.drawings.naming import numbered_ways, with_distinct_names
from layoutopt.files.drawings.options import UNITS, Guess, Layer, Options, Progress
from layoutopt.files.drawings.uses import says, use_of
from layoutopt.files.formats.disk import Source
from layoutopt.model.drawing import Door, Drawing, Floor, Space, refuse_too_large
from layoutopt.model.errors import InputError
from layoutopt.model.names import Names, name_key
from layoutopt.model.words import counted, listed

_STAIR_WORDS = r"stair\w*|strs|\w*treppen?|escaliers?|escaleras?|trap\w*"


def read_dxf(source: Source, options: Options, progress: Progress) -> tuple[Drawing, Guess]:
    layers, header_unit, references = read_linework(source, progress)
    if not any(drawn.paths or drawn.fills for drawn in layers.values()):
        raise InputError(
            f"{source.name} has no lines in its model space. "
            + ("Bind the files that it refers to, and export it again." if references else "Export the plan again.")
        )
    options = _spelt(options, layers, source.name)
    progress(f"Finding the rooms of {source.name}", 0, None)
    rated = outlines.candidates(layers)
    chosen, sure = outlines.room_layers(rated, layers)
    if options.room_layers is not None:
        chosen, sure = [candidate for candidate in rated if candidate.layer in options.room_layers], True
    shapes = [shape for candidate in chosen for shape in candidate.outlines]
    refuse_too_large(len(shapes) // 2)  # doubles and columns are yet to go
    notes = [f"It refers to {listed(dict.fromkeys(references))}, which was not opened."] if references else []
    doubts = (
        [] if sure or not any(candidate.labelled > 1 or candidate.score for candidate in rated) else ["room_layers"]
    )
    unit, reason, sure = outlines.unit_of(layers, shapes, header_unit)
    if options.unit is None:
        notes.append(_unit_note(unit, header_unit, reason, sure))
        doubts += [] if sure else ["unit"]
    unit = options.unit or unit

    points = shapely.get_coordinates(shapes) if shapes else _starts(layers)
    origin = np.floor(np.percentile(points, 0 if shapes else 1, axis=0) * UNITS[unit])
    in_metres: Layers = defaultdict(Drawn)
    for name, drawn in layers.items():
        in_metres[name].add(drawn, np.eye(2) * UNITS[unit], -origin)
    texts = shapely.points(np.reshape([text[1:3] for drawn in in_metres.values() for text in drawn.texts], (-1, 2)))
    rooms = outlines.separated(
        [shapely.transform(shape, lambda xy: xy * UNITS[unit] - origin) for shape in shapes], texts
    )
    rooms = [room for room in map(tidied, rooms) if room is not None]
    if options.room_layers and not rooms:
        raise InputError(
            f"{source.name} has no room outlines on {listed(options.room_layers)}, taking its unit as {unit}. "
            "Choose another layer or unit."
        )

    taken = replace(options, unit=unit, room_layers=tuple(candidate.layer for candidate in chosen if rooms))
    floor, spaces, doors = Floor(0, "", tuple(origin), UNITS[unit]), [], []
    if rooms:
        tags = tags_of(rooms, in_metres, options.number_layers, options.label_layers)
        taken = replace(taken, number_layers=tuple(tags.number_layers), label_layers=tuple(tags.label_layers))
        taken = _with_doors_and_walls(taken, in_metres)
        notes.append(_layers_note(taken, "room_layers" in doubts))
        if unclosed := sum(candidate.unclosed for candidate in chosen):
            notes.append(f"{counted(unclosed, 'open outline')} had to be closed with a straight line.")
        spaces = _spaces(rooms, tags, in_metres, notes)
        progress(f"Finding the doors of {source.name}", 0, None)
        doors = _doors(spaces, in_metres, taken, notes)
    else:
        notes.append("No room outlines were found, so it is an underlay on which to trace them.")
        floor = replace(floor, underlay=underlay_of(in_metres, source.name))
    synthetic = any(says(text.words, "synthetic") for drawn in layers.values() for text in drawn.texts)
    notes = [f"{source.name}: {note}" for note in notes]
    offered = tuple(
        Layer(c.layer, len(c.outlines), len(layers[c.layer].texts), len(swings_in(layers, [c.layer]))) for c in rated
    )
    return (
        Drawing((*spaces,), (*numbered_ways(doors),), (), (floor,), PurePath(source.name).stem, (*notes,), synthetic),
        Guess(source.name, taken, offered, tuple(doubts)),
    )


def _starts(layers: Layers) -> np.ndarray:
    return np.array([points[0] for drawn in layers.values() for points in (*drawn.paths, *drawn.fills)])


def _spelt(options: Options, layers: Layers, file: str) -> Options:
    known = Names({name_key(name): name for name in layers if name_key(name)}.values(), f"layer in {file}")
    given = {field.name: getattr(options, field.name) for field in fields(options) if field.name.endswith("_layers")}
    spelt: dict[str, Any] = {field: names and tuple(map(known.spelling, names)) for field, names in given.items()}
    return replace(options, **spelt)


def _unit_note(unit: str, header: str | None, reason: str, sure: bool) -> str:
    said = (
        "as the file says" if unit == header else f"though the file says {header}" if header else "the file names none"
    )
    note = f"The unit was taken as {unit} ({said})" + (f", which fits {reason}." if reason else ".")
    return note if sure else f"{note} That is uncertain, and every distance depends on it: check a room's size."


def _layers_note(taken: Options, doubtful: bool) -> str:
    roles = {
        "outlines": taken.room_layers,
        "numbers": taken.number_layers,
        "names": taken.label_layers,
        "doors": taken.door_layers,
    }
    used = "; ".join(f"{role} from {listed(names, most=4)}" for role, names in roles.items() if names)
    return f"Layers used: {used}." + (" The layer of the outlines is a weak guess: check it." if doubtful else "")


def _with_doors_and_walls(taken: Options, layers: Layers) -> Options:
    """By their names. Failing that, doors are where there are swings, and walls are all else but the outlines."""
    lined = [name for name, drawn in layers.items() if drawn.paths or drawn.fills]
    others = [
        name for name in lined if name not in (taken.room_layers or ()) and not says(name, outlines.FITTING_WORDS)
    ]
    doors = taken.door_layers
    if doors is None:
        doors = tuple(name for name in lined if says(name, DOOR_WORDS) and not says(name, r"tags?|iden|text"))
        doors = doors or tuple(
            name for name in lined if not says(name, outlines.FITTING_WORDS) and len(_swings(layers, [name]))
        )
    walls = taken.wall_layers
    if walls is None:
        named = [name for name in others if says(name, outlines.WALL_WORDS) and not says(name, DOOR_WORDS)]
        has_walls = any(says(name, outlines.WALL_WORDS.partition("|windows")[0]) for name in named)
        walls = tuple(named if has_walls else (name for name in others if name not in doors or name in named))
    return replace(taken, door_layers=doors, wall_layers=walls)


def _swings(layers: Layers, names: Iterable[str]) -> np.ndarray:
    """Those of a door's size. Any arc will do on a layer that says that it holds doors."""
    found = [np.empty((0, 4, 2))]
    for name in names:
        named = says(name, DOOR_WORDS)
        arcs = swings_in(layers, [name], loosely=named)
        radii = np.hypot(*(arcs[:, 1] - arcs[:, 0]).T)
        found.append(arcs[(radii > (0.3 if named else 0.55)) & (radii < (2.5 if named else 1.4))])
    return np.concatenate(found)


def _lines(layers: Layers, names: Iterable[str]) -> np.ndarray:
    """Straight pieces, which a tree finds far faster than long polylines."""
    paths = [points for name in names for points in (*layers[name].paths, *layers[name].fills)]
    pieces = [np.stack([points[:-1], points[1:]], axis=1) for points in paths]
    return shapely.linestrings(np.concatenate([np.empty((0, 2, 2)), *pieces]))


def _spaces(rooms: Sequence[shapely.Polygon], tags: Tags, layers: Layers, notes: list[str]) -> list[Space]:
    treads = _lines(layers, [name for name in layers if says(name, _STAIR_WORDS)])
    held = shapely.STRtree(rooms).query(shapely.centroid(treads[shapely.length(treads) > 0.7]), "within")[1]
    spaces = []
    for room, number, label, steps in zip(
        rooms, tags.numbers, tags.labels, np.bincount(held, minlength=len(rooms)), strict=True
    ):
        use = use_of(label or number, room.area)
        if not label and steps >= 8 and room.area < 60:
            use = "stairs"
        outline, holes = rings_of(room)
        spaces.append(Space(number, outline, 0, label, use, holes))
    if tags.strays:
        notes.append(f"No outline of its own was found for {listed(tags.strays)}.")
    return with_distinct_names(spaces, notes)


def _doors(spaces: Sequence[Space], layers: Layers, taken: Options, notes: list[str]) -> list[Door]:
    neighbours, door_layers = Neighbours(spaces), taken.door_layers or ()
    walls, leaves = _lines(layers, taken.wall_layers or ()), _lines(layers, door_layers)
    swings = _swings(layers, door_layers)
    doors = merged(list(swing_doors(swings, neighbours, shapely.STRtree(walls), shapely.STRtree(leaves))))

    # Sliding doors, and doors drawn as a line or a box, lie in the wall with no swing near them.
    plain = _lines(layers, [name for name in door_layers if says(name, DOOR_WORDS) or not layers[name].arcs])
    plain = plain[shapely.length(plain) > 0.4]
    if len(swings) and len(plain):
        swept = shapely.convex_hull(shapely.multipoints(swings))
        plain = np.delete(plain, shapely.STRtree(swept).query(shapely.centroid(plain), "dwithin", 0.3)[0])
    probes = neighbours.probes()
    doors += neighbours.stretches(probes, probes.crossing(plain), "door")
    return completed(neighbours, probes, doors, probes.crossing(walls), notes)
