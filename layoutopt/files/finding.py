"""Finding the tables on a sheet.

In reading order, each run of filled cells is tried as a header: of a matrix, whose names come again
down its left side; of a list, whose words we know; or as the top of a matrix that lacks labels.
"""

from collections.abc import Iterator
from itertools import islice, pairwise

import numpy as np

from layoutopt.files.cells import Cell, Sheet, text_of
from layoutopt.files.findings import Findings
from layoutopt.files.numbers import DASHES, looks_numeric
from layoutopt.files.routes import is_route
from layoutopt.files.table import Table
from layoutopt.files.vocabulary import HEADERS, field_of, roles_named, words_of
from layoutopt.model.names import name_key

OUTSIDE = "Outside any table, so taken as titles or remarks."

_DIAGONAL_MARKS = (DASHES - {""}) | {"x", "X", "inf", "∞"}
_MOST_STRAYS = 300  # runs that belong to no table; past this the sheet is something else
_NEEDED = {"Rules": 2, "Settings": 2, "Scenarios": 3, "Corridors": 2, "Distances": 2, "Flows": 2, "Routes": 2}


def find_tables(sheet: Sheet, findings: Findings) -> list[Table]:
    return _Finder(sheet).tables(findings) if sheet.rows and sheet.rows[0] else []


def _key(cell: Cell) -> str:
    return name_key(text_of(cell))


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and cell != "" and cell not in _DIAGONAL_MARKS and not looks_numeric(cell)


def _list_kinds(header: list[Cell]) -> list[str]:
    """The roles whose leading columns are all here, those that know the most columns first."""
    known = {}
    for role, fields in HEADERS.items():
        present = {field_of(role, cell) for cell in header[:40]} - {None}
        if present >= set(list(fields)[: _NEEDED.get(role, 1)]):
            known[role] = len(present) + _NEEDED.get(role, 1)
    return sorted(known, key=lambda role: -known[role])


