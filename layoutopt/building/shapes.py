"""Small pieces of geometry that the editor and the readers share."""

from collections.abc import Iterable
from typing import Any

import shapely
from shapely import Polygon

from layoutopt.model.drawing import Ring
from layoutopt.model.names import name_key


def polygons_in(geometry: Any) -> list[Polygon]:
    """The largest first."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return sorted((p for p in parts if isinstance(p, Polygon) and not p.is_empty), key=lambda p: -p.area)


def tidied(geometry: Any) -> Polygon | None:
    """Its largest part, valid on the millimetre grid and without needless corners."""
    valid = shapely.make_valid(geometry, method="structure", keep_collapsed=False).simplify(0.002)
    return next(iter(polygons_in(shapely.set_precision(valid, 0.001))), None)


def rings_of(polygon: Polygon) -> tuple[Ring, tuple[Ring, ...]]:
    """Its outline and its holes."""
    outline, *holes = (tuple(ring.coords[:-1]) for ring in shapely.get_rings(polygon))
    return outline, tuple(holes)


def free_name(stem: str, taken: Iterable[str]) -> str:
    """The stem with the first number that is not taken."""
    keys = set(map(name_key, taken))
    return next(name for k in range(len(keys) + 1) if name_key(name := f"{stem}{k + 1}") not in keys)
