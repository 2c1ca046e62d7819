"""The kernel's data: a `Space` that threads share, and a `Walk` through it for each.

There are as many facilities as locations here, since spare locations hold dummies.
Tables over pairs are stored in blocks of LANES columns: entry (i, j) is at `column[j] + i * LANES`.
"""

from typing import Any, NamedTuple

import numpy as np

from layoutopt.solvers.kernel.jit import Array
from layoutopt.solvers.kernel.vectors import LANES, aligned_zeros

NEVER = 1 << 30  # the expiry of a swap that may not be made; a bit that no swap count reaches


class Rules(NamedTuple):
    """What a layout must obey. Each rule on two facilities is a link from either to the other."""

    allowed: Array  # [facility, location]
    first_link: Array  # a facility's links are first_link[i] up to first_link[i + 1]
    linked: Array  # [link] the facility at its other end
    clashes: Array  # [link, own location, other's location]
    home: Array  # [facility] its current location, or -1
    move_cost: Array  # [facility]
    limited: bool  # whether either of the next two binds
    max_moves: int
    budget: float


class Space(NamedTuple):
    size: int
    width: int  # the size, padded to whole vectors
    terms: int  # for each network: 2 where its flows and distances are both asymmetric, else 1
    live: int  # later facilities are all interchangeable, so their rows need no scan
    flow: Array  # [term, facility, facility], padded
    distance: Array  # [term, location, location], padded
    pair_flow: Array  # [network, facility, facility] both directions summed
    pair_distance: Array
    linear: Array  # [facility, location] in blocks
    column: Array
    penalty: float  # for each broken link; more than any layout costs
    ceiling: float  # above every delta
    tolerance: float  # a smaller gain is rounding
    restricted: bool  # whether some placement is forbidden, or change is limited
    anchor: Array  # a layout that obeys everything
    rules: Rules
    twins: Array  # [facility] equal for interchangeable facilities
    halt: Array  # raised to end all searches


_TALLY = np.dtype(
    [
        ("cost", "f8"),
        ("best_cost", "f8"),
        ("target", "f8"),
        ("now", "i8"),  # the clock of the tabu memories
        ("swaps", "i8"),
        ("rebuild_at", "i8"),  # the swap count at which `placed` is next made afresh
    ]
)


class Walk(NamedTuple):
    tally: Any
    random: Array
    at: Array  # [facility] its location
    holder: Array  # [location] its facility
    best: Array
    placed: Array  # [facility, location] the cost of standing there, given all the others
    delta: Array  # [i, j] for i < j: what swapping them adds to the cost
    expiry: Array  # [i, j] for i < j: the swap is tabu until then
    left_until: Array  # [facility, location] going back is tabu until then
    pair_until: Array  # [facility, facility] swapping them is tabu until then
    change: Array  # the last swap's effect on `delta`, which the next scan applies
    slot: Array  # [facility] the column of its location
    staying: Array  # [facility] `placed` at its own location
    gain: Array  # one row of `delta` in the making
    until: Array  # one row of `expiry` in the making
    scratch: Array


def blocked(table: Array, dtype: Any, padding: float = 0) -> Array:
    size = len(table)
    padded = np.pad(table, ((0, 0), (0, -size % LANES)), constant_values=padding)
    blocks = aligned_zeros(padded.size, dtype)
    blocks[:] = padded.reshape(size, -1, LANES).swapaxes(0, 1).ravel()
    return blocks


def new_walk(space: Space, seed: int, target: float = -np.inf) -> Walk:
    size, dtype = space.size, space.flow.dtype
    # Aligned arrays also keep threads from sharing a cache line.
    tally = aligned_zeros(1, _TALLY)[0]
    tally["target"], tally["best_cost"] = target, np.inf
    expiry = aligned_zeros(size * space.width, np.int32)
    expiry[:] = NEVER
    random = aligned_zeros(1, np.uint64)
    random[0] = seed
    at, holder, best = (aligned_zeros(size, np.int64) for _ in range(3))
    useless = np.pad(space.twins[:, None] == space.twins, ((0, 0), (0, space.width - size)), constant_values=True)
    return Walk(
        tally=tally,
        random=random,
        at=at,
        holder=holder,
        best=best,
        placed=aligned_zeros(size * space.width, dtype),
        delta=aligned_zeros(size * space.width, dtype),
        expiry=expiry,
        left_until=blocked(np.where(space.rules.allowed, 0, NEVER), np.int32),
        pair_until=np.where(useless, NEVER, 0).astype(np.int32),
        change=aligned_zeros(3 * space.terms * space.width, dtype),
        slot=aligned_zeros(size, np.int64),
        staying=aligned_zeros(space.width, dtype),
        gain=aligned_zeros(space.width, dtype),
        until=aligned_zeros(space.width, np.int32),
        scratch=aligned_zeros(6 * space.width, np.int64).reshape(6, -1),
    )
