"""Branch and bound, from a first layout found by `auto`'s search."""

import itertools
from dataclasses import dataclass

from layoutopt.solvers.methods.auto.memetic import generations
from layoutopt.solvers.methods.params import param
from layoutopt.solvers.methods.proofs import BranchAndBound
from layoutopt.solvers.search import SwapSearch


@dataclass(frozen=True)
class Params:
    head_start: int = param(50, 0, 1e9, "Generations of heuristic search before branching.")


def default_iterations(size: int) -> None:
    return None


def run(search: SwapSearch, params: Params) -> None:
    proof = BranchAndBound(search)
    proof.advance()  # the root, so that even the earliest stop has its bound
    for _ in itertools.islice(generations(search), params.head_start):
        if search.halted:
            return
    for _ in search.rounds():
        proof.advance()
