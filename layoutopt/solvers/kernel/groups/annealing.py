"""Simulated annealing over moves of any number of parts.

Forbidden placements and the number that a location holds are never broken. Rules on pairs, areas and limits on change
may be, each at a price that rises while it is broken and falls while it holds.
"""

import math

from layoutopt.solvers.kernel.chance import uniform
from layoutopt.solvers.kernel.groups.proposals import propose
from layoutopt.solvers.kernel.groups.state import CLASHES, EXCESS, OVERFLOW, VACANT, Demands, Estate, Tour
from layoutopt.solvers.kernel.jit import Array, inner, kernel
from layoutopt.solvers.kernel.vectors import LANES, is_raised, load, pointer, splat, store

_BEAT = 128  # tries between changes of the temperature and the prices
_DEARER, _CHEAPER = 1.1, 0.7
_SLIVER = 1e-9  # an overflow or an excess below this is rounding


@inner
def too_far(demands: Demands, facility: int, here: int, there: int) -> bool:
    """Whether two locations of a facility break its spread."""
    size, floors = len(demands.floors), pointer(demands.floors, 0)
    far = pointer(demands.longer_way, here * size)[there] > pointer(demands.spread, 0)[facility]
    if far or (floors[here] != floors[there] and demands.one_floor[facility]):
        spared = pointer(demands.spared, facility * size)
        return not spared[here] & spared[there]
    return False


@inner
def _clashes(demands: Demands, tour: Tour, touched: int) -> int:
    """The pairs of parts that break a spread or a link of the touched facilities."""
    at, first, size, count = pointer(tour.at, 0), pointer(demands.first, 0), len(tour.count), 0
    for k in range(touched):
        facility = tour.touched[k]
        for part in range(first[facility], first[facility + 1]):
            for earlier in range(first[facility], part):
                count += too_far(demands, facility, at[part], at[earlier])
            for link in range(demands.first_link[facility], demands.first_link[facility + 1]):
                other, clashes = demands.linked[link], pointer(demands.clashes, (link * size + at[part]) * size)
                if tour.marks[other] < k:  # else it is counted from there
                    for theirs in range(first[other], first[other + 1]):
                        count += clashes[at[theirs]]
    return count


@inner
def _added_cost(estate: Estate, tour: Tour, count: int) -> float:
    (facilities, size), width, owner = estate.linear.shape, estate.flow.shape[2], pointer(estate.demands.owner, 0)
    movers, sources, targets = pointer(tour.movers, 0), pointer(tour.sources, 0), pointer(tour.targets, 0)
    owners, linear, added = pointer(tour.scratch, 0), pointer(estate.linear, 0), 0.0
    for m in range(count):
        owners[m] = owner[movers[m]]
        added += linear[owners[m] * size + targets[m]] - linear[owners[m] * size + sources[m]]
    sums = splat(linear, 0)
    for term in range(len(estate.flow)):
        for m in range(count):
            # As if it moved alone, and left a copy of itself behind; then less the copy, and put right for each pair.
            flow = pointer(estate.flow, (term * facilities + owners[m]) * width)
            new, old = term * size + targets[m], term * size + sources[m]
            new_reach, old_reach = pointer(tour.reach, new * width), pointer(tour.reach, old * width)
            for k in range(0, width, LANES):
                sums += load(flow, k) * (load(new_reach, k) - load(old_reach, k))
            from_new, from_old = pointer(estate.distance, new * size), pointer(estate.distance, old * size)
            added -= flow[owners[m]] * (from_new[sources[m]] - from_old[sources[m]])
            for n in range(m):
                source, target = sources[n], targets[n]
                added += flow[owners[n]] * (from_new[target] - from_new[source] - from_old[target] + from_old[source])
    vector = pointer(tour.vector, 0)
    store(vector, 0, sums)
    for k in range(LANES):
        added += vector[k]
    return float(added)


@inner
def _occupy(demands: Demands, tour: Tour, part: int, location: int, change: int) -> None:
    """Count a part into a location, or with a change of -1 out of it."""
    facility, tally, size = pointer(demands.owner, 0)[part], tour.tally, len(tour.count)
    load_, capacity = pointer(tour.load, location), pointer(demands.capacity, 0)[location]
    pointer(tour.count, 0)[location] += change
    pointer(tour.present, facility * size)[location] += change
    tally.overflow -= max(0.0, load_[0] - capacity)
    load_[0] += change * pointer(demands.area, 0)[facility]
    tally.overflow += max(0.0, load_[0] - capacity)
    if not pointer(demands.today, facility * size)[location]:
        tally.moves += change
        tally.spent += change * pointer(demands.move_cost, 0)[facility]


@inner
def _carry(demands: Demands, tour: Tour, count: int, sources: Array, targets: Array) -> bool:
    """Move the parts, but not their costs. Returns whether every location can hold its own."""
    fits = True
    for m in range(count):
        _occupy(demands, tour, tour.movers[m], sources[m], -1)
        _occupy(demands, tour, tour.movers[m], targets[m], 1)
        tour.at[tour.movers[m]] = targets[m]
    for m in range(count):
        fits &= tour.count[targets[m]] <= demands.holds[targets[m]]
        fits &= tour.present[demands.owner[tour.movers[m]], targets[m]] == 1
    return fits


