"""Taking back moves that gain nothing."""

import itertools
from collections.abc import Iterator

import numpy as np

from layoutopt.model.matrices import Layout
from layoutopt.model.problem import Problem
from layoutopt.model.result import independent_groups, moves_between
from layoutopt.solvers.prepare.constraints import Constraints

_FEW_MOVES = 30  # beyond this, trying every third party would take longer than a short search


def without_idle_moves(problem: Problem, constraints: Constraints, at: Layout) -> Layout:
    """Send facilities home wherever that is free and permitted."""
    if problem.current is None:
        return at
    home, rounding = constraints.home, 1e-13 * np.abs(problem.travel(at)).sum()
    while True:
        before = at
        for movers, third in _ways_home(problem, at, home):
            trial = at.copy()
            if third is not None:
                trial[[movers[0], third]] = trial[[third, movers[0]]]
            for i in movers:
                trial[trial == home[i]] = trial[i]
                trial[i] = home[i]
            if (trial != home).sum() < (at != home).sum():
                changed = np.flatnonzero(trial != at)
                extra = problem.travel_of(trial, changed) - problem.travel_of(at, changed)
                if extra <= rounding and constraints.hold_for(trial):
                    at = trial
        if at is before:
            return at


def _ways_home(problem: Problem, at: Layout, home: Layout) -> Iterator[tuple[list[int], int | None]]:
    """Who goes home: all, a chain or cycle, or one. A third party may take that one's place, in a cycle of three."""
    moved = np.flatnonzero(at != home).tolist()
    yield moved, None
    for group in independent_groups(moves_between(problem.rooms_at(home), problem.rooms_at(at))):
        yield [problem.facility_names.position(move.facility) for move in group], None
    yield from (([i], None) for i in moved)
    if len(moved) <= _FEW_MOVES:
        yield from (([i], third) for i, third in itertools.permutations(moved, 2))
