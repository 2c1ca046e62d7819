"""Compiling a method's kernels ahead of its clock, by running it on a toy of the same number type."""

import threading
from concurrent.futures import Future

import numpy as np

from layoutopt.model.problem import Problem
from layoutopt.solvers.constraints import Constraints
from layoutopt.solvers.kernel.state import Space
from layoutopt.solvers.methods import METHODS
from layoutopt.solvers.reduction import reduce
from layoutopt.solvers.search import Search

_started: dict[tuple[str, bool, bool], Future[None]] = {}
_lock = threading.Lock()


def warm_up(solver: str, space: Space) -> Future[None]:
    """Start compiling, once in a process, what this solver needs for this space."""
    needs = (solver, space.flow.dtype == np.int32, space.rules.limited)
    with _lock:
        if needs not in _started:
            _started[needs] = Future()
            # A daemon, so that a user who gives up need not wait for the compiler.
            threading.Thread(target=_rehearse, args=(_started[needs], *needs), daemon=True).start()
        return _started[needs]


def _rehearse(done: Future[None], solver: str, whole: bool, limited: bool) -> None:
    try:
        flows, distances = np.random.default_rng(0).integers(1, 50, (2, 8, 8))
        names = [str(k + 1) for k in range(8)]
        toy = Problem(flows if whole else flows * np.pi, distances, current=dict(zip(names, names, strict=True)))
        constraints = Constraints.of(toy, (), 5 if limited else None)
        search = Search(reduce(toy, constraints, constraints.home), seed=0, threads=1, iterations=3, target=None)
        method = METHODS[solver]
        method.run(search, method.Params())
        done.set_result(None)
    except Exception as error:
        done.set_exception(error)
