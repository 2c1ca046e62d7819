"""What several samples are made of."""

from itertools import pairwise

import numpy as np

from layoutopt.model.parts import Corridor, Location, Waypoint


def flows_of(routes: list[tuple[list[str], int]], names: list[str]) -> np.ndarray:
    flows = np.zeros((len(names), len(names)))
    for stops, volume in routes:
        for start, end in pairwise(stops):
            flows[names.index(start), names.index(end)] += volume
    return flows


def corridor(
    name: str, y: float, rooms: list[Location], extra: list[float], floor: int = 0, width: float | None = None
) -> tuple[list[Waypoint], list[Corridor]]:
    """A corridor along x, with a door for each room and a junction at each `extra` place."""
    points = {x: Waypoint(f"{name} {x:g}", x, y, floor) for x in sorted({*(room.x or 0.0 for room in rooms), *extra})}
    links = [Corridor(start.name, end.name, width=width) for start, end in pairwise(points.values())]
    return list(points.values()), links + [Corridor(room.name, points[room.x or 0.0].name) for room in rooms]
