"""The Optimise page: the settings of a search, and watching it."""

from dataclasses import fields
from typing import Any

import streamlit as st

from layoutopt.model.problem import Problem
from layoutopt.model.result import Result
from layoutopt.model.words import number, percent
from layoutopt.plots import charts
from layoutopt.solvers.methods import EXACT_METHODS, METHODS
from layoutopt.solvers.solve import Progress
from layoutopt.ui.board import show_plan
from layoutopt.ui.state.jobs import Job
from layoutopt.ui.state.workspace import Workspace
from layoutopt.ui.widgets import live_chart, plain, remembered, solver_name

LONGEST_SEARCH = 3600  # seconds; a search outlives its tab, so it must end
_TIMES = {"As long as it helps": None, "5 seconds": 5, "1 minute": 60, "10 minutes": 600, "1 hour": LONGEST_SEARCH}


def limits(workspace: Workspace, problem: Problem) -> dict[str, Any]:
    shared: dict[str, Any] = {
        "width": 170,
        "placeholder": "No limit",
        "disabled": workspace.searching or problem.current is None,
    }
    unit = problem.settings.facility
    return {
        "max_moves": st.number_input(
            f"Most {unit}s to move",
            0,
            value=None,
            help="Find the best layout within this many moves.",
            **shared,
            **remembered(workspace, "max_moves", None),
        ),
        "budget": st.number_input(
            "Budget",
            0.0,
            value=None,
            help=f"The most to spend on move costs. Unless the data say otherwise, a {unit} costs 1.",
            **shared,
            **remembered(workspace, "budget", None),
        ),
        "seconds": _TIMES[
            st.selectbox(
                "Search for",
                _TIMES,
                width=200,
                disabled=workspace.searching,
                help="You can stop at any time.",
                **remembered(workspace, "time", "As long as it helps"),
            )
        ],
    }


def advanced(workspace: Workspace) -> dict[str, Any]:
    with st.popover(
        "Advanced",
        help="The solver and its settings. The defaults suit almost every plan.",
        disabled=workspace.searching,
    ):
        solver = st.selectbox(
            "Solver",
            list(METHODS),
            format_func=solver_name,
            help="The recommended one measures best. The last two prove their answer, and suit only small plans.",
            **remembered(workspace, "solver", "auto"),
        )
        seed = st.number_input(
            "Seed",
            0,
            value=None,
            placeholder="Random",
            help="Starts the same search again.",
            **remembered(workspace, "seed", None),
        )
        params = {}
        for parameter in fields(METHODS[solver].Params):
            kind: Any = type(parameter.default)
            lowest, highest = map(kind, parameter.metadata["range"])
            memory = remembered(workspace, f"{solver} {parameter.name}", parameter.default)
            value = st.number_input(
                plain(parameter.name.replace("_", " ").capitalize()),
                lowest,
                highest,
                help=parameter.metadata["meaning"],
                **memory,
            )
            if value != parameter.default:
                params[parameter.name] = value
    return {"solver": solver, "seed": seed, "params": params}


def start(workspace: Workspace, options: dict[str, Any], threads: int) -> None:
    if options["seconds"] is None and options["solver"] in EXACT_METHODS:
        options = options | {"seconds": LONGEST_SEARCH}
    workspace.start_search(**options, threads=threads)


def watch(job: Job[Progress, Result], seconds: float | None) -> None:
    update = job.update
    if update is None or update.stage == "compiling" or update.result.run is None:
        st.progress(0, "Preparing the solver. The first time, this takes up to 20 seconds." if update else "Starting.")
        return
    elapsed = update.result.run.seconds
    st.progress(min(1, elapsed / seconds) if seconds else elapsed / (elapsed + 3), f"Searching for {elapsed:.0f} s")
    show_result(update.result)


def show_result(result: Result) -> None:
    problem, period = result.problem, result.problem.settings.period
    amount = problem.settings.distance if problem.is_distance else lambda cost: f"{number(cost)} {problem.cost_unit}"
    figures, plan = st.container(key="wide plans").columns([1, 2])
    with figures:
        if result.saving is not None:
            share = percent(result.saving, result.current_cost or 0)
            st.metric(
                plain(f"Saving per {period}" if problem.is_distance else "Saving"),
                plain(amount(result.saving)),
                share,
                delta_arrow="off",
                help="Today's total less the new layout's.",
            )
        moves = f"{number(len(result.moved))} to move" if result.problem.current else None
        st.metric(
            plain(f"New distance per {period}" if problem.is_distance else "New score"),
            plain(amount(result.cost)),
            moves,
            delta_color="off",
            delta_arrow="off",
            help="Every trip times its length"
            + ("." if problem.is_distance else ", with the project's weights, wishes and placement costs."),
        )
        if result.run:
            live_chart(charts.convergence(result), 230)
    with plan:
        show_plan("live plan", result.problem, result.layout, result.moved)
