"""The swap neighbourhood, which every heuristic shares.

`move_to` starts a walk. After that `best_swap` and `make_swap` alternate: `make_swap` leaves
most of the deltas' update for the next scan, which does both in one pass over the table.
"""

from typing import Any

import numpy as np

from layoutopt.solvers.kernel.jit import Array, inner, int64, kernel
from layoutopt.solvers.kernel.limits import can_afford, order_by_mobility, slack, swap_price
from layoutopt.solvers.kernel.state import NEVER, Rules, Space, Walk
from layoutopt.solvers.kernel.vectors import (
    LANES,
    Pointer,
    is_raised,
    least,
    load,
    pointer,
    splat,
    store,
    where_less,
)

_SWAPS_BETWEEN_REBUILDS = 200_000  # keeps float64 rounding far below the tolerance
_LANE_NUMBERS = np.arange(LANES, dtype=np.int32)


@inner
def copy(source: Array, target: Array, count: int) -> None:
    read, write = pointer(source, 0), pointer(target, 0)
    for k in range(count):
        write[k] = read[k]


@inner
def _add_outer(placed: Array, size: int, rows: Array, by_row: Pointer, by_column: Pointer) -> None:
    """placed += outer(by_row, by_column), skipping the rows that add nothing."""
    busy, count = pointer(rows, 0), 0
    for i in range(size):
        busy[count] = i
        count += by_row[i] != 0
    for start in range(0, size, LANES):
        block, columns = pointer(placed, start * size), load(by_column, start)
        for k in range(count):
            i = busy[k]
            store(block, i * LANES, load(block, i * LANES) + splat(block, by_row[i]) * columns)


@inner
def _charge_links(rules: Rules, placed: Array, column: Array, i: int, old: int, new: int, penalty: float) -> None:
    """Charge the facilities linked to i for clashing with its new location, not its old (if any)."""
    size, table = len(rules.home), pointer(placed, 0)
    for link in range(rules.first_link[i], rules.first_link[i + 1]):
        clashes, row = pointer(rules.clashes, link * size * size), rules.linked[link] * LANES
        for other in range(size):
            refund = clashes[old * size + other] if old >= 0 else 0
            table[column[other] + row] += penalty * (clashes[new * size + other] - refund)


@inner
def _exchange(space: Space, walk: Walk, r: int, s: int) -> None:
    """Swap two facilities and keep `placed` true.

    For each term `change` has three rows: the difference in flow by facility, and the
    difference in distance by facility (left to the caller) and by location.
    """
    size, width, at = space.size, space.width, pointer(walk.at, 0)
    from_r, from_s = at[r], at[s]
    for term in range(space.terms):
        flow, distance = pointer(space.flow, term * size * width), pointer(space.distance, term * size * width)
        change = pointer(walk.change, 3 * term * width)
        for k in range(0, width, LANES):
            store(change, k, load(flow, r * width + k) - load(flow, s * width + k))
            store(change, 2 * width + k, load(distance, from_s * width + k) - load(distance, from_r * width + k))
        _add_outer(walk.placed, size, walk.scratch, change, pointer(walk.change, (3 * term + 2) * width))
    if len(space.rules.linked):
        _charge_links(space.rules, walk.placed, space.column, r, from_r, from_s, space.penalty)
        _charge_links(space.rules, walk.placed, space.column, s, from_s, from_r, space.penalty)
    at[r], at[s] = from_s, from_r
    walk.holder[from_s], walk.holder[from_r] = r, s


@inner
def _survey(space: Space, walk: Walk) -> None:
    """Put in facility order what `_refresh` reads for every row."""
    at, column, placed = pointer(walk.at, 0), pointer(space.column, 0), pointer(walk.placed, 0)
    slot, staying = pointer(walk.slot, 0), pointer(walk.staying, 0)
    for i in range(space.size):
        slot[i] = column[at[i]]
        staying[i] = placed[slot[i] + i * LANES]
    for term in range(space.terms):
        change = pointer(walk.change, (3 * term + 1) * space.width)
        for i in range(space.size):
            change[i] = change[space.width + at[i]]


@inner
def _pending(change: Pointer, width: int, i: int, start: int) -> Any:
    """How far one term of the last swap lowers the deltas of i with the block at `start`."""
    flows = splat(change, change[i]) - load(change, start)
    return flows * (splat(change, change[width + i]) - load(change, width + start))


