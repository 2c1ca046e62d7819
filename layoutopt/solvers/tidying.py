"""Taking back moves that gain nothing."""

import numpy as np

from layoutopt.model.matrices import Layout
from layoutopt.model.problem import Problem
from layoutopt.model.result import independent_groups, moves_between
from layoutopt.solvers.constraints import Constraints


def without_idle_moves(problem: Problem, constraints: Constraints, at: Layout) -> Layout:
    """Undo the whole change, a chain or cycle of it, or one move, wherever that is free and permitted."""
    if problem.current is None:
        return at
    home, rounding = constraints.home, 1e-13 * problem.travel(at).sum()
    while True:
        before = at
        groups = independent_groups(moves_between(problem.current, problem.named(at)))
        returns = [[problem.facility_names.position(move.facility) for move in group] for group in groups]
        moved = np.flatnonzero(at != home).tolist()
        for movers in (moved, *returns, *([i] for i in moved)):
            trial = at.copy()
            for i in movers:
                trial[trial == home[i]] = trial[i]
                trial[i] = home[i]
            changed = np.flatnonzero(trial != at)
            extra = problem.travel_of(trial, changed) - problem.travel_of(at, changed)
            if len(changed) and extra <= rounding and constraints.hold_for(trial):
                at = trial
        if at is before:
            return at
