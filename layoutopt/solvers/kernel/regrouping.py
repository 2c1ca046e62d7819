"""Moves of whole groups, each tried on a small table of only those concerned, and made only if it is kept.

A group seldom gains by moving alone. So those whom the move upsets may follow it, and then all concerned settle.
Facilities with a rule on two facilities stay where they are.
"""

import numpy as np

from layoutopt.solvers.kernel.bundles import Bundle
from layoutopt.solvers.kernel.gathers import pick
from layoutopt.solvers.kernel.jit import Array, inner, kernel
from layoutopt.solvers.kernel.placing import copy, exchange, is_over, keep_if_best, layout_cost, settle, stand_at
from layoutopt.solvers.kernel.state import Space, Walk
from layoutopt.solvers.kernel.vectors import LANES, Pointer, least, load, pointer, splat, store, where_less

AMONG_LOCATIONS, AMONG_FACILITIES = range(2)  # the views in which groups are found
_MOST_UPSET = 3  # for each that moves
_UPSET = 0.1  # a facility whose cost rose by this share of the greatest rise may follow a group
_MOST_REPAIRS = 8  # sweeps after a group's move
_HOPEFUL = 0.2  # they go on while each wins back this share of the loss that is left


class Bench(Bundle):
    """A trial's own small problem. Members are numbered as they join, and so are the rooms that they come from."""

    nearest: Array  # [view, pivot, rank]
    number: Array  # [facility] as a member, or -1
    members: Array  # [member] the facility
    rooms: Array  # [room] the location
    room_of: Array  # [member]
    member_in: Array  # [room]
    swaps: Array  # [swap, 2] the members that the group's move exchanged
    placed: Array  # [member, room], in rows only as wide as the members need
    rows: Array  # differences in flow and in distance, and each facility's fall in cost


@inner
def _may_swap(space: Space, i: int, j: int, here: int, there: int) -> bool:
    allowed, twins = space.rules.allowed, pointer(space.twins, 0)
    return bool(twins[i] != twins[j] and (not space.restricted or (allowed[i, there] and allowed[j, here])))


@inner
def _is_linked(space: Space, i: int) -> bool:
    return bool(pointer(space.rules.first_link, 0)[i + 1] > pointer(space.rules.first_link, 0)[i])


@inner
def _enlist(walk: Walk, bench: Bench, i: int, count: int) -> int:
    """Returns the new number of members."""
    if pointer(bench.number, 0)[i] >= 0:
        return count
    pointer(bench.number, 0)[i], pointer(bench.members, 0)[count] = count, i
    pointer(bench.rooms, 0)[count] = pointer(walk.at, 0)[i]
    pointer(bench.room_of, 0)[count] = pointer(bench.member_in, 0)[count] = count
    return count + 1


@inner
def _trade_rooms(bench: Bench, x: int, y: int) -> None:
    room_of, member_in = pointer(bench.room_of, 0), pointer(bench.member_in, 0)
    room_of[x], room_of[y] = room_of[y], room_of[x]
    member_in[room_of[x]], member_in[room_of[y]] = x, y


@inner
def _differences(space: Space, bench: Bench, term: int, x: int, y: int) -> None:
    """The two rows whose outer product a swap of two members adds to `placed`."""
    size, width, rows = space.size, space.width, pointer(bench.rows, 0)
    members, rooms, room_of = pointer(bench.members, 0), pointer(bench.rooms, 0), pointer(bench.room_of, 0)
    flow, distance = pointer(space.flow, term * size * width), pointer(space.distance, term * size * width)
    i, j, here, there = members[x] * width, members[y] * width, rooms[room_of[x]] * width, rooms[room_of[y]] * width
    for k in range(0, width, LANES):
        store(rows, k, load(flow, i + k) - load(flow, j + k))
        store(rows, width + k, load(distance, there + k) - load(distance, here + k))


