"""IHGHA's ways to build a layout: from nothing by GRASP, or from two parents."""

import numpy as np

from layoutopt.model.matrices import Layout
from layoutopt.solvers.search import Search


def grasp(search: Search, random: np.random.Generator, greediness: float) -> Layout:
    """Make one placement at a time, drawn from those that add least to the cost so far."""
    problem, size = search.reduction, search.size
    at, waiting, empty = np.full(size, -1), np.arange(len(problem.facilities)), np.arange(size)
    added = np.where(problem.rules.allowed, problem.linear, np.inf)[waiting]
    while len(waiting) and not search.halted:
        rank = random.integers(max(1, round((1 - greediness) * np.isfinite(added).sum())))
        value = np.partition(added, rank, axis=None)[rank]
        row, column = divmod(int(random.choice(np.flatnonzero(added == value))), len(empty))
        facility, location = waiting[row], empty[column]
        at[facility] = location
        waiting, empty = np.delete(waiting, row), np.delete(empty, column)
        added = np.delete(np.delete(added, row, axis=0), column, axis=1)
        added += np.outer(problem.flows[waiting, facility], problem.distances[empty, location])
        added += np.outer(problem.flows[facility, waiting], problem.distances[location, empty])
    return _completed(at, random)


def cohesive_crossover(search: Search, random: np.random.Generator, mother: Layout, father: Layout) -> Layout:
    """The half of the locations nearest a random one follow the mother, the rest the father."""
    distances = search.reduction.distances[random.integers(search.size)]
    near = np.argsort(np.argsort(distances, kind="stable")) < search.size / 2
    return _inherit(near, mother, father, random)


def universal_crossover(search: Search, random: np.random.Generator, mother: Layout, father: Layout) -> Layout:
    """A random half of the locations follow the mother, the rest the father."""
    return _inherit(random.permutation(search.size) < search.size / 2, mother, father, random)


def _inherit(maternal: np.ndarray, mother: Layout, father: Layout, random: np.random.Generator) -> Layout:
    return _completed(np.where(maternal[mother], mother, np.where(maternal[father], -1, father)), random)


def _completed(at: Layout, random: np.random.Generator) -> Layout:
    unused = np.ones(len(at), dtype=bool)
    unused[at[at >= 0]] = False
    at[at < 0] = random.permutation(np.flatnonzero(unused))
    return at
