"""Finding a block of numbers whose sides do not share their names."""

from dataclasses import replace

from layoutopt.files.formats.cells import text_of
from layoutopt.files.formats.numbers import looks_numeric
from layoutopt.files.tables.finders.area import DIAGONAL_MARKS, Area, is_numbering, is_word, key_of
from layoutopt.files.tables.finders.headers import starts_table
from layoutopt.files.tables.table import Table


def named_on_the_right_at(area: Area, row: int, run: range) -> Table | None:
    """A matrix whose header comes again down its right side."""
    if row + 2 >= area.height or is_word(area.cells[row + 1][run.start]):
        return None
    for label in (run.stop - 1, run.stop):
        header = area.cells[row][run.start : label]
        if len(header) < 2 or label >= area.width or not area.free[row + 1, label]:
            continue
        rows = [row + 1]
        names = list(map(key_of, header))
        for r in area.below(rows[0], label, label):
            if r > rows[-1] + 1 and (len(rows) >= len(names) or key_of(area.cells[r][label]) not in names):
                break
            rows.append(r)
        labels = [key_of(area.cells[r][label]) for r in rows]
        is_named = any(map(is_word, header)) and 2 * len(set(names) & set(labels)) > len(names)
        if is_named or (names == labels and len(set(names)) == len(names) > 2):
            return Table("matrix", area.sheet, rows, [*range(run.start, label)], row, label)
    return None


def unlabelled_at(area: Area, row: int, run: range) -> Table | None:
    """Numbers with names or numbers on one side, on two that do not match, or on none."""
    first = area.cells[row][run.start : run.stop]
    if len(run) == 1 and (not looks_numeric(first[0]) and first[0] not in DIAGONAL_MARKS):
        return None
    rows, left, right = _block(area, row, run)
    if len(run) == 1 and right > left + 1 and text_of(first[0]) == str(len(rows) - 1) == str(right - left + 1):
        return None  # the size, on a line of its own
    body = [area.cells[r][left : right + 1] for r in rows]
    if (
        len(rows) < 2
        or right == left
        or sum(looks_numeric(cell) for line in body[1:9] for cell in line) < len(body[1:9])
    ):
        return None
    numbers = [key_of(line[0]) for line in body[1:]]
    if numbers == list(map(key_of, body[0][2:])) and all(is_word(line[1]) for line in body[1:]):
        # Each row has a number and a name, and the columns have only the numbers.
        return Table("matrix", area.sheet, rows[1:], [*range(left + 2, right + 1)], row, left + 1)
    has_labels = 2 * sum(is_word(line[0]) for line in body[1:]) > len(body) - 1
    has_header = 2 * sum(map(is_word, body[0][1:])) > len(body[0]) - 1
    if not has_labels and not has_header and right > left + 1 and all(is_word(line[-1]) for line in body):
        table = Table("matrix", area.sheet, rows, [*range(left, right)], None, right)
        return _named_below(area, table) or (table if len(rows) == right - left else replace(table, shape="block"))
    if not has_header:
        last = [key_of(cell) for cell in body[-1][1:]]
        if body[-1][0] == "" and last == [key_of(line[0]) for line in body[:-1]]:  # numbered rooms
            return Table("matrix", area.sheet, rows[:-1], [*range(left + 1, right + 1)], rows[-1], left)
        columns = [*range(left + has_labels, right + 1)]
        if named := _named_below(area, Table("matrix", area.sheet, rows, columns, None, left if has_labels else None)):
            return named
    if not has_header and len(rows) - 1 == right - left + 1 - has_labels and is_numbering(body[0][has_labels:]):
        has_header = True
    if (
        not has_labels
        and len(rows) - has_header == right - left
        and is_numbering([line[0] for line in body[has_header:]])
    ):
        has_labels = True
    rows, columns = rows[has_header:], list(range(left + has_labels, right + 1))
    is_matrix = len(rows) == len(columns) or (has_header and has_labels)
    if not is_matrix and has_header and len(run) < right - left:
        return None  # a title in a few cells, above the real table
    header_row, label_column = row if has_header else None, left if has_labels else None
    return Table("matrix" if is_matrix else "block", area.sheet, rows, columns, header_row, label_column)


def _named_below(area: Area, table: Table) -> Table | None:
    """The table with the row under it as its header, unless that heads the next table."""
    row, (left, right) = table.rows[-1] + 1, (table.columns[0], table.columns[-1])
    if row >= area.height or not all(map(is_word, names := area.cells[row][left : right + 1])):
        return None
    if row + 1 < area.height and area.free[row + 1, left : right + 1].sum() > 1:
        return None
    shared = set(map(key_of, names)) & set(map(key_of, table.labels))
    fits = 2 * len(shared) > len(names) if table.labels else len(table.rows) == len(names)
    return replace(table, header_row=row) if fits else None


def _block(area: Area, row: int, run: range) -> tuple[list[int], int, int]:
    """The rows and the first and last column of the numbers that hang together with this run."""
    rows, left, right = [row], run.start, run.stop - 1
    for r in area.below(row, max(0, left - 1), right):
        runs = [other for other in area.runs(r) if other.start <= right + 1 and other.stop >= left]
        start, stop = min(left, runs[0].start), max(right, runs[-1].stop - 1)
        first, *rest = area.cells[r][start : stop + 1]
        is_full = r > rows[-1] + 1 and len(rows) > right - left
        named_right = is_word(area.cells[rows[-1]][stop]) and not is_word(area.cells[rows[-1]][start])
        is_header = any(map(is_word, rest[:-1] if named_right else rest)) and not any(map(looks_numeric, rest))
        is_footnote = is_word(first) and not any(rest) and not is_word(area.cells[rows[-1]][start])
        under_title = len(rows) == 1 and is_word(area.cells[row][run.start]) and starts_table(area, r, start, stop)
        if is_full or is_header or is_footnote or under_title:
            break
        rows.append(r)
        left, right = start, stop
    return rows, left, right
