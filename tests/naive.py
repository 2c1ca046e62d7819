"""Slow, plain twins of the product's arithmetic, and small random problems to hold it against."""

import itertools

import numpy as np
from hypothesis import strategies as st

from layoutopt import Facility, Location, Problem
from layoutopt.model.rules import Rule

AWKWARD_NAMES = ["=1+1", "<b>Lab</b> & co", "![x](y)", "الصيدلية", "Abcdefghij" * 6, "a -> b :smile: $x$ *y*"]


def cost(problem, at):
    return float((problem.flows * problem.distances[np.ix_(at, at)]).sum())


def obeys(problem, at):
    room = {name: problem.location_names[k] for name, k in zip(problem.facility_names, at, strict=True)}
    number = dict(zip(problem.facility_names, at, strict=True))
    for rule in problem.rules:
        inside = room[rule.facility] in rule.locations
        if rule.kind in ("near", "apart"):
            i, j = number[rule.facility], number[rule.other]
            ways = problem.distances[i, j], problem.distances[j, i]
            holds = max(ways) <= rule.distance if rule.kind == "near" else min(ways) >= rule.distance
        elif rule.kind == "if":
            holds = not inside or room[rule.other] in rule.other_locations
        else:
            holds = not inside if rule.kind == "never" else inside
        if not holds:
            return False
    for facility, k in zip(problem.facilities, at, strict=True):
        location = problem.locations[k]
        if facility.type and location.type and facility.type not in location.type.split("; "):
            return False
        if None not in (facility.area, location.area) and facility.area > location.area:
            return False
    return True


def within(problem, at, max_moves=None, budget=None):
    if max_moves is None and budget is None:
        return True
    pairs = zip(problem.facilities, at, strict=True)
    moved = [unit.move_cost for unit, k in pairs if problem.location_names[k] != problem.current[unit.name]]
    return (max_moves is None or len(moved) <= max_moves) and (budget is None or sum(moved) <= budget)


def permitted_costs(problem, **limits):
    layouts = itertools.permutations(range(len(problem.locations)), len(problem.facilities))
    return [cost(problem, at) for at in layouts if obeys(problem, at) and within(problem, at, **limits)]


def random_problem(seed, facilities, locations=None, fractional=False, symmetric=False, names=None):
    random, locations = np.random.default_rng(seed), locations or facilities
    flows = random.integers(0, 40, (facilities,) * 2) * (random.random((facilities,) * 2) < 0.7)
    distances = random.integers(1, 30, (locations,) * 2)
    np.fill_diagonal(flows, 0)
    np.fill_diagonal(distances, 0)
    names, rooms = names or [f"F{k}" for k in range(facilities)], [f"R{k}" for k in range(locations)]
    return Problem(
        flows * np.pi if fractional else flows,
        distances + distances.T if symmetric else distances,
        facilities=[Facility(name, move_cost=float(random.choice([0, 0.5, 1, 2, 5]))) for name in names],
        locations=rooms,
        current=dict(zip(names, random.permutation(rooms).tolist(), strict=False)),
    )


@st.composite
def ruled_problems(draw, most=8, most_rules=6):
    locations = draw(st.sampled_from(range(most, 1, -1)))
    facilities = locations - draw(st.integers(0, min(3, locations - 2)))
    problem = random_problem(
        draw(st.integers(0, 10**6)), facilities, locations, draw(st.booleans()), draw(st.booleans())
    )
    some_rooms = st.lists(st.sampled_from(problem.location_names), min_size=1, unique=True).map(tuple)
    rules = []
    for kind in draw(st.lists(st.sampled_from(["near", "apart", "if", "only", "never", "pin"]), max_size=most_rules)):
        first, second = draw(st.permutations(problem.facility_names))[:2]
        if kind in ("near", "apart"):
            rules.append(Rule(kind, first, other=second, distance=float(draw(st.integers(5, 35)))))
        elif kind == "if":
            rules.append(Rule(kind, first, draw(some_rooms), second, draw(some_rooms)))
        else:
            rules.append(Rule(kind, first, draw(some_rooms)[: 1 if kind == "pin" else None]))
    problem = problem.changed(rules=rules)
    if draw(st.booleans()):
        areas = st.sampled_from([None, None, None, 10.0, 20.0])
        units = [
            Facility(f.name, draw(st.sampled_from(["", "", "a", "b"])), draw(areas), f.move_cost)
            for f in problem.facilities
        ]
        rooms = [
            Location(name, draw(st.sampled_from(["", "a", "a; b"])), draw(areas)) for name in problem.location_names
        ]
        problem = problem.changed(facilities=units, locations=rooms)
    return problem


limits = st.fixed_dictionaries(
    {}, optional={"max_moves": st.integers(0, 6), "budget": st.sampled_from([0, 1, 2.5, 4, 8])}
)
