"""A list table, read a column at a time by what its headers mean."""

import math

import numpy as np

from layoutopt.files.diagnostics import Diagnostics
from layoutopt.files.formats.cells import Cell, complaint, text_of
from layoutopt.files.formats.numbers import read_numbers
from layoutopt.files.tables.columns import match_columns
from layoutopt.files.tables.table import Table
from layoutopt.files.tables.vocabulary import is_total, yes_or_no
from layoutopt.model.matrices import Matrix
from layoutopt.model.names import name_key

_MAY_HAVE_TOTALS = ("Flows", "Distances", "Routes", "Corridors", "Facilities", "Locations")


def name_in(cell: Cell) -> str | None:
    """None where the cell cannot be a name."""
    return text_of(cell) if isinstance(cell, str | float) and name_key(text_of(cell)) else None


class Records:
    def __init__(self, table: Table, role: str, diagnostics: Diagnostics, as_written: bool = False) -> None:
        self.table, self.diagnostics, self.unit = table, diagnostics, ""
        self.columns = match_columns(table, role, diagnostics)
        self.rows = self._data_rows(role in _MAY_HAVE_TOTALS and not as_written)

    def __len__(self) -> int:
        return len(self.rows)

    def where(self, k: int, field: str = "") -> str:
        row, sheet = self.rows[k], self.table.sheet
        if field in self.columns:
            return sheet.where((row, self.columns[field]))
        return sheet.where((row, self.table.columns[0]), (row, self.table.columns[-1]))

    def cells(self, field: str) -> list[Cell]:
        if field not in self.columns:
            return [""] * len(self)
        column, sheet = self.columns[field], self.table.sheet
        merged = {
            row: sheet.rows[top][left]
            for (top, left), (bottom, _) in sheet.merged
            if left == column and field != "amount" and top < len(sheet.rows)
            for row in range(top + 1, min(bottom + 1, len(sheet.rows)))
        }
        return [merged.get(row, sheet.rows[row][column]) for row in self.rows]

    def texts(self, field: str, required: bool = False) -> list[str]:
        cells = self.cells(field)
        names = {cell: name_in(cell) for cell in set(cells)}
        for k, cell in enumerate(cells):
            if names[cell] is None and (required or not isinstance(cell, str)):
                self.diagnostics.error(self.where(k, field), complaint(cell, "a name"))
        return [names[cell] or "" for cell in cells]

    def amounts(self, field: str) -> Matrix:
        values, self.unit = read_numbers(self.cells(field), lambda k: self.where(k, field), self.diagnostics)
        return values

    def volumes(self) -> Matrix:
        """The amounts, or one for each row of a list that has none."""
        if "amount" in self.columns:
            return self.amounts("amount")
        self.diagnostics.note(self.table.where, "No column gives a number of trips, so each row was counted once.")
        return np.ones(len(self))

    def numbers(self, *fields: str, signed: bool = False) -> list[list[float | None]]:
        """Columns that share a unit, read together so that they share a decimal mark too."""
        cells, size = [cell for field in fields for cell in self.cells(field)], len(self)
        values, _ = read_numbers(cells, lambda k: self.where(k % size, fields[k // size]), self.diagnostics, signed)
        return [
            [None if math.isnan(value) else value for value in column]
            for column in values.reshape(len(fields), -1).tolist()
        ]

    def flags(self, field: str) -> list[bool]:
        flags = []
        for k, cell in enumerate(self.cells(field)):
            if (flag := yes_or_no(text_of(cell))) is None:
                self.diagnostics.error(self.where(k, field), complaint(cell, '"yes" or "no"'))
            flags.append(bool(flag))
        return flags

    def _data_rows(self, may_have_totals: bool) -> list[int]:
        """Without totals, and without the header where a page break repeats it."""
        table, rows = self.table, []
        used = sorted(table.meanings or self.columns.values()) or table.columns
        header = None if table.header_row is None else table.sheet.rows[table.header_row]
        totals = {
            cell
            for cell in {table.sheet.rows[row][used[0]] for row in table.rows}
            if may_have_totals and is_total(cell)
        }
        second = self.columns.get("end", self.columns.get("current", self.columns.get("x")))
        for row in table.rows:
            cells = table.sheet.rows[row]
            if cells[used[0]] in totals and (second is None or cells[second] == ""):
                self.diagnostics.note(table.sheet.where((row, used[0])), "This row was taken as a total, and left out.")
            elif (cells != header or len(used) == 1) and any(cells[column] != "" for column in used):
                rows.append(row)
        return rows
