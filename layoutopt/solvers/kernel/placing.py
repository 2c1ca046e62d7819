"""Where a walk stands, and what each facility would cost at each location: the table `placed`.

A swap changes the table by an outer product for each term. Streaming a large table takes longer than the arithmetic,
so products are noted in `owed` and added several at a time. Read the table with `placed_at`, or `settle` it first.
"""

from typing import Any

from layoutopt.solvers.kernel.gathers import pick
from layoutopt.solvers.kernel.jit import Array, inner, kernel
from layoutopt.solvers.kernel.state import MOST_OWED, Space, Walk
from layoutopt.solvers.kernel.vectors import LANES, is_raised, load, pointer, splat, store

_SWAPS_BETWEEN_REBUILDS = 200_000  # keeps float64 rounding far below the tolerance


@inner
def copy(source: Array, target: Array, count: int) -> None:
    read, write = pointer(source, 0), pointer(target, 0)
    for k in range(count):
        write[k] = read[k]


@inner
def _settle_busy_rows(space: Space, walk: Walk) -> None:
    size, width, busy = space.size, space.width, pointer(walk.busy, 0)
    for product in range(walk.tally.owed):
        owed, count = pointer(walk.owed, 2 * product * width), 0
        for i in range(size):
            busy[count] = i
            count += owed[i] != 0
        walk.tally.work += 40 + size + count * width / LANES
        for start in range(0, size, LANES):
            block, further = pointer(walk.placed, start * size), load(owed, width + start)
            for k in range(count):
                store(block, busy[k] * LANES, load(block, busy[k] * LANES) + splat(owed, owed[busy[k]]) * further)


@inner
def _settle_all_rows(space: Space, walk: Walk) -> None:
    """Four rows at a time. The last four may reach into the next block, but there the flows are padding, and zero."""
    size, width, owing = space.size, space.width, walk.tally.owed
    walk.tally.work += 40 + size * width / LANES * (0.5 + 0.3 * owing)
    for start in range(0, size, LANES):
        for top in range(0, size, 4):
            rows, flows, further = (
                pointer(walk.placed, start * size + top * LANES),
                pointer(walk.owed, top),
                pointer(walk.owed, width + start),
            )
            a, b, c, d = load(rows, 0), load(rows, LANES), load(rows, 2 * LANES), load(rows, 3 * LANES)
            for product in range(owing):
                k = 2 * product * width
                a, b = a + splat(rows, flows[k]) * load(further, k), b + splat(rows, flows[k + 1]) * load(further, k)
                c, d = (
                    c + splat(rows, flows[k + 2]) * load(further, k),
                    d + splat(rows, flows[k + 3]) * load(further, k),
                )
            store(rows, 0, a)
            store(rows, LANES, b)
            store(rows, 2 * LANES, c)
            store(rows, 3 * LANES, d)


@inner
def settle(space: Space, walk: Walk) -> None:
    """Add what is owed to `placed`."""
    if space.sparse:
        _settle_busy_rows(space, walk)
    else:
        _settle_all_rows(space, walk)
    walk.tally.owed = 0


@inner
def placed_at(space: Space, walk: Walk, i: int, location: int) -> Any:
    cost = pointer(walk.placed, i * LANES)[pointer(space.column, 0)[location]]
    for product in range(walk.tally.owed):
        owed = pointer(walk.owed, 2 * product * space.width)
        cost += owed[i] * owed[space.width + location]
    return cost


@inner
def _read_staying(space: Space, walk: Walk, i: int) -> None:
    pointer(walk.staying, 0)[i] = placed_at(space, walk, i, pointer(walk.at, 0)[i])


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
def exchange(space: Space, walk: Walk, r: int, s: int) -> None:
    """Swap two facilities, and keep `placed` and `staying` true but not the deltas."""
    size, width, rules, staying = space.size, space.width, space.rules, pointer(walk.staying, 0)
    at, places, holder = pointer(walk.at, 0), pointer(walk.places, 0), pointer(walk.holder, 0)
    from_r, from_s = at[r], at[s]
    at[r], at[s], places[r], places[s], holder[from_s], holder[from_r] = from_s, from_r, from_s, from_r, r, s
    for term in range(space.terms):
        flow, distance = pointer(space.flow, term * size * width), pointer(space.distance, term * size * width)
        change, owed = pointer(walk.change, 2 * term * width), pointer(walk.owed, 2 * walk.tally.owed * width)
        by_location = pointer(walk.owed, (2 * walk.tally.owed + 1) * width)
        walk.tally.owed += 1
        for k in range(0, width, LANES):
            store(owed, k, load(flow, r * width + k) - load(flow, s * width + k))
            store(by_location, k, load(distance, from_s * width + k) - load(distance, from_r * width + k))
        for k in range(0, width, LANES):
            flows, by_facility = load(owed, k), pick(by_location, width, pointer(walk.places, k))
            store(change, k, flows)
            store(change, width + k, by_facility)
            store(staying, k, load(staying, k) + flows * by_facility)
    if walk.tally.owed >= MOST_OWED:
        settle(space, walk)
    if len(rules.linked):
        _charge_links(space, walk, r, from_r, from_s)
        _charge_links(space, walk, s, from_s, from_r)
    _read_staying(space, walk, r)
    _read_staying(space, walk, s)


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
    walk.tally.owed = 0
    for i in range(size):
        walk.at[i], walk.places[i], walk.holder[layout[i]] = layout[i], layout[i], i
        _charge_links(space, walk, i, -1, layout[i])
        for term in range(0 if is_raised(space.halt) else space.terms):
            owed = pointer(walk.owed, 2 * walk.tally.owed * width)
            for k in range(0, width, LANES):
                store(owed, k, load(pointer(space.flow, (term * size + i) * width), k))
                store(owed, width + k, load(pointer(space.distance, (term * size + layout[i]) * width), k))
            walk.tally.owed += 1
        if walk.tally.owed >= MOST_OWED:
            settle(space, walk)
    for i in range(size):
        _read_staying(space, walk, i)
    walk.tally.rebuild_at = walk.tally.swaps + _SWAPS_BETWEEN_REBUILDS


@inner
def stand_at(space: Space, walk: Walk, layout: Array) -> None:
    """Go to a layout, without its cost or deltas, and settle. The nearer it is to the last one, the quicker."""
    if walk.tally.swaps >= walk.tally.rebuild_at:
        _rebuild(space, walk, layout)
    for i in range(space.size):
        if walk.at[i] != layout[i] and not is_raised(space.halt):
            exchange(space, walk, i, walk.holder[layout[i]])
    if walk.tally.owed:
        settle(space, walk)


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
