"""Counting trips in a visit log, or in routes with volumes. Only counts come out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from layoutopt.files.diagnostics import Diagnostics
from layoutopt.files.formats.disk import Source
from layoutopt.files.formats.output import Book, csv_bytes
from layoutopt.files.formats.spreadsheets import read_sheets
from layoutopt.files.logs.columns import Log
from layoutopt.files.logs.dates import read_times
from layoutopt.files.tables.finders.scan import find_tables
from layoutopt.files.tables.records import Records
from layoutopt.files.tables.routes import read_routes
from layoutopt.files.tables.vocabulary import HEADERS
from layoutopt.model.errors import InputError
from layoutopt.model.matrices import refuse_too_many
from layoutopt.model.names import Names, name_key
from layoutopt.model.words import counted, listed, number

_DAYS_IN_A_MONTH = 365.25 / 12
_NO_CASE = ("null", "nan", "none", "n/a", "#n/a", "na", "-")  # these would join unrelated stops into one visit
_LARGEST_ROUTES_FILE = 2_000_000  # bytes; anything larger is a log, which has a faster reader


class Trip(NamedTuple):
    start: str
    end: str
    trips: float


@dataclass(frozen=True)
class Trips:
    """Trips a month."""

    rows: list[Trip]
    notes: list[str]

    @property
    def summary(self) -> str:
        total = sum(trip.trips for trip in self.rows)
        return f"{counted(total, 'trip')} a month over {counted(len(self.rows), 'pair')}."

    def as_csv(self) -> bytes:
        return csv_bytes([list(HEADERS["Flows"].values()), *self.rows])

    def as_source(self) -> Source:
        return Source("Counted trips.xlsx", self.as_workbook())

    def as_workbook(self) -> bytes:
        book = Book()
        book.add_list("Flows", HEADERS["Flows"].values(), self.rows)
        return book.close()


@dataclass(frozen=True)
class Edits:
    merge: Mapping[str, str] = field(default_factory=dict)  # place -> what it is counted as
    drop: tuple[str, ...] = ()
    start: str | None = None
    end: str | None = None


@dataclass(frozen=True)
class Visits:
    """Stops in order, with the visits numbered afresh."""

    places: Names
    visit: np.ndarray  # [stop]
    place: np.ndarray  # [stop]
    volume: np.ndarray  # [visit]
    months: float | None  # the span that they cover, where it is known
    notes: list[str]

    def trips(self, edits: Edits, months: float | None = None) -> Trips:
        notes = list(self.notes)
        if months is None and (months := self.months) is None:
            raise InputError("The log has no dates to take its span from. Say how many months it covers (--months).")
        if not 0 < months < np.inf:
            raise InputError(f"The number of months is {months}. Use a number above zero.")
        if months != 1:
            notes.append(f"Counts were divided by {number(months)} months.")
        names, becomes = self._edited_places(edits, notes)
        kept = becomes[self.place] >= 0
        visit, place = self.visit[kept], becomes[self.place][kept]
        same_visit = visit[1:] == visit[:-1]
        counts = np.zeros((len(names), len(names)))
        np.add.at(counts, (place[:-1][same_visit], place[1:][same_visit]), self.volume[visit[1:][same_visit]])
        if edits.start and len(place):
            firsts = np.append(True, ~same_visit)
            np.add.at(counts[names.position(edits.start)], place[firsts], self.volume[visit[firsts]])
            notes.append(f"Every visit was taken to start at {edits.start}.")
        if edits.end and len(place):
            lasts = np.append(~same_visit, True)
            np.add.at(counts[:, names.position(edits.end)], place[lasts], self.volume[visit[lasts]])
            notes.append(f"Every visit was taken to end at {edits.end}.")
        np.fill_diagonal(counts, 0)  # staying in one place is no trip
        if not counts.any():
            raise InputError(
                "No visit goes from one place to another. Check the columns chosen for the case and the place."
            )
        rows = [Trip(names[i], names[j], float(counts[i, j] / months)) for i, j in np.argwhere(counts).tolist()]
        return Trips(sorted(rows, key=lambda trip: -trip.trips), notes)

    def _edited_places(self, edits: Edits, notes: list[str]) -> tuple[Names, np.ndarray]:
        """All names after the edits, and each place's position among them, or -1 if it is dropped."""
        added = [
            name for name in (*edits.merge.values(), edits.start, edits.end) if name and self.places.find(name) is None
        ]
        names = Names([*self.places, *{name_key(name): name for name in added}.values()], "place")
        target = {self.places.position(place): names.position(into) for place, into in edits.merge.items()}
        becomes = np.arange(len(self.places))
        for position in target:
            path = [position]
            while (step := target.get(path[-1], path[-1])) != path[-1]:
                if step in path:
                    raise InputError(
                        f"{listed(names[k] for k in path)} are merged into each other. Keep one direction."
                    )
                path.append(step)
            becomes[position] = path[-1]
        dropped = [self.places.position(place) for place in edits.drop]
        becomes[np.isin(becomes, dropped)] = becomes[dropped] = -1
        notes += [f"{place} was counted as {into}." for place, into in edits.merge.items()]
        notes += [f"Stops at {listed(edits.drop)} were left out."] if edits.drop else []
        return names, becomes