@inner
def _plan(space: Space, walk: Walk, bench: Bench, move: Pointer) -> tuple[int, int]:
    """Those nearest one pivot are to take the places of those nearest another, rank for rank, as far as they may.

    Returns how many swaps that takes, and how many facilities.
    """
    size, width, at, holder = space.size, space.width, pointer(walk.at, 0), pointer(walk.holder, 0)
    ours, theirs = (
        pointer(bench.nearest, (move[0] * size + move[1]) * size),
        pointer(bench.nearest, (move[0] * size + move[2]) * size),
    )
    number, members, rooms = pointer(bench.number, 0), pointer(bench.members, 0), pointer(bench.rooms, 0)
    rows, further, count, swaps = pointer(bench.rows, 0), pointer(bench.rows, width), 0, 0
    for k in range(0, width, LANES):
        store(rows, 2 * width + k, splat(rows, 0))
    for rank in range(move[3]):
        i, j = ours[rank], theirs[rank]
        if move[0] == AMONG_LOCATIONS:
            i, j = holder[i], holder[j]
        if _is_linked(space, i) or _is_linked(space, j):
            continue
        count = _enlist(walk, bench, j, _enlist(walk, bench, i, count))
        x, y = number[i], pointer(bench.member_in, 0)[number[j]]
        if _may_swap(space, i, members[y], rooms[pointer(bench.room_of, 0)[x]], at[j]):
            for term in range(space.terms):
                _differences(space, bench, term, x, y)
                for k in range(0, width, LANES):
                    rise = load(rows, k) * pick(further, width, pointer(walk.places, k))
                    store(rows, 2 * width + k, load(rows, 2 * width + k) - rise)
            _trade_rooms(bench, x, y)
            pointer(bench.swaps, 2 * swaps)[0], pointer(bench.swaps, 2 * swaps)[1] = x, y
            swaps += 1
    walk.tally.work += width * (1 + 0.6 * swaps * space.terms)
    return swaps, count


@inner
def _enlist_upset(space: Space, walk: Walk, bench: Bench, count: int) -> int:
    """Unless the move upsets so many that they cannot be one group's following."""
    falls, lowest = pointer(bench.rows, 2 * space.width), splat(bench.rows, 0)
    for x in range(count):
        falls[pointer(bench.members, 0)[x]] = 0
    for k in range(0, space.width, LANES):
        lowest = where_less(load(falls, k), lowest, load(falls, k), lowest)
    enough, upset, found = _UPSET * least(lowest), pointer(walk.scratch, 0), 0
    for i in range(space.size):
        upset[found] = i
        found += falls[i] < enough
    for k in range(found if found <= _MOST_UPSET * count else 0):
        if not _is_linked(space, upset[k]):
            count = _enlist(walk, bench, upset[k], count)
    return count


@inner
def _lay_out(space: Space, walk: Walk, bench: Bench, count: int) -> None:
    """Copy the members' part of `placed`, and put each in its old room."""
    stride, table, columns = count + -count % LANES, pointer(bench.placed, 0), pointer(walk.scratch, 0)
    for y in range(count):
        columns[y] = pointer(space.column, 0)[pointer(bench.rooms, 0)[y]]
        pointer(bench.room_of, 0)[y] = pointer(bench.member_in, 0)[y] = y
    for x in range(count):
        row = pointer(walk.placed, pointer(bench.members, 0)[x] * LANES)
        for y in range(count):
            table[x * stride + y] = row[columns[y]]
        for y in range(count, stride):
            table[x * stride + y] = 0
    walk.tally.work += count * count


@inner
def _between(space: Space, bench: Bench, x: int, y: int) -> float:
    """What `placed` leaves out of a delta, which is never negative. Infinite for a swap that is forbidden or idle."""
    size, width, rooms, room_of = space.size, space.width, pointer(bench.rooms, 0), pointer(bench.room_of, 0)
    i, j, here, there = pointer(bench.members, 0)[x], pointer(bench.members, 0)[y], rooms[room_of[x]], rooms[room_of[y]]
    added = 0.0 if _may_swap(space, i, j, here, there) else np.inf
    for network in range(len(space.pair_flow)):
        flow = float(pointer(space.pair_flow, (network * size + i) * width)[j])
        added += flow * pointer(space.pair_distance, (network * size + here) * width)[there]
    return added


@inner
def _apart(bench: Bench, stride: int, x: int, y: int) -> float:
    """What a swap adds, were it not for the flows between the two."""
    mine, theirs = pointer(bench.placed, x * stride), pointer(bench.placed, y * stride)
    here, there = pointer(bench.room_of, 0)[x], pointer(bench.room_of, 0)[y]
    return float(mine[there] - mine[here]) + float(theirs[here] - theirs[there])


