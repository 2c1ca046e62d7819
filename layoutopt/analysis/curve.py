"""The savings curve: the best saving for each amount of change, from none to the free optimum."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from layoutopt.model.errors import InputError, NoLayoutFoundError, RuleConflictError
from layoutopt.model.problem import Problem
from layoutopt.model.result import Result
from layoutopt.solvers.solve import solve

_MOST_POINTS = 30
_SECONDS_A_POINT = 0.1
ENOUGH = 0.8


class Point(NamedTuple):
    limit: float
    result: Result


@dataclass(frozen=True)
class Curve:
    """`points` pairs each limit with the best layout within it. A limit too tight to mend a broken rule has none."""

    by: str  # "moves" or "budget"
    points: tuple[Point, ...]

    def is_beaten_by(self, result: Result) -> bool:
        room = [point.result.cost for point in self.points if point.limit >= _amount(result, self.by)]
        return result.cost < (room[0] if room else min(point.result.cost for point in self.points)) * (1 - 1e-12)

    @property
    def knee(self) -> Point | None:
        """The least change that brings 80% of the whole saving."""
        whole = self.points[-1].result.saving or 0
        return next((point for point in self.points if (point.result.saving or 0) >= ENOUGH * whole > 0), None)


def _amount(result: Result, by: str) -> float:
    return len(result.moves) if by == "moves" else result.move_cost


def savings_curve(
    problem: Problem,
    *,
    by: str = "moves",
    known: Result | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[Curve], None] | None = None,
    stop: threading.Event | None = None,
) -> Curve:
    """Search under a rising limit on "moves" or on the "budget". It is never worse than a `known` result."""
    if by not in ("moves", "budget"):
        raise InputError(f'A savings curve is by "moves" or by "budget", not by "{by}".')
    if problem.current is None:
        raise InputError("A savings curve needs a current layout. Give each facility a Current location.")

    amount = partial(_amount, by=by)
    size = len(problem.locations)
    found = [known] if known and known.run else []
    if not any(result.run and not result.run.limit for result in found):
        found.append(
            solve(problem, seed=seed, threads=threads, stop=stop, seconds=None if size <= 40 else min(size / 30, 10))
        )
    done = set(map(amount, found))
    limits = _limits(problem, by, max(done))

    def curve() -> Curve:
        # A layout found under any limit counts for every limit that it fits, so the curve never falls.
        fitting = {
            limit: [result for result in found if amount(result) <= limit * (1 + 1e-12)] for limit in sorted(done)
        }
        cheapest = (
            Point(limit, min(results, key=lambda r: (r.cost, amount(r))))
            for limit, results in fitting.items()
            if results
        )
        return Curve(by, tuple(cheapest))

    for limit in limits:
        if progress:
            progress(curve())
        if stop and stop.is_set():
            break
        try:
            result = solve(
                problem,
                seconds=_SECONDS_A_POINT * np.clip(size / 50, 1, 10),
                max_moves=int(limit) if by == "moves" else None,
                budget=None if by == "moves" else limit,
                seed=seed,
                threads=threads,
                stop=stop,
            )
        except (RuleConflictError, NoLayoutFoundError):
            continue
        found.append(result)
        done.add(limit)
    return curve()


def natural_axis(result: Result) -> str:
    return "budget" if result.run and result.run.budget is not None else "moves"


def curve_for(result: Result, by: str | None = None, **options: Any) -> Curve:
    """The curve that goes with a result, which takes it as one of its points."""
    return savings_curve(result.problem, by=by or natural_axis(result), known=result, **options)


def _limits(problem: Problem, by: str, most: float) -> list[float]:
    """Every whole number below `most` while they are few; else steps that are finest where change is small."""
    whole = by == "moves" or all(float(facility.move_cost).is_integer() for facility in problem.facilities)
    if whole and most <= _MOST_POINTS:
        return list(range(int(most)))
    steps = most * np.linspace(0, 1, _MOST_POINTS, endpoint=False) ** 2
    rounded = {round(step) if whole else float(f"{step:.2g}") for step in steps} | (
        set(range(6)) if by == "moves" else set()
    )
    return sorted(limit for limit in rounded if limit < most)
