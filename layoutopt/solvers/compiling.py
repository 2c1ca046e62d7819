"""Compiling a method's kernels ahead of its clock, by running it on a toy of the same number type."""

import os
import sys
import threading
from concurrent.futures import Future
from contextlib import suppress
from subprocess import DEVNULL, Popen

import numpy as np

from layoutopt.model.limit import ChangeLimit
from layoutopt.model.problem import Problem
from layoutopt.solvers.cores import core_count
from layoutopt.solvers.kernel.branching import branch_and_bound
from layoutopt.solvers.kernel.jit import could_be_cached
from layoutopt.solvers.kernel.state import Space
from layoutopt.solvers.methods import METHODS
from layoutopt.solvers.methods.auto.memetic import generations
from layoutopt.solvers.methods.proofs import BranchAndBound
from layoutopt.solvers.prepare.constraints import Constraints
from layoutopt.solvers.prepare.reduction import reduce
from layoutopt.solvers.search import SwapSearch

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


def _toy(whole: bool = True, limited: bool = False) -> SwapSearch:
    flows, distances = np.random.default_rng(0).integers(1, 50, (2, 8, 8))
    names = [str(k + 1) for k in range(8)]
    toy = Problem(flows if whole else flows * np.pi, distances, current=dict(zip(names, names, strict=True)))
    constraints = Constraints.of(toy, (), ChangeLimit(5 if limited else None))
    return SwapSearch(reduce(toy, constraints, constraints.home), seed=0, threads=1, iterations=3, target=None)


def _rehearse(done: Future[None], solver: str, whole: bool, limited: bool) -> None:
    try:
        if solver in ("auto", "exact") and core_count() > 1 and could_be_cached(branch_and_bound):
            # numba compiles one function at a time, so a second process puts the proof in the cache meanwhile.
            # Should that fail, the proof is simply compiled below.
            environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
            command = [sys.executable, "-c", f"from {__name__} import compile_proof; compile_proof()"]
            with suppress(OSError), Popen(command, env=environment, stdout=DEVNULL, stderr=DEVNULL):
                next(generations(_toy(whole)))
        method = METHODS[solver]
        method.run(_toy(whole, limited), method.Params())
        done.set_result(None)
    except Exception as error:
        done.set_exception(error)


def compile_proof() -> None:
    BranchAndBound(_toy()).advance()
