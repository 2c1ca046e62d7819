"""Where rooms and corridors are drawn. Worked out once, for the board, the pages and the reports."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from layoutopt.building.corridors import Building
from layoutopt.model.matrices import Matrix
from layoutopt.model.problem import Problem

_ROOM_AREA = 112 * 78  # of a typical room, in the drawing's units, which are about a pixel
_CELL = np.array([1.45, 1.0])  # a schematic's grid
_MARGIN, _FLOOR_GAP, _FLOOR_TITLE = 14, 40, 26
_LEAST_WIDTH = 640  # room for the legend

Segment = tuple[int, int]


class FloorTitle(NamedTuple):
    text: str
    x: float
    y: float


@dataclass(frozen=True)
class Geometry:
    points: Matrix  # [place] x, y: the locations' centres, then the waypoints
    floors: np.ndarray  # [place]
    sizes: Matrix  # [location] width, height
    titles: list[FloorTitle]
    corridors: list[Segment]
    before: np.ndarray | None  # [location, place] the last place but one on the shortest walk
    schematic: bool
    width: float
    height: float

    def walk(self, start: int, end: int) -> list[Segment] | None:
        """The corridors from one location to another, if the plan has any that lead there."""
        if self.before is None or self.before[start, end] < 0:
            return None
        places = [end]
        while places[-1] != start:
            places.append(int(self.before[start, places[-1]]))
        return [(min(pair), max(pair)) for pair in pairwise(places)]


@lru_cache(maxsize=16)
def geometry_of(problem: Problem) -> Geometry:
    count = len(problem.locations)
    building = Building(problem.locations, problem.waypoints, problem.corridors, problem.settings)
    points = np.array([(place.x, place.y) for place in building.places], dtype=float) * (1, -1)  # y points up
    floors = np.array([place.floor for place in building.places])
    spacing = _spacing(points[:count], floors[:count])
    schematic = not (spacing > 0).all()  # some room has no coordinates, or shares them
    has_corridors = bool(problem.corridors) and not schematic and not np.isnan(points).any()
    if not has_corridors:
        points, floors = points[:count], floors[:count]
    if schematic:
        for floor in np.unique(floors):
            rooms = np.flatnonzero(floors == floor)
            points[rooms] = _on_grid(problem.distances[np.ix_(rooms, rooms)])
        sizes = np.tile(_CELL - 0.16, (count, 1))
    else:
        given = np.array([(place.width or None, place.height or None) for place in problem.locations], dtype=float)
        sizes = np.where(np.isnan(given), 0.92 * np.minimum(spacing, np.median(spacing))[:, None], given)
    scale = math.sqrt(_ROOM_AREA / np.median(sizes.prod(axis=1)))
    points, sizes = points * scale, sizes * scale
    titles, width, height = _arrange_floors(points, sizes, floors)
    corridors = [(building.names.position(link.start), building.names.position(link.end)) for link in problem.corridors]
    before = building.network().predecessors(problem.location_names) if has_corridors else None
    return Geometry(points, floors, sizes, titles, corridors if has_corridors else [], before, schematic, width, height)


def _spacing(points: Matrix, floors: np.ndarray) -> Matrix:
    """For each room, the side of the largest square that keeps clear of its neighbours'."""
    gaps = np.abs(points[:, None] - points).max(axis=2)
    gaps[(floors[:, None] != floors) | np.eye(len(points), dtype=bool)] = np.inf
    nearest = np.where(np.isnan(points).any(axis=1), np.nan, gaps.min(axis=1))
    return np.where(np.isinf(nearest), nearest[np.isfinite(nearest)].max(initial=1), nearest)


def _on_grid(distances: Matrix) -> Matrix:
    """Classical scaling, then each room snapped to a cell of its own."""
    from scipy.optimize import linear_sum_assignment

    count = len(distances)
    squares = ((distances + distances.T) / (distances.max() or 1)) ** 2
    np.fill_diagonal(squares, 0)
    centred = squares.mean(axis=0) + squares.mean(axis=1)[:, None] - squares - squares.mean()
    axes = np.pad(np.linalg.eigh(centred)[1][:, ::-1][:, :2], ((0, 0), (0, max(0, 2 - count))))
    ranks = np.argsort(np.argsort(axes.round(9), axis=0, kind="stable"), axis=0) / max(1, count - 1)
    rows = max(1, round(math.sqrt(count / 1.35)))
    columns = math.ceil(count / rows)
    cells = np.array([(column, row) for row in range(rows) for column in range(columns)])
    wanted = ranks * (columns - 1, rows - 1)
    return np.asarray(cells[linear_sum_assignment(((wanted[:, None] - cells) ** 2).sum(axis=2))[1]] * _CELL)


def _arrange_floors(points: Matrix, sizes: Matrix, floors: np.ndarray) -> tuple[list[FloorTitle], float, float]:
    """Move the floors side by side, in as many rows as keep the drawing from growing too wide."""
    reach = np.pad(sizes / 2, ((0, len(points) - len(sizes)), (0, 0)), constant_values=12)
    levels = np.unique(floors).tolist()
    lows = {level: (points - reach)[floors == level].min(axis=0) for level in levels}
    extent = np.max([(points + reach)[floors == level].max(axis=0) - lows[level] for level in levels], axis=0)
    title = _FLOOR_TITLE if len(levels) > 1 else 0
    step = extent + np.array([_FLOOR_GAP, _FLOOR_GAP / 2 + title])
    across = min(len(levels), max(1, round(math.sqrt(3 * len(levels) * step[1] / step[0]))))
    drawn = across * step[0] - _FLOOR_GAP + 2 * _MARGIN
    width, titles = max(_LEAST_WIDTH, drawn), []
    for k, level in enumerate(levels):
        x, y = _MARGIN + (width - drawn) / 2 + k % across * step[0], _MARGIN + k // across * step[1]
        points[floors == level] += (x, y + title) - lows[level]
        titles.append(FloorTitle(f"Floor {level}" if level else "Ground floor", x, y + 14))
    return titles if title else [], width, math.ceil(len(levels) / across) * step[1] - _FLOOR_GAP / 2 + 2 * _MARGIN
