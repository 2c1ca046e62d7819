"""The searches against brute force."""

import pytest
from hypothesis import given, settings

from layoutopt import Facility, Location, solve
from layoutopt.model.rules import Rule
from layoutopt.solvers.methods import METHODS
from tests import naive
from tests.solvers.brief import HEURISTICS, at_of, briefly


@settings(max_examples=40)
@given(problem=naive.ruled_problems(most=7), limits=naive.limits)
def test_heuristics_obey_random_rules_and_never_lose_to_the_current_layout(problem, limits):
    costs = naive.permitted_costs(problem, **limits)
    for solver in HEURISTICS if costs else ():
        result = briefly(problem, solver, **limits)
        assert naive.obeys(problem, at_of(result)) and naive.within(problem, at_of(result), **limits)
        assert (result.lower_bound or 0) <= min(costs) * (1 + 1e-12)
        if naive.obeys(problem, problem.positions(problem.current)):
            assert result.cost <= problem.current_cost


def under(kind):
    """A problem whose free optimum a rule of this kind forbids."""
    problem = naive.random_problem(5, 6, 7, symmetric=True)
    best = solve(problem).layout
    elsewhere = [room for room in problem.location_names if room != best["F0"]]
    gap = problem.distances[tuple(problem.positions(best)[:2])]
    if kind in ("type", "area"):
        needs, offers = ({"type": "a"}, {"type": "b"}) if kind == "type" else ({"area": 9}, {"area": 8})
        rooms = [Location(name, **({} if name in elsewhere else offers)) for name in problem.location_names]
        return problem.changed(facilities=[Facility("F0", **needs), *problem.facilities[1:]], locations=rooms), best
    if kind == "rotation":  # two permitted layouts, and no swap between them
        rooms = problem.location_names
        return problem.changed(rules=[Rule("only", f"F{k}", (rooms[k], rooms[(k + 1) % 6])) for k in range(6)]), best
    return {
        "pin": problem.pin("F0", elsewhere[0]),
        "only": problem.only("F0", elsewhere[:3]),
        "never": problem.never("F0", [best["F0"]]),
        "near": problem.near("F0", "F1", gap - 1),
        "apart": problem.apart("F0", "F1", gap + 1),
        "if": problem.link("F0", [best["F0"]], "F1", [best["F2"]]),
    }[kind], best


@pytest.mark.parametrize("solver", METHODS)
@pytest.mark.parametrize("kind", ["pin", "only", "never", "near", "apart", "if", "type", "area", "rotation"])
def test_every_solver_under_every_kind_of_rule(solver, kind):
    problem, free_optimum = under(kind)
    assert not naive.obeys(problem, problem.positions(free_optimum))
    optimum = min(naive.permitted_costs(problem))
    result = solve(problem, solver=solver, seed=2, target=optimum, iterations=100 if solver == "dde" else None)
    assert naive.obeys(problem, at_of(result))
    assert result.cost == optimum or solver == "dde"  # which has no way out of a local optimum


@pytest.mark.parametrize("solver", HEURISTICS)
@pytest.mark.parametrize("seed", range(4))
def test_one_thread_crosses_gaps_that_no_swap_bridges(solver, seed):
    problem = naive.random_problem(seed, 12)
    rings = [Rule("only", f"F{k}", (f"R{k}", f"R{k // 4 * 4 + (k + 1) % 4}")) for k in range(12)]
    problem = problem.changed(rules=rings, current=None)
    optimum = solve(problem, solver="feasible").cost
    assert solve(problem, solver=solver, seed=seed, threads=1, seconds=10, target=optimum).cost == optimum


def test_tabu_makes_as_many_swaps_as_iterations_on_each_thread():
    assert solve(naive.random_problem(1, 20), solver="tabu", iterations=1234, threads=2).run.swaps == 2468
