"""The swap neighbourhood, which every heuristic shares.

`move_to` starts a walk. After that `best_swap` and `make_swap` alternate: `make_swap` leaves
most of the deltas' update for the next scan, which does both in one pass over the table.
"""

from typing import Any

import numpy as np

from layoutopt.solvers.kernel.gathers import load_down, pick
from layoutopt.solvers.kernel.jit import Array, inner, kernel
from layoutopt.solvers.kernel.limits import can_afford, order_by_mobility, slack, swap_price
from layoutopt.solvers.kernel.state import NEVER, Space, Walk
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
_FEW_ROWS = 48  # among so few, finding the idle ones takes longer than adding their zeros
_LANE_NUMBERS = np.arange(LANES, dtype=np.int32)


@inner
def copy(source: Array, target: Array, count: int) -> None:
    read, write = pointer(source, 0), pointer(target, 0)
    for k in range(count):
        write[k] = read[k]


@inner
def _add_outers(space: Space, walk: Walk) -> None:
    """Add each term's outer product of differences to `placed`. Two terms share a pass, and idle rows are skipped."""
    size, width, busy = space.size, space.width, pointer(walk.busy, 0)
    for term in range(0, space.terms, 2):
        first, second = pointer(walk.change, 3 * term * width), pointer(walk.change, 3 * (term + 1) * width)
        count, both = size, term + 1 < space.terms
        if size > _FEW_ROWS:
            count = 0
            for i in range(size):
                busy[count] = i
                count += (first[i] != 0) | (second[i] != 0)
        walk.tally.work += 40 + size + count * width / LANES
        for start in range(0, size, 2 * LANES):
            left, right = pointer(walk.placed, start * size), pointer(walk.placed, (start + LANES) * size)
            first_left, first_right = load(first, 2 * width + start), load(first, 2 * width + start + LANES)
            second_left, second_right = load(second, 2 * width + start), load(second, 2 * width + start + LANES)
            is_pair = start + LANES < size
            for k in range(count):
                i = busy[k]
                flow = splat(first, first[i])
                to_left, to_right = flow * first_left, flow * first_right
                if both:
                    flow = splat(second, second[i])
                    to_left, to_right = to_left + flow * second_left, to_right + flow * second_right
                store(left, i * LANES, load(left, i * LANES) + to_left)
                if is_pair:
                    store(right, i * LANES, load(right, i * LANES) + to_right)


@inner
def _charge_links(space: Space, walk: Walk, i: int, old: int, new: int) -> None:
    """Charge the facilities linked to i for clashing with its new location, not its old (if any)."""
    size, rules, table, column = space.size, space.rules, pointer(walk.placed, 0), pointer(space.column, 0)
    for link in range(rules.first_link[i], rules.first_link[i + 1]):
        clashes, j = pointer(rules.clashes, link * size * size), rules.linked[link]
        for other in range(size):
            refund = clashes[old * size + other] if old >= 0 else 0
            table[column[other] + j * LANES] += space.penalty * (clashes[new * size + other] - refund)
        _read_staying(space, walk, j)


@inner
def clash_between(space: Space, walk: Walk, i: int, link: int) -> Any:
    """What `placed` leaves out of the delta of two linked facilities."""
    size, at, rules = space.size, pointer(walk.at, 0), space.rules
    clashes, here, there = pointer(rules.clashes, link * size * size), at[i], at[pointer(rules.linked, 0)[link]]
    return space.penalty * (clashes[here * size + there] + clashes[there * size + here])


@inner
def _read_staying(space: Space, walk: Walk, i: int) -> None:
    column = pointer(space.column, 0)[pointer(walk.at, 0)[i]]
    pointer(walk.staying, 0)[i] = pointer(walk.placed, i * LANES)[column]


@inner
def exchange(space: Space, walk: Walk, r: int, s: int) -> None:
    """Swap two facilities, and keep `placed` and `staying` true but not the deltas.

    For each term `change` has three rows: the difference in flow by facility, and in distance by facility and location.
    """
    size, width, rules, staying = space.size, space.width, space.rules, pointer(walk.staying, 0)
    at, places, holder = pointer(walk.at, 0), pointer(walk.places, 0), pointer(walk.holder, 0)
    from_r, from_s = at[r], at[s]
    at[r], at[s], places[r], places[s], holder[from_s], holder[from_r] = from_s, from_r, from_s, from_r, r, s
    for term in range(space.terms):
        flow, distance = pointer(space.flow, term * size * width), pointer(space.distance, term * size * width)
        change, by_location = pointer(walk.change, 3 * term * width), pointer(walk.change, (3 * term + 2) * width)
        for k in range(0, width, LANES):
            store(change, k, load(flow, r * width + k) - load(flow, s * width + k))
            store(by_location, k, load(distance, from_s * width + k) - load(distance, from_r * width + k))
        for k in range(0, width, LANES):
            by_facility = pick(by_location, LANES, width, load(places, k))
            store(change, width + k, by_facility)
            store(staying, k, load(staying, k) + load(change, k) * by_facility)
    _add_outers(space, walk)
    if len(rules.linked):
        _charge_links(space, walk, r, from_r, from_s)
        _charge_links(space, walk, s, from_s, from_r)
    _read_staying(space, walk, r)
    _read_staying(space, walk, s)


