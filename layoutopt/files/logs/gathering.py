"""Gathering the visits in a log, or along routes."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from layoutopt.files.diagnostics import Diagnostics, Remedy
from layoutopt.files.formats.cells import text_of
from layoutopt.files.formats.disk import Source
from layoutopt.files.formats.numbers import looks_numeric, read_numbers
from layoutopt.files.formats.spreadsheets import read_sheets
from layoutopt.files.logs.columns import Log
from layoutopt.files.logs.dates import read_times
from layoutopt.files.logs.headers import has_times
from layoutopt.files.logs.kinds import numbered_kinds, with_kinds
from layoutopt.files.logs.places import numbered
from layoutopt.files.logs.stops import (
    cases_of,
    is_untimed,
    note_called_off,
    once_each,
    past_midnight,
    tie_breaker,
    visit_numbers,
    without_nothings,
)
from layoutopt.files.logs.visits import Visits
from layoutopt.files.tables.finders.scan import find_tables
from layoutopt.files.tables.guidance import Guidance
from layoutopt.files.tables.records import Records
from layoutopt.files.tables.routes import NO_VOLUME, read_routes, volume_titles
from layoutopt.files.tables.standing import standing_of
from layoutopt.files.tables.table import Table
from layoutopt.files.tables.vocabulary import words_of
from layoutopt.model.errors import InputError
from layoutopt.model.names import name_key
from layoutopt.model.words import counted, listed

_DAYS_IN_A_MONTH = 365.25 / 12
_OTHER_PERIOD = re.compile(r"\b(annual|annum|year(ly)?|yr|quarter(ly)?|week(ly)?|wk|day|daily|shift|hour(ly)?)\b")
_LARGEST_ROUTES_FILE = 2_000_000  # bytes; anything larger is a log, which has a faster reader


def visits_in_log(
    log: Log,
    case: str | None = None,
    place: str | None = None,
    time: str | None = None,
    day_first: bool | None = None,
    each_day: bool = False,
    previous: str | None = None,
    traffic: str | None = None,
) -> Visits:
    """A column that is None is guessed. With a `previous` place each row is a move, which needs no case or time."""
    chosen = _chosen_columns(
        log, {"case": case, "previous": previous, "place": place, "time": time, "traffic": traffic}
    )
    said = (f'the {what.replace("previous", "previous place")} is "{column}"' for what, column in chosen.items())
    notes = [*log.notes, f"{log.name}: {'; '.join(said)}."]
    rows = _complete_rows(log, chosen, notes)
    times, dated = pd.Series(0, rows.index), False
    if "time" in chosen:
        times, dated, time_notes = read_times(log.with_date_and_clock(rows["time"], chosen["time"], notes), day_first)
        notes += time_notes
    if times.isna().any():
        # The cell's text is not repeated: in a shifted row it could identify a patient.
        faulty = listed((str(row) for row in times.index[times.isna()]), most=8)
        raise InputError(
            f'{log.name}, column "{chosen["time"]}", row {faulty}: This is not a date or time. '
            "Write it like 2026-03-31 14:05."
        )
    if each_day and not dated:
        raise InputError(f"{log.name}: The times have no dates, so days cannot be told apart. Choose another column.")
    note_called_off(rows, log, used := list(chosen.values()), notes)
    rows = rows.assign(visit=visit_numbers(rows["case"], log, chosen.get("case"), notes))
    if times.dtype.kind == "M" and not dated and "case" in chosen:
        times = past_midnight(times, rows["visit"], notes)
    rows = rows.assign(
        moment=times.astype("int64" if times.dtype.kind == "M" else float),
        turn=tie_breaker(rows, log, used),
    )
    kinds: tuple[str, ...] = ()
    if "traffic" in chosen:
        kinds, rows = with_kinds(rows, f'{log.name}, column "{chosen["traffic"]}"', "previous" in chosen, notes)
    order = np.lexsort((rows["turn"], rows["moment"], rows["visit"]))
    rows = rows.iloc[order]
    days = times.dt.tz_localize(None) if dated else None
    months = None if days is None else _months_spanned(days.to_numpy().astype("datetime64[D]"), notes)
    if "previous" in chosen:
        return replace(_moves(rows, _volumes(log, rows, chosen, notes), months, notes), columns=chosen, kinds=kinds)
    rows = once_each(rows, log, used, notes)
    _note_ties(rows, notes)
    visit = rows["visit"].to_numpy()
    volume = np.ones(len(rows)) if dated else _volumes(log, rows, chosen, notes)
    if days is not None:
        visit = _by_day(visit, days.loc[rows.index].to_numpy().astype("datetime64[D]"), each_day, notes)
    elif (volume != 1).any():
        months = 1.0  # as for routes
    places, place_numbers = numbered(rows["place"], notes)
    volumes = np.ones(visit[-1] + 1)
    volumes[visit[::-1]] = volume[::-1]  # that of a visit's first row
    kind = rows["kind"].to_numpy() if kinds else None
    return Visits(places, visit, place_numbers, volumes, months, notes, chosen, kinds, kind)


def _chosen_columns(log: Log, given: dict[str, str | None]) -> dict[str, str]:
    """A blank says that there is no such column."""
    guesses = log.guesses
    if given["previous"] is None:
        same_place = given["place"] is None or log.column("place", given["place"]) == guesses.get("place")
        given["previous"] = guesses.get("previous", "") if same_place else ""
    if given["previous"]:
        given |= {what: guesses.get(what, "") for what in ("case", "time") if given[what] is None}
    if given["traffic"] is None:
        taken = {name_key(name) for name in given.values() if name}
        given["traffic"] = "" if name_key(guess := guesses.get("traffic", "")) in taken else guess
    optional = ("traffic", "case", "time") if given["previous"] else ("traffic", "previous")
    chosen = {what: log.column(what, name) for what, name in given.items() if name != "" or what not in optional}
    if len(set(chosen.values())) < len(chosen):
        raise InputError(f"{log.name}: One column is chosen for two things. Choose different ones.")
    return chosen


def _complete_rows(log: Log, chosen: dict[str, str], notes: list[str]) -> Any:
    rows = pd.DataFrame({what: log.frame[column].fillna("").str.strip() for what, column in chosen.items()})
    rows = rows[(rows != "").any(axis=1)]
    rows = rows[~(rows == pd.Series(chosen)).all(axis=1)]  # the header, where exports were joined
    rows["case"] = cases_of(rows["case"], notes) if "case" in chosen else ""
    ends = [end for end in ("previous", "place") if end in chosen]
    rows[ends] = without_nothings(rows[ends], notes)
    if "previous" in chosen:  # one end is blank at an admission, or a discharge
        faults = {"a place": (rows["previous"] == "") & (rows["place"] == "")}
    else:
        unseen = [name for name in rows["place"].unique() if not name_key(name)]
        faults = {"a case or a place": (rows["case"] == "") | rows["place"].isin(unseen)}
    for fault, lacking in (faults | ({"a time": is_untimed(rows["time"])} if "time" in chosen else {})).items():
        if skipped := int((lacking := lacking.loc[rows.index]).sum()):
            notes.append(f"Skipped {counted(skipped, 'row')} without {fault}.")
            rows = rows[~lacking]
    if rows.empty:
        raise InputError(f"{log.name}: No row has a case, a place and a time. Check the columns chosen.")
    return rows


def _note_ties(rows: Any, notes: list[str]) -> None:
    keys = [rows[key].to_numpy() for key in ("visit", "moment", "turn")]
    tied = np.flatnonzero(np.logical_and.reduce([key[1:] == key[:-1] for key in keys]))
    if ties := int((rows["place"].iloc[tied].to_numpy() != rows["place"].iloc[tied + 1].to_numpy()).sum()):
        notes.append(f"{counted(ties, 'time')}, a case is at two places at once. The file's order decided.")


def _volumes(log: Log, rows: Any, chosen: dict[str, str], notes: list[str]) -> np.ndarray:
    """A routing sheet with a row for each operation says how many pieces go that way. A dated row is one trip."""
    is_dated = "time" in chosen and has_times(list(rows["time"].head(20)))
    others = [name for name in log.columns if name not in chosen.values()]
    numeric = [name for name in others if looks_numeric(str(log.frame[name].loc[rows.index[0]]).strip())]
    named = volume_titles(numeric)
    if not is_dated and not named and (unused := [f'"{n}"' for n in numeric if not NO_VOLUME.search(words_of(n))]):
        notes.append(f'Numbers not used: {listed(unused)}. If a column counts the trips, head it "Volume".')
    if is_dated or not named:
        return np.ones(len(rows))
    diagnostics, cells = Diagnostics(), log.frame[named[0]].loc[rows.index].fillna("").str.strip()
    values, _ = read_numbers(
        list(cells), lambda k: f'{log.name}, column "{named[0]}", row {rows.index[k]}', diagnostics
    )
    diagnostics.raise_errors()
    notes += [*diagnostics.notes, f'"{named[0]}" was taken as the number of trips.', *_about_period(named[0])]
    return np.nan_to_num(values)


def _about_period(title: str) -> list[str]:
    if not _OTHER_PERIOD.search(words_of(title)):
        return []
    return [f'"{title}" names another period than a month. Unless you say how many months that is, it counts as one.']


def _by_day(visit: np.ndarray, days: np.ndarray, each_day: bool, notes: list[str]) -> np.ndarray:
    overnight = (visit[1:] == visit[:-1]) & (days[1:] != days[:-1])
    if each_day:
        notes.append("A case was taken to start a new visit each day.")
        return np.asarray(visit + np.append(0, np.cumsum(overnight)))
    if overnight.any():
        notes.append(
            f"{counted(int(overnight.sum()), 'time')}, a case goes on to a later day, which counts as a trip. "
            f"If patients went home in between, {Remedy.EACH_DAY}"
        )
    return visit


def _moves(rows: Any, volume: np.ndarray, months: float | None, notes: list[str]) -> Visits:
    """Each row is a trip. Rows of a case make one visit for as long as each starts where the last one ended."""
    places, ends = numbered(pd.concat([rows["previous"], rows["place"]]), notes)
    (starts, stops), case = ends.reshape(2, -1), rows["visit"].to_numpy()
    goes_on = (case[1:] == case[:-1]) & (starts[1:] == stops[:-1]) & (volume[1:] == volume[:-1])
    is_first = np.append(True, ~goes_on | (rows["case"].to_numpy()[1:] == ""))
    place, visit = np.column_stack([starts, stops]).ravel(), np.repeat(np.cumsum(is_first) - 1, 2)
    notes.append("Each row was counted as a move from the previous place.")
    kind = np.repeat(rows["kind"].to_numpy(), 2)[place >= 0] if "kind" in rows else None
    return Visits(places, visit[place >= 0], place[place >= 0], volume[is_first], months, notes, kind=kind)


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


def visits_in_routes(source: Source, guidance: Guidance | None = None, traffic: str | None = None) -> Visits | None:
    """None unless the file holds routes with volumes."""
    guidance, diagnostics = guidance or Guidance(), Diagnostics()
    pointers = [pointer for pointer in guidance.pointers if pointer.role in ("Flows", "Routes")]
    if len(source.data) > _LARGEST_ROUTES_FILE and not pointers:
        return None
    sheets = [sheet for sheet in read_sheets(source, diagnostics) if sheet.rows and sheet.rows[0]]
    for pointer, sheet in filter(None, (pointer.found_among(sheets) for pointer in pointers)):
        if pointer.role != "Routes":
            raise InputError("Flows need no counting. Point at Routes, or give this file to check or solve.")
        return visits_along(pointer.table(sheet), guidance.use_hidden, diagnostics, traffic)
    tables = [table for sheet in sheets for table in find_tables(sheet, diagnostics)]
    routes = {table: standing_of(table) for table in tables if table.kinds[:1] == ["Routes"] and table.rows}
    best = [table for table in routes if routes[table] == min(routes.values())]
    if len(best) > 1:
        places = listed((table.where for table in best), most=4)
        raise InputError(f'{places}: Each of these holds routes. Choose one, as in --table "Routes=Sheet1!A1:F20".')
    return visits_along(best[0], guidance.use_hidden, diagnostics, traffic) if best else None


def visits_along(table: Table, use_hidden: bool | None, diagnostics: Diagnostics, traffic: str | None = None) -> Visits:
    """The volumes of routes are taken as a month's."""
    if (seen := table.as_seen()) is not table:
        if use_hidden is None:
            raise InputError(f"{table.where}: Some of it is hidden, and may or may not count. {Remedy.HIDDEN}")
        diagnostics.note(table.where, f"What is hidden was {'read too' if use_hidden else 'left out'}.")
    records = Records(table if use_hidden else seen, "Routes", diagnostics)
    if traffic == "":
        records.columns.pop("traffic", None)
    elif traffic:
        titles = {name_key(text_of(title)): column for column, title in zip(table.columns, table.header, strict=False)}
        if name_key(traffic) not in titles:
            raise InputError(f'{table.where}: There is no column "{traffic}". Check the spelling.')
        records.columns["traffic"] = titles[name_key(traffic)]
    routes, volumes, who = read_routes(records), np.nan_to_num(records.volumes()), records.texts("traffic")
    diagnostics.raise_errors()
    if "amount" in records.columns and table.header:
        diagnostics.notes += _about_period(text_of(table.header[table.columns.index(records.columns["amount"])]))
    if not any(routes):
        raise InputError(f"{table.where}: No route has a stop. Fill them in.")
    places, place_numbers = numbered(pd.Series([stop for route in routes for stop in route]), diagnostics.notes)
    visit = np.repeat(np.arange(len(routes)), list(map(len, routes)))
    visits = Visits(places, visit, place_numbers, volumes, 1.0, diagnostics.notes)
    kinds, kind = numbered_kinds(pd.Series(who), table.where)
    return replace(visits, kinds=kinds, kind=kind[visit]) if any(kinds) else visits
