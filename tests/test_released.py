"""What programs written against release 1.0.0 rely on."""

import inspect
from dataclasses import asdict, fields, replace

import pytest
import typer

import layoutopt as lo
from layoutopt.cli.main import commands

FLOWS, DISTANCES = [[0, 1], [2, 0]], [[0, 3, 5], [3, 0, 4], [5, 4, 0]]


@pytest.mark.parametrize(
    ("kind", "released"),
    [
        (lo.Facility, "name type area move_cost"),
        (lo.Location, "name type area x y width height floor"),
        (lo.Result, "problem layout run"),
        (lo.Problem, "flows distances facilities locations current rules settings waypoints corridors"),
    ],
)
def test_fields_and_arguments_keep_their_places(kind, released):
    names = released.split()
    assert [field.name for field in fields(kind)][: len(names)] == names
    assert list(inspect.signature(kind).parameters)[: len(names)] == names


@pytest.mark.parametrize(
    ("command", "released"),
    [
        ("app", "port host allow-host no-browser"),
        ("solve", "flows distances solver param seconds iterations target seed threads"),
        ("solve", "pin max-moves budget report json"),
        ("check", "flows distances"),
        ("template", "force"),
        ("flows", "case place time months day-first month-first each-day merge drop start end out json"),
        ("bench", "solver seeds seconds iterations threads out journal scheduler"),
        ("tune", "solver param seeds seconds iterations threads out journal scheduler"),
    ],
)
def test_commands_keep_their_flags(command, released):
    options = typer.main.get_command(commands).commands[command].params
    flags = {flag for option in options for flag in (*option.opts, *option.secondary_opts)}
    assert {f"--{name}" for name in released.split()} <= flags


def test_a_problem_can_be_copied_as_a_dataclass():
    problem = lo.Problem(FLOWS, DISTANCES, current={"1": "1", "2": "2"})
    assert replace(problem, flows=2 * problem.flows).current_cost == 18
    assert replace(problem, current={"1": "1", "2": "3"}).current_cost == 15
    assert asdict(problem)["current"] == {"1": "1", "2": "2"}


def test_names_may_be_the_letters_of_a_text():
    assert lo.Problem(FLOWS, DISTANCES, facilities="AB", locations="XYZ").cost({"A": "Y", "B": "Z"}) == 12
