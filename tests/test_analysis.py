import itertools
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from layoutopt import Problem, Result, savings_curve
from layoutopt.analysis import effects, summary
from layoutopt.analysis.stages import stages
from tests import naive


@given(problem=naive.ruled_problems(most=12), seed=st.integers(0, 100))
def test_the_stages_in_order_give_the_final_layout_and_its_cost(problem, seed):
    result = Result(
        problem,
        problem.named(np.random.default_rng(seed).permutation(len(problem.locations))[: len(problem.facilities)]),
    )
    layout, plan = dict(problem.current), stages(result)
    for k, stage in enumerate(plan):
        before, waiting = (
            problem.cost(layout),
            [layout | {m.facility: m.target for m in later.moves} for later in plan[k:]],
        )
        if not stage.is_chain:
            layout[stage.moves[-1].facility] = "a temporary room"
        for facility, _, target in stage.moves:
            assert target not in layout.values()
            layout[facility] = target
        assert stage.saving == pytest.approx(before - min(map(problem.cost, waiting)), abs=1e-6)
        assert stage.running_saving == problem.current_cost - problem.cost(layout)
    assert layout == result.layout
    assert sum(stage.move_cost for stage in plan) == result.move_cost


def test_a_stage_warns_of_a_temporary_room_and_of_a_rule_broken_meanwhile():
    problem = naive.random_problem(1, 4, 5).changed(current={f"F{k}": f"R{k}" for k in range(4)})
    problem = problem.link("F0", ["R1"], "F2", ["R3"]).link("F2", ["R3"], "F0", ["R1"])
    first, second = stages(Result(problem, {"F0": "R1", "F1": "R0", "F2": "R3", "F3": "R2"}))
    cautions = " ".join(first.cautions(problem))
    assert "needs a temporary room (R4 is empty)" in cautions and "Breaks a rule until a later stage" in cautions
    assert (first.kind, second.breaks) == ("Swap", [])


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


def line_of_three():
    flows, distances = [[0, 0, 100], [0, 0, 0], [0, 0, 0]], [[0, 36, 72], [36, 0, 36], [72, 36, 0]]
    return Result(Problem(flows, distances, current={"1": "1", "2": "2", "3": "3"}), {"1": "1", "2": "3", "3": "2"})


def test_the_figures_of_a_case_small_enough_to_do_by_hand():
    result = line_of_three()
    assert [figure[1:3] for figure in summary.figures(result)] == [
        (7200, 3600),
        (72, 36),
        pytest.approx((5 / 3, 5 / 6)),
    ]
    assert summary.headline(result) == "Moving 2 clinics saves 3,600 m per month (50.0%)."
    assert effects.by_facility(result) == [("1", 3600, 1800), ("3", 3600, 1800), ("2", 0, 0)]
    assert summary.routes_listing(result).rows == [["1", "3", 100, 72, 36]]


def test_uncertainty_gives_the_range_of_the_saving_and_how_often_it_wins():
    result = line_of_three()
    drawn = effects.under_uncertainty(result)
    assert (drawn.low, drawn.high, drawn.wins) == pytest.approx((3600 * 0.82, 3600 * 1.18, 1), rel=0.01)
    tie = Result(result.problem.changed(flows=[[0, 100, 100], [0, 0, 0], [0, 0, 0]]), result.layout)
    assert effects.under_uncertainty(tie).wins == pytest.approx(0.5, abs=0.05)
