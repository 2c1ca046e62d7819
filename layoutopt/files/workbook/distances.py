"""Complete distances, from a table that may have gaps or from the building."""

import numpy as np

from layoutopt.building.corridors import Building
from layoutopt.files.diagnostics import Diagnostics
from layoutopt.files.workbook.grids import Grid
from layoutopt.model.matrices import Matrix
from layoutopt.model.words import counted


def distances_in(grid: Grid, as_written: bool, diagnostics: Diagnostics) -> Matrix:
    values, names = grid.values.copy(), grid.names
    np.fill_diagonal(values, np.nan_to_num(values.diagonal()))
    upper = np.triu(np.ones(values.shape, dtype=bool), 1)
    for half in (upper, upper.T):
        if not as_written and not (values[half] > 0).any() and (values[half.T] > 0).any():
            values[half] = np.nan
    missing = np.isnan(values)
    for i, j in np.argwhere(missing & missing.T & upper)[:1000].tolist():
        diagnostics.error(
            grid.where(i, j),
            f"The distance between {names[i]} and {names[j]} is missing in both directions. Fill in one.",
        )
    if mirrored := int((missing & ~missing.T).sum()):
        diagnostics.note(
            "", f"{counted(mirrored, 'distance')} given in one direction only: the way back was taken to be as long."
        )
    values = np.nan_to_num(np.where(missing, values.T, values), nan=1.0)
    if len(zeros := np.argwhere((values == 0) & (upper | upper.T))):
        i, j = zeros[0].tolist()
        diagnostics.note(
            grid.where(i, j),
            f"The distance from {names[i]} to {names[j]} is 0, and was taken as such ({len(zeros):,} in all).",
        )
    if 0 < len(uneven := np.argwhere((values != values.T) & upper)) <= upper.sum() / 2:
        i, j = max(uneven.tolist(), key=lambda pair: abs(values[pair[0], pair[1]] - values[pair[1], pair[0]]))
        diagnostics.note(
            grid.where(i, j),
            f"From {names[i]} to {names[j]} is {values[i, j]:g}, but back is {values[j, i]:g}. "
            f"Both were kept ({counted(len(uneven), 'pair')} like that). Correct one if it is a slip.",
        )
    return np.asarray(values)


def distances_of(building: Building, diagnostics: Diagnostics) -> Matrix:
    settings = building.settings
    source = (
        "the shortest walks along the corridors" if building.corridors else f"{settings.metric}, from the coordinates"
    )
    diagnostics.note("", f"Distances are {source}.")
    floor = {place.name: place.floor for place in building.places}
    climbs = [link for link in building.corridors if link.length is None and floor[link.start] != floor[link.end]]
    if settings.floor_change is None and (climbs if building.corridors else len(set(floor.values())) > 1):
        diagnostics.note(
            "", 'Changing floors was counted as no distance at all. Add "Floor change distance" to Settings.'
        )
    return building.distances()
