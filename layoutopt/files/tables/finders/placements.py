"""Finding placement costs. Their two sides share no names, so only a title tells them from other numbers."""

from layoutopt.files.tables.finders.area import Area, is_word
from layoutopt.files.tables.finders.lists import list_rows
from layoutopt.files.tables.table import Table
from layoutopt.files.tables.vocabulary import field_of

_ROLE = "Placement costs"


def placement_costs_at(area: Area, row: int, run: range) -> Table | None:
    if not area.announces(_ROLE, row, run):
        return None
    meanings = {c: field for c in run if (field := field_of(_ROLE, area.cells[row][c]))}
    if len(set(meanings.values())) == len(meanings) == 3:
        rows = list_rows(area, row, list(run))
        return Table("list", area.sheet, rows, list(run), row, kinds=[_ROLE], meanings=meanings)
    if (below := next(area.below(row, max(0, run.start - 1), run.stop - 1), None)) is None:
        return None
    label = run.start - 1 if run.start and area.free[below, run.start - 1] else run.start
    columns = [c for c in run if c > label]
    is_heading = sum(map(is_word, area.cells[below][label + 1 :])) > len(columns)
    if not columns or not area.free[below, label] or is_heading:
        return None  # a title, or a heading over the names
    rows = [below]
    for r in area.below(below, label, columns[-1]):
        if r > rows[-1] + 1 and not area.free[r, columns].any():
            continue  # a remark
        rows.append(r)
    return Table("matrix", area.sheet, rows, columns, row, label, kinds=[_ROLE])
