"""Robust tabu search (Taillard 1991), and the iterated form that `auto` improves its children with."""

import numpy as np

from layoutopt.solvers.kernel.chance import uniform
from layoutopt.solvers.kernel.jit import Array, kernel
from layoutopt.solvers.kernel.limits import slack, swap_price
from layoutopt.solvers.kernel.operators import conform, shuffle_some, uniform_like_crossover
from layoutopt.solvers.kernel.state import NEVER, Space, Walk
from layoutopt.solvers.kernel.swaps import best_swap, copy, is_over, keep_if_best, make_swap, move_to
from layoutopt.solvers.kernel.vectors import LANES


@kernel
def robust_tabu(space: Space, walk: Walk, swaps: int, tenure: float, horizon: int) -> None:
    """Search on from where the walk stands, keeping the best layout in `walk.best`.

    A facility may not go back to a location for up to `tenure` swaps, and a swap is tabu when
    both of its facilities would. A placement unused for `horizon` swaps is forced.
    """
    tally, size, column = walk.tally, space.size, space.column
    keep_if_best(space, walk)
    for _ in range(swaps):
        if is_over(space, walk):
            break
        aspiration = tally.best_cost - space.tolerance - tally.cost
        r, s = best_swap(space, walk, aspiration)
        if tally.now > horizon and (r < 0 or walk.delta[column[s] + r * LANES] >= aspiration):
            # Looking at one placement a swap, in turn, keeps this test out of the scan.
            i, location = divmod(tally.now % (size * size), size)
            if walk.left_until[column[location] + i * LANES] < tally.now - horizon:
                i, j = min(i, walk.holder[location]), max(i, walk.holder[location])
                moves, spending = swap_price(space.rules, walk.at, i, j)
                moves_left, budget_left = slack(space.rules, walk.at)
                if walk.expiry[column[j] + i * LANES] < NEVER and moves <= moves_left and spending <= budget_left:
                    r, s = i, j
        if r < 0:
            tally.now += 1
            continue
        for i in (r, s):
            chance = uniform(walk.random)
            walk.left_until[column[walk.at[i]] + i * LANES] = tally.now + 1 + int(chance * chance * chance * tenure)
        make_swap(space, walk, r, s)
        keep_if_best(space, walk)


@kernel
def breed(space: Space, walk: Walk, mothers: Array, fathers: Array, styles: Array, children: Array, costs: Array) -> None:
    """Cross each pair of parents, and improve the child by iterated tabu search.

    A style is (rounds, swaps in a round, tenure, random swaps between rounds).
    """
    tally, endless = walk.tally, np.int64(NEVER)
    for k in range(len(children)):
        child, rounds, swaps, tenure, kick = children[k], styles[k, 0], styles[k, 1], styles[k, 2], styles[k, 3]
        uniform_like_crossover(walk, mothers[k], fathers[k], child)
        tally.best_cost = np.inf
        for round_ in range(rounds):
            differences = 0
            for i in range(space.size):
                differences += child[i] != mothers[k, i]
            if round_ or differences < kick:
                shuffle_some(space, walk, child, kick)
            conform(space, walk, child)
            tally.now += tenure + 1  # forgets the last search's tabus
            move_to(space, walk, child)
            robust_tabu(space, walk, swaps, float(tenure), endless)
            copy(walk.best, child, space.size)
            costs[k] = tally.best_cost
            if is_over(space, walk):
                return
