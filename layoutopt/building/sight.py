"""The straight stretches that a walk can take inside one space."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from layoutopt.model.drawing import Point
from layoutopt.model.matrices import Matrix

_CLEARANCES = (0.2, 0.1)  # from walls; less where a space is too narrow for it
_CONES = 32
_MOST_TESTS = 300_000  # of sight in one space, past which far points behind many hidden ones are given up


class Stretches(NamedTuple):
    points: Matrix  # the centre, a step inside each entry, then the corners that walks bend round
    pairs: np.ndarray


@lru_cache(maxsize=8192)  # an edit changes few spaces
def stretches_in(polygon: Polygon, centre: Point, entries: tuple[Point, ...]) -> Stretches:
    doors = shapely.points(np.reshape(entries, (-1, 2)))
    clear = _clear_of_walls(polygon, doors)
    inside = shapely.get_coordinates(shapely.shortest_line(clear, [shapely.Point(centre), *doors]))[::2]
    points = np.vstack([[centre], inside[1:], _inner_corners(clear)])
    extra = []
    if np.hypot(*(inside[0] - centre)) > 0.001:  # the centre is close to a wall
        points, extra = np.vstack([points, inside[:1]]), [(0, len(points))]
    pairs = _nearest_in_sight(points, clear.buffer(0.005, join_style="mitre"))
    return Stretches(points.round(3), np.vstack([pairs, *extra]))


def _clear_of_walls(polygon: Polygon, doors: np.ndarray) -> Polygon:
    for clearance in _CLEARANCES:
        inner = polygon.buffer(-clearance, join_style="mitre", mitre_limit=1.5).simplify(clearance / 6)
        if isinstance(inner, Polygon) and not inner.is_empty:
            further = shapely.distance(inner, doors) - shapely.distance(polygon, doors)
            if (further < 3 * clearance).all():
                return inner
    return polygon


def _inner_corners(polygon: Polygon) -> Matrix:
    corners = []
    for ring in shapely.get_rings(shapely.orient_polygons(polygon)):
        points = shapely.get_coordinates(ring)
        leaving = np.diff(points, axis=0)
        arriving = np.roll(leaving, 1, axis=0)
        corners.append(points[:-1][arriving[:, 0] * leaving[:, 1] - arriving[:, 1] * leaving[:, 0] < -1e-9])
    return np.vstack(corners)


def _nearest_in_sight(points: Matrix, area: Polygon) -> np.ndarray:
    """Joins each point to the nearest that it sees in each narrow cone (a Yao graph).

    Walks come out within a few per cent of those along all lines of sight, on far fewer links, which they share.
    """
    shapely.prepare(area)
    count = len(points)
    start, end = (index.astype(np.int32) for index in np.nonzero(~np.eye(count, dtype=bool)))
    across, up = (points[end, axis] - points[start, axis] for axis in range(2))
    gap = np.hypot(across, up)
    direction = np.rint(np.arctan2(up, across) * _CONES / (2 * np.pi)).astype(np.int32) % _CONES
    cone = start * (_CONES + 1) + np.where(gap < 0.002, _CONES, direction)  # a twin must not use up a direction
    order = np.lexsort((gap, cone))
    cone = cone[order]
    waiting = np.flatnonzero(np.diff(cone, prepend=-1))  # in each cone, the nearest point not yet tried
    found, tests = [np.empty((0, 2), dtype=np.int32)], 0
    while len(waiting) and tests < _MOST_TESTS:
        pairs = np.column_stack([start[order[waiting]], end[order[waiting]]])
        seen = shapely.covers(area, shapely.linestrings(points[pairs])) | (gap[order[waiting]] < 0.002)
        found.append(pairs[seen])
        tests += len(waiting)
        waiting = waiting[~seen & (waiting + 1 < len(cone))]
        waiting = waiting[cone[waiting + 1] == cone[waiting]] + 1
    return np.unique(np.sort(np.vstack(found), axis=1), axis=0)