def visits_in_log(
    log: Log,
    case: str | None = None,
    place: str | None = None,
    time: str | None = None,
    day_first: bool | None = None,
    each_day: bool = False,
) -> Visits:
    chosen = {what: log.column(what, given) for what, given in (("case", case), ("place", place), ("time", time))}
    if len(set(chosen.values())) < len(chosen):
        raise InputError(
            f"{log.name}: The case, the place and the time need a column each. Choose three different ones."
        )
    notes = [
        *log.notes,
        f"{log.name}: " + "; ".join(f'the {what} is "{column}"' for what, column in chosen.items()) + ".",
    ]
    rows = pd.DataFrame({what: log.frame[column].fillna("").str.strip() for what, column in chosen.items()})
    rows = rows[(rows != "").any(axis=1)]
    rows["case"] = rows["case"].mask(rows["case"].str.lower().isin(_NO_CASE), "")
    for fault, columns in (("a case or a place", ["case", "place"]), ("a time", ["time"])):
        if (lacking := (rows[columns] == "").any(axis=1)).any():
            notes.append(f"Skipped {counted(int(lacking.sum()), 'row')} without {fault}.")
            rows = rows[~lacking]
    if rows.empty:
        raise InputError(f"{log.name}: No row has a case, a place and a time. Check the columns chosen.")
    times, dated, time_notes = read_times(log.with_date_and_clock(rows["time"], chosen["time"], notes), day_first)
    if times.isna().any():
        # The cell's text is not repeated: in a shifted row it could identify a patient.
        faulty = listed((str(row) for row in times.index[times.isna()]), most=8)
        raise InputError(
            f'{log.name}, column "{chosen["time"]}", row {faulty}: This is not a date or time. '
            "Write it like 2026-03-31 14:05."
        )
    cases = rows["case"] if rows["case"].str.isascii().all() else rows["case"].str.normalize("NFKC")
    visit = pd.factorize(cases)[0]
    order = np.lexsort((times.astype("int64" if times.dtype.kind == "M" else float).to_numpy(), visit))
    visit, months = visit[order], None
    if dated:
        days = times.dt.tz_localize(None).to_numpy()[order].astype("datetime64[D]")
        months = _months_spanned(days, time_notes)
        overnight = (visit[1:] == visit[:-1]) & (days[1:] != days[:-1])
        if each_day:
            visit = visit + np.append(0, np.cumsum(overnight))
            time_notes.append("A case was taken to start a new visit each day.")
        elif overnight.any():
            time_notes.append(
                f"{counted(int(overnight.sum()), 'time')}, a case goes on to a later day, which counts as a trip. "
                "If patients went home in between, start a new visit each day (--each-day)."
            )
    elif each_day:
        raise InputError(f"{log.name}: The times have no dates, so days cannot be told apart. Choose another column.")
    places, place_numbers = _numbered(rows["place"])
    return Visits(places, visit, place_numbers[order], np.ones(visit[-1] + 1), months, notes + time_notes)


def _months_spanned(days: np.ndarray, notes: list[str]) -> float:
    dates = np.unique(days)
    span, gaps = int((dates[-1] - dates[0]).astype(int)) + 1, np.diff(dates).astype(int)
    notes.append(f"The log spans {counted(span, 'day')}, from {dates[0]} to {dates[-1]}.")
    if gaps.max(initial=0) > max(60, span / 2):
        k = gaps.argmax()
        notes.append(
            f"Nothing happens between {dates[k]} and {dates[k + 1]}. If a date is mistyped, every flow is too low."
        )
    return span / _DAYS_IN_A_MONTH


def _numbered(stops: Any) -> tuple[Names, np.ndarray]:
    codes, spellings = pd.factorize(stops)
    refuse_too_many(len(spellings), "different places")
    first = {name_key(name): name for name in reversed(list(spellings))}
    places = Names(sorted(first.values(), key=name_key), "place")
    return places, np.array([places.position(name) for name in spellings])[codes]


def visits_in_routes(source: Source) -> Visits | None:
    """None unless the file holds routes with volumes, which are taken as a month's."""
    if len(source.data) > _LARGEST_ROUTES_FILE:
        return None
    diagnostics = Diagnostics()
    tables = [table for sheet in read_sheets(source, diagnostics) for table in find_tables(sheet, diagnostics)]
    if not (table := next((table for table in tables if table.kinds[:1] == ["Routes"]), None)):
        return None
    records = Records(table, "Routes", diagnostics)
    routes, volumes = read_routes(records), np.nan_to_num(records.volumes())
    diagnostics.raise_errors()
    if not routes:
        return None
    places, place_numbers = _numbered(pd.Series([stop for route in routes for stop in route]))
    visit = np.repeat(np.arange(len(routes)), list(map(len, routes)))
    return Visits(places, visit, place_numbers, volumes, 1.0, diagnostics.notes)
