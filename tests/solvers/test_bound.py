"""Tightening the bound of a result, and the same bound within `exact`."""

import threading
from dataclasses import replace

import pytest

from layoutopt import Result, solve
from layoutopt.files.formats.disk import Source
from layoutopt.files.reading import Reading
from layoutopt.files.samples import SAMPLES, open_sample
from layoutopt.files.workbook.writing import workbook_bytes
from layoutopt.model.project import Project, Scenario
from layoutopt.solvers.bound import applies, tighten
from tests import naive


@pytest.fixture(scope="module")
def two_floors():
    """Branching alone leaves a gap of a third here."""
    return open_sample(SAMPLES[2]).project().problem


def unproved(result):
    return Result(result.problem, result.rooms, replace(result.run, optimal=False, lower_bound=None))


def test_the_samples_gap_falls_below_half_a_per_cent_and_it_stops_on_request(hospital):
    found, stop, seen = solve(hospital, iterations=30, seed=1), threading.Event(), []

    def watch(result):
        seen.append(result.lower_bound)
        if result.lower_bound > 0.995 * result.cost:
            stop.set()

    result = tighten(found, watch, stop)
    assert stop.is_set() and not result.optimal and result.rooms == found.rooms
    assert found.lower_bound < seen[0] and seen == sorted(set(seen)) and seen[-1] == result.lower_bound


@pytest.mark.parametrize("limits", [{}, {"max_moves": 3}])
def test_it_proves_the_best_layout_and_no_other(limits):
    problem = naive.random_problem(5, 6, symmetric=True)
    best = solve(problem, **limits)
    proved = tighten(unproved(best))
    assert proved.optimal and proved.lower_bound == best.cost
    today = tighten(unproved(Result(problem, problem.current, best.run)))
    assert not today.optimal and today.lower_bound <= best.cost < today.cost


def test_it_is_absent_where_there_is_too_much_choice_or_none():
    large, small = naive.random_problem(1, 41), naive.random_problem(1, 2)
    assert not applies(large) and applies(large.pin("F0", "R0"))
    assert applies(small) and not applies(small.pin("F0", "R0"))
    for result in (solve(large, iterations=1), Result(small, small.current)):
        assert tighten(result) is result


def test_exact_reports_the_relaxations_bound_when_they_take_turns(two_floors):
    result = solve(two_floors, solver="exact", seed=1, threads=1, iterations=130)
    assert 0.99 * result.cost < result.lower_bound < result.cost and not result.optimal


def test_and_when_it_has_a_thread_of_its_own(two_floors):
    stop = threading.Event()

    def watch(progress):
        if (progress.result.lower_bound or 0) > 0.99 * progress.result.cost:
            stop.set()

    result = solve(two_floors, solver="exact", seed=1, threads=2, seconds=200, progress=watch, stop=stop)
    assert 0.99 * result.cost < result.lower_bound < result.cost and not result.optimal


def test_a_tightened_result_can_be_saved():
    problem = naive.random_problem(1, 6)
    problem = problem.changed(flows=problem.flows / 7)  # fractions, as the means among departments give
    result = tighten(unproved(solve(problem, seed=1)))
    saved = workbook_bytes(Project(problem, (Scenario.of("Best", result),)))
    run = Reading([Source("a.xlsx", saved)]).project().scenarios[0].run
    assert result.lower_bound is not None and (run.optimal, run.lower_bound) == (result.optimal, result.lower_bound)
