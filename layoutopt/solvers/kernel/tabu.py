"""Robust tabu search (Taillard 1991)."""

from layoutopt.solvers.kernel.chance import uniform
from layoutopt.solvers.kernel.jit import kernel
from layoutopt.solvers.kernel.limits import can_afford
from layoutopt.solvers.kernel.state import NEVER, Space, Walk
from layoutopt.solvers.kernel.swaps import best_swap, is_over, keep_if_best, make_swap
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
                if walk.expiry[column[j] + i * LANES] < NEVER and can_afford(space.rules, walk.at, i, j):
                    r, s = i, j
        if r < 0:
            tally.now += 1
            continue
        for i in (r, s):
            chance = uniform(walk.random)
            walk.left_until[column[walk.at[i]] + i * LANES] = tally.now + 1 + int(chance * chance * chance * tenure)
        make_swap(space, walk, r, s)
        keep_if_best(space, walk)
