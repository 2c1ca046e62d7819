"""Kinds of traffic: their flows, their weights, and the ways that are open to each."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from layoutopt.building.measuring import Walks
from layoutopt.files.diagnostics import Diagnostics, Placed
from layoutopt.files.formats.cells import complaint, text_of
from layoutopt.files.tables.columns import match_columns
from layoutopt.files.tables.records import Records
from layoutopt.files.tables.table import Table
from layoutopt.files.workbook.distances import distances_in
from layoutopt.files.workbook.grids import Grid, read_grid
from layoutopt.files.workbook.lists import distinct_names
from layoutopt.model.matrices import LARGEST_VALUE, Matrix
from layoutopt.model.names import Names, did_you_mean, name_key
from layoutopt.model.traffic import UNNAMED_KIND, Traffic, refuse_too_many_kinds
from layoutopt.model.words import listed

NO_WAY = "no way"  # in a kind's own distances


def read_kinds(records: Records) -> list[Placed[Traffic]]:
    """The Traffic table. Its kinds have no flows yet."""
    (weights,), (speeds,), (costs,) = (records.numbers(field) for field in ("weight", "speed", "cost_per_hour"))
    for k in (k for k, speed in enumerate(speeds) if speed == 0):
        records.diagnostics.error(records.where(k, "speed"), complaint(0.0, "a speed above zero"))
    if "speed" in records.columns and records.table.header:
        title = text_of(records.table.header[records.table.columns.index(records.columns["speed"])])
        if any(unit in name_key(title) for unit in ("/h", "/min", "mph", "kph", "kmh", "perhour", "permin")):
            records.diagnostics.error(
                records.table.where, f'"{title}": give speeds in distance units a second, such as m/s, and say so.'
            )
    return [
        Placed(
            Traffic(name, None, 1.0 if (weight := weights[k]) is None else weight, speeds[k] or None, costs[k]),
            records.where(k, "name"),
        )
        for k, name in distinct_names(records).items()
    ]


def flow_grids(
    tables: Sequence[Table], kinds: Names, declared: Names, diagonals: bool, diagnostics: Diagnostics
) -> list[Grid]:
    """Each with its trips `by_kind`, under "" where nothing says who travels."""
    grids = []
    for table in (part for whole in tables for part in _by_column(whole, kinds, diagnostics)):
        with diagnostics.at(table.where):
            grid = read_grid(table, "Flows", declared, diagonals, diagnostics)
            parts = grid.by_kind or {"": Placed(np.nan_to_num(grid.values), table.where)}
            grids.append(replace(grid, by_kind={kind or table.traffic: part for kind, part in parts.items()}))
    return grids


def _by_column(table: Table, kinds: Names, diagnostics: Diagnostics) -> list[Table]:
    """A list that has a column of trips for each kind, as a list for each."""
    titles = zip(table.columns, map(text_of, table.header), strict=False)
    own = {column: kinds.spelling(title) for column, title in titles if kinds.find(title) is not None}
    if table.shape != "list" or table.meanings is not None or "Flows" not in table.kinds or len(own) < 2:
        return [table]
    ends = {c: field for field, c in match_columns(table, "Flows", Diagnostics()).items() if field in ("start", "end")}
    diagnostics.note(table.where, f"The columns {listed(own.values())} were read as the trips of those kinds.")
    return [replace(table, meanings=ends | {column: "amount"}, traffic=kind) for column, kind in own.items()]


def kinds_of(
    grids: Sequence[Grid], described: Sequence[Placed[Traffic]], facilities: Names, diagnostics: Diagnostics
) -> tuple[Matrix | None, list[Traffic]]:
    """Either the flows, or the kinds with theirs."""
    nothing = np.zeros((len(facilities),) * 2)
    found: dict[str, Placed[Traffic]] = {}
    for grid in grids:
        at = np.ix_(*[[*map(facilities.position, grid.names)]] * 2)
        for name, (values, where) in grid.by_kind.items():
            if name_key(name) not in found:
                found[name_key(name)] = Placed(Traffic(name, nothing.copy()), where)
            found[name_key(name)].part.flows[at] += values
    plain = found.pop("", None)
    lacking = [row for row in described if name_key(row.part.name) not in found]
    if not found and not (plain and len(described) == 1) and (not described or (plain and plain.part.flows.any())):
        if described:  # new flows may well be meant to replace a project's kinds
            is_one_file = plain is not None and plain.where.split(", ")[0] == described[0].where.split(", ")[0]
            (diagnostics.error if is_one_file else diagnostics.note)(
                described[0].where,
                f"The flows do not say which trips are {listed((row.part.name for row in described), 'or')}, "
                "so these weights cannot be used. "
                'Give their list a column "Traffic", '
                f'or put each matrix on a sheet such as "Flows - {described[0].part.name}".',
            )
        return plain.part.flows if plain else nothing, []
    if plain and found and np.allclose(plain.part.flows, sum(kind.flows for kind, _ in found.values())):
        diagnostics.note(plain.where, "These flows are the sum of those of each kind, so they were left out.")
    elif plain and plain.part.flows.any():
        name = lacking[0].part.name if len(lacking) == 1 else UNNAMED_KIND
        diagnostics.note(plain.where, f'Trips of no stated kind were counted as "{name}", on top of any others.')
        more = found[name_key(name)].part.flows if name_key(name) in found else 0
        found[name_key(name)] = Placed(Traffic(name, plain.part.flows + more), plain.where)

    idle = [row for row in described if name_key(row.part.name) not in found]
    kinds = [
        replace(kind, flows=found.pop(name_key(kind.name)).part.flows if name_key(kind.name) in found else nothing)
        for kind, _ in described
    ]
    for kind, where in found.values():
        if hint := did_you_mean(kind.name, [row.part.name for row in idle] or [k.name for k in kinds], cutoff=0.75):
            diagnostics.error(where, f'The Traffic table has no "{kind.name}".{hint} If not, add it there.')
    if found:
        diagnostics.note(
            "",
            f"No weight is given for {listed(kind.name for kind, _ in found.values())}, so it is 1. "
            'Weights go in a table "Traffic".',
        )
    if idle:
        diagnostics.note(idle[0].where, f"No trips are given for {listed(row.part.name for row in idle)}.")
    kinds += [kind for kind, _ in found.values()]
    with diagnostics.at(""):
        refuse_too_many_kinds(len(kinds))
    return None, kinds


def _check_closures(closures: Sequence[Placed[str]], kinds: Sequence[Traffic], diagnostics: Diagnostics) -> None:
    """A misspelt kind would walk through what is closed to it. One without a place is in the drawing."""
    names, seen = Names(kind.name for kind in kinds), set()
    for name, where in closures:
        if names.find(name) is None and name_key(name) not in seen:
            seen.add(name_key(name))
            if (hint := did_you_mean(name, names, cutoff=0.75)) and where:
                diagnostics.error(where, f'No kind of traffic is called "{name}".{hint} If not, add it to Traffic.')
            else:
                diagnostics.note(where, f'Closing ways to "{name}" changes nothing: no trips are of that kind.{hint}')


def with_own_ways(
    kinds: Sequence[Traffic],
    tables: Mapping[str, Table],
    closures: Sequence[Placed[str]],
    locations: Names,
    walks: Walks | None,
    as_written: bool,
    diagnostics: Diagnostics,
) -> list[Traffic]:
    """A kind's distances are in its own table, if it has one, and otherwise they are its `walks`."""
    _check_closures(closures, kinds, diagnostics)
    names, own = Names((kind.name for kind in kinds), "kind of traffic"), {}
    for table in (table for title, table in tables.items() if title.startswith("Distances - ")):
        with diagnostics.at(table.where):
            own[names.spelling(table.traffic)] = _own_distances(table, locations, as_written, diagnostics)
    closed = {name_key(name) for name, _ in closures}
    for name in (name for name in names if name_key(name) in closed and name not in own):
        if "Distances" in tables:
            diagnostics.note(
                tables["Distances"].where,
                f'These distances count for {name} too, whatever is closed to it. Add a table "Distances - {name}", '
                "or remove this one to have walks measured.",
            )
        elif walks:
            own[name] = walks(name)
    return [replace(kind, distances=own.get(kind.name)) for kind in kinds]


def _own_distances(table: Table, locations: Names, as_written: bool, diagnostics: Diagnostics) -> Matrix:
    rows = [
        [LARGEST_VALUE if isinstance(cell, str) and cell.lower() in (NO_WAY, "inf", "∞") else cell for cell in row]
        for row in table.sheet.rows
    ]
    grid = read_grid(
        replace(table, sheet=replace(table.sheet, rows=rows)), "Distances", locations, as_written, diagnostics
    )
    order = [grid.names.position(name) for name in locations]
    distances = distances_in(grid, as_written, diagnostics)[np.ix_(order, order)]
    return np.where(distances == LARGEST_VALUE, math.inf, distances)
