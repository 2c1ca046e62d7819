"""The swap neighbourhood, which every heuristic shares.

`move_to` starts a walk. After that `best_swap` and `make_swap` alternate: `make_swap` leaves
most of the deltas' update for the next scan, which does both in one pass over the table.
"""

from typing import Any

import numpy as np

from layoutopt.solvers.kernel.gathers import load_down, pick
from layoutopt.solvers.kernel.jit import Array, inner, innermost, kernel
from layoutopt.solvers.kernel.limits import can_afford, order_by_mobility, slack, swap_price
from layoutopt.solvers.kernel.placing import exchange, layout_cost, stand_at
from layoutopt.solvers.kernel.state import NEVER, Space, Walk
from layoutopt.solvers.kernel.vectors import LANES, Pointer, least, load, pointer, splat, store, where_less

_LANE_NUMBERS = np.arange(LANES, dtype=np.int32)


@inner
def pair_at(space: Space, i: int, j: int) -> int:
    """Where `delta` and `expiry` keep a swap: below the diagonal, since there the half-empty last block is short."""
    return pointer(space.column, 0)[min(i, j)] + max(i, j) * LANES


@inner
def _clash_between(space: Space, walk: Walk, i: int, link: int) -> Any:
    """What `placed` leaves out of the delta of two linked facilities."""
    size, at, rules = space.size, pointer(walk.at, 0), space.rules
    clashes, here, there = pointer(rules.clashes, link * size * size), at[i], at[pointer(rules.linked, 0)[link]]
    return space.penalty * (clashes[here * size + there] + clashes[there * size + here])


@innermost
def _pending(change: Pointer, width: int, i: int, start: int) -> Any:
    """How far one term of the last swap lowers the deltas of i with the block at `start`."""
    flows = load(change, start) - splat(change, change[i])
    return flows * (load(change, width + start) - splat(change, change[width + i]))


@innermost
def _refresh(space: Space, walk: Walk, i: int, end: int) -> None:
    """Work out delta and expiry anew for swaps of i with the facilities before `end`.

    Each delta is stored with the pending change added, because the next scan subtracts it from all.
    """
    size, width, rules, column = space.size, space.width, space.rules, pointer(space.column, 0)
    here, staying, change = pointer(walk.at, 0)[i], pointer(walk.staying, 0), pointer(walk.change, 0)
    delta, expiry, owed = pointer(walk.delta, 0), pointer(walk.expiry, 0), pointer(walk.owed, 0)
    gain, until, mine = pointer(walk.gain, 0), pointer(walk.until, 0), pointer(walk.row, 0)
    theirs, networks, owing = pointer(walk.placed, column[here]), len(space.pair_flow), walk.tally.owed
    lanes, never = load(pointer(_LANE_NUMBERS, 0), 0), splat(expiry, NEVER)
    for start in range(0, size, LANES):
        going = load(pointer(walk.placed, i * LANES), start * size)
        for product in range(owing):
            flows = 2 * product * width
            going += splat(owed, owed[flows + i]) * load(owed, flows + width + start)
        store(mine, start, going)
    for start in range(0, end, LANES):
        places = pointer(walk.places, start)
        gains = pick(mine, width, places) + load_down(theirs, start * LANES)
        gains -= load(staying, start) + splat(staying, staying[i])
        for product in range(owing):
            flows = 2 * product * width
            gains += load(owed, flows + start) * splat(owed, owed[flows + width + here])
        for network in range(networks):
            between = load(pointer(space.pair_flow, (network * size + i) * width), start)
            gains += between * pick(pointer(space.pair_distance, (network * size + here) * width), width, places)
        for term in range(space.terms):
            gains += _pending(change, width, 2 * term * width + i, 2 * term * width + start)
        mine_from = pick(pointer(walk.left_until, i * width), width, places)
        theirs_from = load(pointer(walk.left_by_location, here * width), start)
        earlier = where_less(mine_from, theirs_from, mine_from, theirs_from)
        later = where_less(mine_from, theirs_from, theirs_from, mine_from)
        by_place, by_pair = where_less(later, never, earlier, never), load(pointer(walk.pair_until, i * width), start)
        untils = where_less(by_place, by_pair, by_pair, by_place)
        store(gain, start, gains)
        store(until, start, untils)
        if start < i:
            store(delta, start * size + i * LANES, gains)
            store(expiry, start * size + i * LANES, where_less(lanes, splat(expiry, i - start), untils, never))
    deltas, expiries = pointer(walk.delta, column[i]), pointer(walk.expiry, column[i])
    for j in range(i + 1, end if i < space.live else 0):
        deltas[j * LANES], expiries[j * LANES] = gain[j], until[j]
    for link in range(pointer(rules.first_link, 0)[i], pointer(rules.first_link, 0)[i + 1]):
        j = pointer(rules.linked, 0)[link]
        if j < end:
            delta[pair_at(space, i, j)] += _clash_between(space, walk, i, link)


@inner
def _wind_back(memory: Pointer, count: int, now: int) -> None:
    for k in range(count):
        if memory[k] != NEVER:
            memory[k] = max(0, memory[k] - now)


@kernel
def move_to(space: Space, walk: Walk, layout: Array) -> None:
    """Stand at a layout, ready for a scan."""
    stand_at(space, walk, layout)
    tally, count = walk.tally, space.size * space.width
    tally.cost = layout_cost(space, walk.at)
    if tally.now > NEVER // 2:
        _wind_back(pointer(walk.left_until, 0), count, tally.now - 1)
        _wind_back(pointer(walk.left_by_location, 0), count, tally.now - 1)
        _wind_back(pointer(walk.pair_until, 0), count, tally.now - 1)
        tally.now = 1
    for k in range(len(walk.change)):
        walk.change[k] = 0
    for i in range(1, space.size):
        _refresh(space, walk, i, min(i, space.live))
    tally.work += 2 * count


