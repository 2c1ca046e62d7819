"""The library's front door: each public function checks the kinds of its arguments, by their names."""

import functools
import inspect
import os
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any, ParamSpec, TypeVar

from layoutopt.analysis import curve as curves
from layoutopt.building import measuring, ways
from layoutopt.files import reading
from layoutopt.files.drawings import reading as drawings
from layoutopt.files.logs import counting
from layoutopt.files.workbook import writing
from layoutopt.model.arguments import is_several, wrong_kind
from layoutopt.model.drawing import Drawing
from layoutopt.model.parts import Settings
from layoutopt.model.problem import Problem
from layoutopt.model.result import Result
from layoutopt.reports import formats
from layoutopt.solvers import solve as solving
from layoutopt.study import running
from layoutopt.study.journal import Journal

Parameters = ParamSpec("Parameters")
Returned = TypeVar("Returned")
Test = Callable[[Any], bool]


def _of(*kinds: type) -> Test:
    return lambda value: isinstance(value, kinds)


def _dict_of(test: Test) -> Test:
    return lambda value: isinstance(value, Mapping) and all(map(test, value.values()))


def _names(value: object) -> bool:
    """An iterator is let through unseen, since looking would use it up."""
    if isinstance(value, list | tuple | set):
        return all(isinstance(name, str) for name in value)
    return isinstance(value, str) or is_several(value)


_is_path = _of(str, os.PathLike)
_A_FILE = (
    'the path of a file, such as "clinics.xlsx". For arrays and DataFrames, use layoutopt.Problem(flows, distances)'
)
_A_RESULT = (_of(Result), "a result, as layoutopt.solve(problem) gives")
_A_COLUMN = (_of(str), 'the header of a column, such as "Clinic"')
_WANTED: dict[str, tuple[Test, str]] = {
    "problem": (
        _of(Problem),
        'a problem, as layoutopt.read("clinics.xlsx") gives. A result has its own in result.problem',
    ),
    "problems": (
        _dict_of(_of(Problem)),
        'a dict of problems by name, such as {"clinics": layoutopt.read("clinics.xlsx")}',
    ),
    "result": _A_RESULT,
    "drawing": (_of(Drawing), 'a drawing, as layoutopt.read_drawing("building.ifc") gives'),
    "known": _A_RESULT,
    "curve": (_of(curves.Curve), "a curve, as layoutopt.savings_curve(problem) gives"),
    "files": (_is_path, f"each file by itself, as {_A_FILE}"),
    "flows": (_is_path, _A_FILE),
    "distances": (_is_path, _A_FILE),
    "log": (_is_path, 'the path of a visit log, such as "visits.csv"'),
    "out": (_is_path, "the path of the file to write"),
    "merge": (_dict_of(_of(str)), 'a dict of places, such as {"Xray": "X-ray"}'),
    "drop": (_names, 'a list of places, such as ["Waiting room"]'),
    **dict.fromkeys(("case", "place", "time", "previous"), _A_COLUMN),
    **dict.fromkeys(("start", "end"), (_of(str), 'the name of one place, such as "Entrance"')),
    "months": (_of(Real), "a number"),
    "locations": (is_several, 'a list of layoutopt.Location, such as [layoutopt.Location("G1", x=0, y=0)]'),
    "settings": (_of(Settings), 'settings, such as layoutopt.Settings(unit="ft")'),
    "path": (_is_path, "the path of the file to write"),
    "journal": (_of(str, os.PathLike, Journal), "the path of a file"),
    "tables": (_names, 'a list of texts such as "Flows=Sheet1!A1:E5"'),
    "solver": (_of(str), 'the name of one solver, such as "tabu"'),
    "solvers": (_names, 'a list of names, such as ["auto", "tabu"]'),
    "params": (_of(Mapping), 'a dict, such as {"tenure": 8}'),
    "grid": (_dict_of(is_several), 'a dict with a list of values for each parameter, such as {"tenure": [1, 8]}'),
    "best_known": (_dict_of(_of(Real)), "a dict with a cost for each problem's name"),
    "seconds": (_of(Real, str), "a number"),
    "progress": (callable, "a function that takes the progress"),
    "stop": (lambda value: hasattr(value, "is_set"), "a threading.Event"),
    "executor": (
        lambda value: hasattr(value, "submit") and not isinstance(value, type),
        "an executor, such as ThreadPoolExecutor(2)",
    ),
}


def _checking(function: Callable[Parameters, Returned], **own: tuple[Test, str]) -> Callable[Parameters, Returned]:
    """`own` is for the arguments that mean something else in this function."""
    signature, wanted = inspect.signature(function), _WANTED | own
    kinds = [parameter.kind for parameter in signature.parameters.values()]
    # One too many is left to the function, so that solve(flows, distances) is told what to pass.
    most = None if inspect.Parameter.VAR_POSITIONAL in kinds else kinds.count(inspect.Parameter.POSITIONAL_OR_KEYWORD)

    @functools.wraps(function)
    def checked(*args: Parameters.args, **kwargs: Parameters.kwargs) -> Returned:
        for name, value in signature.bind_partial(*args[:most], **kwargs).arguments.items():
            parameter = signature.parameters[name]
            given = [(name, value)]
            if parameter.kind == parameter.VAR_POSITIONAL:
                given = [(name, each) for each in value]
            elif parameter.kind == parameter.VAR_KEYWORD:
                given = [(option, each) for option, each in value.items() if each is not None]
            for argument, each in given:
                if argument in wanted and each is not parameter.default and not wanted[argument][0](each):
                    raise wrong_kind(argument, each, wanted[argument][1])
        return function(*args, **kwargs)

    checked.__module__ = "layoutopt"  # where pickle finds it
    return checked


bench = _checking(running.bench)
count_trips = _checking(counting.count_trips, traffic=_A_COLUMN)
in_building = _checking(measuring.in_building, flows=(is_several, "an array or a DataFrame"))
read = _checking(reading.read)
read_drawing = _checking(drawings.read_drawing)
savings_curve = _checking(curves.savings_curve)
solve = _checking(solving.solve)
tune = _checking(running.tune)
walks = _checking(ways.walks)
write = _checking(writing.write, problem=(_of(Problem, Drawing), _WANTED["problem"][1]))
write_report = _checking(formats.write_report)
