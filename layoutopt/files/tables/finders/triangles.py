"""Finding half a matrix that is named only once: down its side, along its top, or on its diagonal."""

from itertools import pairwise

import numpy as np

from layoutopt.files.formats.cells import Cell, text_of
from layoutopt.files.formats.numbers import looks_numeric
from layoutopt.files.tables.finders.area import Area, is_nothing, is_numbering, is_word
from layoutopt.files.tables.table import Table
from layoutopt.files.tables.vocabulary import is_total


def triangle_at(area: Area, row: int, run: range) -> Table | None:
    if row + 2 >= area.height or run.start + 2 >= area.width:
        return None
    return _named_on_diagonal(area, row, run.start) or _named_down(area, row, run) or _named_along(area, row, run)


def _named_on_diagonal(area: Area, top: int, left: int) -> Table | None:
    cells, size = area.cells, 1
    while top + size < area.height and left + size < area.width and is_word(cells[top + size][left + size]):
        if not any(map(looks_numeric, (cells[top + size][left + size - 1], cells[top + size - 1][left + size]))):
            break
        size += 1
    if size < 3 or not is_word(cells[top][left]):
        return None
    return Table("matrix", area.sheet, [*range(top, top + size)], [*range(left, left + size)], diagonal_names=True)


def _named_down(area: Area, top: int, run: range) -> Table | None:
    cells, label = area.cells, run.start
    if any(map(is_word, cells[top][label + 1 : run.stop])):
        return None
    rows = [top]
    while (r := rows[-1] + 1) < area.height and area.free[r, label] and not is_word(cells[r][label + 1]):
        if len(rows) == 3 and not _are_names([cells[k][label] for k in rows]):
            return None
        if is_total(cells[r][label]):
            break
        rows.append(r)
    filled = area.free[top : rows[-1] + 1, label + 1 : label + 1 + len(rows)]
    if len(rows) < 3 or not _are_names([cells[k][label] for k in rows[:3]]):
        return None
    if not filled[0].any():
        size = int(np.flatnonzero(np.append(True, filled[1:].any(axis=1)))[-1]) + 1  # without footnotes
        edge = [cells[top + k][label + k] for k in range(1, min(size, area.width - label))]
        # Under a title, the edge would be the diagonal.
        if size < 3 or len(edge) < size - 1 or not filled[1, 0]:
            return None
        if np.triu(filled[:size, :size]).any() or 2 * sum(map(is_nothing, edge)) >= size - 1:
            return None
        return Table("matrix", area.sheet, rows[:size], [*range(label + 1, label + size)], None, label)
    width = int(np.flatnonzero(filled[0])[-1]) + 1
    counts, columns = filled[:, :width].sum(axis=1).tolist(), [*range(label + 1, label + 1 + width)]
    for size in (width + 1, width):
        upper = np.triu(np.ones((size, width), dtype=bool), width + 1 - size)
        if size > 2 and len(rows) >= size and counts[size - 1] == 0 and np.array_equal(filled[:size, :width], upper):
            has_diagonal = size > width and all(is_nothing(cells[top + k][label + 1 + k]) for k in range(width))
            if not has_diagonal:
                return Table("matrix", area.sheet, rows[:size], columns, None, label, skipped=size - width)
    if width > 2 and counts[:width] == [*range(width, 0, -1)] and filled[:width, 0].all() and not filled[1, width - 1]:
        return Table("block", area.sheet, rows, columns, None, label)  # pushed to the left, so no column is one name's
    return None


def _are_names(cells: list[Cell]) -> bool:
    if all(map(is_word, cells)):
        return True
    return is_numbering(cells) and all(b - a == 1 for a, b in pairwise(map(_number, cells)))


def _number(cell: Cell) -> float:
    return float(cell if isinstance(cell, float) else text_of(cell))


def _named_along(area: Area, top: int, run: range) -> Table | None:
    size = len(run)
    if size < 3 or not all(map(is_word, area.cells[top][run.start : run.stop])):
        return None
    first = top + 1 + (not area.free[top + 1, run.start : run.stop].any())
    filled = area.free[first : first + size, run.start : run.stop]
    if len(filled) < size - 1 or filled[size - 1 :].sum() > 1:
        return None
    rows, lower = [*range(first, first + size - 1)], np.tri(size - 1, size, dtype=bool)
    for half, skipped in ((lower, 1), (~lower, 0)):
        cells = (cell for r in rows for cell in area.cells[r][run.start : run.stop])
        if np.array_equal(filled[: size - 1], half) and not any(map(is_word, cells)):
            return Table("matrix", area.sheet, rows, list(run), top, skipped=skipped)
    return None
