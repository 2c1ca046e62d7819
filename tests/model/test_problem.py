"""Problems and their rules."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from layoutopt import InputError, Problem
from tests import naive

ONES = np.ones((2, 2))


def test_dataframes_are_matched_by_name():
    flows = pd.DataFrame([[5, 0], [0, 7]], index=["Lab", "X-ray"], columns=["x-ray ", "LAB"])
    problem = Problem(flows, pd.DataFrame([[0, 2], [3, 0]]))
    assert problem.flows.tolist() == [[0, 5], [7, 0]]
    assert problem.cost({"Lab": "1", "X-ray": "2"}) == 5 * 2 + 7 * 3


def test_a_problem_never_changes():
    flows = ONES.copy()
    problem = Problem(flows, ONES)
    flows[0, 1] = 9
    assert problem.pin("1", "2").pin("1", "1").pins == {"1": "1"}
    assert problem.flows[0, 1] == 1 and not problem.rules
    with pytest.raises(ValueError, match="read-only"):
        problem.flows[0, 1] = 9


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Problem([[0, -1], [0, 0]], ONES), "from 1 to 2 hold -1"),
        (lambda: Problem(ONES, [[0, np.nan], [1, 0]]), "distances from 1 to 2"),
        (lambda: Problem([[1, 2, 3]], ONES), "square"),
        (lambda: Problem([["a", "b"], [1, 2]], ONES), "numbers"),
        (lambda: Problem(np.ones((3, 3)), ONES), "3 facilities but only 2"),
        (lambda: Problem(ONES, np.broadcast_to(1.0, (2001, 2001))), "limit is 2,000"),
        (lambda: Problem(ONES, ONES, facilities=["Lab", "lab"]), "used twice"),
        (lambda: Problem(ONES, ONES, current={"1": "1", "2": "1"}), "both in 1"),
        (lambda: Problem(ONES, ONES, current={"1": "1"}), "leaves out 2"),
        (lambda: Problem(ONES, ONES, facilities=["Pharmacy", "Lab"]).pin("Farmacy", "1"), 'Did you mean "Pharmacy"'),
        (lambda: Problem(ONES, ONES).near("1", "1", 3), "twice"),
        (lambda: Problem(ONES, ONES).apart("1", "2", -3), "zero or more"),
        (lambda: Problem(ONES, ONES).only("1", []), "needs its locations"),
    ],
)
def test_bad_problems_are_named(make, words):
    with pytest.raises(InputError, match=words):
        make()


@given(problem=naive.ruled_problems(), seed=st.integers(0, 100))
def test_broken_rules_agree_with_the_plain_twin(problem, seed):
    at = np.random.default_rng(seed).permutation(len(problem.locations))[: len(problem.facilities)]
    assert (not problem.broken_rules(problem.named(at))) == naive.obeys(problem, at)


def test_the_fingerprint_that_saved_scenarios_carry_is_frozen():
    problem = Problem([[0, 2], [3, 0]], [[0, 1.5], [1, 0]], current={"1": "2", "2": "1"}).near("1", "2", 4)
    assert problem.fingerprint == "b40252720b79b697"
    assert problem.pin("1", "1").fingerprint != problem.fingerprint
