"""A sheet while it is searched for tables, and what its cells look like."""

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import PurePath

import numpy as np

from layoutopt.files.formats.cells import Cell, Sheet, text_of
from layoutopt.files.formats.numbers import DASHES, looks_numeric
from layoutopt.files.tables.table import Table
from layoutopt.files.tables.vocabulary import TITLES, words_of
from layoutopt.model.names import name_key

DIAGONAL_MARKS = (DASHES - {""}) | {"x", "X", "inf", "∞"}
_NOTHINGS = DIAGONAL_MARKS | {"", "0", "0.0", "0,0", "0.00", "0,00"}


def key_of(cell: Cell) -> str:
    return name_key(text_of(cell))


def is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and cell != "" and cell not in DIAGONAL_MARKS and not looks_numeric(cell)


def is_nothing(cell: Cell) -> bool:
    return float(cell) == 0 if isinstance(cell, float) else cell in _NOTHINGS


def is_numbering(cells: list[Cell]) -> bool:
    texts = [text_of(float(cell) if isinstance(cell, float) else cell) for cell in cells]
    return all(text.isdecimal() for text in texts) and all(int(a) < int(b) for a, b in pairwise(texts))


class Area:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.cells = sheet, sheet.rows
        self.free = np.array(sheet.rows, dtype=object) != ""  # filled, and in no table yet
        self.height, self.width = self.free.shape

    def runs(self, row: int) -> list[range]:
        edges = np.flatnonzero(np.diff(self.free[row], prepend=False, append=False)).tolist()
        return [range(start, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True)]

    def below(self, row: int, left: int, right: int) -> Iterator[int]:
        """The later rows with something in these columns."""
        for start in range(row + 1, self.height, 4096):
            yield from (start + np.flatnonzero(self.free[start : start + 4096, left : right + 1].any(axis=1))).tolist()

    def announces(self, role: str, row: int, run: range) -> bool:
        """Whether the sheet's name, this run's first cell or a title above it names one of the roles in TITLES."""
        left = max(0, run.start - 1)
        above = [r for r in range(max(0, row - 4), row) if self.free[r, left : run.stop].sum() == 1]
        titles = [self.sheet.name or PurePath(self.sheet.file).stem, self.cells[row][run.start]]
        titles += [cell for r in above for cell in self.cells[r][left : run.stop] if cell != ""]
        return any(re.search(rf"\b({TITLES[role]})\b", words_of(text_of(title)[:200])) for title in titles)

    def take(self, table: Table) -> None:
        (top, left), (bottom, right) = table.corner, table.last
        self.free[top : bottom + 1, left : right + 1] = False
