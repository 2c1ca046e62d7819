"""The pipeline from files to a project."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from layoutopt.files.diagnostics import Diagnostics
from layoutopt.files.drawings.reading import drawing_among, is_drawing
from layoutopt.files.formats.cells import Sheet
from layoutopt.files.formats.disk import PathLike, Source
from layoutopt.files.formats.spreadsheets import read_sheets
from layoutopt.files.qaplib import is_qaplib, read_qaplib
from layoutopt.files.tables.finders.scan import find_tables
from layoutopt.files.tables.roles import UNUSED, assign_roles
from layoutopt.files.tables.table import Table
from layoutopt.files.workbook.assembly import assemble
from layoutopt.files.workbook.drawing_sheets import DRAWING_PREFIX
from layoutopt.files.workbook.drawn import roles_beside_drawing
from layoutopt.model.drawing import Drawing
from layoutopt.model.errors import InputError
from layoutopt.model.problem import Problem
from layoutopt.model.project import Project

REPORT_PREFIX = "Report - "  # marks the sheets of an Excel report that are not data


class Reading:
    """The tables found in some files. They can be assembled again and again, with other roles."""

    def __init__(self, sources: Sequence[Source], notes: Sequence[str] = (), drawing: Drawing | None = None) -> None:
        """A `drawing` goes before any that the files hold."""
        if not sources:
            raise InputError("No file was given. Name a workbook, or files of flows and distances.")
        self.sources, self.tables = list(sources), list[Table]()
        self._diagnostics = Diagnostics(notes=list(notes))
        saved: list[Sheet] = []
        for source in (source for source in sources if not is_drawing(source)):
            with self._diagnostics.at(""):
                if is_qaplib(source) and len(sources) > 1:
                    raise InputError(f"{source.name} is a whole QAPLIB problem. Open it alone.")
                for sheet in [] if is_qaplib(source) else read_sheets(source, self._diagnostics):
                    if sheet.name.startswith(DRAWING_PREFIX):
                        saved.append(sheet)
                    elif not sheet.name.startswith(REPORT_PREFIX):
                        self.tables += find_tables(sheet, self._diagnostics)
        self.drawing = drawing
        with self._diagnostics.at(""):
            self.drawing = drawing or drawing_among(sources, saved, self._diagnostics)
        self._implied = roles_beside_drawing(self.tables, saved[0].file if saved else "") if self.drawing else {}

    def roles(self, chosen: Mapping[str, str]) -> list[str]:
        return assign_roles(self.tables, {**self._implied, **chosen}, Diagnostics())

    def project(self, chosen: Mapping[str, str] | None = None) -> Project:
        """`chosen` gives roles, by a table's place or its file's name."""
        diagnostics = replace(
            self._diagnostics, errors=self._diagnostics.errors.copy(), notes=self._diagnostics.notes.copy()
        )
        diagnostics.raise_errors()
        if not self.drawing and is_qaplib(self.sources[0]):
            return Project(read_qaplib(self.sources[0], diagnostics))
        roles = assign_roles(self.tables, {**self._implied, **(chosen or {})}, diagnostics)
        diagnostics.raise_errors()
        return assemble(
            {role: table for role, table in zip(roles, self.tables, strict=True) if role != UNUSED},
            diagnostics,
            self.drawing,
        )


def open_files(
    files: Sequence[PathLike], flows: PathLike | None, distances: PathLike | None
) -> tuple[Reading, dict[str, str]]:
    """The files' tables, and the roles that `flows` and `distances` choose."""
    given = {Path(path): role for role, path in (("Distances", distances), ("Flows", flows)) if path is not None}
    paths = list(dict.fromkeys([*map(Path, files), *given]))
    names = {path: path.name if [other.name for other in paths].count(path.name) == 1 else str(path) for path in paths}
    sources = [replace(Source.from_path(path), name=names[path]) for path in paths]
    return Reading(sources), {names[path]: role for path, role in given.items()}


def read(*files: PathLike, flows: PathLike | None = None, distances: PathLike | None = None) -> Problem:
    """Read a workbook, several files that make one, or a QAPLIB file. `notes` lists every assumption.

    `flows` and `distances` name files whose role is not clear from their names.
    """
    reading, chosen = open_files(files, flows, distances)
    return reading.project(chosen).problem
