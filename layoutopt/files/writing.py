"""A project as a workbook."""

import csv
import io
import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict, astuple
from typing import Any

import numpy as np
import xlsxwriter

from layoutopt.files.disk import PathLike, write_whole
from layoutopt.files.settings import FORMAT_VERSION
from layoutopt.files.vocabulary import HEADERS, SETTING_NAMES, is_total
from layoutopt.model.building import Building
from layoutopt.model.errors import InputError
from layoutopt.model.matrices import Matrix
from layoutopt.model.problem import Problem
from layoutopt.model.project import Project, Scenario

_LONGEST_TEXT = 32_767  # Excel's limit for a cell
_HISTORY_KEPT = 300  # points of a search's history, which must fit in one cell


class _AllDigits(float):
    """XlsxWriter formats numbers to 16 digits, and a float needs 17 to come back equal."""

    def __format__(self, spec: str) -> str:
        return float.__repr__(self).removesuffix(".0")


class Book:
    """A workbook in memory, in which text is always written as text."""

    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        self.workbook = xlsxwriter.Workbook(self._buffer, {"in_memory": True})
        self.bold = self.workbook.add_format({"bold": True})
        self.heading = self.workbook.add_format({"bold": True, "bg_color": "#DCE9F2", "bottom": 1})

    def put(self, sheet: Any, row: int, column: int, value: Any, style: Any = None) -> None:
        if isinstance(value, bool):
            value = "yes" if value else ""
        if isinstance(value, tuple):
            value = "; ".join(value)
        if isinstance(value, str) and len(value) > _LONGEST_TEXT:
            raise InputError(
                f'"{value[:40]}…" is too long for a cell. Shorten it, or use a type instead of a long list.'
            )
        if isinstance(value, str) and value.startswith("<r>") and value.endswith("</r>"):
            sheet.write_rich_string(row, column, value[0], value[1], value[2:])  # else taken as XML
        elif isinstance(value, str) and value:
            sheet.write_string(row, column, value, style)
        elif value not in (None, ""):
            sheet.write_number(row, column, _AllDigits(value), style)

    def add_list(
        self, name: str, header: Iterable[str], rows: Iterable[Sequence[Any]], styles: Sequence[Any] = ()
    ) -> Any:
        sheet, lines = self.workbook.add_worksheet(name), [list(header), *rows]
        for r, line in enumerate(lines):
            for c, value in enumerate(line):
                self.put(sheet, r, c, value, self.heading if r == 0 else styles[c] if styles else None)
        for c in range(len(lines[0])):
            longest = max(len(line[c]) if isinstance(line[c], str) else 12 for line in lines if c < len(line))
            sheet.set_column(c, c, min(max(12, longest + 3), 70))
        sheet.freeze_panes(1, 0)
        return sheet

    def add_matrix(self, name: str, names: Sequence[str], values: Matrix) -> None:
        sheet = self.add_list(name, ["From \\ To", *names], [])
        sheet.set_column(0, 0, min(max(12, *map(len, names)) + 3, 70))
        sheet.freeze_panes(1, 1)
        for r, line in enumerate(values.tolist(), start=1):
            self.put(sheet, r, 0, names[r - 1], self.bold)
            for c, value in enumerate(line, start=1):
                sheet.write_number(r, c, _AllDigits(value))

    def close(self) -> bytes:
        self.workbook.close()
        return self._buffer.getvalue()


def csv_bytes(rows: Iterable[Sequence[Any]]) -> bytes:
    """A space goes before text that a spreadsheet would run as a formula. Our readers trim it."""
    text = io.StringIO()
    guarded = ([f" {v}" if isinstance(v, str) and v.startswith(tuple("=+-@")) else v for v in row] for row in rows)
    csv.writer(text).writerows(guarded)
    return text.getvalue().encode("utf-8-sig")


def add_project(book: Book, project: Project) -> None:
    problem, current = project.problem, project.problem.current or {}
    stays = [rule for rule in problem.rules if rule.kind == "pin" and rule.locations == (current.get(rule.facility),)]
    fixed = {rule.facility for rule in stays}
    book.add_matrix("Flows", problem.facility_names, problem.flows)
    if not _follows_from_building(problem):
        book.add_matrix("Distances", problem.location_names, problem.distances)
    sheets: dict[str, list[Any]] = {
        "Facilities": [
            (f.name, current.get(f.name), f.name in fixed, f.type, f.area, f.move_cost) for f in problem.facilities
        ],
        "Locations": [astuple(location) for location in problem.locations],
        "Rules": [astuple(rule) for rule in problem.rules if rule not in stays],
        "Waypoints": [astuple(waypoint) for waypoint in problem.waypoints],
        "Corridors": [astuple(corridor) for corridor in problem.corridors],
        "Settings": _settings(problem),
        "Scenarios": [row for scenario in project.scenarios for row in _scenario_rows(scenario)],
    }
    for name, rows in sheets.items():
        if rows or name != "Scenarios":
            book.add_list(name, HEADERS[name].values(), rows)


def workbook_bytes(project: Project) -> bytes:
    book = Book()
    add_project(book, project)
    return book.close()


def write(problem: Problem, path: PathLike) -> None:
    """Save a problem as an .xlsx workbook that `read` and the app open."""
    if not str(path).lower().endswith(".xlsx"):
        raise InputError(f"{path}: A project is saved as an Excel workbook. End its name with .xlsx.")
    write_whole(path, workbook_bytes(Project(problem)))


def _follows_from_building(problem: Problem) -> bool:
    """Then no Distances sheet is written, so that editing the building still changes the distances."""
    try:
        building = Building(problem.locations, problem.waypoints, problem.corridors, problem.settings)
        return np.array_equal(building.distances(), problem.distances)
    except InputError:
        return False


def _settings(problem: Problem) -> list[tuple[str, Any]]:
    values = asdict(problem.settings) | {"version": FORMAT_VERSION}
    if not problem.settings.synthetic:
        del values["synthetic"]
    triangular = np.triu(problem.distances, 1).any() != np.tril(problem.distances, -1).any()
    has_total = any(map(is_total, (*problem.facility_names, *problem.location_names)))
    if triangular or has_total or problem.flows.diagonal().any() or problem.distances.diagonal().any():
        values["as_written"] = True
    if problem.current is None:
        values["current"] = "none"
    return [(SETTING_NAMES[field], value) for field, value in values.items()]


def _scenario_rows(scenario: Scenario) -> list[tuple[str, ...]]:
    run = scenario.run and json.dumps(asdict(scenario.run) | {"history": _thinned(scenario.run.history)})
    rows: list[tuple[str, ...]] = [(scenario.name, *placement) for placement in scenario.layout.items()]
    rows[0] += (scenario.made_for, run or "")
    return rows


def _thinned(history: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    kept = np.linspace(0, len(history) - 1, min(len(history), _HISTORY_KEPT)).round().astype(int)
    return [history[k] for k in kept]
