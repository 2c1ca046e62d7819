"""One thread's share of a generation of `auto`: cross, perturb, improve."""

from typing import NamedTuple

import numpy as np

from layoutopt.solvers.kernel.chance import below, uniform
from layoutopt.solvers.kernel.jit import Array, inner, int64, kernel
from layoutopt.solvers.kernel.operators import conform, fill_gaps, shuffle_some
from layoutopt.solvers.kernel.state import NEVER, Space, Walk
from layoutopt.solvers.kernel.swaps import copy, is_over, move_to
from layoutopt.solvers.kernel.tabu import robust_tabu

_TENURE_RANGE = 4.5  # a child's tenure is drawn between the shortest and this many times that


class Brood(NamedTuple):
    parents: Array  # none while a population is being founded
    nearness: Array  # [pivot, other] the other's rank by distance from the pivot
    by_location: bool  # whether `nearness` is among locations, or among facilities
    swaps: int
    shortest_tenure: float
    too_near: int  # a child that differs less than this from a parent is kicked
    kick: int  # by so many random swaps
    children: Array
    costs: Array
    kicked: Array


@inner
def _cross(walk: Walk, brood: Brood, mother: Array, father: Array, child: Array) -> int:
    """A region of the plan follows the mother, and the rest the father. Returns the distance to the nearer."""
    size, taken, random = len(child), walk.scratch[0], walk.random
    ranks, region = brood.nearness[below(random, size)], size * (0.35 + 0.3 * uniform(random))
    for i in range(size):
        rank = ranks[mother[i] if brood.by_location else i]
        child[i], taken[mother[i]] = (mother[i], 1) if rank < region else (int64(-1), 0)
    for parent in (father, mother):
        for i in range(size):
            if child[i] < 0 and not taken[parent[i]]:
                child[i], taken[parent[i]] = parent[i], 1
    from_mother = from_father = 0
    for i in range(size):
        from_mother += child[i] != mother[i]
        from_father += child[i] != father[i]
    return min(from_mother, from_father)


@kernel
def breed(space: Space, walk: Walk, brood: Brood) -> None:
    tally, count = walk.tally, len(brood.parents)
    for k in range(len(brood.children)):
        child, distance = brood.children[k], space.size
        if count:
            mother = below(walk.random, count)
            father = (mother + 1 + below(walk.random, count - 1)) % count
            distance = _cross(walk, brood, brood.parents[mother], brood.parents[father], child)
        fill_gaps(walk, child)
        brood.kicked[k] = distance < brood.too_near
        if brood.kicked[k]:
            shuffle_some(space, walk, child, brood.kick)
        conform(space, walk, child)
        tally.now += int(brood.shortest_tenure * _TENURE_RANGE) + 1  # forgets the last search's tabus
        tally.best_cost = np.inf
        move_to(space, walk, child)
        tenure = brood.shortest_tenure * _TENURE_RANGE ** uniform(walk.random)
        robust_tabu(space, walk, brood.swaps, tenure, int64(NEVER))
        copy(walk.best, child, space.size)
        brood.costs[k] = tally.best_cost
        if is_over(space, walk):
            return
