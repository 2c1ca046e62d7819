"""Saying which rules cannot hold together."""

import time
from collections.abc import Callable

import numpy as np

from layoutopt.model.errors import NoLayoutFoundError, RuleConflictError
from layoutopt.model.problem import Problem
from layoutopt.model.rules import Mask, Rule
from layoutopt.model.words import limits_in_words, listed
from layoutopt.solvers.constraints import Constraints
from layoutopt.solvers.feasibility import permitted_layout

_SECONDS_TO_EXPLAIN = 5


def explain(problem: Problem, max_moves: int | None, budget: float | None) -> RuleConflictError:
    """The error for a problem that is known to have no permitted layout."""
    deadline = time.perf_counter() + _SECONDS_TO_EXPLAIN

    def impossible(rules: list[Rule], *limits: int | float | None) -> bool:
        try:
            constraints = Constraints.of(problem, rules, *limits)  # type: ignore[arg-type]
            return time.perf_counter() < deadline and permitted_layout(constraints, deadline) is None
        except NoLayoutFoundError:
            return False

    rules, settings = list(problem.all_rules), problem.settings
    crowded, places = _crowd(Constraints.of(problem, rules).allowed)
    limits: tuple[int | float | None, ...] = ()
    if crowded:
        names = [problem.facility_names[i] for i in crowded]
        where = listed((problem.location_names[i] for i in places), "or")
        headline = (
            f"{listed(names)} can only go in {where}." if places else f"No {settings.location} is left for {names[0]}."
        )
        rules = [rule for rule in rules if rule.facility in names and not rule.other]
    elif (max_moves is None and budget is None) or impossible(rules):
        headline = "No layout obeys all the rules."
    else:
        limits = (max_moves, budget)
        allowed = limits_in_words(max_moves, budget)
        headline = f"The current layout breaks a rule, and {allowed} cannot repair it. Allow more change."
    clashing = _smallest(rules, lambda kept: impossible(kept, *limits))
    lines = [f"- {rule.describe(settings)}" for rule in clashing[:20]]
    lines += [f"- and {len(clashing) - 20} more"] if len(clashing) > 20 else []
    return RuleConflictError(
        headline, "Or remove or relax one of these:" if limits else "Remove or relax one of these:", *lines
    )


def _smallest(rules: list[Rule], impossible: Callable[[list[Rule]], bool]) -> list[Rule]:
    """Drop runs of rules, ever shorter, while the rest stay impossible."""
    length = len(rules)
    while length > 1:
        length, start = (length + 1) // 2, 0
        while start < len(rules):
            rest = rules[:start] + rules[start + length :]
            if impossible(rest):
                rules = rest
            else:
                start += length
    return rules


def _crowd(allowed: Mask) -> tuple[list[int], list[int]]:
    """Facilities that share too few locations (Hall's theorem), and those locations; or nothing."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    holder = maximum_bipartite_matching(csr_array(allowed), perm_type="row")
    crowds = []
    for homeless in np.setdiff1d(np.arange(len(allowed)), holder)[:20]:
        crowd = [homeless]
        while len(crowd) <= len(places := np.flatnonzero(allowed[crowd].any(axis=0))):
            crowd = [homeless, *holder[places]]
        crowds.append((sorted(map(int, crowd)), places.tolist()))
    return min(crowds, key=lambda found: len(found[0]), default=([], []))
