"""Annealing over swaps that keeps no table of costs, so a swap that is made costs little more than one refused.

Each facility's flows are kept in the order of the locations, and a delta is one pass along four rows. Those are rounded
to 16 bits, which is several times quicker and is finer than the heat. The caller works out the true cost afterwards.
"""

import numpy as np

from layoutopt.solvers.kernel.bundles import Bundle
from layoutopt.solvers.kernel.chance import bits
from layoutopt.solvers.kernel.jit import Array, inner, kernel
from layoutopt.solvers.kernel.state import Rules
from layoutopt.solvers.kernel.vectors import LANES, is_raised, pointer, short_products, splat, total

LOTS = 1 << 11  # in each of the tables that tries are drawn from
STAGE = 64  # tries at one temperature
_IN_A_ROW = 4  # tries of one facility, whose rows are then at hand


class Sketch(Bundle):
    """A problem in short numbers. Each term is symmetric or antisymmetric, and rows are padded to 2 * LANES."""

    flow_from: Array  # [term, other, facility]
    distance: Array  # [term, location, location]
    linear: Array  # [facility, location]
    penalty: float
    rules: Rules
    restricted: bool
    twins: Array
    halt: Array
    first_neighbour: Array  # those with whom i has flows are neighbours[first_neighbour[i]:first_neighbour[i + 1]]
    neighbours: Array  # after the last facility's comes a list of everyone
    nearest: Array  # [location, rank] the other locations, by distance


class Oven(Bundle):
    """How one thread draws its tries, and room for its work."""

    movers: Array  # [lot] a facility
    ranks: Array  # [lot] how far it goes
    luck: Array  # [lot] exponentially distributed
    heft: Array  # [facility] its share in the temperature of a swap
    random: Array
    tries: Array  # [try] a facility, a location and a lot of luck
    holder: Array  # [location]
    flow_to: Array  # [term, facility, location] its flow with whoever is there


@inner
def _clashes_added(rules: Rules, at: Array, i: int, j: int) -> int:
    """How many more of i's links a swap with j breaks. A link between the two is counted from its lower end."""
    added = 0
    for link in range(rules.first_link[i], rules.first_link[i + 1]):
        other = rules.linked[link]
        if other != j or i < j:
            added += rules.clashes[link, at[j], at[i if other == j else other]] - rules.clashes[link, at[i], at[other]]
    return added


@inner
def _delta(sketch: Sketch, oven: Oven, i: int, j: int, here: int, there: int) -> float:
    terms, size, width = sketch.distance.shape
    mine, theirs = pointer(sketch.linear, i * size), pointer(sketch.linear, j * size)
    added, between, sums = mine[there] - mine[here] + theirs[here] - theirs[there], 0, splat(sketch.neighbours, 0)
    for term in range(terms):
        ours, yours = pointer(oven.flow_to, (term * size + i) * width), pointer(oven.flow_to, (term * size + j) * width)
        old, new = (
            pointer(sketch.distance, (term * size + here) * width),
            pointer(sketch.distance, (term * size + there) * width),
        )
        between += ours[there] * (old[there] + new[here])
        for k in range(0, width, 2 * LANES):
            sums += short_products(ours, yours, new, old, k)
    return float(added + (total(sums) + between))


@inner
def _announce(sketch: Sketch, oven: Oven, i: int, j: int, here: int, there: int, first: int, end: int) -> None:
    """Tell a stretch of `neighbours` that i is now here, and j there."""
    (terms, size, width), neighbours = sketch.distance.shape, pointer(sketch.neighbours, 0)
    for top in range(0, terms * size, size):
        from_i, from_j = pointer(sketch.flow_from, (top + i) * width), pointer(sketch.flow_from, (top + j) * width)
        to_here, to_there = pointer(oven.flow_to, top * width + here), pointer(oven.flow_to, top * width + there)
        for k in range(first, end):
            other = neighbours[k]
            to_here[other * width], to_there[other * width] = from_i[other], from_j[other]


@inner
def _draw(sketch: Sketch, oven: Oven, at: Array) -> None:
    """A stage's tries, all at once, so that their look-ups overlap. A mover may have moved a little by its turn."""
    tries, i = pointer(oven.tries, 0), 0
    for k in range(STAGE):
        draw = bits(oven.random)
        i = i if k % _IN_A_ROW else pointer(oven.movers, 0)[draw & LOTS - 1]
        rank = pointer(oven.ranks, 0)[draw >> 16 & LOTS - 1]
        tries[3 * k], tries[3 * k + 1] = i, pointer(sketch.nearest, pointer(at, 0)[i] * len(at))[rank]
        tries[3 * k + 2] = draw >> 32 & LOTS - 1


@kernel
def anneal_swaps(sketch: Sketch, oven: Oven, at: Array, tries: int, hot: float, cold: float) -> int:
    """Cool a layout in place, and return the number of swaps made. Limits on change are not looked at."""
    size, rules, twins, first = len(at), sketch.rules, pointer(sketch.twins, 0), pointer(sketch.first_neighbour, 0)
    where, holder, heft, drawn = pointer(at, 0), pointer(oven.holder, 0), pointer(oven.heft, 0), pointer(oven.tries, 0)
    for i in range(size):
        holder[where[i]] = i
        _announce(sketch, oven, i, i, where[i], where[i], first[size], first[size] + size)
    stages, made = tries // STAGE + 1, 0
    temperature, cooling = hot, np.exp(np.log(cold / hot) / stages)
    for _ in range(stages):
        if is_raised(sketch.halt):
            break
        temperature *= cooling
        _draw(sketch, oven, at)
        for k in range(STAGE):
            i, there = drawn[3 * k], drawn[3 * k + 1]
            j, here = holder[there], where[i]
            if twins[i] == twins[j] or (sketch.restricted and not (rules.allowed[i, there] and rules.allowed[j, here])):
                continue
            added = _delta(sketch, oven, i, j, here, there)
            if len(rules.linked):
                added += sketch.penalty * (_clashes_added(rules, at, i, j) + _clashes_added(rules, at, j, i))
            if added < temperature * pointer(oven.luck, 0)[drawn[3 * k + 2]] * (heft[i] + heft[j]):
                where[i], where[j], holder[here], holder[there] = there, here, j, i
                if first[i + 1] - first[i] + first[j + 1] - first[j] > size:
                    _announce(sketch, oven, i, j, there, here, first[size], first[size] + size)
                else:
                    _announce(sketch, oven, i, j, there, here, first[i], first[i + 1])
                    _announce(sketch, oven, i, j, there, here, first[j], first[j + 1])
                made += 1
    return made