@inner
def _commit(estate: Estate, tour: Tour, count: int) -> None:
    size, width = len(tour.count), estate.flow.shape[2]
    for m in range(count):
        tour.holder[tour.sources[m]] = tour.sketch[tour.sources[m]] = VACANT
    for m in range(count):
        facility, source, target = estate.demands.owner[tour.movers[m]], tour.sources[m], tour.targets[m]
        tour.holder[target], tour.sketch[target] = tour.movers[m], facility
        for term in range(len(estate.flow)):
            reach = pointer(tour.reach, term * size * width + facility)
            towards_new = pointer(estate.towards, (term * size + target) * size)
            towards_old = pointer(estate.towards, (term * size + source) * size)
            for location in range(size):
                reach[location * width] += towards_new[location] - towards_old[location]


@inner
def _excess(demands: Demands, tour: Tour) -> float:
    """Over the limits on change. Move costs, like areas, are scaled to be about 1."""
    return float(max(0, tour.tally.moves - demands.max_moves) + max(0.0, tour.tally.spent - demands.budget))


@inner
def _fine(demands: Demands, tour: Tour) -> float:
    tally, prices = tour.tally, tour.prices
    return float(
        prices[CLASHES] * tally.clashes + prices[OVERFLOW] * tally.overflow + prices[EXCESS] * _excess(demands, tour)
    )


@inner
def _keep_if_best(estate: Estate, tour: Tour) -> None:
    tally = tour.tally
    faultless = tally.clashes == 0 and tally.overflow + _excess(estate.demands, tour) < _SLIVER
    if faultless and tally.cost < tally.best_cost - estate.tolerance:
        tally.best_cost = tally.cost
        for part in range(len(tour.at)):
            tour.best[part] = tour.at[part]


@kernel
def stand_at(estate: Estate, tour: Tour, layout: Array) -> None:
    """Work everything out anew, which also sheds rounding."""
    demands, tally, size, width = estate.demands, tour.tally, len(tour.count), estate.flow.shape[2]
    tally.cost, tally.overflow, tally.spent, tally.moves = 0.0, 0.0, 0.0, 0
    for k in range(tour.reach.size):
        pointer(tour.reach, 0)[k] = 0
    for k in range(tour.present.size):
        pointer(tour.present, 0)[k] = 0
    for location in range(size):
        tour.holder[location], tour.sketch[location], tour.count[location], tour.load[location] = VACANT, VACANT, 0, 0
    for part in range(len(layout)):
        facility, here = demands.owner[part], layout[part]
        tour.at[part], tour.holder[here], tour.sketch[here] = here, part, facility
        _occupy(demands, tour, part, here, 1)
        tally.cost += estate.linear[facility, here]
        for term in range(len(estate.flow)):
            for other in range(width):  # with the parts before it
                tally.cost += estate.flow[term, facility, other] * tour.reach[term, here, other]
        for term in range(len(estate.flow)):
            for location in range(size):
                tour.reach[term, location, facility] += estate.towards[term, here, location]
    for facility in range(len(tour.marks)):
        tour.touched[facility] = tour.marks[facility] = facility
    tally.clashes = _clashes(demands, tour, len(tour.marks))
    for facility in range(len(tour.marks)):
        tour.marks[facility] = -1
    _keep_if_best(estate, tour)


@inner
def _attempt(estate: Estate, tour: Tour, count: int, allowance: float) -> bool:
    """Make the move drawn up, if it adds less than the allowance to the fines."""
    demands, tally, touched = estate.demands, tour.tally, 0
    fine, clashes, overflow, spent = _fine(demands, tour), tally.clashes, tally.overflow, tally.spent
    if allowance + fine <= 0:
        return False
    for m in range(count):
        facility = demands.owner[tour.movers[m]]
        if tour.marks[facility] < 0:
            tour.touched[touched], tour.marks[facility], touched = facility, touched, touched + 1
    made = False
    for step in range(3):  # look, go, and come back if need be; a loop, so that each helper is compiled once
        if step:
            sources, targets = (tour.sources, tour.targets) if step == 1 else (tour.targets, tour.sources)
            made = _carry(demands, tour, count, sources, targets) and step == 1
        if made or (step == 0 and clashes):
            tally.clashes += (1 if step else -1) * _clashes(demands, tour, touched)
        made = made and _fine(demands, tour) - fine < allowance
        if made:
            break
    for k in range(touched):
        tour.marks[tour.touched[k]] = -1
    if not made:
        tally.clashes, tally.overflow, tally.spent = clashes, overflow, spent
    return made


@kernel
def anneal(estate: Estate, tour: Tour, mix: Array, tries: int, hot: float, cold: float, weight: float) -> None:
    """Cool evenly in the logarithm. With a `weight` of 0 the cost is ignored, and only faults are mended."""
    demands, tally, prices, temperature = estate.demands, tour.tally, tour.prices, hot
    for k in range(tries):
        if k % _BEAT == 0:
            if is_raised(estate.halt) or tally.best_cost <= tally.target:
                return
            temperature = hot * (cold / hot) ** (k / tries)
            faults = (float(tally.clashes), float(tally.overflow), _excess(demands, tour))
            for fault in range(3 if weight else 0):
                change = _DEARER if faults[fault] > _SLIVER else _CHEAPER
                prices[fault] = min(max(prices[fault] * change, temperature), 1e6 * temperature)
        count = propose(estate, tour, mix)
        tally.tries += 1
        if not count:
            continue
        added = _added_cost(estate, tour, count)
        if _attempt(estate, tour, count, -temperature * math.log(1 - uniform(tour.random)) - weight * added):
            _commit(estate, tour, count)
            tally.cost += added
            _keep_if_best(estate, tour)
