"""Short runs of any solver."""

from layoutopt import solve

HEURISTICS = ["auto", "tabu", "dde", "hddets", "ihgha"]
BRIEFLY = {"auto": 20, "tabu": 3000, "dde": 30, "hddets": 3, "ihgha": 3, "exact": None, "feasible": None}
SMALL_IHGHA = {"population": 3, "initial_factor": 1, "repeats": 2}


def briefly(problem, solver, **options):
    options = {"seed": 1, "iterations": BRIEFLY[solver], "params": SMALL_IHGHA if solver == "ihgha" else None} | options
    return solve(problem, solver=solver, **options)


def at_of(result):
    return result.problem.positions(result.layout)
