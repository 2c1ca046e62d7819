"""Every solver against brute force, and the promises that `solve` makes."""

import itertools
import threading
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings

import layoutopt
from layoutopt import Facility, InputError, Location, NoLayoutFoundError, Problem, RuleConflictError, solve
from layoutopt.files.samples import SAMPLES, open_sample
from layoutopt.model.rules import Rule
from layoutopt.solvers import sharing
from layoutopt.solvers.constraints import Constraints
from layoutopt.solvers.feasibility import permitted_layout
from layoutopt.solvers.methods import METHODS
from layoutopt.solvers.perturbation import VARIANTS
from tests import naive

HEURISTICS = ["auto", "tabu", "dde", "hddets", "ihgha"]
BRIEFLY = {"auto": 20, "tabu": 3000, "dde": 30, "hddets": 3, "ihgha": 3, "exact": None, "feasible": None}
SMALL_IHGHA = {"population": 3, "initial_factor": 1, "repeats": 2}


def briefly(problem, solver, **options):
    options = {"seed": 1, "iterations": BRIEFLY[solver], "params": SMALL_IHGHA if solver == "ihgha" else None} | options
    return solve(problem, solver=solver, **options)


def at_of(result):
    return result.problem.positions(result.layout)


@given(problem=naive.ruled_problems(), limits=naive.limits)
def test_exact_methods_agree_with_brute_force(problem, limits):
    costs = naive.permitted_costs(problem, **limits)
    for solver, params in (("auto", None), ("exact", {"head_start": 0}), ("feasible", None)):
        if not costs:
            with pytest.raises(RuleConflictError):
                solve(problem, solver=solver, **limits)
            continue
        result = solve(problem, solver=solver, params=params, seed=1, **limits)
        assert result.cost == pytest.approx(min(costs), rel=1e-11)
        assert result.optimal
        assert naive.obeys(problem, at_of(result)) and naive.within(problem, at_of(result), **limits)
        if solver == "feasible":
            assert result.run.evaluations == len(costs)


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


def test_tabu_makes_as_many_swaps_as_iterations_on_each_thread():
    assert solve(naive.random_problem(1, 20), solver="tabu", iterations=1234, threads=2).run.swaps == 2468


@pytest.mark.parametrize("solver", METHODS)
@pytest.mark.parametrize("size", [1, 2, 3])
def test_the_smallest_problems(solver, size):
    for problem in (
        naive.random_problem(size, size),
        naive.random_problem(size, 1, size),
        Problem(np.zeros((size, size)), np.ones((size, size))),
    ):
        assert briefly(problem, solver).cost == min(naive.permitted_costs(problem))


@pytest.mark.parametrize("solver", METHODS)
def test_no_facility_moves_for_nothing(solver):
    problem = naive.random_problem(2, 7, 9)
    flows = problem.flows.copy()
    flows[3:] = flows[:, 3:] = 0
    result = briefly(problem.changed(flows=flows), solver)
    holders = {room: name for name, room in result.layout.items()}
    assert result.moves
    for move in result.moves:
        undone = result.layout | {move.facility: move.source}
        if move.source in holders:
            undone[holders[move.source]] = move.target
        assert result.problem.cost(undone) > result.cost


def test_a_mirror_image_of_the_current_optimum_is_not_offered():
    line = np.abs(np.subtract.outer(range(8), range(8)))
    problem = Problem(np.eye(8, k=1), line, current={str(k): str(k) for k in range(1, 9)})
    assert all(not briefly(problem, "tabu", seed=seed).moves for seed in range(6))


@pytest.mark.parametrize("iterations", [1, 3])
def test_exact_stopped_early_has_a_valid_bound(iterations):
    problem = naive.random_problem(4, 13)
    early, whole = (
        solve(problem, solver="exact", iterations=iterations, params={"head_start": 0}),
        solve(problem, solver="exact"),
    )
    assert whole.optimal and not early.optimal
    assert 0 < early.lower_bound <= whole.cost <= early.cost


def test_feasible_counts_the_workshop_papers_layouts(workshop):
    result = solve(workshop, solver="feasible")
    assert (result.run.evaluations, result.optimal) == (9_676_800, True)
    assert solve(workshop, solver="exact").cost == result.cost


def test_feasible_refuses_what_it_could_never_finish():
    with pytest.raises(InputError, match="too many layouts"):
        solve(naive.random_problem(1, 20), solver="feasible")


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


def test_ihgha_has_the_papers_92_perturbations():
    spelt = {k: (*v.before, *(f"M({','.join(v.cycle)})",) * bool(v.cycle), *v.after) for k, v in enumerate(VARIANTS, 1)}
    assert len(set(spelt.values())) == len(spelt) == 92
    assert [" ".join(spelt[k]) for k in (5, 13, 27, 37, 42, 51, 62, 66, 78, 86, 92)] == [
        "QGP3", "QGP1 LP", "LP QGP2 LP", "LP M(QGP2)", "M(QGP1) LP", "LP M(QGP1) URP", "M(LP,QGP3)",
        "M(LP,QGP1) URP", "M(QGP1,LP)", "URP M(QGP3,LP)", "LP M(QGP3,LP)",
    ]  # fmt: skip


def test_every_ihgha_variant_and_crossover_finds_a_small_optimum():
    problem = naive.random_problem(8, 9).never("F0", ["R0"])
    optimum = solve(problem).cost
    for variant in range(1, 93):
        params = {**SMALL_IHGHA, "variant": variant, "crossover": 1 + variant % 2, "tabu_iterations": 1}
        assert solve(problem, solver="ihgha", params=params, target=optimum, seed=1, threads=1).cost == optimum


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


def test_searches_rest_only_in_a_crowd(monkeypatch):
    rests, clock = [], itertools.count(0, 0.01)
    monkeypatch.setattr(sharing, "time", SimpleNamespace(sleep=rests.append, thread_time=clock.__next__))
    monkeypatch.setattr(sharing, "core_count", lambda: 4)
    monkeypatch.setattr(sharing, "_running", {})
    with sharing.taking_part(9):
        sharing.give_way()
        assert rests == []
        with sharing.taking_part(3):
            for _ in range(3):
                sharing.give_way()
    assert rests[-1] == pytest.approx(0.03)  # twelve threads on three cores each work a quarter of the time


def test_a_tie_that_needs_a_cycle_of_three_goes_to_fewer_moves():
    problem = open_sample(SAMPLES[2]).project().problem
    results = [solve(problem, iterations=60, seed=seed, threads=1) for seed in range(14)]
    assert len({(round(result.cost), len(result.moves)) for result in results}) == 1
