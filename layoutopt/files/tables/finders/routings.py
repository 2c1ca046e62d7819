"""Finding a routing sheet: a row for each product, with its stops across, or their order under each machine."""

import re
from dataclasses import replace
from itertools import groupby, islice

from layoutopt.files.formats.cells import Cell, text_of
from layoutopt.files.tables.columns import holds_numbers
from layoutopt.files.tables.finders.area import Area, is_nothing, is_word, key_of
from layoutopt.files.tables.finders.lists import list_rows
from layoutopt.files.tables.routes import ORDER, STOP, turns_in
from layoutopt.files.tables.table import Table
from layoutopt.files.tables.vocabulary import field_of, is_total, roles_named, words_of

_STEP = re.compile(r"op|operation|step|stop|stage|process|seq|sequence|route|routing|schritt|etape|étape|paso")
_ORDINAL = re.compile(r"\d+(st|nd|rd|th)?|\b(first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth)\b")
_NO_VOLUME = re.compile(r"\b(id|no|nr|code|time|minutes|cost|price|weight|size)\b")
_SAMPLE = 50  # rows


def routing_at(area: Area, row: int, run: range) -> Table | None:
    rows = list(islice(area.below(row, run.start, run.stop - 1), _SAMPLE))
    if not rows or rows[0] > row + 2 or not any(map(is_word, area.cells[row][run.start : run.stop])):
        return None
    left, right = run.start, run.stop
    while left > max(0, run.start - 2) and area.free[rows[0], left - 1] and not area.free[row, left - 1]:
        left -= 1  # the products' column needs no header
    under_one_header = _STEP.fullmatch(words_of(text_of(area.cells[row][right - 1])).removesuffix("s"))
    while under_one_header and right < area.width and not area.free[row, right] and area.free[rows, right].any():
        right += 1
    rows = [r for _, r in next(groupby(enumerate(rows), key=lambda entry: entry[1] - entry[0]))[1]]
    sample = Table("list", area.sheet, _without_totals(area, rows, left), [*range(left, right)], row, kinds=["Routes"])
    if not sample.rows:
        return None
    meanings = dict.fromkeys(range(run.stop - 1, right), STOP) if right > run.stop + 1 else _stops(sample)
    meanings = meanings or _orders(sample)
    if not meanings:
        return None
    volumes = _volumes(sample, [column for column in sample.columns if column not in meanings])
    rows = _without_totals(area, list_rows(area, row, sample.columns), left)
    return replace(sample, rows=rows, meanings=meanings | dict.fromkeys(volumes, "amount"))


def _without_totals(area: Area, rows: list[int], label: int) -> list[int]:
    return [row for row in rows if not is_total(area.cells[row][label])]


def _stops(table: Table) -> dict[int, str]:
    """Numbered columns of one title, which are filled from the left with names that recur among them."""
    series: dict[str, list[int]] = {}
    for column, cell in zip(table.columns, table.header, strict=True):
        if _ORDINAL.search(words := words_of(text_of(cell))):
            series.setdefault(" ".join(_ORDINAL.sub("", words).split()), []).append(column)
    for title, columns in series.items():
        is_step = bool(_STEP.fullmatch(title))
        if len(columns) < (2 if is_step else 3) or (not is_step and holds_numbers(table, columns[0])):
            continue
        lines = [[table.sheet.rows[row][column] for column in columns] for row in table.rows]
        stops = [key_of(cell) for line in lines for cell in line if not is_nothing(cell)]
        numbered = title == "" and len({key_of(line[0]) for line in lines} & set("aeioux")) > 0  # a closeness chart
        if stops and (is_step or len(set(stops)) < len(stops)) and not numbered:
            return dict.fromkeys(columns, STOP)
    return {}


def _orders(table: Table) -> dict[int, str]:
    """The widest run of columns whose numbers count 1, 2, 3 (or 10, 20, 30) in every row."""
    cells, header = table.sheet.rows, dict(zip(table.columns, table.header, strict=True))
    names = {key_of(cell) for cell in header.values()} - {""}
    if len(header) > 200 or any(key_of(cells[row][table.columns[0]]) in names for row in table.rows):
        return {}
    if set(roles_named(table.sheet.name)) - {"Flows", "Facilities"}:
        return {}
    able = [
        column
        for column, title in header.items()
        if title != ""
        and not field_of("Routes", title)
        and all(turns_in(cells[row][column]) is not None for row in table.rows)
    ]
    for start, stop in sorted(((a, b) for a in range(3) for b in range(4)), key=sum):
        columns = able[start : len(able) - stop]
        lines = [[cells[row][column] for column in columns] for row in table.rows]
        has_products = bool(columns) and columns[0] > table.columns[0]
        if len(columns) > 2 and len(lines) > 1 and has_products and all(map(_counts_up, lines)):
            longest = max(sum(not is_nothing(cell) for cell in line) for line in lines)
            return dict.fromkeys(columns, ORDER) if longest > 1 else {}
    return {}


def _counts_up(line: list[Cell]) -> bool:
    turns = sorted(turn for cell in line for turn in turns_in(cell) or ())
    return any(turns == [step * k for k in range(1, len(turns) + 1)] for step in (1, 10))


def _volumes(table: Table, others: list[int]) -> list[int]:
    """The columns that could hold the volume. Reading asks if there are several."""
    titles = {column: text_of(table.header[table.columns.index(column)]) for column in others}
    numeric = [column for column in others if holds_numbers(table, column)]
    words = {column: words_of(titles[column]) for column in numeric}
    unspoken = [column for column in numeric if not _NO_VOLUME.search(words[column])]
    return (
        [column for column in numeric if field_of("Routes", titles[column]) == "amount"]
        or [
            c
            for c in unspoken
            if any(field_of("Routes", word) == "amount" for word in words[c].split() if word != "number")
        ]
        or [c for c in unspoken if c != table.columns[0] and not _ORDINAL.search(words[c])]
    )
