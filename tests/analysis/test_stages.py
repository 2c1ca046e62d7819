"""Stages."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from layoutopt import Result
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
