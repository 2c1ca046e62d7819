"""A result in the planner's words and tables, shared by the pages, the command line and the reports."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from layoutopt.analysis import effects
from layoutopt.analysis.curve import ENOUGH, Curve
from layoutopt.analysis.listing import Listing
from layoutopt.analysis.stages import Stage
from layoutopt.model.problem import Problem
from layoutopt.model.result import Result, Run
from layoutopt.model.words import counted, listed, number, percent

FACILITIES_CAPTION = (
    "Each trip counts half for where it starts and half for where it ends. A negative saving is a loss."
)
ROUTES_CAPTION = (
    "Both directions together. In a good layout the busy routes are short, so the top right of the chart is empty."
)

_ROUTES_LISTED = 10
_NAMES_LISTED = 60


class Figure(NamedTuple):
    label: str
    before: float | None
    after: float
    unit: str


def headline(result: Result) -> str:
    settings, saving = result.problem.settings, result.saving
    if saving is None:
        return f"This layout comes to {number(result.cost)} {settings.cost_unit}. No current layout is given."
    if not result.moves:
        return "Nothing moves: no better layout was found." if result.run else "This is the current layout."
    amount = f"{number(abs(saving))} {settings.cost_unit} ({percent(abs(saving), result.current_cost or result.cost)})"
    moving = f"Moving {counted(len(result.moves), settings.facility)}"
    if saving >= 0:
        return f"{moving} saves {amount}."
    return f"{moving} adds {amount}" + (", which is the price of obeying the rules." if result.run else ".")


def within_limits(run: Run) -> str:
    return f" within {run.limit}" if run.limit else ""


def quality(result: Result) -> str:
    run = result.run
    if run is None:
        return "This layout was not searched for under today's data and rules."
    within = within_limits(run)
    if run.optimal:
        return f"This layout is proved optimal{within}: no permitted layout is better."
    found = f"This layout is the best found{within} in {number(round(run.seconds, 1))} s"
    if run.lower_bound is None:
        return f"{found}, and is not proved optimal."
    gap = (
        math.ceil(1000 * (1 - run.lower_bound / result.cost)) / 10 if result.cost else 0
    )  # rounded up, so that it stays true
    return f"{found}. No permitted layout can be more than {gap:g}% better."


def figures(result: Result) -> list[Figure]:
    problem, settings = result.problem, result.problem.settings
    trips, speed = float(problem.flows.sum()), effects.walking_speed(problem)
    scales = [(f"Distance per {settings.period}", 1.0, settings.unit)]
    scales += [("Distance per trip", trips, settings.unit)] if trips else []
    scales += (
        [(f"Walking per {settings.period} at {number(speed)} {settings.unit}/s", speed * 3600, "h")] if speed else []
    )
    before = result.current_cost
    return [
        Figure(label, None if before is None else before / by, result.cost / by, unit) for label, by, unit in scales
    ]


def uncertainty_sentence(result: Result, spread: float = 0.2) -> str:
    drawn = effects.under_uncertainty(result, spread)
    return (
        f"If each flow is up to {spread:.0%} higher or lower, the saving lies between {number(drawn.low)} and "
        f"{number(drawn.high)} {result.problem.settings.cost_unit} nine times in ten. "
        f"The new layout wins in {round(drawn.wins * drawn.draws):,} of {drawn.draws:,} redraws."
    )


def knee_sentence(curve: Curve) -> str:
    if (knee := curve.knee) is None:
        return "No amount of change brings a saving."
    moves = counted(len(knee.result.moves), "move")
    change = moves if curve.by == "moves" else f"a budget of {number(knee.limit)} ({moves})"
    share = percent(knee.result.saving or 0, curve.points[-1].result.saving or 0)
    return f"The least change that brings {ENOUGH:.0%} of the whole saving is {change}: it brings {share}."


def moves_listing(result: Result) -> Listing:
    """The whole layout, where there is none today to move from."""
    settings = result.problem.settings
    if result.problem.current is None:
        return Listing(
            [settings.facility.title(), settings.location.title()], [list(pair) for pair in result.layout.items()]
        )
    return Listing([settings.facility.title(), "From", "To"], [list(move) for move in result.moves])


def stages_listing(result: Result, plan: list[Stage]) -> Listing:
    unit = result.problem.settings.unit
    rows: list[list[str | float]] = [
        [
            f"{k}. {stage.kind}",
            "\n".join(stage.steps + stage.cautions(result.problem)),
            stage.move_cost,
            stage.saving,
            stage.running_saving,
        ]
        for k, stage in enumerate(plan, start=1)
    ]
    return Listing(["Stage", "What to do", "Move cost", f"Saving ({unit})", f"So far ({unit})"], rows)


def facilities_listing(result: Result) -> Listing:
    settings = result.problem.settings
    header = [settings.facility.title(), *(f"{title} ({settings.unit})" for title in ("Current", "New", "Saving"))]
    return Listing(header, [[*change, change.before - change.after] for change in effects.by_facility(result)])


def routes_listing(result: Result) -> Listing:
    problem, names = result.problem, result.problem.facility_names
    before, after = (
        effects.busiest_routes(problem, problem.positions(layout), _ROUTES_LISTED)
        for layout in (problem.current or result.layout, result.layout)
    )
    unit = problem.settings.unit
    header = ["Between", "And", f"Trips per {problem.settings.period}", f"Current ({unit})", f"New ({unit})"]
    return Listing(
        header,
        [
            [names[old.first], names[old.second], old.trips, old.distance, new.distance]
            for old, new in zip(before, after, strict=True)
        ],
    )


def repeat_listing(result: Result) -> Listing:
    """What is needed to repeat the run."""
    rows: list[list[str | float]] = [["Data fingerprint", result.problem.fingerprint]]
    if run := result.run:
        flags = {"solver": run.solver, "seed": run.seed, "threads": run.threads, "iterations": max(1, run.iterations)}
        flags |= {
            name: value for name, value in (("max-moves", run.max_moves), ("budget", run.budget)) if value is not None
        }
        words = [f"--{name} {value}" for name, value in flags.items()] + [
            f"--param {name}={value}" for name, value in run.params.items()
        ]
        rows += [
            ["Command", " ".join(["layoutopt solve PROJECT.xlsx", *words])],
            [
                "Search",
                f"{run.seconds:.2f} s, with the best layout after {run.seconds_to_best:.2f} s; {run.swaps:,} swaps",
            ],
        ]
    return Listing(["Item", "Value"], rows)


def rule_sentences(result: Result) -> list[str]:
    """With one sentence for all facilities that are confined to the same locations."""
    problem, layouts = result.problem, {"current": result.problem.current, "new": result.layout}
    broken = {name: set(problem.broken_rules(layout)) for name, layout in layouts.items() if layout}
    subjects = defaultdict(list)
    for rule in problem.all_rules:
        breaches = "".join(f" The {name} layout breaks this." for name in broken if rule in broken[name])
        subjects[rule if rule.other else replace(rule, facility=""), breaches].append(rule.facility)
    return [
        replace(rule, facility=listed(names, most=_NAMES_LISTED)).describe(problem.settings, _NAMES_LISTED)
        + f".{breaches}"
        for (rule, breaches), names in subjects.items()
    ]


def breaches_today(problem: Problem) -> list[str]:
    broken = problem.broken_rules(problem.current) if problem.current else []
    return [f"The current layout breaks a rule: {rule.describe(problem.settings)}." for rule in broken]
