"""The kernel's data: a `Space` that threads share, and a `Walk` through it for each.

There are as many facilities as locations here, since spare locations hold dummies.
`placed`, `linear`, `delta` and `expiry` are stored in blocks of LANES columns:
entry (i, j) is at `column[j] + i * LANES`.
"""

from typing import Any

import numpy as np

from layoutopt.solvers.kernel.bundles import Bundle
from layoutopt.solvers.kernel.jit import Array
from layoutopt.solvers.kernel.vectors import LANES, aligned_zeros

NEVER = 1 << 30  # the expiry of a swap that may not be made; a bit that no swap count reaches
MOST_OWED = 6  # outer products that wait to be added to `placed`


class Rules(Bundle):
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


class Space(Bundle):
    size: int
    width: int  # the size, padded to whole vectors
    terms: int  # for each network: 2 where its flows and distances are both asymmetric, else 1
    live: int  # later facilities are all interchangeable, so their rows need no scan
    sparse: bool  # whether a swap leaves most rows of `placed` as they are
    flow: Array  # [term, facility, facility], padded
    distance: Array  # [term, location, location], padded
    pair_flow: Array  # [network, facility, facility] both directions summed, padded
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
        ("owed", "i8"),  # how many products wait in `owed`
        ("work", "f8"),  # counted in steps of about a nanosecond
        ("rebuild_at", "i8"),  # the swap count at which `placed` is next made afresh
    ]
)


class Walk(Bundle):
    tally: Any
    random: Array
    at: Array  # [facility] its location
    places: Array  # the same as int32, padded
    holder: Array  # [location] its facility
    best: Array
    placed: Array  # [facility, location] the cost of standing there, given all the others
    delta: Array  # at `pair_at`: what a swap adds to the cost
    expiry: Array  # likewise: the swap is tabu until then
    left_until: Array  # [facility, location] going back is tabu until then
    left_by_location: Array  # the same, [location, facility]
    pair_until: Array  # [facility, facility] swapping them is tabu until then
    change: Array  # [term, flow or distance, facility] the last swap's effect on `delta`, which the next scan applies
    owed: Array  # [product, flow by facility or distance by location] what `placed` has yet to get
    busy: Array  # the rows of `placed` that are owed something
    staying: Array  # [facility] `placed` at its own location
    row: Array  # one row of `placed`, with what it is owed
    gain: Array  # one row of `delta` in the making
    until: Array  # one row of `expiry` in the making
    scratch: Array


def padded(table: Array, dtype: Any, padding: float = 0, lanes: int = LANES) -> Array:
    """Aligned, and with rows of whole vectors."""
    *rows, size = table.shape
    wide = aligned_zeros(table.size // size * (size + -size % lanes), dtype).reshape(*rows, -1)
    wide[..., :size], wide[..., size:] = table, padding
    return wide


def blocked(table: Array, dtype: Any) -> Array:
    blocks = padded(table, dtype).reshape(len(table), -1, LANES).swapaxes(0, 1)
    return padded(blocks, dtype).ravel()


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
    return Walk(
        tally=tally,
        random=random,
        at=at,
        places=aligned_zeros(space.width, np.int32),
        holder=holder,
        best=best,
        placed=aligned_zeros(size * space.width + LANES**2, dtype),
        delta=aligned_zeros(size * space.width, dtype),
        expiry=expiry,
        left_until=padded(np.where(space.rules.allowed, 0, NEVER), np.int32),
        left_by_location=padded(np.where(space.rules.allowed.T, 0, NEVER), np.int32),
        pair_until=padded(np.where(space.twins[:, None] == space.twins, NEVER, 0), np.int32, NEVER),
        change=aligned_zeros(2 * space.terms * space.width, dtype),
        owed=aligned_zeros(2 * (MOST_OWED + space.terms) * space.width, dtype),
        busy=np.arange(size),
        staying=aligned_zeros(space.width, dtype),
        row=aligned_zeros(space.width, dtype),
        gain=aligned_zeros(space.width, dtype),
        until=aligned_zeros(space.width, np.int32),
        scratch=aligned_zeros(6 * space.width, np.int64).reshape(6, -1),
    )