@inner
def _refresh(space: Space, walk: Walk, i: int, first: int) -> None:
    """Work out delta and expiry anew for swaps of i with facilities from `first` on.

    Each delta is stored with the pending change added, because the next scan subtracts it from all.
    """
    size, width, rules = space.size, space.width, space.rules
    at, slot, gain, until = pointer(walk.at, 0), pointer(walk.slot, 0), pointer(walk.gain, 0), pointer(walk.until, 0)
    mine, theirs = pointer(walk.placed, i * LANES), pointer(walk.placed, slot[i])
    pair_flow, pair_distance = pointer(space.pair_flow, i * size), pointer(space.pair_distance, at[i] * size)
    for j in range(first, size):
        gain[j] = mine[slot[j]] + theirs[j * LANES] + pair_flow[j] * pair_distance[at[j]]
    for network in range(1, len(space.pair_flow)):
        pair_flow = pointer(space.pair_flow, (network * size + i) * size)
        pair_distance = pointer(space.pair_distance, (network * size + at[i]) * size)
        for j in range(first, size):
            gain[j] += pair_flow[j] * pair_distance[at[j]]
    for link in range(rules.first_link[i], rules.first_link[i + 1]):
        j, clashes = rules.linked[link], pointer(rules.clashes, link * size * size)
        gain[j] += space.penalty * (clashes[at[i] * size + at[j]] + clashes[at[j] * size + at[i]])
    my_tabu, their_tabu = pointer(walk.left_until, i * LANES), pointer(walk.left_until, slot[i])
    for j in range(first, size):
        going, coming = my_tabu[slot[j]], their_tabu[j * LANES]
        until[j] = min(going, coming) | ((going | coming) & NEVER)

    delta, expiry, staying = pointer(walk.delta, 0), pointer(walk.expiry, 0), pointer(walk.staying, 0)
    lanes = load(pointer(_LANE_NUMBERS, 0), 0)
    for start in range(first - first % LANES, size, LANES):
        gains = load(gain, start) - load(staying, start) - splat(staying, staying[i])
        gains += _pending(pointer(walk.change, 0), width, i, start)
        for term in range(1, space.terms):
            gains += _pending(pointer(walk.change, 3 * term * width), width, i, start)
        by_place, by_pair = load(until, start), load(pointer(walk.pair_until, i * width), start)
        untils = where_less(by_place, by_pair, by_pair, by_place)
        store(gain, start, gains)
        store(until, start, untils)
        if start + LANES > i:
            store(delta, start * size + i * LANES, gains)
            untils = where_less(splat(expiry, i - start), lanes, untils, splat(expiry, NEVER))
            store(expiry, start * size + i * LANES, untils)
    column = space.column[i]
    for j in range(first, min(i, space.live)):
        delta[column + j * LANES], expiry[column + j * LANES] = gain[j], until[j]


@kernel
def layout_cost(space: Space, at: Array) -> float:
    """From scratch, with the penalties of broken links."""
    size, rules, total = space.size, space.rules, 0.0
    where = pointer(at, 0)
    for i in range(size):
        total += space.linear[space.column[where[i]] + i * LANES]
        for term in range(space.terms):
            flow = pointer(space.flow, (term * size + i) * space.width)
            distance = pointer(space.distance, (term * size + where[i]) * space.width)
            for j in range(i):
                total += flow[j] * distance[where[j]]
        for link in range(rules.first_link[i], rules.first_link[i + 1]):
            total += space.penalty / 2 * rules.clashes[link, where[i], where[rules.linked[link]]]
    return total


@inner
def _rebuild(space: Space, walk: Walk, layout: Array) -> None:
    size, width = space.size, space.width
    copy(space.linear, walk.placed, size * width)
    for i in range(size):
        walk.at[i], walk.holder[layout[i]] = layout[i], i
        _charge_links(space.rules, walk.placed, space.column, i, int64(-1), layout[i], space.penalty)
        for term in range(0 if is_raised(space.halt) else space.terms):
            flow = pointer(space.flow, (term * size + i) * width)
            distance = pointer(space.distance, (term * size + layout[i]) * width)
            _add_outer(walk.placed, size, walk.scratch, flow, distance)
    walk.tally.rebuild_at = walk.tally.swaps + _SWAPS_BETWEEN_REBUILDS


@inner
def _wind_back(memory: Array, now: int) -> None:
    expiry = pointer(memory, 0)
    for k in range(memory.size):
        if expiry[k] != NEVER:
            expiry[k] = max(0, expiry[k] - now)


@kernel
def move_to(space: Space, walk: Walk, layout: Array) -> None:
    """Stand at a layout. The nearer it is to the last one, the less this costs."""
    tally = walk.tally
    if tally.swaps >= tally.rebuild_at:
        _rebuild(space, walk, layout)
    for i in range(space.size):
        if walk.at[i] != layout[i] and not is_raised(space.halt):
            _exchange(space, walk, i, walk.holder[layout[i]])
    if tally.now > NEVER // 2:
        _wind_back(walk.left_until, tally.now - 1)
        _wind_back(walk.pair_until, tally.now - 1)
        tally.now = 1
    for k in range(len(walk.change)):
        walk.change[k] = 0
    _survey(space, walk)
    for i in range(space.live):
        _refresh(space, walk, i, i + 1)
    tally.cost = layout_cost(space, walk.at)


