"""A visit log as columns of text: one row for each stop."""

import datetime
import io
import itertools
import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

import pandas as pd

from layoutopt.files.diagnostics import Diagnostics
from layoutopt.files.formats.cells import Cell, Unreadable, text_of
from layoutopt.files.formats.disk import Source
from layoutopt.files.formats.spreadsheets import is_spreadsheet, read_sheets
from layoutopt.files.formats.text import decode, separator_of, split_rows
from layoutopt.files.logs.dates import is_clock_only
from layoutopt.files.tables.vocabulary import words_of
from layoutopt.model.errors import InputError
from layoutopt.model.names import did_you_mean, name_key
from layoutopt.model.words import listed

# For each column, the likeliest headers first.
_GUESSES = {
    "case": (
        "case|visit|encounter|hadm|admission|episode|attendance|job|order|batch",
        "patient|subject|mrn|person|product|part",
        "id",
    ),
    "place": (
        "place|care ?unit|clinic|department|dept|machine|station|facility",
        "ward|unit|location|room|service|activity|stop",
    ),
    "time": ("in ?time|arriv(al|ed)|check in|start|timestamp|date ?time", "time|when", "date|day", "sequence|seq|step"),
}
_DATE_WORDS = {"date", "day", "time"}
_HEADER_WITHIN = 30  # rows


@dataclass(frozen=True)
class Log:
    """It holds case identifiers, so it is never stored or shown."""

    name: str
    frame: Any  # its index is the row's number in the file
    notes: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<Log {self.name}>"

    @property
    def columns(self) -> list[str]:
        return list(self.frame.columns)

    def guess(self, what: str) -> str | None:
        """The likeliest column for "case", "place" or "time"."""
        for pattern in _GUESSES[what]:
            for column in self.columns:
                words = words_of(column)
                is_dated = re.search(r"\b(date|time|day|type)\b", words)
                if re.search(rf"\b({pattern})\b", words) and (what == "time" or not is_dated):
                    return column
        return None

    def column(self, what: str, given: str | None) -> str:
        found = (
            self.guess(what) if given is None else {name_key(name): name for name in self.columns}.get(name_key(given))
        )
        if found is None:
            fault = f"No column looks like the {what}." if given is None else f'There is no column "{given}".'
            hint = did_you_mean(given or what, self.columns)
            raise InputError(f"{self.name}: {fault}{hint} Choose with --{what} from {listed(self.columns, 'or', 30)}.")
        return found

    def with_date_and_clock(self, texts: Any, chosen: str, notes: list[str]) -> Any:
        """Join the date and the time of day where the log keeps them in two columns of like names."""
        is_clock = is_clock_only(texts)
        if not is_clock and texts.head(200).str.contains(r":(?:[1-9]|0[1-9])|[1-9]0?:").any():
            return texts
        own = set(words_of(chosen).split()) - _DATE_WORDS
        for column in self.columns:
            words = set(words_of(column).split())
            if column != chosen and words & _DATE_WORDS and words - _DATE_WORDS <= own | {"visit", "appointment", "of"}:
                other = self.frame[column].loc[texts.index].fillna("").str.strip()
                if is_clock_only(other) != is_clock:
                    notes.append(f'"{chosen}" was read together with "{column}".')
                    date, clock = (other, texts) if is_clock else (texts, other)
                    return date.str.replace(r"[ T]00:00:00$", "", regex=True) + " " + clock
        return texts


def read_log(source: Source) -> Log:
    diagnostics = Diagnostics()
    if is_spreadsheet(source):
        sheets = read_sheets(source, diagnostics)
        if not sheets:
            raise InputError(f"{source.name} is empty. Choose a file with data in it.")
        sheet = max(sheets, key=lambda candidate: len(candidate.rows))
        if len(sheets) > 1:
            diagnostics.note(source.name, f"The longest sheet, {sheet.name}, was taken as the log.")
        rows = [[_as_text(cell) for cell in row] for row in sheet.rows]
        top = _header_row(rows[:_HEADER_WITHIN], source.name)
        header, frame = rows[top], pd.DataFrame(rows[top + 1 :], dtype="str")
    else:
        header, top, frame = _text_frame(source, diagnostics)
    frame = frame.reindex(columns=range(len(header)), fill_value="")
    frame.index += top + 2
    repeats = Counter(header)
    frame.columns = [
        name if name and repeats[name] == 1 else f"{name} (column {k + 1})".strip() for k, name in enumerate(header)
    ]
    return Log(source.name, frame, tuple(diagnostics.notes))


def _as_text(cell: Cell) -> str:
    if isinstance(cell, datetime.timedelta):  # hours and minutes since some start, which only give the order
        return text_of(cell.total_seconds() / 86_400)
    return "" if isinstance(cell, Unreadable) else text_of(cell)


def _text_frame(source: Source, diagnostics: Diagnostics) -> tuple[list[str], int, Any]:
    text = decode(source, diagnostics)
    separator = separator_of(text)
    try:
        if not separator.strip(" "):
            raise InputError(
                f"{source.name}: Its columns are not separated by commas, semicolons or tabs. Save it as .csv."
            )
        head = [
            [field.strip() for field in row]
            for row in itertools.islice(split_rows(text[:1_000_000], separator), _HEADER_WITHIN)
        ]
        top = _header_row(head, source.name)
        data = io.BytesIO(text.encode())
        del text
        # One column more than the header, to catch rows that a stray separator has shifted.
        names = range(len(head[top]) + 1)
        frame = pd.read_csv(
            data,
            sep=separator,
            skiprows=top + 1,
            header=None,
            names=names,
            dtype="str",
            na_filter=False,
            skip_blank_lines=False,
        )
    except InputError:
        raise
    except Exception as error:  # the csv module and pandas each have their own
        line = re.search(r"(line|row) \d+", str(error))
        raise InputError(
            f"{source.name}: The columns break off at {line[0] if line else 'some line'}. "
            "Check its quotes and separators."
        ) from None
    shifted = frame[names[-1]].fillna("").to_numpy() != ""
    if shifted.any() or not isinstance(frame.index, pd.RangeIndex):
        line_number = top + 2 + int(shifted.argmax())
        raise InputError(
            f"{source.name}, row {line_number}: It has more columns than the header. "
            "Put quotes around names with separators."
        )
    return head[top], top, frame


def _header_row(rows: list[list[str]], name: str) -> int:
    """The first that is nearly as full as any; titles above it are shorter."""
    filled = [sum(cell != "" for cell in row) for row in rows]
    if max(filled, default=0) < 3:
        raise InputError(
            f"{name}: A visit log needs a header and three columns: case, place and time. Add those that are missing."
        )
    top = next(k for k, count in enumerate(filled) if count >= max(3, 0.7 * max(filled)))
    if any(re.search(r"\d[:/.-]\d+[:/.-]\d|\d:\d\d", cell) for cell in rows[top]):
        raise InputError(f"{name}, row {top + 1}: The log starts without a header. Add a row that names the columns.")
    return top
