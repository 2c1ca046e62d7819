"""A model's stairs and lifts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import ifcopenshell
import ifcopenshell.util.element
import numpy as np
import shapely

from layoutopt.building.edits import WALK_PER_RISE
from layoutopt.files.drawings.ifc.levels import SAME_FLOOR, Level
from layoutopt.files.drawings.ifc.solids import Solids
from layoutopt.files.drawings.joining import overlap, stacked_links
from layoutopt.files.drawings.uses import use_of
from layoutopt.model.drawing import Door, FloorLink, Space
from layoutopt.model.matrices import Matrix


def continue_upwards(levels: Sequence[Level], tops: dict[str, float]) -> None:
    """A stairwell or a lift modelled as one tall space gets a space on each floor that it reaches."""
    for space in [space for level in levels for space in level.spaces]:
        for level in levels if space.use in ("stairs", "lift") else ():
            reaches = level.floor.number > space.floor and tops[space.name] > level.height + SAME_FLOOR
            if reaches and all(overlap(space, other) < 0.3 for other in level.spaces):
                number = level.floor.number
                level.spaces.append(replace(space, name=f"{space.name} (floor {number})", floor=number))


def dissolved(
    name: str, spaces: list[Space], doors: list[Door], links: list[FloorLink]
) -> tuple[list[Space], list[Door], list[FloorLink]]:
    """Without a space that we added, if it opens on just one other: its stairs or lift can end there instead."""
    own = [door for door in doors if name in door.spaces]
    beside = {side for door in own for side in door.spaces} - {name}
    if len(beside) != 1:
        return spaces, doors, links
    centres = {space.name: space.centre for space in spaces}

    def moved(link: FloorLink) -> FloorLink:
        ends = zip(link.spaces, link.landings or [centres[side] for side in link.spaces], strict=True)
        first, second = ((min(beside), own[0].at) if side == name else (side, at) for side, at in ends)
        return replace(link, spaces=(first[0], second[0]), landings=(first[1], second[1]))

    return (
        [space for space in spaces if space.name != name],
        [door for door in doors if door not in own],
        [moved(link) if name in link.spaces else link for link in links],
    )


def is_lift(element: Any) -> bool:
    kind = getattr(element, "PredefinedType", None) or getattr(element, "OperationType", None)
    return kind == "ELEVATOR" or use_of(element.Name or "", math.inf) == "lift"


def stairs_in(model: Any, solids: Solids) -> list[Matrix]:
    """Each with its flights and landings, and without its railings."""
    groups: dict[int, list[Any]] = {}
    for kind in ("IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight"):
        for part in model.by_type(kind):
            groups.setdefault((ifcopenshell.util.element.get_aggregate(part) or part).id(), []).append(part)
    meshes = solids.of([part for parts in groups.values() for part in parts], "stairs")
    shaped = ([meshes[part.id()] for part in parts if part.id() in meshes] for parts in groups.values())
    return [np.concatenate(parts) for parts in shaped if parts]


def mark(level: Level, meshes: Sequence[Matrix], use: str) -> None:
    """A room that is mostly taken up by stairs, or by a lift, is no room."""
    for mesh in meshes:
        if mesh[..., 2].min() < level.height + 1 and mesh[..., 2].max() > level.height + 1.5:
            plan = shapely.convex_hull(shapely.multipoints(mesh.reshape(-1, 3)[:, :2]))
            for k, space in enumerate(level.spaces):
                if space.use == "room" and plan.intersection(space.polygon).area > 0.45 * space.area:
                    level.spaces[k] = replace(space, use=use)


def links_between(lower: Level, upper: Level, stairs: Sequence[Matrix]) -> Iterator[FloorLink]:
    rise, linked = upper.height - lower.height, set()
    for mesh in stairs:
        first, second = _landing(mesh, lower), _landing(mesh, upper)
        if first and second:
            linked |= {first[0], second[0]}
            yield FloorLink("", (first[0], second[0]), rise * WALK_PER_RISE, "stairs", (first[1], second[1]))
    yield from (link for link in stacked_links(lower.spaces, upper.spaces, rise) if linked.isdisjoint(link.spaces))


def _landing(stairs: Matrix, level: Level) -> tuple[str, tuple[float, float]] | None:
    """The space, and the point, at which stairs meet a floor."""
    corners = stairs.reshape(-1, 3)
    off = np.abs(corners[:, 2] - level.height)
    if off.min() > 0.6:
        return None
    at = shapely.Point(corners[off < off.min() + 0.1, :2].mean(axis=0))
    space = min(level.spaces, key=lambda s: s.polygon.distance(at) + 0.5 * (s.use not in ("stairs", "corridor")))
    if space.polygon.distance(at) > 1.5:
        return None
    return space.name, shapely.shortest_line(space.polygon, at).coords[0]
