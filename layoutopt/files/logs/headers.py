"""Which column of a log is which, and whether a sheet is a log at all. This needs no pandas."""

import re
from collections.abc import Sequence

from layoutopt.files.formats.cells import Sheet, text_of
from layoutopt.files.tables.columns import fields_in
from layoutopt.files.tables.vocabulary import words_of
from layoutopt.model.names import name_key

SAMPLE = 2000  # rows that are enough to judge by
HEADER_WITHIN = 30  # rows
_MOST_COLUMNS = 200

# For each column, the likeliest headers first.
_GUESSES = {
    "case": (
        "case|visit|encounter|hadm|admission|episode|attendance|spell|stay|job|order|batch|lot",
        "patient|subject|mrn|person|product|part|item",
        "id",
    ),
    "place": (
        "place|care ?unit|clinic|department|dept|machine|station|facility|work ?(centre|center|station)",
        "ward|unit|location|room|service|activity|stop|concept name",
    ),
    "time": (
        "in ?time|time in|arriv(al|ed)|check in|start|timestamp|date ?time",
        "time|when",
        "date|day",
        "sequence|seq|step|op(eration)? (no|number)",
    ),
}
_EARLIER = re.compile(r"\b(prev|previous|prior|from|origin|old|last|sending|source)\b")
_WHEN = re.compile(r"\d[:/.-]\d+[:/.-]\d|\d:\d\d")

Rows = Sequence[Sequence[str]]


def guess_columns(header: Sequence[str], rows: Rows) -> dict[str, str]:
    """The likeliest "case", "place" and "time"; and "previous", where each row is a move."""
    values = {title: [row[k] for row in rows if row[k]] for k, title in enumerate(header)}
    times = {
        title for title, cells in values.items() if 2 * sum(bool(_WHEN.search(c)) for c in cells[:50]) > len(cells[:50])
    }
    words = {title: words_of(title) for title in header}
    plain = [t for t in header if t not in times and not re.search(r"\b(date|time|day|type)\b", words[t])]

    def likeliest(what: str, among: list[str]) -> str | None:
        matches = (t for pattern in _GUESSES[what] for t in among if re.search(rf"\b({pattern})\b", words[t]))
        return next(matches, None)

    def overlap(one: str, other: str) -> float:
        places, others = (set(map(name_key, set(values[title]))) for title in (one, other))
        return len(places & others) / max(1, min(len(places), len(others)))

    ends = dict(zip(fields_in("Flows", list(plain)), plain, strict=True))
    earlier = [title for title in plain if _EARLIER.search(words[title])]
    place = likeliest(
        "place", [title for title in plain if title not in earlier and not words[title].startswith("case ")]
    )
    previous = next((title for title in earlier if place and overlap(title, place) >= 0.5), None)
    if {"start", "end"} <= ends.keys() and (place in (None, ends["end"]) or overlap(ends["start"], ends["end"]) >= 0.5):
        previous, place = ends["start"], ends["end"]
    place = place or likeliest("place", plain)
    others = [title for title in plain if title not in (place, previous)]
    # What names a case recurs, which the number of each row does not.
    case = likeliest("case", [t for t in others if previous or len(set(values[t])) < len(rows)]) or likeliest(
        "case", others
    )
    rest = [
        title for title in header if title not in (case, place, previous) and not re.search(r"\bbirth\b", words[title])
    ]
    varying = [title for title in rest if case is None or _varies(header, rows, case, title)]
    time = likeliest("time", varying) or likeliest("time", rest) or next((t for t in rest if t in times), None)
    guesses = {"case": case, "place": place, "time": time, "previous": previous}
    return {what: title for what, title in guesses.items() if title}


def _varies(header: Sequence[str], rows: Rows, case: str, title: str) -> bool:
    """Within a case. Its admission date does not, and so cannot put its stops in order."""
    one, other = header.index(case), header.index(title)
    return len({(row[one], row[other]) for row in rows}) > len({row[one] for row in rows})


def header_row(rows: Rows) -> int | None:
    """The first that is nearly as full as any; titles above it are shorter."""
    filled = [sum(cell != "" for cell in row) for row in rows[:HEADER_WITHIN]]
    least = max(min(3, max(filled, default=0)), 0.7 * max(filled, default=0), 2)
    return next((k for k, count in enumerate(filled) if count >= least and not _is_remark(rows[k][0])), None)


def _is_remark(cell: str) -> bool:
    return cell.startswith(("# ", "//"))


def has_times(cells: Sequence[str]) -> bool:
    return any(map(_WHEN.search, cells))


def first_rows(sheet: Sheet) -> Rows:
    return [list(map(text_of, row)) for row in sheet.rows[:SAMPLE]] if len(sheet.rows[0]) <= _MOST_COLUMNS else []


def is_log(rows: Rows) -> bool:
    """Whether these first rows are stops or moves, whose trips have yet to be counted."""
    if (top := header_row(rows)) is None or len(header := rows[top]) > _MOST_COLUMNS:
        return False
    body = [[*row, *[""] * len(header)][: len(header)] for row in rows[top + 1 :] if any(row)]
    if len(body) < 2 or has_times(header):
        return False
    guessed = guess_columns(header, body)
    columns = {title: [row[k] for row in body] for k, title in enumerate(header)}
    recurring = {title for title, cells in columns.items() if any(cells) and len(set(cells)) < len(cells)}
    if "time" not in guessed or not any(re.search(r"\d", cell) for cell in columns[guessed["time"]]):
        return False
    if "previous" in guessed:
        return not {"amount", "length"} & {*fields_in("Flows", list(header)), *fields_in("Corridors", list(header))}
    if {"case", "place"} <= guessed.keys():
        return guessed["case"] in recurring
    return (
        any(re.search(r"\d:\d\d", cell) for cell in columns[guessed["time"]]) and len(recurring - {guessed["time"]}) > 1
    )
