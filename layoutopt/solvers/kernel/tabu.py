"""Robust tabu search (Taillard 1991)."""

import numpy as np

from layoutopt.solvers.kernel.chance import uniform
from layoutopt.solvers.kernel.jit import Array, kernel
from layoutopt.solvers.kernel.limits import can_afford
from layoutopt.solvers.kernel.placing import copy, is_over, keep_if_best
from layoutopt.solvers.kernel.state import NEVER, Space, Walk
from layoutopt.solvers.kernel.swaps import best_swap, forbid_return, make_swap, move_to, pair_at

_TENURE_RANGE = 4.5  # a fresh search's tenure is drawn between the shortest and this many times that


@kernel
def robust_tabu(space: Space, walk: Walk, swaps: int, tenure: float, horizon: int, evenly: bool) -> None:
    """Search on from where the walk stands, keeping the best layout in `walk.best`.

    A facility may not go back to a location for up to `tenure` swaps, and a swap is tabu when
    both of its facilities would. A placement unused for `horizon` swaps is forced.
    """
    tally, size = walk.tally, space.size
    keep_if_best(space, walk)
    for _ in range(swaps):
        if is_over(space, walk):
            break
        aspiration = tally.best_cost - space.tolerance - tally.cost
        r, s = best_swap(space, walk, aspiration)
        if tally.now > horizon and (r < 0 or walk.delta[pair_at(space, r, s)] >= aspiration):
            # Looking at one placement a swap, in turn, keeps this test out of the scan.
            i, location = divmod(tally.now % (size * size), size)
            if walk.left_until[i, location] < tally.now - horizon:
                i, j = min(i, walk.holder[location]), max(i, walk.holder[location])
                if walk.expiry[pair_at(space, i, j)] < NEVER and can_afford(space.rules, walk.at, i, j):
                    r, s = i, j
        if r < 0:
            tally.now += 1
            continue
        for i in (r, s):
            chance = uniform(walk.random)
            wait = 1 + chance * tenure if evenly else chance * chance * chance * tenure
            forbid_return(space, walk, i, tally.now + 1 + int(wait))
        make_swap(space, walk, r, s)
        keep_if_best(space, walk)


@kernel
def improve(space: Space, walk: Walk, layouts: Array, costs: Array, swaps: int, tenure: float, evenly: bool) -> None:
    """A fresh search from each layout, which is replaced by the best found."""
    tally = walk.tally
    for k in range(len(layouts)):
        tally.now += int(tenure * _TENURE_RANGE) + 2  # forgets the last search's tabus
        tally.best_cost = np.inf
        move_to(space, walk, layouts[k])
        robust_tabu(
            space, walk, swaps, tenure * (_TENURE_RANGE ** (0.0 if evenly else uniform(walk.random))), NEVER, evenly
        )
        if tally.best_cost < np.inf:
            copy(walk.best, layouts[k], space.size)
        costs[k] = tally.best_cost
        if is_over(space, walk):
            return
