"""What kinds of traffic cost the search, on one network and on their own. Rounds are interleaved."""

from statistics import median

import numpy as np

from benchmarks.common import header, row, run_of
from benchmarks.hospitals import departments, hospital
from layoutopt.model.problem import Problem
from layoutopt.model.traffic import Traffic

ROUNDS, SECONDS = 7, 0.25


def in_three_kinds(problem: Problem, own_networks: bool) -> Problem:
    """The same trips, shared out at random. On its own network, a kind finds other floors further away."""
    shares = np.random.default_rng(0).multinomial(problem.flows.astype(np.int64), [1 / 3] * 3)
    climbs = abs(problem.site.floors[:, None] - problem.site.floors)
    detour = 20 * climbs + (problem.distances > 0)
    ways = [problem.distances + k * detour if k and own_networks else None for k in range(3)]
    return problem.changed(traffic=[Traffic(f"Kind {k}", shares[..., k], distances=ways[k]) for k in range(3)])


def seconds_a_step(problem: Problem) -> float:
    run = run_of(problem, solver="tabu" if problem.is_one_to_one else "auto", seconds=SECONDS, threads=1, seed=1)[1]
    return run.seconds / run.swaps


if __name__ == "__main__":
    header(["Synthetic hospital", "Three kinds on one network", "Three networks"])
    for title, plain in (
        ("30 rooms", hospital(30)),
        ("120 rooms", hospital(120)),
        ("Departments in 200 rooms", departments(200)),
    ):
        problems = plain, in_three_kinds(plain, False), in_three_kinds(plain, True)
        rounds = [[seconds_a_step(problem) for problem in problems] for _ in range(ROUNDS)]
        row(title, *(f"{median(times[k] / times[0] for times in rounds):.2f} times" for k in (1, 2)))
