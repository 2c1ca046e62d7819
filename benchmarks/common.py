"""What the benchmarks share."""

import argparse
import shlex
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from layoutopt.files.formats.disk import Source
from layoutopt.model.problem import Problem
from layoutopt.model.result import Run
from layoutopt.solvers.solve import solve
from layoutopt.study.instances import qaplib_best_known, read_instances


class Outcome(NamedTuple):
    cost: float
    seconds_to_best: float
    swaps: int


def arguments(description: str | None, *parts: str, peers: bool = False) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("qaplib", type=Path, help="a folder of QAPLIB .dat files")
    if parts:
        parser.add_argument("part", choices=parts)
    if peers:
        parser.add_argument("--peer", action="append", default=[], metavar="COMMAND", help="see docs/benchmarks.md")
    return parser.parse_args()


def instance(folder: Path, name: str) -> Problem:
    return read_instances([Source.from_path(folder / f"{name}.dat")])[0][name]


def gap(name: str, cost: float) -> float:
    return 100 * (cost - qaplib_best_known()[name]) / (qaplib_best_known()[name] or 1)


def run_of(problem: Problem, **options: Any) -> tuple[float, Run]:
    result = solve(problem, **options)
    assert result.run is not None
    return result.cost, result.run


def run_peer(command: str, file: Path, seconds: float, seed: int, target: float) -> Outcome:
    words = [*shlex.split(command), str(file), str(seconds), str(seed), str(int(target))]
    cost, found, swaps = subprocess.run(words, capture_output=True, text=True, check=True).stdout.split()[-3:]
    return Outcome(float(cost), float(found), int(swaps))


def timed(work: Callable[[], Any]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_fresh_process(code: str, **options: Any) -> list[float]:
    """The numbers that some Python code prints, and then its peak memory in megabytes (Linux only)."""
    peak = "print(int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) / 1024)"
    done = subprocess.run(
        [sys.executable, "-c", f"{code}\n{peak}"], stdout=subprocess.PIPE, text=True, check=True, **options
    )
    return list(map(float, done.stdout.split()))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(titles: Sequence[str]) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))
