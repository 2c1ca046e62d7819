"""What `auto` has beside tabu search for large problems: annealing, and moves of whole groups.

Both read single deltas from `placed` and keep no table of them, so a swap that is refused costs next to nothing.
"""

import numpy as np

from layoutopt.solvers.kernel.bundles import Bundle
from layoutopt.solvers.kernel.chance import below
from layoutopt.solvers.kernel.jit import Array, inner, kernel
from layoutopt.solvers.kernel.placing import copy, exchange, go_to, is_over, keep_if_best, layout_cost, settle
from layoutopt.solvers.kernel.state import NEVER, Space, Walk
from layoutopt.solvers.kernel.swaps import _clash_between as clash_between
from layoutopt.solvers.kernel.vectors import LANES, Pointer, load, pointer, store

AMONG_LOCATIONS, AMONG_FACILITIES = range(2)  # the views in which groups are found
_UPSET = 0.02  # a facility whose cost rose by this share of the greatest rise may follow a group
_MOST_REPAIRS = 8  # sweeps after a group's move
_HOPEFUL = 0.2  # they go on while each wins back this share of the loss that is left


class Treatment(Bundle):
    """For each child: annealing, and then trials of moves of groups."""

    children: Array
    sweeps: int
    hot: Array  # [child]
    cold: float
    heft: Array  # [facility] its share in the temperature of a swap
    luck: Array  # exponential random numbers
    nearest: Array  # [view, pivot, rank]
    moves: Array  # [child, trial] a view, two pivots and a size
    leaps: bool  # whether the first trial is kept whatever it costs
    outcomes: Array  # [child, trial] its gain on the best layout, and its work
    kept: Array  # room for copies of `placed` and `staying`


@inner
def _between(space: Space, walk: Walk, i: int, j: int) -> float:
    """What `placed` leaves out of a delta, which is never negative. Infinite for a swap that is forbidden or idle."""
    size, width, rules, at = space.size, space.width, space.rules, pointer(walk.at, 0)
    first_link, total = pointer(rules.first_link, 0), 0.0
    if pointer(walk.pair_until, i * width)[j] >= NEVER or not (rules.allowed[i, at[j]] and rules.allowed[j, at[i]]):
        return np.inf
    for network in range(len(space.pair_flow)):
        flow = float(pointer(space.pair_flow, (network * size + i) * width)[j])
        total += flow * pointer(space.pair_distance, (network * size + at[i]) * width)[at[j]]
    for link in range(first_link[i], first_link[i + 1]):
        if pointer(rules.linked, 0)[link] == j:
            total += clash_between(space, walk, i, link)
    return total


@inner
def _sweep(space: Space, walk: Walk, treatment: Treatment, members: Pointer, count: int, temperature: float) -> None:
    """Try the swaps of all pairs of members, in turn."""
    at, column, staying = pointer(walk.at, 0), pointer(space.column, 0), pointer(walk.staying, 0)
    luck, heft = treatment.luck, pointer(treatment.heft, 0)
    walk.tally.work += 0.8 * count * count
    for first in range(count):
        i = members[first]
        mine, theirs = pointer(walk.placed, i * LANES), pointer(walk.placed, column[at[i]])
        lucks = pointer(luck, below(walk.random, len(luck) - count))
        for second in range(first + 1, count):
            j = members[second]
            allowance = temperature * lucks[second] * (heft[i] + heft[j]) - space.tolerance
            added = float(mine[column[at[j]]] - staying[i]) + float(theirs[j * LANES] - staying[j])
            if added < allowance and (added := added + _between(space, walk, i, j)) < allowance:
                if is_over(space, walk):
                    return
                _swap(space, walk, i, j, added)
                theirs = pointer(walk.placed, column[at[i]])


@inner
def _swap(space: Space, walk: Walk, i: int, j: int, added: float) -> None:
    exchange(space, walk, i, j)
    settle(space, walk)
    walk.tally.cost += added
    walk.tally.swaps += 1
    keep_if_best(space, walk)


