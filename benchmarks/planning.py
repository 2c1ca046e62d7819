"""What a planner waits for outside the browser: starting, searching, reading."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd

import layoutopt
from benchmarks.common import header, in_fresh_process, row, run_of, timed
from benchmarks.hospitals import hospital, with_mixed_rules
from layoutopt.files.samples import SAMPLES, open_sample
from layoutopt.paths import APP_FOLDER
from layoutopt.solvers.cores import core_count

_HUGE = """
import threading, time, layoutopt
from benchmarks.hospitals import hospital
stop, asked = threading.Event(), []
def watch(progress):
    if progress.stage == "searching" and progress.result.run.seconds > 8 and not asked:
        asked.append(time.perf_counter()); stop.set()
result = layoutopt.solve(hospital(1000), seconds=60, progress=watch, stop=stop, seed=1)
print(result.run.history[1][0], time.perf_counter() - asked[0], 100 * result.saving / result.current_cost)
"""
_LOG = """
import contextlib, io, time
start = time.perf_counter()
from layoutopt.cli.main import commands
with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
    commands(["flows", "log.csv", "--out", "flows.csv"], standalone_mode=False)
print(time.perf_counter() - start)
"""


def starting(scratch: Path) -> None:
    command = [
        sys.executable,
        "-m",
        "layoutopt",
        "solve",
        str(APP_FOLDER / "sample_data" / SAMPLES[0].workbook),
        "--seconds",
        "1",
    ]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(scratch / "cache"), "PYTHONDONTWRITEBYTECODE": ""}
    first, *later = (
        timed(lambda: subprocess.run(command, env=environment, capture_output=True, check=True)) for _ in range(4)
    )
    row("First `solve --seconds 1`, with nothing compiled", f"{first:.1f} s")
    row("What a later `solve` adds to its search", f"{np.median(later) - 1:.2f} s")


def searching() -> None:
    sample = open_sample(SAMPLES[0]).project().problem
    for rooms, problem in ((30, sample), (100, hospital(100))):
        costs, runs = zip(*(run_of(problem, seed=seed) for seed in range(3)), strict=True)
        behind = 100 * (max(costs) / run_of(problem, seconds=60 if rooms > 30 else 1, seed=9)[0] - 1)
        row(
            f"`auto` with no limit, {rooms} rooms (worst of three)",
            f"{max(run.seconds for run in runs):.1f} s, {behind:.3f}% above a run of {60 if rooms > 30 else 1} s",
        )
    ruled = with_mixed_rules(sample, 20)
    runs_ruled = [run_of(ruled, seconds=2, seed=seed) for seed in range(10)]
    slowest = max(run.seconds_to_best for _, run in runs_ruled)
    row(
        "Sample with 20 more rules, ten seeds of 2 s",
        f"{len({cost for cost, _ in runs_ruled})} distinct cost, found within {slowest:.2f} s",
    )
    first, stopping, saved, memory = in_fresh_process(_HUGE)
    row(
        "1,000 rooms",
        f"first gain after {first:.2f} s, {saved:.0f}% saved in 8 s, stops in {stopping:.2f} s, {memory:.0f} MB",
    )


@contextmanager
def busy_machine() -> Iterator[None]:
    others = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(3 * core_count())]
    try:
        yield
    finally:
        for process in others:
            process.kill()
            process.wait()


def curve_beside_searches(problem: layoutopt.Problem, seconds: float, every: int = 1, busy: bool = True) -> None:
    """How far the curve's worst point is behind a separate search, as a share of the whole saving."""
    layoutopt.solve(problem, max_moves=2, iterations=1)  # compiles
    start = time.perf_counter()
    curve = layoutopt.savings_curve(problem)
    taken, same = time.perf_counter() - start, "not run"
    *limited, (_, free) = curve.points
    pairs = [(free, layoutopt.solve(problem, seconds=seconds, seed=1))] + [
        (result, layoutopt.solve(problem, max_moves=int(limit), seconds=seconds, seed=1))
        for limit, result in limited[::-every]
    ]
    behind = [100 * (point.cost - alone.cost) / (free.saving or 1) for point, alone in pairs]
    if busy:
        with busy_machine():
            same = "identical" if layoutopt.savings_curve(problem) == curve else "DIFFERENT"
    points = f"{len(curve.points)} ({sum(point.proved for point in curve.points)})"
    apart = f"{min(behind):+.2f}% to {max(behind):+.2f}%"
    row(problem.settings.title, f"{taken:.1f}", points, f"{len(pairs)} of {seconds} s", apart, same)


def curves(workbooks: list[Path]) -> None:
    header(["Project", "Seconds", "Points (proved)", "Separate searches", "The curve is behind by", "When busy"])
    for problem in (open_sample(SAMPLES[0]).project().problem, *map(layoutopt.read, workbooks)):
        curve_beside_searches(problem, 1)
    curve_beside_searches(hospital(120), 8, every=5, busy=False)


def counting(scratch: Path) -> None:
    random, rows = np.random.default_rng(0), 1_000_000
    times = pd.Timestamp("2026-01-01") + pd.to_timedelta(random.integers(365 * 86400, size=rows), unit="s")
    clinics = [f"Clinic {k}" for k in random.integers(60, size=rows)]
    log = pd.DataFrame({"Visit": random.integers(10**7, 10**7 + rows // 4, rows), "Clinic": clinics})
    for spelling in ("%Y-%m-%d %H:%M:%S", "%d/%m/%Y %I:%M %p"):
        log.assign(Arrival=times.strftime(spelling)).to_csv(scratch / "log.csv", index=False)
        seconds, memory = in_fresh_process(_LOG, cwd=scratch)
        row(f"`flows` on a million rows like {times[0].strftime(spelling)}", f"{seconds:.1f} s, {memory:.0f} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--curves", nargs="*", type=Path, metavar="WORKBOOK", help="measure savings curves instead")
    if (more := parser.parse_args().curves) is not None:
        curves(more)
        sys.exit()
    header(["What", "Measured"])
    with tempfile.TemporaryDirectory() as folder:
        starting(Path(folder))
        searching()
        counting(Path(folder))
