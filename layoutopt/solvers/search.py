"""What a method works with during one run: the problem's arrays, its threads and the best so far."""

import itertools
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from layoutopt.model.matrices import Layout
from layoutopt.solvers.cores import give_way
from layoutopt.solvers.kernel.operators import conform
from layoutopt.solvers.kernel.state import Walk, new_walk
from layoutopt.solvers.prepare.encoding import encode
from layoutopt.solvers.prepare.reduction import Reduction

T = TypeVar("T")

_PAIRS_IN_A_SLICE = 20_000_000  # a few milliseconds of scanning


class Search:
    """Methods offer costs as the kernel counts them; the history and bounds are the whole problem's."""

    def __init__(
        self, reduction: Reduction, seed: int, threads: int, iterations: int | None, target: float | None
    ) -> None:
        self.reduction, self.threads, self.iteration_limit = reduction, threads, iterations
        self.space, self.scale = encode(reduction)
        self.size = reduction.size
        self.slice = max(1, _PAIRS_IN_A_SLICE // max(self.size, 30) ** 2)  # in swaps
        self.open_ended = False  # no limit was given, so the method ends the run itself
        self._broken_from = 0.75 * float(self.space.penalty) or np.inf
        self._target = -np.inf
        if target is not None:
            self._target = min((target + 1e-12 * abs(target) - reduction.constant) * self.scale, self._broken_from)
        self.randoms = np.random.default_rng(seed).spawn(threads)
        self.walks = [new_walk(self.space, int(random.integers(2**63)), self._target) for random in self.randoms]
        self.iterations = self.evaluations = 0
        self.optimal = False
        self.lower_bound: float | None = None
        self.history: list[tuple[float, float]] = []
        self.started = time.perf_counter()
        self._best = (np.inf, 0, reduction.anchor)
        self._lock = threading.Lock()
        self._pool = ThreadPoolExecutor(max(1, threads - 1), "layoutopt")
        self.offer(self.kernel_cost(reduction.cost(reduction.anchor)), reduction.anchor, thread=-1)

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def swaps(self) -> int:
        return sum(int(walk.tally["swaps"]) for walk in self.walks)

    @property
    def best(self) -> Layout:
        return self._best[2]

    @property
    def best_cost(self) -> float:
        """Of the whole problem."""
        return self.history[-1][1]

    @property
    def halted(self) -> bool:
        return bool(self.space.halt[0])

    def start_clock(self) -> None:
        self.started = time.perf_counter()
        self.history[:] = [(0.0, self.best_cost)]

    def raise_bound(self, bound: float) -> None:
        """Record a lower bound on the whole problem's cost, less a little for rounding."""
        self.lower_bound = max(self.lower_bound or 0.0, float(bound) * (1 - 1e-12))

    def halt(self) -> None:
        self.space.halt[0] = 1

    def close(self) -> None:
        self.halt()
        self._pool.shutdown()

    def kernel_cost(self, cost: float) -> float:
        return (cost - self.reduction.constant) * self.scale

    def whole_cost(self, kernel_cost: float) -> float:
        return float(kernel_cost) / self.scale + self.reduction.constant

    def offer(self, cost: float, at: Layout, thread: int = 0) -> None:
        """Keep a layout if it is the best and breaks no link. Ties go to the lowest thread, so runs repeat."""
        if thread >= 0 and not self.halted:
            give_way()  # every heuristic comes by here between its slices
        if cost > self._best[0] or cost >= self._broken_from:
            return
        with self._lock:
            if (cost, thread) < self._best[:2]:
                if cost < self._best[0] - self.space.tolerance:
                    self.history.append((self.seconds, self.whole_cost(cost)))
                self._best = (cost, thread, at.copy())
        if cost <= self._target:
            self.halt()

    def rounds(self) -> Iterable[int]:
        """Count a method's iterations until the run is over."""
        for done in itertools.count():
            if self.halted or (self.iteration_limit is not None and done >= self.iteration_limit):
                return
            self.reached(done + 1)
            yield done

    def reached(self, iterations: int) -> None:
        with self._lock:
            self.iterations = max(self.iterations, iterations)

    def on_all_threads(self, work: Callable[[int], T]) -> list[T]:
        others = [self._pool.submit(work, thread) for thread in range(1, self.threads)]
        return [work(0), *(other.result() for other in others)]

    def conformed(self, walk: Walk, proposal: Layout) -> Layout:
        conform(self.space, walk, proposal)
        return proposal

    def random_layout(self, thread: int) -> Layout:
        return self.conformed(self.walks[thread], self.randoms[thread].permutation(self.size))
