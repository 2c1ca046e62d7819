"""The savings curve."""

import itertools
import threading

import pytest

from layoutopt import savings_curve
from tests import naive


@pytest.mark.parametrize(("by", "limit_name"), [("moves", "max_moves"), ("budget", "budget")])
def test_the_savings_curve_is_the_optimum_at_every_limit(by, limit_name):
    problem, seen = naive.random_problem(3, 6, 7), []
    curve = savings_curve(problem, by=by, progress=seen.append)
    for limit, result in curve.points:
        assert result.cost == min(naive.permitted_costs(problem, **{limit_name: limit}))
    savings = [point.result.saving for point in curve.points]
    assert curve.points[0].limit == 0 and savings == sorted(savings)
    assert curve.points[-1].result.cost == min(naive.permitted_costs(problem))
    assert curve.knee == next(point for point in curve.points if point.result.saving >= 0.8 * savings[-1])
    assert len(seen[0].points) < len(seen[-1].points)


def test_the_curve_starts_where_a_broken_rule_can_be_mended():
    problem = naive.random_problem(3, 6)
    assert savings_curve(problem.never("F0", [problem.current["F0"]])).points[0].limit == 2


def test_the_samples_curve_never_falls(hospital):
    savings = [point.result.saving for point in savings_curve(hospital).points]
    assert len(savings) > 10 and all(a <= b for a, b in itertools.pairwise(savings))


def test_a_stopped_curve_keeps_its_points():
    stop = threading.Event()
    curve = savings_curve(
        naive.random_problem(3, 8), stop=stop, progress=lambda curve: len(curve.points) > 2 and stop.set()
    )
    assert len(curve.points) == 3
