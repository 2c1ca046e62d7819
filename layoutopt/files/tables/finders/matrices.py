"""Finding a matrix whose names come again down its left side."""

from itertools import islice

from layoutopt.files.tables.finders.area import Area, is_word, key_of
from layoutopt.files.tables.finders.headers import label_column, starts_table
from layoutopt.files.tables.table import Table


def labelled_matrix_at(area: Area, row: int, run: range) -> Table | None:
    label = label_column(area, row, run)
    if label is None:
        return None
    columns = [c for c in run if c > label]
    labels = {key_of(area.cells[r][label]) for r in islice(area.below(row, label, label), 4096)}
    for later in area.runs(row):  # past a spacer column, or one whose name is missing
        fresh = labels - {key_of(area.cells[row][c]) for c in columns}
        continues = 0 < later.start - columns[-1] <= 3 and key_of(area.cells[row][later.start]) in fresh
        if continues and label_column(area, row, later) is None:
            between = range(columns[-1] + 1, later.start)
            columns += [c for c in between if area.free[row : row + len(columns) + 2, c].any()] + list(later)
    awaited = {key_of(area.cells[row][c]) for c in columns} - {""}
    rows: list[int] = []
    undecided: list[int] = []  # rows that count only if a known name follows them
    for r in area.below(row, label, columns[-1]):
        name, values = area.cells[r][label], area.cells[r][columns[0] : columns[-1] + 1]
        if key_of(name) in awaited:
            awaited.remove(key_of(name))
            rows += [*undecided, r]
            undecided = []
        elif starts_table(area, r, label, columns[-1]) or len(undecided) > 3:
            break
        elif name != "" and not undecided and any(value != "" and not is_word(value) for value in values):
            rows.append(r)
        else:
            undecided.append(r)
    return Table("matrix", area.sheet, rows, columns, row, label) if rows else None
