"""Swaps a second of robust tabu search, against peers timed in the same rounds."""

import math
from pathlib import Path
from statistics import median

from benchmarks.common import arguments, header, instance, row, run_of, run_peer
from layoutopt.model.problem import Problem

INSTANCES = ("kra30a", "sko100a", "tai256c", "bur26a")
ROUNDS, SECONDS = 7, 0.5


def rate(problem: Problem, threads: int) -> float:
    run = run_of(problem, solver="tabu", seconds=SECONDS, threads=threads, seed=1)[1]
    return run.swaps / run.seconds


def main() -> None:
    options = arguments(__doc__, peers=True)
    header(
        [
            "Instance",
            "int32",
            "float64",
            "Two threads",
            *(f"Times {Path(peer).name} (int32, float64)" for peer in options.peer),
        ]
    )
    for name in INSTANCES:
        whole = instance(options.qaplib, name)
        fractional = whole.changed(flows=whole.flows * math.pi)
        rounds = []
        for _ in range(ROUNDS):
            peers = [
                run_peer(peer, options.qaplib / f"{name}.dat", SECONDS, 1, 0).swaps / SECONDS for peer in options.peer
            ]
            rounds.append([rate(whole, 1), rate(fractional, 1), rate(whole, 2), *peers])
        one, real, two, *peers = map(median, zip(*rounds, strict=True))
        row(
            name,
            f"{one:,.0f}",
            f"{real:,.0f}",
            f"{two / one:.2f} times",
            *(f"{one / peer:.0f}, {real / peer:.0f}" for peer in peers),
        )


if __name__ == "__main__":
    main()