@inner
def forbid_return(space: Space, walk: Walk, i: int, until: int) -> None:
    """For a facility that is about to leave its location."""
    here = pointer(walk.at, 0)[i]
    pointer(walk.left_until, i * space.width)[here] = until
    pointer(walk.left_by_location, here * space.width)[i] = until


@inner
def make_swap(space: Space, walk: Walk, r: int, s: int) -> None:
    """Swap r and s. Write the tabu memories first, and scan before the next swap."""
    walk.tally.cost += pointer(walk.delta, 0)[pair_at(space, r, s)]
    walk.tally.swaps += 1
    walk.tally.now += 1
    exchange(space, walk, r, s)
    first_link, linked = pointer(space.rules.first_link, 0), pointer(space.rules.linked, 0)
    for k in range(2):
        i = s if k else r
        for link in range(first_link[i] - 1, first_link[i + 1]):  # i itself, then its links
            _refresh(space, walk, i if link < first_link[i] else linked[link], space.size)


@inner
def best_swap(space: Space, walk: Walk, aspiration: float) -> tuple[int, int]:
    """The cheapest swap that is not tabu, or that adds less than `aspiration`; (-1, -1) if none."""
    size, width, blocks = space.size, space.width, (space.live + LANES - 1) // LANES
    delta, expiry, change = pointer(walk.delta, 0), pointer(walk.expiry, 0), pointer(walk.change, 0)
    for term in range(2, space.terms):
        for start in range(0, space.live, LANES):
            for i in range(start + 1, size):
                lowered = _pending(change, width, 2 * term * width + i, 2 * term * width + start)
                store(delta, start * size + i * LANES, load(delta, start * size + i * LANES) - lowered)
    nothing, aspired = splat(delta, space.ceiling), splat(delta, max(-space.ceiling, min(aspiration, space.ceiling)))
    now, never = splat(expiry, walk.tally.now + 1), splat(expiry, NEVER)
    second, both = pointer(walk.change, 2 * width), space.terms > 1
    # Lanes remember only the tile of LANES rows that holds their best swap, which keeps the inner loop short.
    lowest, lowest_tile = nothing, never
    walk.tally.work += 50 + 4 * size + space.live * width / 24
    for block in range(blocks):
        # Every other scan goes backwards, and so starts with what is still in the first-level cache.
        start = LANES * (block if walk.tally.swaps & 1 else blocks - 1 - block)
        flows, distances = load(change, start), load(change, width + start)
        deltas, expiries = pointer(walk.delta, start * size), pointer(walk.expiry, start * size)
        for top in range(start + 1, size, LANES):
            before, bottom = lowest, min(top + LANES, size)
            for i in range(top, bottom):
                gain = load(deltas, i * LANES)
                gain -= (flows - splat(delta, change[i])) * (distances - splat(delta, change[width + i]))
                if both:
                    gain -= _pending(second, width, i, start)
                store(deltas, i * LANES, gain)
                gain = where_less(load(expiries, i * LANES), where_less(gain, aspired, never, now), gain, nothing)
                lowest = where_less(gain, lowest, gain, lowest)
            lowest_tile = where_less(lowest, before, splat(expiry, (start << 16) + top * LANES), lowest_tile)
    for term in range(space.terms):
        for k in range(0, width, LANES):
            store(change, 2 * term * width + k, splat(change, 0))
    best_gain, lanes = least(lowest), load(pointer(_LANE_NUMBERS, 0), 0)
    found = int(least(where_less(splat(delta, best_gain), lowest, never, lowest_tile + lanes)))
    if found >= NEVER:
        return -1, -1
    r, s = (found >> 16) + found % LANES, (found & 0xFFFF) // LANES
    down, tabu_from = pointer(space.column, 0)[r], NEVER if best_gain < least(aspired) else walk.tally.now + 1
    while delta[down + s * LANES] != best_gain or expiry[down + s * LANES] >= tabu_from:
        s += 1
    if space.rules.limited and not can_afford(space.rules, walk.at, r, s):
        return _best_affordable_swap(space, walk, aspiration)
    return r, s


@inner
def _best_affordable_swap(space: Space, walk: Walk, aspiration: float) -> tuple[int, int]:
    """Near a limit few swaps are affordable, so only those that might be are looked at."""
    rules, at, now, order = space.rules, walk.at, walk.tally.now, pointer(walk.scratch, 0)
    delta, expiry = pointer(walk.delta, 0), pointer(walk.expiry, 0)
    moves_left, budget_left = slack(rules, at)
    away, could_leave = order_by_mobility(rules, at, order, moves_left, budget_left)
    lowest, r, s = np.inf, -1, -1
    for first in range(could_leave):
        for second in range(first + 1, space.size if first < away else could_leave):
            i, j = min(order[first], order[second]), max(order[first], order[second])
            pair = pair_at(space, i, j)
            if delta[pair] < lowest and expiry[pair] < (NEVER if delta[pair] < aspiration else now + 1):
                moves, spending = swap_price(rules, at, i, j)
                if moves <= moves_left and spending <= budget_left:
                    lowest, r, s = delta[pair], i, j
    return r, s
