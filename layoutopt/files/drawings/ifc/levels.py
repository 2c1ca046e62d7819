"""A model's spaces, floor by floor."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import ifcopenshell
import ifcopenshell.util.element
import numpy as np
import shapely

from layoutopt.building.shapes import rings_of, tidied
from layoutopt.files.drawings.ifc.solids import Solids, footprint
from layoutopt.files.drawings.naming import with_distinct_names
from layoutopt.files.drawings.uses import use_of
from layoutopt.model.drawing import Floor, Space
from layoutopt.model.errors import InputError
from layoutopt.model.matrices import Matrix
from layoutopt.model.words import listed

SAME_FLOOR = 1.5  # metres in height


class Level(NamedTuple):
    floor: Floor
    height: float
    spaces: list[Space]


def no_spaces(file: str) -> InputError:
    return InputError(f"{file} has no spaces with a shape. Export it with its rooms as IfcSpace, or export a DXF plan.")


def levels_of(model: Any, solids: Solids, file: str, notes: list[str]) -> tuple[list[Level], dict[str, float]]:
    """The floors that have spaces, from the lowest, and each space's top. Storeys at one height are one floor."""
    entities = model.by_type("IfcSpace")
    # A flat or a department may be a space made of spaces, and a floor's gross area may be one too.
    wanted = [
        space
        for space in entities
        if getattr(space, "PredefinedType", None) != "GFA"
        and not any(part.is_a("IfcSpace") for link in space.IsDecomposedBy for part in link.RelatedObjects)
    ]
    meshes = solids.of(wanted, "spaces")
    if not meshes:
        raise no_spaces(file)
    origin = np.floor(np.min([mesh[..., :2].min(axis=(0, 1)) for mesh in meshes.values()], axis=0))
    solids.move_origin(origin, meshes)
    shapes = {key: shape for key, mesh in meshes.items() if (shape := tidied(footprint(mesh))) and shape.area > 0.05}
    if shapeless := [space.Name or "one with no number" for space in wanted if space.id() not in shapes]:
        notes.append(f"These spaces have no shape, and were left out: {listed(shapeless)}.")
    wanted = [space for space in wanted if space.id() in shapes]
    if not wanted:
        raise no_spaces(file)

    bottoms = np.array([meshes[space.id()][..., 2].min() for space in wanted])
    storeys = [_storey(space) for space in wanted]
    usual = {storey: np.median(bottoms[[other == storey for other in storeys]]) for storey in set(storeys)}
    # A space counts with its storey, unless it stands a floor away from the others there.
    heights = np.array(
        [usual[s] if s and abs(usual[s] - z) < 2.2 else z for s, z in zip(storeys, bottoms, strict=True)]
    )
    starts: list[float] = []
    for height in np.unique(heights).tolist():
        starts += [height] if not starts or height - starts[-1] > SAME_FLOOR else []
    ranks = np.searchsorted(starts, heights, side="right") - 1
    ground = int(np.abs(starts).argmin()) if min(map(abs, starts)) < 2.5 else 0

    spaces = []
    for entity, rank in zip(wanted, ranks.tolist(), strict=True):
        shape, label = shapes[entity.id()], entity.LongName or ""
        outline, holes = rings_of(shape)
        use = use_of(label or entity.Name or "", shape.area)
        spaces.append(Space(entity.Name or "", outline, rank - ground, label, use, holes))
    if covering := _covering(spaces, [float(np.ptp(meshes[entity.id()][..., 2])) for entity in wanted]):
        which = listed(spaces[k].name or spaces[k].label or "one with no number" for k in sorted(covering))
        notes.append(f"These spaces lie over others, as a zone or a double does, and were left out: {which}.")
    tops = [meshes[entity.id()][..., 2].max() for k, entity in enumerate(wanted) if k not in covering]
    spaces = with_distinct_names([space for k, space in enumerate(spaces) if k not in covering], notes)
    levels = []
    for rank in range(len(starts)):
        names = [storey.Name or "" for storey, other in zip(storeys, ranks, strict=True) if storey and other == rank]
        floor = Floor(rank - ground, max(names, key=names.count, default=""), tuple(origin), solids.unit)
        here = [space for space in spaces if space.floor == floor.number]
        levels.append(Level(floor, float(np.median(bottoms[ranks == rank])), here))
    return levels, {space.name: top for space, top in zip(spaces, tops, strict=True)}


def _covering(spaces: Sequence[Space], heights: Sequence[float]) -> set[int]:
    """Those that are mostly taken up by several others, and of two in one place the lower, or else the later."""
    shapes, floors = np.array([space.polygon for space in spaces]), np.array([space.floor for space in spaces])
    areas = shapely.area(shapes)
    outer, inner = shapely.STRtree(shapes).query(shapely.point_on_surface(shapes), "within")[::-1]
    chosen = (outer != inner) & (floors[outer] == floors[inner])
    outer, inner = outer[chosen], inner[chosen]
    within = shapely.area(shapely.intersection(shapes[outer], shapes[inner])) > 0.9 * areas[inner]
    outer, inner = outer[within], inner[within]
    twins = areas[inner] > 0.9 * areas[outer]
    pairs = zip(outer[twins].tolist(), inner[twins].tolist(), strict=True)
    doubles = {min(pair, key=lambda k: (round(heights[k], 1), -k)) for pair in pairs}
    parts = ~twins & ~np.isin(inner, list(doubles))
    count, covered = (np.bincount(outer[parts], weights, len(spaces)) for weights in (None, areas[inner[parts]]))
    return doubles | set(np.flatnonzero((count > 1) & (covered > 0.6 * areas)).tolist())


def _storey(space: Any) -> Any:
    parent = space
    for _ in range(8):  # a damaged model may go round in a circle
        parent = ifcopenshell.util.element.get_aggregate(parent) or ifcopenshell.util.element.get_container(parent)
        if parent is None or parent.is_a("IfcBuildingStorey"):
            return parent
    return None


def level_of(mesh: Matrix, levels: Sequence[Level]) -> Level:
    return min(levels, key=lambda level: abs(level.height - mesh[..., 2].min()))