class _Finder:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.cells = sheet, sheet.rows
        self.free = np.array(sheet.rows, dtype=object) != ""  # filled, and in no table yet
        self.height, self.width = self.free.shape

    def tables(self, findings: Findings) -> list[Table]:
        tables: list[Table] = []
        strays: list[tuple[int, range]] = []
        for row in self._below(-1, 0, self.width):
            for run in self._runs(row) if self.free[row].any() else ():
                if not self.free[row, run.start]:
                    continue
                if table := self._matrix(row, run) or self._list(row, run) or self._unlabelled(row, run):
                    table.captions = self._captions(table, strays, tables)
                    (top, left), (bottom, right) = table.corner, table.last
                    self.free[top : bottom + 1, left : right + 1] = False
                    tables.append(table)
                else:
                    strays.append((row, run))
            if len(strays) + len(tables) > _MOST_STRAYS:
                break
        self._note_leftovers(findings)
        return tables

    def _runs(self, row: int) -> list[range]:
        edges = np.flatnonzero(np.diff(self.free[row], prepend=False, append=False)).tolist()
        return [range(start, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True)]

    def _below(self, row: int, left: int, right: int) -> Iterator[int]:
        """The later rows with something in these columns."""
        for start in range(row + 1, self.height, 4096):
            yield from (start + np.flatnonzero(self.free[start : start + 4096, left : right + 1].any(axis=1))).tolist()

    def _label_column(self, row: int, run: range) -> int | None:
        """The column where the names of this header come again, if there is one."""
        cells = self.cells[row]
        for column in (run.start - 1, run.start, run.start + 1, run.start - 2):
            header = [cells[c] for c in run if c > column]
            if (
                column < 0
                or not header
                or not (_is_word(cells[column]) if column >= run.start else cells[column] == "")
            ):
                continue
            rows = list(islice(self._below(row, column, column), len(header) + 3))
            if not rows or rows[0] > row + 3 or self.free[rows[0], column + 1 : run.start].any():
                continue
            names = set(map(_key, header))
            shared = len(names.intersection(_key(self.cells[r][column]) for r in rows))
            if len(header) == 1:  # not a title, nor a list's row, if it comes again at once and not beside a word
                found = _key(self.cells[rows[0]][column]) in names and not _is_word(self.cells[rows[0]][run[-1]])
            elif any(map(_is_word, header)):
                found = 2 * shared >= len(names) and (shared > 1 or cells[column] == "")
            else:  # room numbers, unless they are just the first row of a symmetric matrix
                texts = list(map(text_of, header))
                plausible = len(names) == len(header) and shared >= max(2, len(names) - 1)
                found = plausible and not self._is_first_row(row, column, texts)
            if found:
                return column
        return None

    def _is_first_row(self, row: int, column: int, texts: list[str]) -> bool:
        if _is_word(self.cells[row][column]) or self._is_numbering(list(texts)):
            return False
        return all(self.cells[row + k][column + k] == "" for k in range(min(3, self.height - row, len(texts) + 1)))

    def _starts_table(self, row: int, left: int, right: int) -> bool:
        return any(
            self._label_column(row, run) is not None or (len(run) > 1 and self._is_list_header(row, run))
            for run in self._runs(row)
            if run.start <= right and run.stop > left
        )

    def _is_list_header(self, row: int, run: range) -> bool:
        header = self.cells[row][run.start : run.stop]
        kinds = _list_kinds(header)
        return (
            bool(kinds)
            and sum(field_of(kinds[0], cell) is not None for cell in header) > 1
            and all(map(_is_word, header))
        )

    def _matrix(self, row: int, run: range) -> Table | None:
        label = self._label_column(row, run)
        if label is None:
            return None
        columns = [c for c in run if c > label]
        labels = {_key(self.cells[r][label]) for r in islice(self._below(row, label, label), 4096)}
        for later in self._runs(row):  # past a spacer column, or one whose name is missing
            fresh = labels - {_key(self.cells[row][c]) for c in columns}
            continues = 0 < later.start - columns[-1] <= 3 and _key(self.cells[row][later.start]) in fresh
            if continues and self._label_column(row, later) is None:
                between = range(columns[-1] + 1, later.start)
                columns += [c for c in between if self.free[row : row + len(columns) + 2, c].any()] + list(later)
        awaited = {_key(self.cells[row][c]) for c in columns} - {""}
        rows: list[int] = []
        undecided: list[int] = []  # rows that count only if a known name follows them
        for r in self._below(row, label, columns[-1]):
            name, values = self.cells[r][label], self.cells[r][columns[0] : columns[-1] + 1]
            if _key(name) in awaited:
                awaited.remove(_key(name))
                rows += [*undecided, r]
                undecided = []
            elif self._starts_table(r, label, columns[-1]) or len(undecided) > 3:
                break
            elif name != "" and not undecided and any(value != "" and not _is_word(value) for value in values):
                rows.append(r)
            else:
                undecided.append(r)
        return Table("matrix", self.sheet, rows, columns, row, label) if rows else None

    def _list(self, row: int, run: range) -> Table | None:
        cells, columns = self.cells[row], list(run)
        for later in self._runs(row):  # past a spacer column
            header, more = [cells[c] for c in columns], cells[later.start : later.stop]
            if later.start != columns[-1] + 2 or self._starts_table(row, later.start, later.start):
                continue
            if len(later) > 1 or not self._is_title(row, later.start):
                for role in _list_kinds(header + more)[:1]:
                    if field_of(role, more[0]) not in (None, *(field_of(role, cell) for cell in header)):
                        columns += later
        kinds, header_row = _list_kinds([cells[c] for c in columns]), row
        if kinds and len(columns) == 1 and self._is_title(row, run.start):
            return None
        if not kinds:
            return self._list_without_known_header(row, run)
        return Table("list", self.sheet, self._list_rows(row, columns), columns, header_row, kinds=kinds)

    def _is_title(self, row: int, column: int) -> bool:
        below = next(self._below(row, column, self.width), None)
        return below is None or self._starts_table(below, column, column + 1)

    def _list_without_known_header(self, row: int, run: range) -> Table | None:
        """Two names and a number, or a route and a number, with any header or none."""
        for header_row, first in ((None, row), (row, next(self._below(row, run.start, run.stop - 1), row))):
            cells = self.cells[first][run.start : run.stop]
            if len(cells) in (2, 3) and looks_numeric(cells[-1]):
                is_pair = len(cells) == 3 and _is_word(cells[0]) and _is_word(cells[1])
                if is_pair or is_route(cells[-2]):
                    kinds = ["Routes"] if is_route(cells[-2]) else ["Flows", "Distances"]
                    rows = [first, *self._list_rows(first, list(run))]
                    return Table("list", self.sheet, rows, list(run), header_row, kinds=kinds)
        return None

    def _list_rows(self, header: int, columns: list[int]) -> list[int]:
        left, right = columns[0], columns[-1]
        rows: list[int] = []
        previous, filled = header, self.free[:, left : right + 1].sum(axis=1).tolist()
        settled = len(rows)  # lone cells after a gap are captions or footnotes, unless full rows follow
        for r in self._below(header, left, right):
            after_gap = r > previous + 1 or settled < len(rows)
            after_caption = (
                bool(rows) and filled[previous] == 1 and bool(roles_named(text_of(self.cells[previous][left])))
            )
            if (after_gap or after_caption) and self._starts_table(r, left, right):
                settled -= after_caption and not after_gap
                break
            rows.append(r)
            if filled[r] > 1 or not after_gap or len(columns) == 1:
                settled = len(rows)
            previous = r
        return rows[:settled]

    def _unlabelled(self, row: int, run: range) -> Table | None:
        """Numbers with names or numbers on one side, on two that do not match, or on none."""
        first = self.cells[row][run.start : run.stop]
        if len(run) == 1 and (not looks_numeric(first[0]) and first[0] not in _DIAGONAL_MARKS):
            return None
        rows, left, right = self._block(row, run)
        body = [self.cells[r][left : right + 1] for r in rows]
        if (
            len(rows) < 2
            or right == left
            or sum(looks_numeric(cell) for line in body[1:9] for cell in line) < len(body[1:9])
        ):
            return None
        has_labels = 2 * sum(_is_word(line[0]) for line in body[1:]) > len(body) - 1
        has_header = 2 * sum(map(_is_word, body[0][1:])) > len(body[0]) - 1
        if (
            not has_header
            and len(rows) - 1 == right - left + 1 - has_labels
            and self._is_numbering(body[0][has_labels:])
        ):
            has_header = True
        if (
            not has_labels
            and len(rows) - has_header == right - left
            and self._is_numbering([line[0] for line in body[has_header:]])
        ):
            has_labels = True
        rows, columns = rows[has_header:], list(range(left + has_labels, right + 1))
        is_matrix = len(rows) == len(columns) or (has_header and has_labels)
        if not is_matrix and has_header and len(run) < right - left:
            return None  # a title in a few cells, above the real table
        header_row, label_column = row if has_header else None, left if has_labels else None
        return Table("matrix" if is_matrix else "block", self.sheet, rows, columns, header_row, label_column)

    def _block(self, row: int, run: range) -> tuple[list[int], int, int]:
        """The rows and the first and last column of the numbers that hang together with this run."""
        rows, left, right = [row], run.start, run.stop - 1
        for r in self._below(row, max(0, left - 1), right):
            runs = [other for other in self._runs(r) if other.start <= right + 1 and other.stop >= left]
            start, stop = min(left, runs[0].start), max(right, runs[-1].stop - 1)
            first, *rest = self.cells[r][start : stop + 1]
            is_full = r > rows[-1] + 1 and len(rows) > right - left
            is_header = any(map(_is_word, rest)) and not any(map(looks_numeric, rest))
            is_footnote = _is_word(first) and not any(rest) and not _is_word(self.cells[rows[-1]][start])
            under_title = len(rows) == 1 and _is_word(self.cells[row][run.start]) and self._starts_table(r, start, stop)
            if is_full or is_header or is_footnote or under_title:
                break
            rows.append(r)
            left, right = start, stop
        return rows, left, right

    @staticmethod
    def _is_numbering(cells: list[Cell]) -> bool:
        texts = list(map(text_of, cells))
        return all(text.isdecimal() for text in texts) and all(int(a) < int(b) for a, b in pairwise(texts))

    def _captions(self, table: Table, strays: list[tuple[int, range]], earlier: list[Table]) -> list[str]:
        (top, left), (_, right) = table.corner, table.last
        ceiling = max(
            (other.last[0] for other in earlier if other.corner[1] <= right and other.last[1] >= left), default=-1
        )
        wall = max((other.last[1] for other in earlier if other.last[1] < left and other.last[0] >= top), default=-1)
        above = [(row, run) for row, run in reversed(strays) if ceiling < row <= top and wall < run.start <= right]
        above = [(row, run) for row, run in above if run.start >= left] or above  # the others may be a neighbour's
        corner = [text_of(self.cells[top][left])] if table.shape == "matrix" and table.label_column is not None else []
        corner = [text for text in corner if words_of(text).replace(" ", "") != "fromto"]  # any matrix may say that
        return [" ".join(map(text_of, self.cells[row][run.start : run.stop])) for row, run in above] + corner

    def _note_leftovers(self, findings: Findings) -> None:
        places = [(row, column) for row, column in np.argwhere(self.free)[:100_000].tolist()]
        if places:
            first = self.sheet.where(places[0])
            others = f" and {self.free.sum() - 1:,} more" if len(places) > 1 else ""
            numbers = sum(looks_numeric(self.cells[row][column]) for row, column in places)
            among = f" {numbers:,} of them hold numbers: check that none belongs in a table." if numbers else ""
            findings.note(first + others, OUTSIDE + among)
