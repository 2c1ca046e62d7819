"""Doors, from the arcs that their leaves sweep."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import shapely

from layoutopt.building.passages import Neighbours
from layoutopt.files.drawings.dxf.linework import Layers
from layoutopt.model.drawing import Door
from layoutopt.model.matrices import Matrix


def swings_in(layers: Layers, names: Iterable[str], turns: tuple[float, float] = (75, 100)) -> Matrix:
    """[arc] its centre, start, middle and end, for those that turn by between so many degrees."""
    arcs = np.reshape([arc for name in names for arc in layers[name].arcs], (-1, 4, 2))
    start, middle = arcs[:, 1] - arcs[:, 0], arcs[:, 2] - arcs[:, 0]
    across = np.abs(start[:, 0] * middle[:, 1] - start[:, 1] * middle[:, 0])
    turn = 2 * np.degrees(np.arctan2(across, (start * middle).sum(axis=1)))
    return arcs[(turn >= turns[0]) & (turn <= turns[1])]


def radii(swings: Matrix) -> Matrix:
    return np.asarray(np.hypot(*(swings[:, 1] - swings[:, 0]).T))


def swing_doors(swings: Matrix, neighbours: Neighbours, walls: Any, leaves: Any) -> Iterator[Door]:
    """Only one of an arc's two radii is the shut door. The other may lie along a wall too, in a corner.

    `walls` and `leaves` are trees of lines.
    """
    edges = shapely.STRtree(shapely.boundary(neighbours.polygons))
    for hinge, start, middle, end in swings:
        options = []
        half_turn = np.dot(start - hinge, end - hinge) < -0.9 * math.dist(start, hinge) ** 2
        for tip in (start, end, middle) if half_turn else (start, end):
            span, at = tip - hinge, (tip + hinge) / 2
            width, angle = float(np.hypot(*span)), math.degrees(math.atan2(span[1], span[0]))
            marks = shapely.points([hinge + share * span for share in (0.3, 0.6, 0.85)])
            off_wall = edges.query_nearest(marks, return_distance=True, all_matches=False)[1].max()
            if off_wall > 0.4:
                continue
            normal = np.array([-span[1], span[0]]) / width
            through_wall = len(walls.query(shapely.LineString([at - 0.35 * normal, at + 0.35 * normal]), "intersects"))
            is_leaf = len(set(leaves.query(marks, "dwithin", 0.03)[0])) == len(marks)
            in_room = len(set(neighbours.tree.query(marks, "within")[0])) / len(marks)
            door = neighbours.door_at(tuple(at), angle, width)
            doubt = 2 * bool(through_wall) + 0.7 * is_leaf + in_room * (0.3 + 8 * off_wall) + 0.3 * (door is None)
            options.append((doubt, door))
        if options and (door := min(options, key=lambda option: option[0])[1]):
            yield door
