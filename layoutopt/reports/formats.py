"""The report formats, by file ending. Each is a module with `render(report) -> bytes`."""

import importlib
from pathlib import Path

from layoutopt.analysis.curve import Curve, curve_for
from layoutopt.building.problems import drawing_of
from layoutopt.files.formats.disk import PathLike, write_whole
from layoutopt.model.errors import InputError
from layoutopt.model.problem import Problem
from layoutopt.model.project import Scenario
from layoutopt.model.result import Result
from layoutopt.model.words import listed
from layoutopt.reports.content import compose

# Imported when first used, since their libraries are slow to load.
FORMATS = {".pdf": "pdf", ".html": "html", ".xlsx": "excel", ".svg": "svg", ".dxf": "dxf"}


def format_of(path: PathLike) -> str:
    ending = Path(path).suffix.lower()
    if ending not in FORMATS:
        raise InputError(f"{path}: A report's name says its format. End it with {listed(FORMATS, 'or')}.")
    return ending


def check_possible(problem: Problem, ending: str) -> None:
    """Before any long work: a DXF plan needs the shapes of the rooms."""
    if ending == ".dxf":
        drawing_of(problem)


def needs_curve(result: Result, ending: str) -> bool:
    return ending not in (".svg", ".dxf") and bool(result.moves)


def report_bytes(result: Result, ending: str, curve: Curve | None, scenarios: tuple[Scenario, ...] = ()) -> bytes:
    module = importlib.import_module(f"layoutopt.reports.{FORMATS[ending]}")
    return bytes(module.render(compose(result, curve, scenarios)))


def write_report(result: Result, path: PathLike, *, curve: Curve | None = None) -> None:
    """Write a .pdf, .html or .xlsx report, or the plan as .svg or .dxf. A savings curve not given is searched for."""
    ending = format_of(path)
    if curve is None and needs_curve(result, ending):
        curve = curve_for(result)
    write_whole(path, report_bytes(result, ending, curve))