@inner
def _swap(space: Space, walk: Walk, bench: Bench, count: int, x: int, y: int) -> None:
    size, width, stride = space.size, space.width, count + -count % LANES
    members, rooms, room_of = pointer(bench.members, 0), pointer(bench.rooms, 0), pointer(bench.room_of, 0)
    table, flows = pointer(bench.placed, 0), pointer(bench.rows, 0)
    for term in range(space.terms):
        mine, theirs = (
            pointer(space.flow, (term * size + members[x]) * width),
            pointer(space.flow, (term * size + members[y]) * width),
        )
        old = pointer(space.distance, (term * size + rooms[room_of[x]]) * width)
        new = pointer(space.distance, (term * size + rooms[room_of[y]]) * width)
        for k in range(count):
            flows[k] = mine[members[k]] - theirs[members[k]]
        for start in range(0, count, LANES):
            further = pick(new, width, pointer(bench.rooms, start)) - pick(old, width, pointer(bench.rooms, start))
            for k in range(count):
                store(table, k * stride + start, load(table, k * stride + start) + splat(table, flows[k]) * further)
    _trade_rooms(bench, x, y)
    walk.tally.work += space.terms * (20 + count * (2 + stride / 24))


@inner
def _sweep(space: Space, walk: Walk, bench: Bench, first: int, count: int) -> float:
    """Make each swap that gains, among the members from `first` on. Returns what that adds to the cost."""
    stride, total = count + -count % LANES, 0.0
    walk.tally.work += 0.5 * (count - first) ** 2
    for x in range(first, 0 if is_over(space, walk) else count):
        for y in range(x + 1, count):
            added = _apart(bench, stride, x, y)
            if added < -space.tolerance and (added := added + _between(space, bench, x, y)) < -space.tolerance:
                _swap(space, walk, bench, count, x, y)
                total += added
    return total


@inner
def _try(space: Space, walk: Walk, bench: Bench, move: Pointer) -> tuple[float, int]:
    """What a move adds to the cost, and the number of members."""
    swaps, movers = _plan(space, walk, bench, move)
    count, added = _enlist_upset(space, walk, bench, movers), 0.0
    _lay_out(space, walk, bench, count)
    for k in range(0 if is_over(space, walk) else swaps):
        x, y = pointer(bench.swaps, 2 * k)[0], pointer(bench.swaps, 2 * k)[1]
        added += _apart(bench, count + -count % LANES, x, y) + _between(space, bench, x, y)
        _swap(space, walk, bench, count, x, y)
    for sweep in range(_MOST_REPAIRS):
        gained = -_sweep(space, walk, bench, 0 if sweep else movers, count)
        added -= gained
        if sweep and gained <= _HOPEFUL * max(0.0, added):
            break
    return added, count


@kernel
def regroup(
    space: Space, walk: Walk, bench: Bench, at: Array, moves: Array, allowances: Array, outcomes: Array
) -> None:
    """Try moves in turn, and keep each that adds less than its allowance. `at` becomes the best layout met.

    A move is a view, two pivots and a size. Its outcome is its gain on the best layout, and its work.
    Limits on change are not looked at.
    """
    tally, members, rooms = walk.tally, pointer(bench.members, 0), pointer(bench.rooms, 0)
    stand_at(space, walk, at)
    tally.cost, tally.best_cost = layout_cost(space, walk.at), np.inf
    keep_if_best(space, walk)
    for trial in range(len(moves)):
        if is_over(space, walk):
            break
        work, best = tally.work, tally.best_cost
        added, count = _try(space, walk, bench, pointer(moves, 4 * trial))
        is_kept = added < allowances[trial]
        for x in range(count):
            i, location = members[x], rooms[pointer(bench.room_of, 0)[x]]
            pointer(bench.number, 0)[i] = -1
            if is_kept and walk.at[i] != location and not is_over(space, walk):
                exchange(space, walk, i, walk.holder[location])
                tally.swaps += 1
        if is_kept:
            if tally.owed:
                settle(space, walk)
            tally.cost += added
            keep_if_best(space, walk)
        outcomes[trial, 0], outcomes[trial, 1] = best - tally.best_cost, tally.work - work
    if tally.best_cost < np.inf:
        copy(walk.best, at, space.size)
