"""How near the best-known values `auto` comes, alone and beside peers."""

import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean, geometric_mean, median

import numpy as np
from scipy.optimize import quadratic_assignment
from threadpoolctl import threadpool_limits

from benchmarks.common import Outcome, arguments, gap, header, instance, row, run_of, run_peer
from benchmarks.hospitals import hospital
from layoutopt.solvers.cores import core_count
from layoutopt.study.instances import qaplib_best_known

SECONDS = 10
SEEDS = range(1, 6)
# Fixed beforehand: of each family that has them, sizes from 30 up that breakout local search solves in 10 s.
RACE = """kra30a kra30b kra32 nug30 tho30 tho40 tai30a tai30b tai35a tai35b tai40b ste36a ste36b ste36c
esc32a sko42 sko49 lipa40a lipa50a lipa60a tai64c"""

Runner = Callable[[Path, str, int], Outcome]


def ours(folder: Path, name: str, seed: int, threads: int = 1, seconds: float = SECONDS) -> Outcome:
    cost, run = run_of(
        instance(folder, name), seconds=seconds, target=qaplib_best_known()[name], seed=seed, threads=threads
    )
    return Outcome(cost, run.seconds_to_best, run.swaps)


def peer(command: str, folder: Path, name: str, seed: int) -> Outcome:
    return run_peer(command, folder / f"{name}.dat", SECONDS, seed, qaplib_best_known()[name])


def scipy_faq(folder: Path, name: str, seed: int) -> Outcome:
    """FAQ from random starts, until the time is up."""
    problem, options = instance(folder, name), {"P0": "randomized", "rng": np.random.default_rng(seed)}
    best, start = Outcome(np.inf, 0, 0), time.perf_counter()
    with threadpool_limits(1):
        while time.perf_counter() - start < SECONDS and best.cost > qaplib_best_known()[name]:
            cost = quadratic_assignment(problem.flows, problem.distances, options=options).fun
            best = min(best, Outcome(cost, time.perf_counter() - start, 0))
    return best


def side_by_side(runner: Runner, folder: Path, jobs: Iterable[tuple[str, int]]) -> list[Outcome]:
    """One run to a core."""
    with ProcessPoolExecutor(core_count()) as pool:
        return list(pool.map(partial(runner, folder), *zip(*jobs, strict=True)))


def summarise(title: str, outcomes: list[Outcome]) -> None:
    gaps = {name: gap(name, outcome.cost) for name, outcome in zip(qaplib_best_known(), outcomes, strict=True)}
    missed = [f"{name} {value:.3f}" for name, value in gaps.items() if value > 0]
    row(title, len(gaps) - len(missed), f"{fmean(gaps.values()):.4f}%", ", ".join(missed[:30]))


def all_cores(folder: Path, _: list[str]) -> None:
    header(["Solver", "At the best-known value", "Mean gap", "Missed (gap in %)"])
    for seed in SEEDS[:3]:
        summarise(f"auto, seed {seed}", [ours(folder, name, seed, core_count()) for name in qaplib_best_known()])


def one_thread(folder: Path, peers: list[str]) -> None:
    header(["Solver", "At the best-known value", "Mean gap", "Missed (gap in %)"])
    runners: dict[str, Runner] = {
        "auto": ours,
        **{Path(command).name: partial(peer, command) for command in peers},
        "scipy": scipy_faq,
    }
    for title, runner in runners.items():
        summarise(title, side_by_side(runner, folder, ((name, 1) for name in qaplib_best_known())))


def race(folder: Path, peers: list[str]) -> None:
    def median_time(runner: Runner, name: str) -> float:
        outcomes = side_by_side(runner, folder, ((name, seed) for seed in SEEDS))
        return median(run.seconds_to_best if gap(name, run.cost) <= 0 else np.inf for run in outcomes)

    header(["Instance", "auto (s)", "Peer (s)", "Ratio"])
    ratios = []
    for name in RACE.split():
        mine, theirs = median_time(ours, name), median_time(partial(peer, peers[0]), name)
        ratios += [theirs / mine] if np.isfinite([mine, theirs]).all() else []
        row(name, f"{mine:.4f}", f"{theirs:.4f}", f"{theirs / mine:.1f}")
    row(f"Geometric mean of the {len(ratios)} that both solve", "", "", f"{geometric_mean(ratios):.1f}")


def small(folder: Path, _: list[str]) -> None:
    names = [name for name in qaplib_best_known() if len(instance(folder, name).facilities) <= 30]
    runs = {name: [ours(folder, name, seed, core_count(), 2) for seed in range(1, 11)] for name in names}
    hits = {name: sum(gap(name, run.cost) <= 0 for run in runs[name]) for name in names}
    short = {name: count for name, count in hits.items() if count < 10}
    slowest = max((run.seconds_to_best, name) for name in names for run in runs[name])
    print(f"{len(names)} instances; fewer than 10 hits: {short}; slowest {slowest}")


def hospitals(_: Path, __: list[str]) -> None:
    solvers, seconds = ("auto", "ihgha", "hddets", "tabu"), 2
    header(["Rooms", *solvers, "auto against a run of 20 s"])
    for rooms in (60, 120, 300):
        problem = hospital(rooms, seed=rooms)
        costs = {
            solver: [run_of(problem, solver=solver, seconds=seconds, seed=seed)[0] for seed in SEEDS[:3]]
            for solver in solvers
        }
        best = min(map(min, costs.values()))
        later = min(best, run_of(problem, seconds=20, seed=0)[0]) if rooms > 60 else best
        gaps = [fmean(costs[solver]) / best for solver in solvers] + [fmean(costs["auto"]) / later]
        row(rooms, *(f"{100 * (ratio - 1):.3f}%" for ratio in gaps))


def clusters(folder: Path, peers: list[str]) -> None:
    """The folder has Taillard's tai*e instances. Peers run two seeds side by side, and count with the better."""
    header(["Instance", "auto", *(Path(command).name for command in peers)])
    for path in sorted(folder.glob("*.dat")):
        with ThreadPoolExecutor(2) as pool:
            theirs = [
                min(pool.map(partial(run_peer, command, path, SECONDS, target=0), (1, 2))).cost for command in peers
            ]
        costs = run_of(instance(folder, path.stem), seconds=SECONDS, seed=1)[0], *theirs
        row(path.stem, *(f"{cost:,.0f}" for cost in costs))


def ten_minutes(folder: Path, name: str, seed: int) -> Outcome:
    cost, run = run_of(instance(folder, name), seconds=600, seed=seed, threads=1)
    return Outcome(cost, run.seconds_to_best, run.swaps)


def references(folder: Path, _: list[str]) -> None:
    """For instances without a published value."""
    header(["Instance", "Best of ten minutes", "Found after (s)"])
    names = [path.stem for path in sorted(folder.glob("*.dat"))]
    for name, best in zip(names, side_by_side(ten_minutes, folder, ((name, 100) for name in names)), strict=True):
        row(name, f"{best.cost:,.0f}", f"{best.seconds_to_best:.0f}")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (all_cores, one_thread, race, small, hospitals, clusters, references)}
    options = arguments(__doc__, *parts, peers=True)
    parts[options.part](options.qaplib, options.peer)
