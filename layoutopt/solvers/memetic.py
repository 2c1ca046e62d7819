"""`auto`'s search: ever larger populations of tabu-searched layouts, which all threads breed from.

A population that stalls while its members are still unlike each other is on a rugged landscape, and
gets longer searches. One that stalls after converging is replaced by a larger one.
"""

import itertools
from collections.abc import Iterator
from functools import partial

import numpy as np

from layoutopt.model.matrices import Layout
from layoutopt.solvers.kernel.breeding import Brood, breed
from layoutopt.solvers.kernel.state import NEVER
from layoutopt.solvers.kernel.swaps import move_to
from layoutopt.solvers.kernel.tabu import robust_tabu
from layoutopt.solvers.search import Search

_FIRST_SIZE, _GROWTH, _LARGEST_SIZE = 12, 1.4, 400  # of populations
_SHORTEST, _LENGTHENING, _LONGEST = 1.0, 3, 250  # a child's swaps, as a multiple of the reach
_SPACING = 0.25  # members closer than this share of the reach compete for one place
_CONVERGED = 0.6  # a population's spread
_PATIENCE = 2  # children refused in a row, for each member, that make a stall
_WEAKEST_KICK, _STRONGEST_KICK = 0.1, 0.4  # random swaps, as a share of the reach


def _occupants(search: Search, at: Layout) -> Layout:
    """Who stands in each location, with interchangeable facilities counted as one."""
    occupants = np.empty_like(at)
    occupants[at] = search.space.twins
    return occupants


class _Population:
    def __init__(self, search: Search, size: int, reach: float) -> None:
        self.search, self.reach, self.spacing = search, reach, max(2, _SPACING * reach)
        self.members = np.tile(search.reduction.anchor, (size, 1))
        self.costs = np.full(size, np.inf)
        self.occupants = np.full((size, search.size), -1)
        self.born = 0

    def admit(self, cost: float, at: Layout) -> tuple[bool, int]:
        """A child competes with the members near it, or else with the worst. Also returns how near the nearest is."""
        occupants = _occupants(self.search, at)
        distances = (self.occupants != occupants).sum(axis=1)
        near = np.flatnonzero(distances <= self.spacing)
        rival = near[self.costs[near].argmin()] if len(near) else self.costs.argmax()
        admitted = cost < self.costs[rival] * (1 - 1e-11)
        if admitted:
            self.members[rival], self.costs[rival], self.occupants[rival] = at, cost, occupants
        self.born += 1
        return bool(admitted), int(distances.min())

    @property
    def best(self) -> tuple[float, Layout]:
        return float(self.costs.min()), self.members[self.costs.argmin()].copy()

    @property
    def spread(self) -> float:
        """How far a member is from the best on average, as a share of the reach."""
        differences = self.occupants[np.isfinite(self.costs)] != self.occupants[self.costs.argmin()]
        return float(differences.sum(axis=1).mean() / self.reach)


def generations(search: Search) -> Iterator[float | None]:
    """Yields after each generation: None, or the best cost that a population just ended reached by itself."""
    _descend(search)
    breeder, size, length = _Breeder(search), float(_FIRST_SIZE), _SHORTEST
    champions: list[tuple[float, Layout]] = []
    while True:
        population = _Population(search, int(size), breeder.reach)
        yield from breeder.until_stalled(population, length)
        while population.spread >= _CONVERGED and length * _LENGTHENING <= _LONGEST:
            length *= _LENGTHENING
            yield from breeder.until_stalled(population, length)
        own_cost = population.best[0]
        if champions:  # they join only now, or every population would converge on them
            for cost, at in champions:
                population.admit(cost, at)
            yield from breeder.until_stalled(population, length)
        champions.append(population.best)
        yield search.whole_cost(own_cost)
        size, length = min(size * _GROWTH, _LARGEST_SIZE), max(_SHORTEST, length / _LENGTHENING)


def _descend(search: Search) -> None:
    """A short search from the starting layout, in slices, so that even a huge problem improves at once."""

    def descend(thread: int) -> None:
        walk = search.walks[thread]
        move_to(search.space, walk, search.random_layout(thread) if thread else search.reduction.anchor)
        for _ in itertools.takewhile(lambda _: not search.halted, range(0, search.size, search.slice)):
            robust_tabu(search.space, walk, min(search.size, search.slice), float(search.size), NEVER)
            search.offer(walk.tally["best_cost"], walk.best, thread)

    search.on_all_threads(descend)


class _Breeder:
    def __init__(self, search: Search) -> None:
        self.search, self.kick = search, 0.2
        # How far apart unrelated layouts are. Limits, rules and twins make that much less than the size.
        samples = np.array([_occupants(search, search.random_layout(0)) for _ in range(4)])
        self.reach = max(4.0, float((samples[1:] != samples[:-1]).sum(axis=1).mean()))
        flows, distances = search.reduction.flows, search.reduction.distances
        # The fuller matrix is the geometry: in many benchmark files that is the first.
        self.by_location = bool(np.count_nonzero(distances) >= np.count_nonzero(flows))
        self.nearness = np.argsort(np.argsort(distances if self.by_location else flows)).astype(np.int16)

    def until_stalled(self, population: _Population, length: float) -> Iterator[None]:
        search, size, idle = self.search, len(population.costs), 0
        # On small problems a short search would take less time than admitting its child.
        swaps = int(self.reach * max(length, search.slice / 80 / search.size))
        # Enough children at a time to outweigh handing them out, but few enough for the population to move on.
        count = int(np.clip(search.slice // (2 * swaps), 1, max(1, size // search.threads)))
        while idle < _PATIENCE * size:
            parents = population.members[np.isfinite(population.costs) & (population.born >= size)]
            for brood in search.on_all_threads(partial(self._breed, parents, count, swaps)):
                for cost, child, kicked in zip(brood.costs, brood.children, brood.kicked, strict=True):
                    if cost < np.inf:
                        admitted, distance = population.admit(cost, child)
                        idle = 0 if admitted else idle + 1
                        if kicked:  # stronger while kicked children fall back to where they were
                            self.kick = min(
                                max(self.kick * (1.05 if distance <= 2 else 0.97), _WEAKEST_KICK), _STRONGEST_KICK
                            )
            yield None

    def _breed(self, parents: Layout, count: int, swaps: int, thread: int) -> Brood:
        search = self.search
        brood = Brood(
            parents=parents,
            nearness=self.nearness,
            by_location=self.by_location,
            swaps=swaps,
            kick=max(2, int(self.kick * self.reach)),
            children=np.full((count, search.size), -1),
            costs=np.full(count, np.inf),
            kicked=np.zeros(count, dtype=bool),
        )
        breed(search.space, search.walks[thread], brood)
        search.offer(brood.costs.min(), brood.children[brood.costs.argmin()], thread)
        return brood
