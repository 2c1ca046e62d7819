"""The doors and openings of a DXF plan."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import shapely

from layoutopt.building.passages import Neighbours, merged
from layoutopt.files.drawings.dxf import outlines
from layoutopt.files.drawings.dxf.linework import DOOR_WORDS, Layers, lines_on
from layoutopt.files.drawings.dxf.swings import swing_doors, swings_in
from layoutopt.files.drawings.joining import completed
from layoutopt.files.drawings.options import Options
from layoutopt.files.drawings.uses import says
from layoutopt.model.drawing import Door, Space


def with_doors_and_walls(taken: Options, layers: Layers) -> Options:
    """By their names. Failing that, doors are where there are swings, and walls are all else but the outlines."""
    lined = [name for name, drawn in layers.items() if drawn.paths or drawn.fills]
    others = [
        name for name in lined if name not in (taken.room_layers or ()) and not says(name, outlines.FITTING_WORDS)
    ]
    doors = taken.door_layers
    if doors is None:
        doors = tuple(name for name in lined if says(name, DOOR_WORDS) and not says(name, r"tags?|iden|text"))
        doors = doors or tuple(
            name for name in lined if not says(name, outlines.FITTING_WORDS) and len(door_swings(layers, [name]))
        )
    walls = taken.wall_layers
    if walls is None:
        named = [name for name in others if says(name, outlines.WALL_WORDS) and not says(name, DOOR_WORDS)]
        has_walls = any(says(name, outlines.WALL_WORDS.partition("|windows")[0]) for name in named)
        walls = tuple(named if has_walls else (name for name in others if name not in doors or name in named))
    return replace(taken, door_layers=doors, wall_layers=walls)


def door_swings(layers: Layers, names: Iterable[str]) -> np.ndarray:
    """Those of a door's size. Any arc will do on a layer that says that it holds doors."""
    found = [np.empty((0, 4, 2))]
    for name in names:
        named = says(name, DOOR_WORDS)
        arcs = swings_in(layers, [name], loosely=named)
        radii = np.hypot(*(arcs[:, 1] - arcs[:, 0]).T)
        found.append(arcs[(radii > (0.3 if named else 0.55)) & (radii < (2.5 if named else 1.4))])
    return np.concatenate(found)


def doors_of(spaces: Sequence[Space], layers: Layers, taken: Options, notes: list[str]) -> list[Door]:
    neighbours, door_layers = Neighbours(spaces), taken.door_layers or ()
    walls, leaves = lines_on(layers, taken.wall_layers or ()), lines_on(layers, door_layers)
    swings = door_swings(layers, door_layers)
    doors = merged(list(swing_doors(swings, neighbours, shapely.STRtree(walls), shapely.STRtree(leaves))))

    # Sliding doors, and doors drawn as a line or a box, lie in the wall with no swing near them.
    plain = lines_on(layers, [name for name in door_layers if says(name, DOOR_WORDS) or not layers[name].arcs])
    plain = plain[shapely.length(plain) > 0.4]
    if len(swings) and len(plain):
        swept = shapely.convex_hull(shapely.multipoints(swings))
        plain = np.delete(plain, shapely.STRtree(swept).query(shapely.centroid(plain), "dwithin", 0.3)[0])
    probes = neighbours.probes()
    doors += neighbours.stretches(probes, probes.crossing(plain), "door")
    return completed(neighbours, probes, doors, probes.crossing(walls), notes)