@inner
def _pending(change: Pointer, width: int, i: int, start: int) -> Any:
    """How far one term of the last swap lowers the deltas of i with the block at `start`."""
    flows = load(change, start) - splat(change, change[i])
    return flows * (load(change, width + start) - splat(change, change[width + i]))


@inner
def _refresh(space: Space, walk: Walk, i: int, first: int) -> None:
    """Work out delta and expiry anew for swaps of i with facilities from `first` on.

    Each delta is stored with the pending change added, because the next scan subtracts it from all.
    """
    size, width, rules, column = space.size, space.width, space.rules, pointer(space.column, 0)
    here, staying, change = pointer(walk.at, 0)[i], pointer(walk.staying, 0), pointer(walk.change, 0)
    delta, expiry = pointer(walk.delta, 0), pointer(walk.expiry, 0)
    gain, until = pointer(walk.gain, 0), pointer(walk.until, 0)
    mine, theirs = pointer(walk.placed, i * LANES), pointer(walk.placed, column[here])
    my_tabu, their_tabu = pointer(walk.left_until, i * LANES), pointer(walk.left_by_location, here * width)
    lanes, never, step = load(pointer(_LANE_NUMBERS, 0), 0), splat(expiry, NEVER), size * LANES
    for start in range(first - first % LANES, size, LANES):
        places = load(pointer(walk.places, 0), start)
        gains = pick(mine, step, width, places) + load_down(theirs, start * LANES)
        gains -= load(staying, start) + splat(staying, staying[i])
        for network in range(len(space.pair_flow)):
            apart = pick(pointer(space.pair_distance, (network * size + here) * width), LANES, width, places)
            gains += load(pointer(space.pair_flow, (network * size + i) * width), start) * apart
        for term in range(space.terms):
            gains += _pending(change, width, 3 * term * width + i, 3 * term * width + start)
        going, coming = pick(my_tabu, step, width, places), load(their_tabu, start)
        earlier, later = where_less(going, coming, going, coming), where_less(going, coming, coming, going)
        by_place, by_pair = where_less(later, never, earlier, never), load(pointer(walk.pair_until, i * width), start)
        untils = where_less(by_place, by_pair, by_pair, by_place)
        store(gain, start, gains)
        store(until, start, untils)
        if start + LANES > i:
            store(delta, start * size + i * LANES, gains)
            store(expiry, start * size + i * LANES, where_less(splat(expiry, i - start), lanes, untils, never))
    down = column[i]
    for j in range(first, min(i, space.live)):
        delta[down + j * LANES], expiry[down + j * LANES] = gain[j], until[j]
    for link in range(pointer(rules.first_link, 0)[i], pointer(rules.first_link, 0)[i + 1]):
        j = pointer(rules.linked, 0)[link]
        if j >= first:
            delta[column[max(i, j)] + min(i, j) * LANES] += clash_between(space, walk, i, link)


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
        walk.at[i], walk.places[i], walk.holder[layout[i]] = layout[i], layout[i], i
        _charge_links(space, walk, i, -1, layout[i])
        for term in range(space.terms):
            flow, distance = pointer(space.flow, term * size * width), pointer(space.distance, term * size * width)
            for k in range(0, width, LANES):
                store(pointer(walk.change, 3 * term * width), k, load(flow, i * width + k))
                store(pointer(walk.change, (3 * term + 2) * width), k, load(distance, layout[i] * width + k))
        if not is_raised(space.halt):
            _add_outers(space, walk)
    for i in range(size):
        _read_staying(space, walk, i)
    walk.tally.rebuild_at = walk.tally.swaps + _SWAPS_BETWEEN_REBUILDS


@inner
def _wind_back(memory: Pointer, count: int, now: int) -> None:
    for k in range(count):
        if memory[k] != NEVER:
            memory[k] = max(0, memory[k] - now)


@inner
def stand_at(space: Space, walk: Walk, layout: Array) -> None:
    """Go to a layout, without its deltas. The nearer it is to the last one, the less this costs."""
    if walk.tally.swaps >= walk.tally.rebuild_at:
        _rebuild(space, walk, layout)
    for i in range(space.size):
        if walk.at[i] != layout[i] and not is_raised(space.halt):
            exchange(space, walk, i, walk.holder[layout[i]])
    walk.tally.cost = layout_cost(space, walk.at)


