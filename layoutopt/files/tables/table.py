"""A table found on a sheet."""

from dataclasses import dataclass, field
from typing import Literal

from layoutopt.files.formats.cells import Cell, Sheet


@dataclass
class Table:
    """`rows` and `columns` hold the body. Blank rows and columns within it are left out."""

    shape: Literal["matrix", "list", "block"]  # a block is numbers in no shape that we know
    sheet: Sheet
    rows: list[int]
    columns: list[int]
    header_row: int | None = None
    label_column: int | None = None  # where a matrix has its row names
    kinds: list[str] = field(default_factory=list)  # the roles that a list's headers would suit
    captions: list[str] = field(default_factory=list)  # the nearest first

    @property
    def corner(self) -> tuple[int, int]:
        top = self.rows[0] if self.header_row is None else self.header_row
        return top, self.columns[0] if self.label_column is None else self.label_column

    @property
    def last(self) -> tuple[int, int]:
        return max([self.corner[0], *self.rows[-1:]]), self.columns[-1]

    @property
    def where(self) -> str:
        return self.sheet.where(self.corner, self.last)

    @property
    def header(self) -> list[Cell]:
        return [] if self.header_row is None else [self.sheet.rows[self.header_row][c] for c in self.columns]
