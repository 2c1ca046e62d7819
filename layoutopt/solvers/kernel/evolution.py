"""A generation of discrete differential evolution, with HDDETS's two additions as options."""

import numpy as np

from layoutopt.solvers.kernel.bundles import Bundle
from layoutopt.solvers.kernel.chance import below, random_order, uniform
from layoutopt.solvers.kernel.jit import Array, inner, kernel
from layoutopt.solvers.kernel.operators import conform, insert_one, uniform_like_crossover
from layoutopt.solvers.kernel.placing import copy, is_over, keep_if_best, layout_cost
from layoutopt.solvers.kernel.state import Space, Walk
from layoutopt.solvers.kernel.swaps import best_swap, make_swap, move_to
from layoutopt.solvers.kernel.vectors import is_raised


class Evolution(Bundle):
    members: Array
    costs: Array
    waits: Array  # [member] generations since it last improved
    mutant: Array
    trial: Array
    mutation: float  # the chance of an insertion rather than a swap
    crossover: float
    hybrid: float  # the chance of tabu search
    tabu_iterations: int
    tabu_length: int
    max_wait: int


@inner
def forbid_pair(walk: Walk, r: int, s: int, tenure: int) -> None:
    """Make the swap about to be made tabu for the next `tenure` swaps."""
    walk.pair_until[r, s] = walk.pair_until[s, r] = walk.tally.now + 1 + tenure


@inner
def _tabu_list_search(space: Space, walk: Walk, layout: Array, swaps: int, length: int) -> float:
    tally = walk.tally
    tally.now += length + 1
    tally.best_cost = np.inf
    move_to(space, walk, layout)
    keep_if_best(space, walk)
    for _ in range(swaps):
        r, s = best_swap(space, walk, tally.best_cost - space.tolerance - tally.cost)
        if r < 0 or is_over(space, walk):
            break
        forbid_pair(walk, r, s, length)
        make_swap(space, walk, r, s)
        keep_if_best(space, walk)
    copy(walk.best, layout, space.size)
    return float(tally.best_cost)


@kernel
def evolve(space: Space, walk: Walk, state: Evolution, leader: Array, first: int, end: int, best: Array) -> float:
    """Give members `first` to `end` their turn. Returns the lowest cost met, with its layout in `best`."""
    size, random, trial, lowest = space.size, walk.random, state.trial, np.inf
    for k in range(first, end):
        copy(leader, state.mutant, size)
        if uniform(random) < state.mutation:
            insert_one(random, state.mutant)
        else:
            i = below(random, size)
            j = (i + 1 + below(random, size - 1)) % size
            state.mutant[i], state.mutant[j] = state.mutant[j], state.mutant[i]

        if uniform(random) < state.crossover:
            uniform_like_crossover(walk, state.mutant, state.members[k], trial)
        else:
            copy(state.mutant, trial, size)
        conform(space, walk, trial)

        if uniform(random) < state.hybrid:
            cost = _tabu_list_search(space, walk, trial, state.tabu_iterations, state.tabu_length)
        else:
            cost = layout_cost(space, trial)

        state.waits[k] += 1
        if cost < state.costs[k] - space.tolerance:
            copy(trial, state.members[k], size)
            state.costs[k], state.waits[k] = cost, 0
        elif state.waits[k] >= state.max_wait:
            random_order(random, state.members[k], size)
            conform(space, walk, state.members[k])
            state.costs[k], state.waits[k] = layout_cost(space, state.members[k]), 0

        if state.costs[k] < lowest:
            lowest = state.costs[k]
            copy(state.members[k], best, size)
        if lowest <= walk.tally.target or is_raised(space.halt):
            break
    return lowest
