"""Branch and bound, from a first layout found by `auto`'s search."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

from layoutopt.solvers.methods.auto import annealing
from layoutopt.solvers.methods.auto.memetic import generations
from layoutopt.solvers.methods.group_proof import GroupProof
from layoutopt.solvers.methods.params import param
from layoutopt.solvers.methods.proofs import BranchAndBound
from layoutopt.solvers.search import GroupSearch, Search, SwapSearch


@dataclass(frozen=True)
class Params:
    head_start: int = param(50, 0, 1e9, "Generations of heuristic search before branching.")


def default_iterations(size: int) -> None:
    return None


def run(search: SwapSearch, params: Params) -> None:
    _prove(search, BranchAndBound(search), itertools.islice(generations(search), params.head_start))


def run_on_groups(search: GroupSearch, params: Params) -> None:
    _prove(search, GroupProof(search), itertools.islice(annealing.generations(search), params.head_start // 5))


def _prove(search: Search, proof: BranchAndBound | GroupProof, head_start: Iterable[object]) -> None:
    proof.advance()  # the root, so that even the earliest stop has its bound
    for _ in head_start:
        if search.halted:
            return
    for _ in search.rounds():
        proof.advance()
