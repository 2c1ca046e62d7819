"""What a planner waits for outside the browser: starting, searching, reading."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import layoutopt
from benchmarks.common import header, in_fresh_process, row, run_of, timed
from benchmarks.hospitals import hospital, with_mixed_rules
from layoutopt.files.samples import SAMPLES, open_sample
from layoutopt.paths import APP_FOLDER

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
        runs = [run_of(problem, seed=seed)[1] for seed in range(3)]
        row(f"`auto` with no limit, {rooms} rooms (slowest of three)", f"{max(run.seconds for run in runs):.1f} s")
    ruled = with_mixed_rules(sample, 20)
    runs_ruled = [run_of(ruled, seconds=2, seed=seed) for seed in range(10)]
    slowest = max(run.seconds_to_best for _, run in runs_ruled)
    row(
        "Sample with 20 more rules, ten seeds of 2 s",
        f"{len({cost for cost, _ in runs_ruled})} distinct cost, found within {slowest:.2f} s",
    )
    layoutopt.solve(sample, max_moves=2)
    row("The sample's whole savings curve", f"{timed(lambda: layoutopt.savings_curve(sample)):.1f} s")
    first, stopping, saved, memory = in_fresh_process(_HUGE)
    row(
        "1,000 rooms",
        f"first gain after {first:.2f} s, {saved:.0f}% saved in 8 s, stops in {stopping:.2f} s, {memory:.0f} MB",
    )


def reading(scratch: Path) -> None:
    for rooms in (300, 1000):
        problem = hospital(rooms)
        layoutopt.write(problem.changed(locations=problem.location_names), path := scratch / f"{rooms}.xlsx")
        seconds = np.median([timed(partial(layoutopt.read, path)) for _ in range(3)])
        row(f"Reading two {rooms:,}-room matrices from a workbook", f"{seconds:.2f} s")
    random, rows = np.random.default_rng(0), 1_000_000
    times = pd.Timestamp("2026-01-01") + pd.to_timedelta(random.integers(365 * 86400, size=rows), unit="s")
    clinics = [f"Clinic {k}" for k in random.integers(60, size=rows)]
    log = pd.DataFrame({"Visit": random.integers(10**7, 10**7 + rows // 4, rows), "Clinic": clinics})
    for spelling in ("%Y-%m-%d %H:%M:%S", "%d/%m/%Y %I:%M %p"):
        log.assign(Arrival=times.strftime(spelling)).to_csv(scratch / "log.csv", index=False)
        seconds, memory = in_fresh_process(_LOG, cwd=scratch)
        row(f"`flows` on a million rows like {times[0].strftime(spelling)}", f"{seconds:.1f} s, {memory:.0f} MB")


if __name__ == "__main__":
    header(["What", "Measured"])
    with tempfile.TemporaryDirectory() as folder:
        starting(Path(folder))
        searching()
        reading(Path(folder))
