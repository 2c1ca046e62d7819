"""Moves of whole groups among private locations. Each redraws `tour.sketch`, and returns whether it could.

`settle` then reads off which parts must move. As a facility's parts are interchangeable, pushing eight rooms along by
one moves only one part.
"""

from layoutopt.solvers.kernel.chance import below, uniform
from layoutopt.solvers.kernel.groups.state import VACANT, Demands, Lanes, Tour
from layoutopt.solvers.kernel.jit import Array, inner
from layoutopt.solvers.kernel.vectors import Pointer, pointer

_LONGEST_CHAIN = 7  # facilities that one relocation may send back and forth


@inner
def _put(tour: Tour, location: int, facility: int) -> None:
    sketch, is_noted = pointer(tour.sketch, 0), pointer(tour.is_noted, 0)
    if not is_noted[location]:
        is_noted[location], pointer(tour.noted, 0)[tour.tally.noted] = 1, location
        tour.tally.noted += 1
    sketch[location] = facility


@inner
def settle(demands: Demands, tour: Tour) -> int:
    """Turn the sketch into movers and targets, and wipe it. Returns how many there are."""
    noted, sketch, holder = pointer(tour.noted, 0), pointer(tour.sketch, 0), pointer(tour.holder, 0)
    owner, top, under = pointer(demands.owner, 0), pointer(tour.marks, 0), pointer(tour.scratch, 0)
    count = 0
    for k in range(tour.tally.noted):  # a stack of leaving parts for each facility
        part = holder[noted[k]]
        if part != VACANT and owner[part] != sketch[noted[k]]:
            under[part], top[owner[part]] = top[owner[part]], part
    for k in range(tour.tally.noted):
        location = noted[k]
        old, new = VACANT if holder[location] == VACANT else owner[holder[location]], sketch[location]
        if new != old and new != VACANT:
            tour.movers[count], tour.targets[count], top[new] = top[new], location, under[top[new]]
            count += 1
        sketch[location], tour.is_noted[location] = old, 0
    for k in range(tour.tally.noted):  # a sketch that was given up leaves some parts without a place
        if sketch[noted[k]] != VACANT:
            top[sketch[noted[k]]] = -1
    tour.tally.noted = 0
    return count


@inner
def _edge(sketch: Pointer, order: Pointer, position: int, step: int, start: int, end: int) -> int:
    """The last position in one direction that has the same facility."""
    facility = sketch[order[position]]
    while facility != VACANT and start <= position + step < end and sketch[order[position + step]] == facility:
        position += step
    return position


@inner
def _push_in(tour: Tour, slots: Pointer, size: int, gap: int, facility: int, count: int) -> None:
    """Open a gap in a row of locations, by pushing those on both sides towards the nearest vacancies."""
    sketch, low, high, lacking = pointer(tour.sketch, 0), gap, gap, count
    while lacking:
        if low > 0 and (gap - low < high - gap or high == size):
            low -= 1
            lacking -= sketch[slots[low]] == VACANT
        else:
            lacking -= sketch[slots[high]] == VACANT
            high += 1
    for side in range(2):
        step, write = (-1, high - 1) if side else (1, low)
        for k in range(write, gap - side, step):
            if sketch[slots[k]] != VACANT:
                _put(tour, slots[write], sketch[slots[k]])
                write += step
        low = low if side else write
    for k in range(low, low + count):
        _put(tour, slots[k], facility)


@inner
def relocate(demands: Demands, lanes: Lanes, tour: Tour, order: Pointer, origin: int, target: int) -> bool:
    """Take a facility out of its lane and push it in elsewhere. Those for whom no room is left go the other way."""
    sketch, random, longest = pointer(tour.sketch, 0), tour.random, tour.scratch.shape[1]
    slots, chain = pointer(tour.scratch, 0), pointer(tour.scratch, longest)
    counts, sides = pointer(tour.scratch, 2 * longest), pointer(tour.scratch, 3 * longest)
    leaving, side, placed, length = sketch[order[origin]], 0, 0, 0
    exchanging = uniform(random) < 0.6
    while True:
        position = target if side else origin
        start, end = (
            max(lanes.start[position], position - lanes.window),
            min(lanes.end[position], position + lanes.window),
        )
        if leaving != VACANT:
            if length == _LONGEST_CHAIN:
                return False
            chain[length], counts[length], sides[length] = leaving, 0, 1 - side
            for k in range(start, end):
                if sketch[order[k]] == leaving:
                    _put(tour, order[k], VACANT)
                    counts[length] += 1
            leaving, side, length = VACANT, sides[placed], length + 1
            if length == 1 and exchanging:
                leaving = sketch[order[target]]
            continue
        facility, size, vacancies, gap = chain[placed], 0, 0, 0
        allowed = pointer(demands.allowed, facility * len(tour.sketch))
        for k in range(start, end):
            slots[size] = order[k]
            if allowed[order[k]]:
                vacancies, gap, size = vacancies + (sketch[order[k]] == VACANT), gap + (k < position), size + 1
        if vacancies >= counts[placed]:
            step = 1 if uniform(random) < 0.5 else -1
            if gap < size:
                gap = _edge(sketch, slots, gap, step, 0, size) + (step > 0)
            _push_in(tour, slots, size, gap, facility, counts[placed])
            placed += 1
            if placed == length:
                return True
            side = sides[placed]
            continue
        k, step = gap if uniform(random) < 0.6 else below(random, size), 1 if uniform(random) < 0.5 else size - 1
        for _ in range(size):
            k = (k + step) % size
            leaving = sketch[slots[k]]
            for earlier in range(length):
                leaving = VACANT if chain[earlier] == leaving else leaving
            if leaving != VACANT:
                break
        if leaving == VACANT:
            return False


