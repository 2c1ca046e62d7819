"""`layoutopt solve`."""

import json
import threading
from pathlib import Path
from typing import Annotated, Any

import typer

from layoutopt.analysis import summary
from layoutopt.analysis.curve import curve_for
from layoutopt.cli import terminal
from layoutopt.cli.opening import Hidden, Remember, Tables, keep_choices, remembered
from layoutopt.cli.terminal import Distances, Files, Flows, Iterations, Json, Seconds, ShowProgress, split_pair
from layoutopt.files.formats.disk import write_whole
from layoutopt.files.reading import open_files
from layoutopt.model.project import Project
from layoutopt.model.result import Result
from layoutopt.model.rules import Rule
from layoutopt.model.words import number
from layoutopt.reports.formats import check_possible, format_of, needs_curve, report_bytes
from layoutopt.solvers import solve as solving
from layoutopt.solvers.methods import METHODS


def solve(
    files: Files = None,
    flows: Flows = None,
    distances: Distances = None,
    tables: Tables = None,
    hidden: Hidden = None,
    remember: Remember = None,
    solver: Annotated[str, typer.Option(metavar="NAME", help=", ".join(METHODS) + ".")] = "auto",
    param: Annotated[list[str] | None, typer.Option(metavar="NAME=VALUE", help="Change a solver's parameter.")] = None,
    seconds: Seconds = None,
    iterations: Iterations = None,
    target: Annotated[float | None, typer.Option(metavar="COST", help="Stop at this cost or below.")] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="Default: a random one, which is reported.")] = None,
    threads: Annotated[int | None, typer.Option(metavar="N", help="Default: all cores.")] = None,
    pin: Annotated[
        list[str] | None, typer.Option(metavar="FACILITY=LOCATION", help="Hold a facility in a location.")
    ] = None,
    max_moves: Annotated[int | None, typer.Option(metavar="K", help="Move at most this many facilities.")] = None,
    budget: Annotated[float | None, typer.Option(metavar="B", help="Spend at most this on move costs.")] = None,
    report: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Write a .pdf, .html, .xlsx, .svg or .dxf.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Find the best layout. Ctrl-C ends the search, and keeps the best so far."""
    endings = {path: format_of(path) for path in report or []}
    terminal.check_outputs(endings, [*(files or []), flows, distances])
    params: dict[str, Any] = dict(split_pair(text, "--param", "NAME=VALUE") for text in param or [])
    with terminal.progress_bar():
        reading, chosen = open_files([*(files or []), *remembered(remember)], flows, distances, tables or (), hidden)
        project = _with_pins(reading.project(chosen), pin or [])
    for ending in endings.values():
        check_possible(project.problem, ending)
    terminal.say_notes(project.problem.notes)
    keep_choices(remember, reading.guidance)
    with terminal.stop_on_ctrl_c() as stop:
        with terminal.progress_bar() as show:
            result = solving.solve(
                project.problem,
                solver=solver,
                params=params,
                seconds=seconds,
                iterations=iterations,
                target=target,
                seed=seed,
                threads=threads,
                max_moves=max_moves,
                budget=budget,
                progress=lambda progress: _show(show, progress, seconds),
                stop=stop,
            )
        if as_json:
            print(json.dumps(_as_json(result)), flush=True)
        else:
            _print(result)
        _write_reports(result, project, endings, stop)


def _with_pins(project: Project, pins: list[str]) -> Project:
    problem, names = project.problem, project.problem.facility_names
    pairs = [split_pair(text, "--pin", "FACILITY=LOCATION", lambda name: names.find(name) is not None) for text in pins]
    for facility, _ in pairs:
        problem = problem.unpin(facility)
    # Added side by side, so that two pins of one facility clash and neither is dropped in silence.
    rules = [Rule("pin", facility, (location,)) for facility, location in pairs]
    return Project(problem.changed(rules=[*problem.rules, *rules]) if rules else problem, project.scenarios)


def _show(show: ShowProgress, progress: solving.Progress, seconds: float | None) -> None:
    result = progress.result
    if progress.stage == "compiling" or result.run is None:
        show("Preparing the solver (slow only the first time)", 0, None)
    else:
        show(f"Best so far: {number(result.cost)} {result.problem.settings.cost_unit}", result.run.seconds, seconds)


def _as_json(result: Result) -> dict[str, Any]:
    assert result.run is not None
    recorded = (
        "optimal",
        "lower_bound",
        "solver",
        "seed",
        "threads",
        "iterations",
        "seconds",
        "seconds_to_best",
        "swaps",
        "evaluations",
    )
    return {
        "layout": result.layout,
        "cost": result.cost,
        "current_cost": result.current_cost,
        "moves": [{"facility": move.facility, "from": move.source, "to": move.target} for move in result.moves],
        **{key: getattr(result.run, key) for key in recorded},
        "notes": list(result.problem.notes),
    }


def _print(result: Result) -> None:
    assert result.run is not None
    problem, unit = result.problem, result.problem.settings.cost_unit
    lines = [problem.settings.title, summary.headline(result), summary.quality(result)]
    if result.current_cost is not None:
        lines += [f"Current: {number(result.current_cost)} {unit}", f"New:     {number(result.cost)} {unit}"]
        lines += summary.breaches_today(problem)
    print(terminal.printable("\n".join([*lines, f"Solver {result.run.solver}, seed {result.run.seed}", ""])))
    if (listing := summary.moves_listing(result)).rows:
        terminal.print_table(*listing)


def _write_reports(result: Result, project: Project, endings: dict[Path, str], stop: threading.Event) -> None:
    curve = None
    with terminal.progress_bar() as show:
        if not stop.is_set() and any(needs_curve(result, ending) for ending in endings.values()):
            show("Searching for the savings curve", 0, None)
            curve = curve_for(result, stop=stop)
        for path, ending in endings.items():
            show(f"Writing {path}", 0, None)
            write_whole(path, report_bytes(result, ending, curve, project.scenarios))
    for path in endings:
        terminal.say(f"Wrote {path}")