@inner
def _move_group(space: Space, walk: Walk, nearest: Array, move: Pointer) -> None:
    """Those nearest one pivot take the places of those nearest another, rank for rank, as far as they may."""
    at, holder, column = pointer(walk.at, 0), pointer(walk.holder, 0), pointer(space.column, 0)
    movers, targets = pointer(walk.scratch, 0), pointer(walk.scratch, space.width)
    ours, theirs = (
        pointer(nearest, (move[0] * space.size + move[1]) * space.size),
        pointer(nearest, (move[0] * space.size + move[2]) * space.size),
    )
    for k in range(move[3]):
        movers[k] = holder[ours[k]] if move[0] == AMONG_LOCATIONS else ours[k]
        targets[k] = theirs[k] if move[0] == AMONG_LOCATIONS else at[theirs[k]]
    placed, staying = pointer(walk.placed, 0), pointer(walk.staying, 0)
    for k in range(move[3]):
        i, j = movers[k], holder[targets[k]]
        added = float(placed[column[at[j]] + i * LANES] - staying[i]) + _between(space, walk, i, j)
        if added < np.inf and not is_over(space, walk):
            _swap(space, walk, i, j, added + float(placed[column[at[i]] + j * LANES] - staying[j]))


@inner
def _copy_vectors(source: Pointer, target: Pointer, count: int) -> None:
    for k in range(0, count, LANES):
        store(target, k, load(source, k))


@inner
def _keep_or_restore(space: Space, walk: Walk, kept: Array, layout: Pointer, keep: bool) -> None:
    """Copying `placed` costs as much as one swap does, and taking a group's move back would take many."""
    at, count = pointer(walk.at, 0), space.size * space.width
    for own, copied, length in (
        (pointer(walk.placed, 0), pointer(kept, 0), count),
        (pointer(walk.staying, 0), pointer(kept, count), space.width),
    ):
        _copy_vectors(own if keep else copied, copied if keep else own, length)
    for i in range(space.size):
        at[i] = layout[i] = pointer(walk.places, 0)[i] = at[i] if keep else layout[i]
        pointer(walk.holder, 0)[at[i]] = i
    walk.tally.work += count / LANES


@inner
def _repair(space: Space, walk: Walk, treatment: Treatment, layout: Pointer, before: float) -> None:
    """After a group's move, those that it upset may follow it. Then all concerned settle, while there is hope."""
    at, staying, members = pointer(walk.at, 0), pointer(walk.staying, 0), pointer(walk.scratch, 0)
    stayed, greatest, count = pointer(treatment.kept, space.size * space.width), 0.0, 0
    for i in range(space.size):
        greatest = max(greatest, float(staying[i] - stayed[i]) if at[i] == layout[i] else 0.0)
    for sweep in range(_MOST_REPAIRS):
        for i in range(space.size if sweep < 2 else 0):
            is_upset = at[i] == layout[i] and staying[i] - stayed[i] > _UPSET * greatest
            if sweep == 0:
                members[space.width + i] = 0 if is_upset else 1 if at[i] != layout[i] else 2
            members[count] = i
            count += members[space.width + i] == sweep
        cost = walk.tally.cost
        _sweep(space, walk, treatment, members, count, 0.0)
        if sweep and cost - walk.tally.cost <= _HOPEFUL * max(0.0, walk.tally.cost - before):
            break


@kernel
def temper(space: Space, walk: Walk, treatment: Treatment) -> None:
    """Each child becomes the best layout met from it. Limits on change are not looked at."""
    tally, trials = walk.tally, treatment.moves.shape[1]
    everyone, layout = pointer(walk.scratch, 2 * space.width), pointer(walk.scratch, 3 * space.width)
    for i in range(space.size):
        everyone[i] = i
    for k in range(len(treatment.children)):
        child, hot = treatment.children[k], treatment.hot[k]
        go_to(space, walk, child)
        tally.cost = layout_cost(space, child)
        tally.best_cost = np.inf
        keep_if_best(space, walk)
        for sweep in range(treatment.sweeps):
            # Even steps in 1 / temperature, since a cold sweep is far cheaper than a hot one.
            temperature = hot / (1 + (hot / treatment.cold - 1) * sweep / treatment.sweeps)
            _sweep(space, walk, treatment, everyone, space.size, temperature)
        cost, keep = tally.cost, True
        for trial in range(trials):
            work, best, outcome = tally.work, tally.best_cost, pointer(treatment.outcomes, 2 * (k * trials + trial))
            _keep_or_restore(space, walk, treatment.kept, layout, keep)
            cost = tally.cost = tally.cost if keep else cost
            _move_group(space, walk, treatment.nearest, pointer(treatment.moves, 4 * (k * trials + trial)))
            _repair(space, walk, treatment, layout, cost)
            outcome[0], outcome[1] = best - tally.best_cost, tally.work - work
            if treatment.leaps and trial == 0:
                cost = tally.best_cost = np.inf
                keep_if_best(space, walk)
            keep = tally.cost < cost + treatment.cold * treatment.luck[below(walk.random, len(treatment.luck))]
        if tally.best_cost < np.inf:
            copy(walk.best, child, space.size)
        if is_over(space, walk):
            return
