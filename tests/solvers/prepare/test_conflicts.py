"""Saying why no layout is permitted."""

import itertools

import pytest

from layoutopt import NoLayoutFoundError, RuleConflictError, solve
from layoutopt.model.rules import Rule
from layoutopt.solvers.prepare.constraints import Constraints
from layoutopt.solvers.prepare.feasibility import permitted_layout
from tests import naive


def test_a_clash_names_only_the_rules_in_it():
    problem = naive.random_problem(1, 6).never("F5", ["R5"]).near("F3", "F4", 28)
    for name in ("F0", "F1", "F2"):
        problem = problem.only(name, ["R0", "R1"])
    with pytest.raises(RuleConflictError, match="F0, F1 and F2 can only go in R0 or R1") as error:
        solve(problem)
    assert "F5" not in str(error.value) and "F3" not in str(error.value)


def test_a_clash_of_links_is_explained():
    problem = naive.random_problem(1, 9, symmetric=True).never("F5", ["R5"]).near("F0", "F1", 25).apart("F1", "F0", 26)
    with pytest.raises(RuleConflictError, match=r"(?s)within 25 m of F1.*at least 26 m from F0") as error:
        solve(problem)
    assert "F5" not in str(error.value)


def test_a_limit_that_cannot_repair_a_broken_rule_says_so():
    problem = naive.random_problem(1, 6)
    problem = problem.never("F0", [problem.current["F0"]])
    with pytest.raises(RuleConflictError, match=r"(?s)1 move cannot repair.*F0 cannot go in"):
        solve(problem, max_moves=1)
    assert len(solve(problem, max_moves=2).moves) == 2


def test_an_open_question_is_not_called_impossible():
    problem = naive.random_problem(1, 12, symmetric=True)
    rules = [Rule("apart", a, other=b, distance=45) for a, b in itertools.combinations(problem.facility_names[:8], 2)]
    with pytest.raises(NoLayoutFoundError, match="one may exist"):
        permitted_layout(Constraints.of(problem, rules), deadline=0)
