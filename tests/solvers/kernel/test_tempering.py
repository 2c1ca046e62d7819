"""Annealing over swaps and moves of groups, against plain NumPy."""

import numpy as np
import pytest
from hypothesis import given, reject, settings

from layoutopt import Problem, RuleConflictError, solve
from layoutopt.solvers.methods.auto.breeder import Breeder
from layoutopt.solvers.methods.auto.clusters import Clusters
from layoutopt.solvers.methods.auto.operators import BREEDING, Operator, Temperer
from layoutopt.solvers.prepare.reduction import reduce
from layoutopt.solvers.search import SwapSearch
from layoutopt.solvers.starting import first_layout
from tests import mixtures, naive


def opened(problem):
    reduction = reduce(problem, *first_layout(problem))
    if reduction.size < 4 or not len(reduction.facilities):
        reject()
    search = SwapSearch(reduction, 1, 1, None, None)
    Breeder(search).descend()
    return search


def check(problem, operator):
    search = opened(problem)
    children, walk = np.array([search.best, search.best]), search.walks[0]
    Temperer(search).treat(children, operator, 1, 0)
    for at, cost in ((children[-1], walk.tally["best_cost"]), (walk.at, walk.tally["cost"])):
        whole = search.reduction.expand(at)
        assert sorted(at) == list(range(search.size)) and search.space.rules.allowed[np.arange(search.size), at].all()
        fines = len(search.constraints.broken_links(whole)) * float(search.space.penalty)
        assert search.whole_cost(cost - fines) == pytest.approx(mixtures.cost(problem, [(k,) for k in whole]))


@pytest.mark.parametrize("operator", [operator for operator in BREEDING if operator.tempers])
@settings(max_examples=15)
@given(problem=naive.ruled_problems(most=20))
def test_the_running_cost_stays_true_under_rules(operator, problem):
    try:
        check(problem, operator)
    except RuleConflictError:
        reject()


@pytest.mark.parametrize("operator", [operator for operator in BREEDING if operator.tempers])
@pytest.mark.parametrize("networks", [1, 2, 3])
def test_the_running_cost_stays_true_on_several_networks(operator, networks):
    check(mixtures.mixture(networks, [1] * 50, [1] * 55, networks, wishes=True, placements=True), operator)


def wards(count, size):
    """Teams that stay together in wings along a road, and visit the next team. The best order is theirs."""
    team = np.arange(count * size) // size
    apart = abs(team[:, None] - team)
    return np.where(apart == 0, 100, apart == 1) * (1 - np.eye(len(team))), (1 + 20 * apart) * (1 - np.eye(len(team)))


def test_groups_are_found_from_flows_and_from_distances():
    clusters = Clusters(opened(Problem(*wards(6, 5))).reduction)
    for view, pivot in np.ndindex(2, 30):
        assert [view, pivot, 5] in clusters.groups.tolist()
        assert set(clusters.nearest[view, pivot, :5] // 5) == {pivot // 5}


def test_moves_of_groups_order_teams_that_no_swap_can_move():
    flows, distances = wards(6, 5)
    search, best = opened(Problem(flows, distances)), (flows * distances).sum()
    start = np.array([2, 0, 4, 1, 5, 3]).repeat(5) * 5 + np.arange(30) % 5
    for operator, reaches in ((Operator(sweeps=20), False), (Operator(trials=50), True)):
        Temperer(search).treat(children := np.array([start]), operator, 1, 0)
        assert (search.reduction.cost(children[0]) == best) == reaches


def test_auto_orders_the_teams_of_a_large_problem():
    flows, distances = wards(12, 6)
    shuffled = np.random.default_rng(0).permutation(72)
    best = (flows * distances).sum()
    assert (
        solve(Problem(flows[np.ix_(shuffled, shuffled)], distances), seed=1, iterations=300, target=best).cost == best
    )
