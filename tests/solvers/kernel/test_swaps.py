"""Every delta and cost of the swap kernel, against plain NumPy."""

import itertools

import numba
import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from layoutopt import Problem, RuleConflictError
from layoutopt.model.limit import ChangeLimit
from layoutopt.solvers.kernel.operators import conform
from layoutopt.solvers.kernel.state import NEVER, new_walk
from layoutopt.solvers.kernel.swaps import best_swap, move_to
from layoutopt.solvers.kernel.tabu import robust_tabu
from layoutopt.solvers.kernel.vectors import LANES
from layoutopt.solvers.prepare.encoding import encode
from layoutopt.solvers.prepare.reduction import reduce
from layoutopt.solvers.starting import first_layout
from tests import naive


@numba.njit
def scan(space, walk, aspiration):
    return best_swap(space, walk, aspiration)


def encoded(problem, max_moves=None, budget=None):
    reduction = reduce(problem, *first_layout(problem, ChangeLimit(max_moves, budget)))
    if reduction.size == 0:
        reject()
    return reduction, *encode(reduction)


def check_walk(problem, seed, swaps):
    """Walk, then hold the cost, every delta and the chosen swap against the whole problem."""
    reduction, space, scale = encoded(problem)
    walk, size = new_walk(space, seed), space.size
    rules = [rule for rule in problem.rules if rule.other]

    def expected(at):
        whole = reduction.expand(at)
        broken = set(problem.broken_rules(problem.named(whole))) if rules else set()
        pairs = {frozenset((rule.facility, rule.other)) for rule in rules if rule in broken}
        return (naive.cost(problem, whole) - reduction.constant) * scale + len(pairs) * float(space.penalty)

    for start in np.random.default_rng(seed).permuted(np.tile(np.arange(size), (2, 1)), axis=1):
        conform(space, walk, start)
        move_to(space, walk, start)
        robust_tabu(space, walk, swaps, float(size), NEVER, False)
    chosen = scan(space, walk, -np.inf)
    exact = space.flow.dtype == np.int32
    error = 0 if exact else 1e-11 * (problem.flows.sum() * problem.distances.max() * scale + float(space.penalty))
    here = expected(walk.at)
    assert abs(walk.tally["cost"] - here) <= error
    assert abs(walk.tally["best_cost"] - expected(walk.best)) <= error
    free = {}
    for i, j in itertools.combinations(range(size), 2):
        at, pair = walk.at.copy(), space.column[i] + j * LANES
        at[[i, j]] = at[[j, i]]
        if not space.rules.allowed[np.arange(size), at].all():
            assert walk.expiry[pair] >= NEVER
        elif walk.expiry[pair] >= NEVER:  # only a swap that changes nothing may be left out
            assert abs(expected(at) - here) <= error
        else:
            assert abs(walk.delta[pair] - (expected(at) - here)) <= error
            left = walk.left_until[[i, j], at[[i, j]]]
            if left.min() <= walk.tally["now"]:
                free[i, j] = walk.delta[pair]
    assert free.get(chosen) == min(free.values(), default=None)
    return space


KINDS = ["symmetric", "one-way flows", "one-way distances", "asymmetric"]


def matrices(seed, size, kind, largest=50):
    flows, distances = np.random.default_rng(seed).integers(0, largest, (2, size, size))
    if kind in ("symmetric", "one-way distances"):
        flows = np.maximum(flows, flows.T)
    if kind in ("symmetric", "one-way flows"):
        distances = np.maximum(distances, distances.T)
    return flows, distances


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("factor", [1, 0.5, np.pi])
@settings(max_examples=12)
@given(size=st.integers(2, 40), seed=st.integers(0, 10**6), swaps=st.integers(0, 80), spare=st.integers(0, 3))
def test_deltas_match_numpy(kind, factor, size, seed, swaps, spare):
    flows, distances = matrices(seed, size, kind)
    count = max(1, size - spare)
    space = check_walk(Problem(flows[:count, :count] * factor, distances), seed, swaps)
    assert (space.flow.dtype == np.int32) == (factor != np.pi or not flows[:count, :count].any())


@pytest.mark.parametrize("size", [*range(2, 41), 49, 70])
def test_every_size(size):
    check_walk(Problem(*matrices(size, size, KINDS[size % 4])), size, 30)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("factor", [1, np.pi])
def test_sparse_flows_skip_idle_rows(kind, factor):
    flows, distances = matrices(1, 37, kind)
    flows = flows * (flows > 47)
    assert check_walk(Problem(flows * factor, distances), 1, 45).sparse


@given(problem=naive.ruled_problems(most=12), seed=st.integers(0, 100), swaps=st.integers(0, 40))
def test_deltas_match_numpy_under_rules(problem, seed, swaps):
    try:
        check_walk(problem, seed, swaps)
    except RuleConflictError:
        reject()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [2, 3, 17])
def test_values_on_both_sides_of_overflow(kind, size):
    flows, distances = matrices(size, size, kind, largest=4)
    flows, distances = flows**3 + 1, distances**3 + 1

    def is_int(factor):
        problem = Problem(flows * factor, distances)
        return encode(reduce(problem, *first_layout(problem)))[0].flow.dtype == np.int32

    low, high = 1, 2**31
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if is_int(middle) else (low, middle)
    assert check_walk(Problem(flows * low, distances), 1, 50).flow.dtype == np.int32
    for factor in (high, 1e15, 1e90):
        assert check_walk(Problem(flows * float(factor), distances), 1, 50).flow.dtype == np.float64


def test_the_tabu_clock_winds_back_before_it_overflows():
    problem = naive.random_problem(1, 9).never("F0", ["R1"])
    _, space, _ = encoded(problem)
    walk = new_walk(space, 1)
    walk.tally["now"] = NEVER // 2 - 10
    move_to(space, walk, space.anchor)
    robust_tabu(space, walk, 50, 9.0, NEVER, False)
    move_to(space, walk, walk.at)
    assert walk.tally["now"] == 1
    assert (walk.left_until == NEVER).sum() == 1
    assert walk.left_until[walk.left_until < NEVER].max() <= 11


@given(problem=naive.ruled_problems(), limits=naive.limits, seed=st.integers(0, 100))
def test_conform_makes_any_proposal_permitted(problem, limits, seed):
    problem = problem.changed(rules=[rule for rule in problem.rules if not rule.other])
    try:
        reduction, space, _ = encoded(problem, **limits)
    except RuleConflictError:
        reject()
    proposal, walk = np.random.default_rng(seed).permutation(space.size), new_walk(space, seed)
    conform(space, walk, proposal)
    assert sorted(proposal) == list(range(space.size))
    assert naive.obeys(problem, reduction.expand(proposal))
    assert naive.within(problem, reduction.expand(proposal), **limits)
