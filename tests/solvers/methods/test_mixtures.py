"""Departments, shared locations, kinds of traffic and negative weights, against brute force."""

import pytest
from hypothesis import given

from layoutopt import InputError, RuleConflictError, solve
from tests import mixtures, naive


@given(problem=mixtures.mixtures(), limits=naive.limits)
def test_auto_and_exact_agree_with_brute_force(problem, limits):
    costs = mixtures.permitted_costs(problem, **limits)
    for solver, params in (("auto", None), ("exact", {"head_start": 0})):
        if not costs:
            with pytest.raises(RuleConflictError):
                solve(problem, solver=solver, **limits)
            continue
        result = solve(problem, solver=solver, params=params, seed=1, **limits)
        rooms = mixtures.numbered(problem, result.rooms)
        assert result.optimal and mixtures.obeys(problem, rooms, **limits)
        assert result.cost == pytest.approx(min(costs)) == mixtures.cost(problem, rooms)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("sizes, holds", [([1] * 9, [1] * 10), ([3, 2, 2, 1, 1], [1] * 10), ([1] * 9, [3] * 4)])
def test_bounds_stay_valid_with_negative_weights(seed, sizes, holds):
    problem = mixtures.mixture(seed, sizes, holds, networks=seed % 3, wishes=True, placements=seed > 2)
    early = solve(problem, solver="auto", iterations=1, seed=1)
    whole = solve(problem, solver="exact")
    assert whole.optimal and early.lower_bound <= whole.cost + 1e-6 and whole.cost <= early.cost + 1e-6


@pytest.mark.parametrize("solver", ["tabu", "dde", "hddets", "ihgha", "feasible"])
def test_the_papers_methods_refuse_what_their_papers_do_not_cover(solver):
    with pytest.raises(InputError, match="use auto or exact"):
        solve(mixtures.mixture(1, [2, 1], [1] * 4), solver=solver)


def test_a_run_on_departments_repeats_exactly():
    problem = mixtures.mixture(1, [4, 3, 3, 2, 2, 1, 1] * 4, [1] * 70)
    runs = [solve(problem, seed=seed, threads=2, iterations=5) for seed in (7, 7, 8)]
    assert runs[0].rooms == runs[1].rooms != runs[2].rooms