@inner
def make_swap(space: Space, walk: Walk, r: int, s: int) -> None:
    """Swap r and s. Write the tabu memories first, and scan before the next swap."""
    walk.tally.cost += walk.delta[space.column[max(r, s)] + min(r, s) * LANES]
    walk.tally.swaps += 1
    walk.tally.now += 1
    _exchange(space, walk, r, s)
    _survey(space, walk)
    rules = space.rules
    for k in range(2):
        i = s if k else r
        for link in range(rules.first_link[i] - 1, rules.first_link[i + 1]):  # i itself, then its links
            _refresh(space, walk, i if link < rules.first_link[i] else rules.linked[link], int64(0))


@inner
def best_swap(space: Space, walk: Walk, aspiration: float) -> tuple[int, int]:
    """The cheapest swap that is not tabu, or that adds less than `aspiration`; (-1, -1) if none."""
    size, width = space.size, space.width
    delta, expiry, change = pointer(walk.delta, 0), pointer(walk.expiry, 0), pointer(walk.change, 0)
    for term in range(1, space.terms):
        later = pointer(walk.change, 3 * term * width)
        for start in range(0, size, LANES):
            for i in range(min(start + LANES, space.live)):
                pair = start * size + i * LANES
                store(delta, pair, load(delta, pair) - _pending(later, width, i, start))
        for k in range(0, width, LANES):
            store(later, k, splat(later, 0))
    nothing, aspired = splat(delta, space.ceiling), splat(delta, max(-space.ceiling, min(aspiration, space.ceiling)))
    now, never = splat(expiry, walk.tally.now + 1), splat(expiry, NEVER)
    # Lanes remember only the tile of LANES rows that holds their best swap, which keeps the inner loop short.
    lowest, lowest_tile = nothing, never
    for start in range(0, size, LANES):
        flows, distances, rows = load(change, start), load(change, width + start), min(start + LANES, space.live)
        for top in range(0, rows, LANES):
            before = lowest
            for i in range(top, min(top + LANES, rows)):
                pair = start * size + i * LANES
                gain = load(delta, pair)
                gain -= (splat(delta, change[i]) - flows) * (splat(delta, change[width + i]) - distances)
                store(delta, pair, gain)
                lower = where_less(gain, lowest, gain, lowest)
                lowest = where_less(load(expiry, pair), where_less(gain, aspired, never, now), lower, lowest)
            lowest_tile = where_less(lowest, before, splat(expiry, start * size + top * LANES), lowest_tile)
    for k in range(0, width, LANES):
        store(change, k, splat(change, 0))
    best_gain = least(lowest)
    pair = int64(
        least(where_less(splat(delta, best_gain), lowest, never, lowest_tile + load(pointer(_LANE_NUMBERS, 0), 0)))
    )
    if pair >= NEVER:
        return -1, -1
    tabu_from = NEVER if best_gain < least(aspired) else walk.tally.now + 1
    while delta[pair] != best_gain or expiry[pair] >= tabu_from:
        pair += LANES
    block, r = divmod(pair // LANES, size)
    s = block * LANES + pair % LANES
    if space.rules.limited and not can_afford(space.rules, walk.at, r, s):
        return _best_affordable_swap(space, walk, aspiration)
    return r, s


@inner
def _best_affordable_swap(space: Space, walk: Walk, aspiration: float) -> tuple[int, int]:
    """Near a limit few swaps are affordable, so only those that might be are looked at."""
    rules, at, now, order = space.rules, walk.at, walk.tally.now, pointer(walk.scratch, 0)
    delta, expiry, column = pointer(walk.delta, 0), pointer(walk.expiry, 0), pointer(space.column, 0)
    moves_left, budget_left = slack(rules, at)
    away, could_leave = order_by_mobility(rules, at, order, moves_left, budget_left)
    lowest, r, s = np.inf, -1, -1
    for first in range(could_leave):
        for second in range(first + 1, space.size if first < away else could_leave):
            i, j = min(order[first], order[second]), max(order[first], order[second])
            pair = column[j] + i * LANES
            if delta[pair] < lowest and expiry[pair] < (NEVER if delta[pair] < aspiration else now + 1):
                moves, spending = swap_price(rules, at, i, j)
                if moves <= moves_left and spending <= budget_left:
                    lowest, r, s = delta[pair], i, j
    return r, s


@inner
def keep_if_best(space: Space, walk: Walk) -> bool:
    # A halted move_to leaves the deltas unfinished, so nothing counts after a halt.
    better = walk.tally.cost < walk.tally.best_cost - space.tolerance and not is_raised(space.halt)
    if better:
        walk.tally.best_cost = walk.tally.cost
        copy(walk.at, walk.best, space.size)
    return bool(better)


@inner
def is_over(space: Space, walk: Walk) -> bool:
    return bool(walk.tally.best_cost <= walk.tally.target or is_raised(space.halt))
