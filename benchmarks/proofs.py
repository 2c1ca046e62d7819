"""How long proofs take, and how near the bound gets where they do not finish."""

import time
from pathlib import Path

from benchmarks.common import arguments, header, instance, row
from layoutopt.files.samples import SAMPLES, open_sample
from layoutopt.model.result import Result
from layoutopt.solvers.bound import tighten
from layoutopt.solvers.solve import solve

PROVED = "nug14 had14 scr15 chr18a els19 nug17 had18 scr20 chr25a tai20b"
BOUNDED = {"had20": 10, "nug21": 20, "bur26a": 30, "kra30b": 60}  # seconds


def outcome(result: Result) -> str:
    return "proved" if result.optimal else f"bound {100 * (1 - (result.lower_bound or 0) / result.cost):.2f}% below"


def exact(folder: Path, seconds: dict[str, int], workshop: bool = False) -> None:
    jobs = [(name, instance(folder, name), "exact", limit) for name, limit in seconds.items()]
    if workshop:
        problem = open_sample(SAMPLES[1]).project().problem
        jobs[:0] = [("Workshop sample", problem, solver, 60) for solver in ("feasible", "exact")]
    header(["Instance", "Solver", "Seconds", "Layouts or nodes", "Outcome"])
    for name, problem, solver, limit in jobs:
        result = solve(problem, solver=solver, seconds=limit, seed=1)
        assert result.run is not None
        row(name, solver, f"{result.run.seconds:.2f}", f"{result.run.evaluations:,}", outcome(result))


def after_search(title: str, found: Result) -> None:
    start, times = time.perf_counter(), []

    def watch(result: Result) -> None:
        if (result.lower_bound or 0) > 0.995 * result.cost:
            times.append(f"{time.perf_counter() - start:.1f} s")

    result = tighten(found, watch)
    ended = f"{outcome(result)}, after {time.perf_counter() - start:.1f} s"
    row(title, outcome(found), times[0] if times else "never", ended)


def main() -> None:
    options = arguments(__doc__, "proofs", "gaps")
    if options.part == "gaps":
        exact(options.qaplib, BOUNDED)
        return
    exact(options.qaplib, dict.fromkeys(PROVED.split(), 60), workshop=True)
    header(["Sample", "After `auto`", "Under 0.5% in", "At the end"])
    for sample in (SAMPLES[0], SAMPLES[2]):
        after_search(sample.title, solve(open_sample(sample).project().problem, seed=1))


if __name__ == "__main__":
    main()
