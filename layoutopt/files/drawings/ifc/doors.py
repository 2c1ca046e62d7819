"""A model's doors, and the holes in its walls."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import shapely

from layoutopt.building.passages import NARROWEST_DOOR, Neighbours
from layoutopt.files.drawings.ifc.solids import Solids
from layoutopt.model.drawing import Door
from layoutopt.model.matrices import Matrix


class _Doorway(NamedTuple):
    mesh: Matrix
    width: float | None
    kind: str


def holes_in(model: Any, solids: Solids) -> tuple[list[_Doorway], list[Matrix]]:
    """The doors and the bare holes in walls; then the windows that are tall enough to be mistaken for a way."""
    tall = [window for window in model.by_type("IfcWindow") if (window.OverallHeight or 0) * solids.unit > 1.7]
    parts = [*model.by_type("IfcDoor"), *tall]
    # The hole has a far simpler shape than what fills it.
    shown = [part.FillsVoids[0].RelatingOpeningElement if part.FillsVoids else part for part in parts]
    bare = [
        hole
        for hole in model.by_type("IfcOpeningElement")
        if not hole.HasFillings and any(link.RelatingBuildingElement.is_a("IfcWall") for link in hole.VoidsElements)
    ]
    meshes = solids.of([*shown, *bare], "doors")
    meshes |= solids.of([part for part, hole in zip(parts, shown, strict=True) if hole.id() not in meshes], "doors")
    found = [(part, meshes.get(hole.id(), meshes.get(part.id()))) for part, hole in zip(parts, shown, strict=True)]
    doorways = [
        _Doorway(mesh, part.OverallWidth and part.OverallWidth * solids.unit, "door")
        for part, mesh in found
        if mesh is not None and part.is_a("IfcDoor")
    ]
    doorways += [_Doorway(meshes[hole.id()], None, "opening") for hole in bare if hole.id() in meshes]
    return doorways, [mesh for part, mesh in found if mesh is not None and part.is_a("IfcWindow")]


def door_of(neighbours: Neighbours, doorway: _Doorway, floor_height: float) -> Door | None:
    mesh, width, kind = doorway
    if kind == "opening" and not (mesh[..., 2].min() < floor_height + 0.35 and mesh[..., 2].max() > floor_height + 1.7):
        return None  # a hatch, or a hole for a duct
    box = shapely.get_coordinates(shapely.oriented_envelope(shapely.multipoints(mesh.reshape(-1, 3)[:, :2])))
    if len(box) < 5:
        box = box[[0, -1, -1, 0]]
    # A hole may be cut far deeper than its wall is thick, so the longer side need not be the door's.
    sides = sorted(np.diff(box[:3], axis=0), key=lambda side: abs(np.hypot(*side) - (width or 99)))
    for side in (side for side in sides if np.hypot(*side) >= (0.4 if width else NARROWEST_DOOR)):
        angle = math.degrees(math.atan2(side[1], side[0]))
        if door := neighbours.door_at(tuple(box[:4].mean(axis=0)), angle, float(np.hypot(*side))):
            return replace(door, kind=kind)
        if width and np.ptp(np.hypot(*np.transpose(sides))) > 0.1:
            break
    return None
