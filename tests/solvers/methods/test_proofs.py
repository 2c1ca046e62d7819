"""The exact methods."""

import pytest
from hypothesis import given

from layoutopt import InputError, RuleConflictError, solve
from tests import naive
from tests.solvers.brief import at_of


@given(problem=naive.ruled_problems(), limits=naive.limits)
def test_exact_methods_agree_with_brute_force(problem, limits):
    costs = naive.permitted_costs(problem, **limits)
    for solver, params in (("auto", None), ("exact", {"head_start": 0}), ("feasible", None)):
        if not costs:
            with pytest.raises(RuleConflictError):
                solve(problem, solver=solver, **limits)
            continue
        result = solve(problem, solver=solver, params=params, seed=1, **limits)
        assert result.cost == pytest.approx(min(costs), rel=1e-11)
        assert result.optimal
        assert naive.obeys(problem, at_of(result)) and naive.within(problem, at_of(result), **limits)
        if solver == "feasible":
            assert result.run.evaluations == len(costs)


@pytest.mark.parametrize("iterations", [1, 3])
def test_exact_stopped_early_has_a_valid_bound(iterations):
    problem = naive.random_problem(4, 13)
    early, whole = (
        solve(problem, solver="exact", iterations=iterations, params={"head_start": 0}),
        solve(problem, solver="exact"),
    )
    assert whole.optimal and not early.optimal
    assert 0 < early.lower_bound <= whole.cost <= early.cost


def test_feasible_counts_the_workshop_papers_layouts(workshop):
    result = solve(workshop, solver="feasible")
    assert (result.run.evaluations, result.optimal) == (9_676_800, True)
    assert solve(workshop, solver="exact").cost == result.cost


def test_feasible_refuses_what_it_could_never_finish():
    with pytest.raises(InputError, match="too many layouts"):
        solve(naive.random_problem(1, 20), solver="feasible")
