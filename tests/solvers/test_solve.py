"""The promises that `solve` makes."""

import threading

import numpy as np
import pytest

import layoutopt
from layoutopt import InputError, Problem, solve
from layoutopt.solvers.methods import METHODS
from tests import naive
from tests.solvers.brief import HEURISTICS, briefly


@pytest.mark.parametrize("solver", HEURISTICS)
@pytest.mark.parametrize("fractional", [False, True])
def test_a_run_repeats_exactly(solver, fractional):
    problem = naive.random_problem(3, 45, 48, fractional).near("F1", "F2", 20)
    runs = [briefly(problem, solver, seed=seed, threads=2) for seed in (7, 7, 8)]
    assert (runs[0].layout, runs[0].run.swaps) == (runs[1].layout, runs[1].run.swaps)
    assert runs[0].layout != runs[2].layout


@pytest.mark.parametrize("solver", [*HEURISTICS, "exact"])
def test_stop_keeps_the_best_so_far(solver):
    problem, stop, seen = naive.random_problem(1, 40), threading.Event(), []

    def stop_once_better(progress):
        if progress.stage == "searching" and progress.result.saving > 0:
            seen.append(progress.result.cost)
            stop.set()

    result = solve(problem, solver=solver, seconds=120, progress=stop_once_better, stop=stop)
    assert seen and result.cost <= seen[0] and not result.optimal
    assert result.run.history[-1][1] == result.cost


@pytest.mark.parametrize("solver", METHODS)
@pytest.mark.parametrize("size", [1, 2, 3])
def test_the_smallest_problems(solver, size):
    for problem in (
        naive.random_problem(size, size),
        naive.random_problem(size, 1, size),
        Problem(np.zeros((size, size)), np.ones((size, size))),
    ):
        assert briefly(problem, solver).cost == min(naive.permitted_costs(problem))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"solver": "best"}, "Use auto"),
        ({"seconds": -1}, "time limit"),
        ({"seconds": float("nan")}, "time limit"),
        ({"threads": 0}, "threads"),
        ({"max_moves": 1.5}, "whole number"),
        ({"solver": "dde", "params": {"populaton": 5}}, 'Did you mean "population"'),
        ({"solver": "dde", "params": {"mutation": 2}}, "from 0 to 1"),
    ],
)
def test_bad_options_are_named(options, words):
    with pytest.raises(InputError, match=words):
        layoutopt.solve(naive.random_problem(1, 4), **options)


@pytest.mark.parametrize("fractional", [False, True])
@pytest.mark.parametrize("solver", HEURISTICS)
def test_a_history_falls_to_the_results_cost(solver, fractional):
    result = briefly(naive.random_problem(1, 40, fractional=fractional), solver, iterations=1)
    times, costs = zip(*result.run.history, strict=True)
    assert (times[-1], costs[-1]) == (result.run.seconds_to_best, result.cost)
    assert list(times) == sorted(times) and list(costs) == sorted(costs, reverse=True)
