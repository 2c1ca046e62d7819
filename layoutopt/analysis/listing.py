"""A table of words and numbers, for whichever page, terminal or report shows it."""

import statistics
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple


class Listing(NamedTuple):
    header: list[str]
    rows: list[list[str | float]]

    @classmethod
    def of_columns(cls, columns: Mapping[str, Sequence[str | float | None]]) -> "Listing":
        """None is a blank, and a column of blanks is left out."""
        kept = {title: cells for title, cells in columns.items() if any(cell is not None for cell in cells)}
        rows = zip(*kept.values(), strict=True)
        return cls(list(kept), [["" if cell is None else cell for cell in row] for row in rows])

    def is_numeric(self, column: int) -> bool:
        return any(not isinstance(row[column], str) for row in self.rows)

    def rounded(self) -> "Listing":
        """With hardly any decimals in columns that are mostly hundreds or more, and at most three elsewhere."""
        columns = [list(column) for column in zip(*self.rows, strict=True)]
        for column in columns:
            sizes = [abs(cell) for cell in column if isinstance(cell, float)]
            coarse = bool(sizes) and statistics.median(sizes) >= 100
            for k, cell in enumerate(column):
                if isinstance(cell, float):
                    column[k] = round(cell, int(abs(cell) < 100) if coarse else 3)
        return Listing(self.header, [list(row) for row in zip(*columns, strict=True)])


def listing_of(rows: list[dict[str, Any]]) -> Listing:
    return Listing(list(rows[0]), [list(row.values()) for row in rows])
