"""Counting the trips of visits. Only counts come out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from layoutopt.files.diagnostics import Remedy
from layoutopt.files.formats.disk import Source
from layoutopt.files.formats.output import Book, csv_bytes
from layoutopt.files.logs.places import likely_slips
from layoutopt.files.tables.vocabulary import HEADERS
from layoutopt.model.errors import InputError
from layoutopt.model.names import Names, name_key
from layoutopt.model.words import counted, listed, number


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
        return csv_bytes([list(HEADERS["Flows"].values())[:3], *self.rows])

    def as_source(self) -> Source:
        return Source("Counted trips.xlsx", self.as_workbook())

    def as_workbook(self) -> bytes:
        book = Book()
        book.add_list("Flows", list(HEADERS["Flows"].values())[:3], self.rows)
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
    columns: dict[str, str] = field(default_factory=dict)  # of the log, by what they were taken for

    @cached_property
    def slips(self) -> dict[str, str]:
        return likely_slips(self.places, self.place)

    def trips(self, edits: Edits, months: float | None = None) -> Trips:
        notes = list(self.notes)
        if months is None and (months := self.months) is None:
            raise InputError(f"The log has no dates to take its span from. {Remedy.MONTHS}")
        if not 0 < months < np.inf:
            raise InputError(f"The number of months is {months}. Use a number above zero.")
        if months != 1:
            notes.append(f"Counts were divided by {number(months)} months.")
        names, becomes = self._edited_places(edits, notes)
        edited = set(map(name_key, (*edits.merge, *edits.drop)))
        notes += [
            f'"{slip}" is rare, and was counted as a place of its own. Did you mean "{place}"? {Remedy.MERGE}'
            for slip, place in self.slips.items()
            if name_key(slip) not in edited
        ]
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