@inner
def exchange_stretches(lanes: Lanes, tour: Tour, order: Pointer, here: int, there: int, whole_lanes: bool) -> bool:
    """Exchange two equally long stretches that cut no facility in two, either way round."""
    sketch, random = pointer(tour.sketch, 0), tour.random
    ahead, along = 1 if uniform(random) < 0.5 else -1, 1 if uniform(random) < 0.5 else -1
    start, end, other_start, other_end = lanes.start[here], lanes.end[here], lanes.start[there], lanes.end[there]
    if whole_lanes:
        here, there = start if ahead > 0 else end - 1, other_start if along > 0 else other_end - 1
    here = _edge(sketch, order, here, -ahead, start, end)
    there = _edge(sketch, order, there, -along, other_start, other_end)
    for _ in range(end - start if whole_lanes else lanes.window):
        mine, theirs = sketch[order[here]], sketch[order[there]]
        if here == there or tour.is_noted[order[here]] or tour.is_noted[order[there]]:
            return True  # they have met, which has mirrored what lay between
        _put(tour, order[here], theirs)
        _put(tour, order[there], mine)
        here, there = here + ahead, there + along
        if not (start <= here < end and other_start <= there < other_end):
            return True
        goes_on = (mine != VACANT and sketch[order[here]] == mine) or (
            theirs != VACANT and sketch[order[there]] == theirs
        )
        if not (goes_on or whole_lanes or uniform(random) < 0.3):
            return True
    return False


@inner
def mirror(lanes: Lanes, tour: Tour, order: Pointer, here: int) -> bool:
    """Turn a stretch of a lane round."""
    sketch, start, end = pointer(tour.sketch, 0), lanes.start[here], lanes.end[here]
    there = here + int((2 * uniform(tour.random) - 1) * uniform(tour.random) * lanes.window)
    low = _edge(sketch, order, max(start, min(here, there)), -1, start, end)
    high = _edge(sketch, order, min(end - 1, max(here, there)), 1, start, end)
    for k in range((high - low + 1) // 2):
        first, last = sketch[order[low + k]], sketch[order[high - k]]
        _put(tour, order[low + k], last)
        _put(tour, order[high - k], first)
    return True


@inner
def regrow(demands: Demands, lanes: Lanes, tour: Tour, facility: int, seed: int, homewards: bool) -> bool:
    """Give a facility the locations nearest a seed, or today's. Those displaced get the ones that it leaves.

    This needs no lanes and pushes nobody along, so it suits any shape of floor and tight limits on change.
    """
    sketch, first, rank = pointer(tour.sketch, 0), pointer(demands.first, 0), pointer(lanes.rank, 0)
    candidates: Array = lanes.nearest[seed]
    wanted, left = pointer(tour.scratch, 0), pointer(tour.scratch, tour.scratch.shape[1])
    rival, takes_any, size, found = sketch[seed], homewards or uniform(tour.random) < 0.3, 0, 0
    for part in range(first[facility], first[facility + 1]):
        left[size] = tour.at[part]
        size += rank[tour.at[part]] >= 0
    for k in range(len(tour.sketch) if homewards else len(candidates)):
        location = k if homewards else candidates[k]
        if found == size:
            break
        if rank[location] >= 0 and (demands.today if homewards else demands.allowed)[facility, location]:
            tenant = sketch[location]
            if takes_any or tenant in (VACANT, facility, rival) or first[tenant + 1] - first[tenant] == 1:
                wanted[found], found = location, found + 1
    for k in range(found):  # noting them marks those that it keeps
        _put(tour, wanted[k], sketch[wanted[k]])
    spare = below(tour.random, max(1, size))
    for k in range(found):
        if sketch[wanted[k]] != facility:
            while tour.is_noted[left[spare]]:
                spare = (spare + 1) % size
            _put(tour, left[spare], sketch[wanted[k]])
            _put(tour, wanted[k], facility)
    return True
