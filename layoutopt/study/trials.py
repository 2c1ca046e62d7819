"""One run of a study: what is asked, and what came of it."""

import bisect
import hashlib
import threading
from dataclasses import dataclass
from typing import NamedTuple

from layoutopt.model.problem import Problem
from layoutopt.solvers.solve import solve


class Method(NamedTuple):
    solver: str
    params: tuple[tuple[str, float], ...] = ()

    def __str__(self) -> str:
        return " ".join([self.solver, *(f"{name}={value:g}" for name, value in self.params)])


@dataclass(frozen=True)
class Outcome:
    instance: str
    method: str
    seed: int
    cost: float
    seconds: float
    seconds_to_best: float
    history: list[list[float]]

    def cost_at(self, seconds: float) -> float:
        return self.history[bisect.bisect_right(self.history, seconds, key=lambda point: point[0]) - 1][1]


@dataclass(frozen=True)
class Trial:
    instance: str
    problem: Problem
    method: Method
    seed: int
    seconds: float | None
    iterations: int | None
    target: float | None
    threads: int

    @property
    def key(self) -> str:
        """Changes with anything that could change the outcome, so that a study resumes only its own runs."""
        facts = (self.instance, self.problem.fingerprint, str(self.method), self.seed, self.iterations, self.threads)
        return hashlib.sha256(ascii((*facts, self.seconds, self.target)).encode()).hexdigest()[:20]


def run_trial(trial: Trial, stop: threading.Event | None = None) -> Outcome:
    result = solve(
        trial.problem,
        solver=trial.method.solver,
        params=dict(trial.method.params),
        seconds=trial.seconds,
        iterations=trial.iterations,
        target=trial.target,
        seed=trial.seed,
        threads=trial.threads,
        stop=stop,
    )
    assert result.run is not None
    history = [list(point) for point in result.run.history]
    return Outcome(
        trial.instance,
        str(trial.method),
        trial.seed,
        result.cost,
        result.run.seconds,
        result.run.seconds_to_best,
        history,
    )
