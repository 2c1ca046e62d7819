"""Which column of a log is which, and whether a sheet is a log at all. This needs no pandas."""

import re
from collections.abc import Sequence

from layoutopt.files.formats.cells import Sheet, text_of
from layoutopt.files.tables.columns import fields_in
from layoutopt.files.tables.vocabulary import field_of, words_of
from layoutopt.model.names import name_key
from layoutopt.model.traffic import MOST_KINDS

SAMPLE = 2000  # rows that are enough to judge by
HEADER_WITHIN = 30  # rows
_MOST_COLUMNS = 200

# For each column, the likeliest headers first.
_CASES = (
    "case|visit|encounter|hadm|admission|episode|attendance|spell|stay|account|csn|job|order|batch|lot",
    "patient|subject|mrn|person|product|part|item",
    "id",
)
_PLACES = (
    "place|care ?unit|clinic|department|dept|machine|station|facility|work ?(centre|center|station)",
    "ward|unit|location|room|service|activity|stop|concept name",
    "event",
)
SEQUENCE = "sequence|seq|step|op(eration)? (no|number)|^op$"
_TIMES = ("in ?time|time in|arriv(al|ed)|check in|start|timestamp|date ?time", "time|when", "date|day", SEQUENCE)
_IDENTIFIES = "( (id|no|nr|num|number|code|key|ref|name|identifier|concept name))*$"
PERSON = re.compile(f"(patient|subject|person|mrn){_IDENTIFIES}")
_EARLIER = r"\b(prev|previous|prior|before|from|origin|old|last|sending|source)\b"
_LATER = r"\b(next|to|after|destination|dest|new|receiving)\b"
_NO_MOMENT = r"\b(birth|run|set ?up|cycle|lead|wait|waiting|process|processing|std|standard|duration)\b"
_LEAVING = r"\b(out|outtime|end|ended|finish|finished|departure|left|exit|discharge)\b"
_WHEN = re.compile(r"\d[:/.-]\d+[:/.-]\d|\d:\d\d")
_TRAVELLER = re.compile(
    r"(?i)((in|out)?patient|staff|nurse|doctor|physician|porter|visitor|bed|wheelchair|trolley|good|supplie|waste)s?"
)
_FEW_PLACES = 100

Rows = Sequence[Sequence[str]]


class _Sample:
    """A log's first rows. Headers propose a column, and what it holds decides."""

    def __init__(self, header: Sequence[str], rows: Rows) -> None:
        self.size, self.words = len(rows), {title: words_of(title) for title in header}
        self.cells = {title: [row[k] for row in rows] for k, title in enumerate(header)}
        self.times = [title for title in header if self._holds_times(title)]

    def _holds_times(self, title: str) -> bool:
        cells = list(filter(None, self.cells[title]))[:50]
        return 2 * sum(bool(_WHEN.search(cell)) for cell in cells) > len(cells)

    def says(self, title: str, pattern: str) -> bool:
        return bool(re.search(pattern, self.words[title]))

    def named(self, patterns: Sequence[str], among: Sequence[str], ending: str = r"\b") -> list[str]:
        return [title for pattern in patterns for title in among if self.says(title, rf"\b({pattern}){ending}")]

    def distinct(self, *titles: str) -> int:
        return len({row for row in zip(*(self.cells[title] for title in titles), strict=True) if all(row)})

    def recurs(self, *titles: str) -> bool:
        return self.distinct(*titles) < self.size

    def varies(self, title: str, case: str | None) -> bool:
        """Within a case. Its admission date does not, and so cannot put its stops in order."""
        if case is None:
            return True
        return len(set(zip(self.cells[case], self.cells[title], strict=True))) > len(set(self.cells[case]))

    def share_names(self, one: str, other: str) -> bool:
        places, others = (set(map(name_key, set(self.cells[title]))) - {""} for title in (one, other))
        return 2 * len(places & others) >= max(1, min(len(places), len(others)))


def guess_columns(header: Sequence[str], rows: Rows) -> dict[str, str]:
    """The likeliest "case", "place" and "time"; "previous", where each row is a move; and "traffic"."""
    sample = _Sample(header, rows)
    traffic = _traffic(sample, header)
    header = [title for title in header if title != traffic]
    plain = [t for t in header if t not in sample.times and not sample.says(t, r"\b(date|time|day|year|type)\b")]
    case = _case(sample, plain)
    previous, place = _places(sample, [title for title in plain if title != case], case)
    rest = [title for title in header if title not in (case, place, previous)]
    guesses = {"case": case, "place": place, "time": _time(sample, rest, case), "previous": previous}
    return {what: title for what, title in (guesses | {"traffic": traffic}).items() if title}


def _traffic(sample: _Sample, titles: Sequence[str]) -> str | None:
    """Headed so, or holding words such as patient and staff. Three other columns must be left."""
    for title in titles if len(titles) > 3 else ():
        values = set(sample.cells[title]) - {""}
        travellers = sum(bool(_TRAVELLER.fullmatch(value)) for value in values)
        headed = field_of("Flows", title) == "traffic" or sample.words[title] == "kind"
        in_words = all(re.search(r"[^\W\d]", value) and not re.search(r"\d\d", value) for value in values)
        if 0 < len(values) <= MOST_KINDS and in_words and (headed or 2 * travellers > len(values) > 1):
            return title
    return None


def _case(sample: _Sample, titles: list[str]) -> str | None:
    """ "Admission no" names a case, and "Admission source" only describes one."""
    unlike_places = [title for title in titles if not sample.named(_PLACES, [title])]
    able = sample.named(_CASES[:2], titles, _IDENTIFIES) + sample.named(_CASES, unlike_places)
    for person in (title for title in titles if PERSON.match(sample.words[title])):
        # A count of each patient's stops is shared by all patients, and recurs for none.
        able = [title for title in able if not sample.varies(person, title) or sample.recurs(person, title)]
    return min(able, key=lambda title: not sample.recurs(title), default=None)  # a row's own number does not recur


def _places(sample: _Sample, titles: list[str], case: str | None) -> tuple[str | None, str | None]:
    """The previous place, if each row is a move, and the place."""
    named = [
        title
        for title in sample.named(_PLACES, titles)
        if not sample.words[title].startswith("case ") and sample.distinct(title) <= max(_FEW_PLACES, sample.size // 3)
    ]
    place = min(named, key=lambda title: (not sample.varies(title, case), sample.says(title, _EARLIER)), default=None)
    fields = dict(zip(titles, fields_in("Flows", list(titles)), strict=True))
    starts, ends = ([title for title in titles if fields[title] == end] for end in ("start", "end"))
    pairs = list(zip(starts, ends, strict=False))
    for start, end in pairs:
        if end == place:
            return start, end
    # The ward that a case came from, or is bound for, stays the same while it moves.
    others = [t for t in titles if place and t != place and sample.varies(t, case) >= sample.varies(place, case)]
    for other in others:
        if place and sample.says(other, f"{_EARLIER}|{_LATER}") and sample.share_names(other, place):
            return (other, place) if sample.says(other, _EARLIER) else (place, other)
    fitting = (pair for pair in pairs if place is None or (pair[1] in others and sample.share_names(*pair)))
    return next(fitting, (None, place))


def _time(sample: _Sample, titles: list[str], case: str | None) -> str | None:
    titles = [t for t in titles if not sample.says(t, r"\bbirth\b" if t in sample.times else _NO_MOMENT)]
    able = sample.named(_TIMES, titles) + [title for title in titles if title in sample.times]
    return min(able, key=lambda title: (not sample.varies(title, case), sample.says(title, _LEAVING)), default=None)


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
