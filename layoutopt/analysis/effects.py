"""What a new layout changes for the people who walk it."""

from typing import NamedTuple

import numpy as np

from layoutopt.model.matrices import Layout
from layoutopt.model.problem import Problem
from layoutopt.model.result import Result

USUAL_WALKING_SPEED = 1.2  # metres a second
_METRES_IN = {
    "m": 1.0,
    "metres": 1.0,
    "meters": 1.0,
    "ft": 0.3048,
    "feet": 0.3048,
    "km": 1000.0,
    "cm": 0.01,
    "yd": 0.9144,
}


class Change(NamedTuple):
    name: str
    before: float
    after: float


class Route(NamedTuple):
    """Both directions between two facilities. The distances are for one trip."""

    first: int
    second: int
    trips: float
    distance: float


class Uncertainty(NamedTuple):
    spread: float
    low: float  # the 5th and 95th percentiles of the saving
    high: float
    wins: float  # the share of draws in which the new layout is better
    draws: int


def walking_speed(problem: Problem) -> float | None:
    """In distance units a second; None where it is not set and the unit is not one that we know."""
    metres = _METRES_IN.get(problem.settings.unit.lower())
    return problem.settings.walking_speed or (USUAL_WALKING_SPEED / metres if metres else None)


def by_facility(result: Result) -> list[Change]:
    """Each facility's half of the trips that start or end there, so that they sum to the cost. Gainers first."""
    problem = result.problem
    before, after = (
        problem.travel(problem.positions(layout)) for layout in (problem.current or result.layout, result.layout)
    )
    shares = [((travel.sum(axis=0) + travel.sum(axis=1)) / 2).tolist() for travel in (before, after)]
    return sorted(map(Change, problem.facility_names, *shares), key=lambda change: change.after - change.before)


def busiest_pairs(problem: Problem, count: int) -> list[tuple[int, int]]:
    trips = np.triu(problem.flows + problem.flows.T, 1).ravel()
    busy = np.flatnonzero(trips)
    return [divmod(int(k), len(problem.flows)) for k in busy[np.argsort(-trips[busy], kind="stable")[:count]]]


def busiest_routes(problem: Problem, at: Layout, count: int) -> list[Route]:
    flows, distances, routes = problem.flows, problem.distances, []
    for i, j in busiest_pairs(problem, count):
        trips = flows[i, j] + flows[j, i]
        travel = flows[i, j] * distances[at[i], at[j]] + flows[j, i] * distances[at[j], at[i]]
        routes.append(Route(i, j, float(trips), float(travel / trips)))
    return routes


def under_uncertainty(result: Result, spread: float = 0.2) -> Uncertainty:
    """Redraw every flow, each on its own and evenly within `spread` either way."""
    problem, random = result.problem, np.random.default_rng(0)
    gains = problem.travel(problem.positions(problem.current or result.layout)) - problem.travel(
        problem.positions(result.layout)
    )
    gains = gains[gains != 0]
    draws = int(np.clip(20_000_000 // max(1, len(gains)), 100, 2000))
    savings = np.array([(gains * random.uniform(1 - spread, 1 + spread, len(gains))).sum() for _ in range(draws)])
    low, high = np.percentile(savings, [5, 95])
    return Uncertainty(spread, float(low), float(high), float((savings > 0).mean()), draws)
