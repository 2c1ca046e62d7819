"""Finding one layout that obeys the constraints, or proving that there is none."""

import time
from collections.abc import Callable

import numpy as np

from layoutopt.model.errors import NoLayoutFoundError
from layoutopt.model.matrices import Layout
from layoutopt.solvers.prepare.constraints import Constraints

_REPAIRS_A_LINK = 60
_MOST_VARIABLES = 300_000
_INFEASIBLE = 2  # milp's status


def permitted_layout(constraints: Constraints, deadline: float, stopped: Callable[[], bool] = bool) -> Layout | None:
    """A permitted layout near the current one, or None where it is proved that none exists.

    Raises NoLayoutFoundError where the question is still open at the deadline.
    """
    for at in (constraints.home, np.arange(len(constraints.home))):
        if at.min() >= 0 and constraints.hold_for(at) and (at is constraints.home or constraints.home[0] < 0):
            return at
    matched = _fewest_moves(constraints)
    if matched is None or (matched != constraints.home).sum() > constraints.max_moves:
        return None
    repaired = _repair_links(constraints, matched, lambda: stopped() or time.perf_counter() > deadline)
    if constraints.hold_for(repaired):
        return repaired
    return _integer_program(constraints, 0 if stopped() else deadline - time.perf_counter())


def _fewest_moves(constraints: Constraints) -> Layout | None:
    from scipy.optimize import linear_sum_assignment  # slow to import, and seldom needed

    allowed = constraints.narrowed()
    moves = np.arange(allowed.shape[1]) != constraints.home[:, None]
    try:
        return np.asarray(linear_sum_assignment(np.where(allowed, moves, np.inf))[1], dtype=np.int64)
    except ValueError:  # no complete matching
        return None


def _repair_links(constraints: Constraints, at: Layout, late: Callable[[], bool]) -> Layout:
    """Min-conflicts search: move a facility of a broken link to where the fewest links break."""
    random, at, allowed = np.random.default_rng(0), at.copy(), constraints.narrowed()
    for _ in range(_REPAIRS_A_LINK * len(constraints.clashes)):
        broken = constraints.broken_links(at)
        if not broken or late():
            break
        mover = broken[random.integers(len(broken))][random.integers(2)]
        conflicts = np.zeros(allowed.shape)
        for (i, j), clash in constraints.clashes.items():
            conflicts[i] += clash[:, at[j]]
            conflicts[j] += clash[at[i]]
        conflicts[~allowed] = np.inf
        score = conflicts[mover] + random.exponential(0.35, allowed.shape[1])
        score[at] += conflicts[:, at[mover]] - conflicts[np.arange(len(at)), at]
        score[at[mover]] = np.inf
        if np.isfinite(score[target := score.argmin()]):
            at[at == target] = at[mover]
            at[mover] = target
    return at


def _integer_program(constraints: Constraints, seconds: float) -> Layout | None:
    """Settle the question with HiGHS, on one binary variable for each permitted placement."""
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    facility, location = np.nonzero(constraints.narrowed())
    if seconds > 0 and len(facility) <= _MOST_VARIABLES:
        variables, ones = np.arange(len(facility)), np.ones(len(facility))
        away = location != constraints.home[facility]
        conditions = [
            LinearConstraint(sparse.csr_array((ones, (facility, variables))), 1, 1),
            LinearConstraint(sparse.csr_array((ones, (location, variables))), 0, 1),
            LinearConstraint(away, 0, constraints.max_moves),
            LinearConstraint(away * constraints.move_cost[facility], 0, constraints.budget),
        ]
        choose = sparse.eye_array(len(facility), format="csr")
        for (i, j), clash in constraints.clashes.items():
            mine, theirs = facility == i, facility == j
            table = sparse.csr_array(clash[np.ix_(location[mine], location[theirs])].astype(float))
            conditions.append(LinearConstraint(choose[mine] + table @ choose[theirs], 0, 1))
            conditions.append(LinearConstraint(choose[theirs] + table.T @ choose[mine], 0, 1))
        outcome = milp(
            0 * ones, integrality=ones, bounds=Bounds(0, 1), constraints=conditions, options={"time_limit": seconds}
        )
        if outcome.status == _INFEASIBLE:
            return None
        if outcome.x is not None and constraints.hold_for(at := location[outcome.x > 0.5]):
            return np.asarray(at, dtype=np.int64)
    raise NoLayoutFoundError(
        "No layout that obeys all the rules was found in the time, though one may exist. "
        "Allow more time, or relax a rule that ties two facilities."
    )