@kernel
def move_to(space: Space, walk: Walk, layout: Array) -> None:
    """Stand at a layout, ready for a scan."""
    stand_at(space, walk, layout)
    tally, count = walk.tally, space.size * space.width
    if tally.now > NEVER // 2:
        _wind_back(pointer(walk.left_until, 0), count, tally.now - 1)
        _wind_back(pointer(walk.left_by_location, 0), count, tally.now - 1)
        _wind_back(pointer(walk.pair_until, 0), count, tally.now - 1)
        tally.now = 1
    for k in range(len(walk.change)):
        walk.change[k] = 0
    for i in range(space.live):
        _refresh(space, walk, i, i + 1)
    tally.work += 2 * count


@inner
def forbid_return(space: Space, walk: Walk, i: int, until: int) -> None:
    """For a facility that is about to leave its location."""
    here = pointer(walk.at, 0)[i]
    pointer(walk.left_until, i * LANES)[pointer(space.column, 0)[here]] = until
    pointer(walk.left_by_location, here * space.width)[i] = until


@inner
def make_swap(space: Space, walk: Walk, r: int, s: int) -> None:
    """Swap r and s. Write the tabu memories first, and scan before the next swap."""
    walk.tally.cost += pointer(walk.delta, min(r, s) * LANES)[pointer(space.column, 0)[max(r, s)]]
    walk.tally.swaps += 1
    walk.tally.now += 1
    exchange(space, walk, r, s)
    first_link, linked = pointer(space.rules.first_link, 0), pointer(space.rules.linked, 0)
    for k in range(2):
        i = s if k else r
        for link in range(first_link[i] - 1, first_link[i + 1]):  # i itself, then its links
            _refresh(space, walk, i if link < first_link[i] else linked[link], 0)


@inner
def best_swap(space: Space, walk: Walk, aspiration: float) -> tuple[int, int]:
    """The cheapest swap that is not tabu, or that adds less than `aspiration`; (-1, -1) if none."""
    size, width = space.size, space.width
    delta, expiry, change = pointer(walk.delta, 0), pointer(walk.expiry, 0), pointer(walk.change, 0)
    for term in range(2, space.terms):
        for start in range(0, size, LANES):
            for i in range(min(start + LANES, space.live)):
                pair = start * size + i * LANES
                store(
                    delta,
                    pair,
                    load(delta, pair) - _pending(change, width, 3 * term * width + i, 3 * term * width + start),
                )
    nothing, aspired = splat(delta, space.ceiling), splat(delta, max(-space.ceiling, min(aspiration, space.ceiling)))
    now, never = splat(expiry, walk.tally.now + 1), splat(expiry, NEVER)
    second, both, live = pointer(walk.change, 3 * width), space.terms > 1, space.live
    # Lanes remember only the tile of LANES rows that holds their best swap, which keeps the inner loop short.
    lowest, lowest_tile = nothing, never
    walk.tally.work += 50 + 4 * size + live * width / 24
    for start in range(0, size, LANES):
        flows, distances, rows = load(change, start), load(change, width + start), min(start + LANES, live)
        more_flows, more_distances = load(second, start), load(second, width + start)
        deltas, expiries = pointer(walk.delta, start * size), pointer(walk.expiry, start * size)
        for top in range(0, rows, LANES):
            before = lowest
            for i in range(top, min(top + LANES, rows)):
                gain = load(deltas, i * LANES)
                gain -= (flows - splat(delta, change[i])) * (distances - splat(delta, change[width + i]))
                if both:
                    gain -= (more_flows - splat(delta, second[i])) * (more_distances - splat(delta, second[width + i]))
                store(deltas, i * LANES, gain)
                lower = where_less(gain, lowest, gain, lowest)
                lowest = where_less(load(expiries, i * LANES), where_less(gain, aspired, never, now), lower, lowest)
            lowest_tile = where_less(lowest, before, splat(expiry, (start << 16) + top * LANES), lowest_tile)
    for term in range(space.terms):
        for k in range(0, width, LANES):
            store(change, 3 * term * width + k, splat(change, 0))
    best_gain, lanes = least(lowest), load(pointer(_LANE_NUMBERS, 0), 0)
    found = int(least(where_less(splat(delta, best_gain), lowest, never, lowest_tile + lanes)))
    if found >= NEVER:
        return -1, -1
    r, s = (found & 0xFFFF) // LANES, (found >> 16) + found % LANES
    down, tabu_from = pointer(space.column, 0)[s], NEVER if best_gain < least(aspired) else walk.tally.now + 1
    while delta[down + r * LANES] != best_gain or expiry[down + r * LANES] >= tabu_from:
        r += 1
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
