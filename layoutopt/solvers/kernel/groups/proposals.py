"""Drawing up one random move, as `tour.movers` and `tour.targets`."""

from layoutopt.solvers.kernel.chance import below, uniform
from layoutopt.solvers.kernel.groups.sketches import exchange_stretches, mirror, regrow, relocate, settle
from layoutopt.solvers.kernel.groups.state import (
    ALL_FOR_ALL,
    HOME,
    MIRROR,
    RELOCATE,
    STRETCHES,
    TWO_FOR_ONE,
    VACANT,
    Estate,
    Tour,
)
from layoutopt.solvers.kernel.jit import Array, inner
from layoutopt.solvers.kernel.vectors import pointer

_WHOLE_LANES = 0.01  # of the exchanges of stretches


@inner
def _somewhere(estate: Estate, tour: Tour, part: int) -> int:
    """Any location, or more often one near a part of the same facility."""
    random, first, nearest = tour.random, estate.demands.first, estate.lanes.nearest
    if uniform(random) < 0.5:
        return below(random, len(nearest))
    facility, chance = estate.demands.owner[part], uniform(random)
    sibling = first[facility] + below(random, first[facility + 1] - first[facility])
    return int(nearest[tour.at[sibling], int(chance * chance * nearest.shape[1])])


@inner
def _move_parts(estate: Estate, tour: Tour, kind: int, part: int, there: int) -> int:
    """Between two locations: one part, one each way, two for one, or all."""
    movable, at, movers, targets = (
        estate.movable,
        pointer(tour.at, 0),
        pointer(tour.movers, 0),
        pointer(tour.targets, 0),
    )
    here, count = at[part], 1
    movers[0], targets[0] = part, there
    if here == there:
        return 0
    if estate.demands.holds[there] == 1 and (kind != ALL_FOR_ALL or estate.demands.holds[here] == 1):
        movers[1], targets[1] = tour.holder[there], here
        return 1 if tour.holder[there] == VACANT else 2
    wanted = 1 + kind if kind != ALL_FOR_ALL else len(movable)
    k, step = below(tour.random, len(movable)), 1 if uniform(tour.random) < 0.5 else len(movable) - 1
    for _ in range(len(movable) if wanted > 1 else 0):
        k = k + step - len(movable) if k + step >= len(movable) else k + step
        other = movable[k]
        if at[other] == there or (kind == ALL_FOR_ALL and at[other] == here and other != part):
            if kind == TWO_FOR_ONE and uniform(tour.random) < 0.3:
                continue  # so that any two may go together
            movers[count], targets[count], count = other, here + there - at[other], count + 1
            if count == wanted:
                break
    return count


@inner
def _move_group(estate: Estate, tour: Tour, kind: int, part: int, there: int) -> int:
    lanes, demands = estate.lanes, estate.demands
    chosen = below(tour.random, len(lanes.order))
    order, origin, target = (
        pointer(lanes.order, chosen * len(lanes.start)),
        lanes.rank[chosen, tour.at[part]],
        lanes.rank[chosen, there],
    )
    if origin < 0 or target < 0:
        return 0
    if kind == RELOCATE:
        done = relocate(demands, lanes, tour, order, origin, target)
    elif kind == STRETCHES:
        done = exchange_stretches(lanes, tour, order, origin, target, uniform(tour.random) < _WHOLE_LANES)
    elif kind == MIRROR:
        done = mirror(lanes, tour, order, origin)
    else:
        done = regrow(demands, lanes, tour, demands.owner[part], there, kind == HOME)
    return settle(demands, tour) * done


@inner
def propose(estate: Estate, tour: Tour, mix: Array) -> int:
    """`mix` has the kinds' chances, summed up. Returns how many parts move: none if they may not."""
    demands, chance, kind = estate.demands, uniform(tour.random), 0
    while chance >= mix[kind]:
        kind += 1
    part = estate.movable[below(tour.random, len(estate.movable))]
    there = _somewhere(estate, tour, part)
    if kind < RELOCATE:
        count = _move_parts(estate, tour, kind, part, there)
    else:
        count = _move_group(estate, tour, kind, part, there)
    movers, sources, targets = pointer(tour.movers, 0), pointer(tour.sources, 0), pointer(tour.targets, 0)
    for m in range(count):
        row, sources[m] = demands.owner[movers[m]] * len(tour.count), tour.at[movers[m]]
        if pointer(demands.pinned, row)[sources[m]] or not pointer(demands.allowed, row)[targets[m]]:
            return 0
    return count
