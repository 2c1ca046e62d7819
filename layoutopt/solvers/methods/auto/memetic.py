"""`auto`'s search: ever larger populations of tabu-searched layouts, which all threads breed from.

Each population first explores: its members are kept far apart, and its children are kicked hard and
searched with long tabus. Once that stalls it refines, with all three relaxed. Exploring finds the right
region but seldom its very best layout, and refining alone settles in the first region that it meets.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from layoutopt.model.matrices import Layout
from layoutopt.solvers.kernel.breeding import Brood, breed
from layoutopt.solvers.kernel.state import NEVER
from layoutopt.solvers.kernel.swaps import move_to
from layoutopt.solvers.kernel.tabu import robust_tabu
from layoutopt.solvers.search import SwapSearch

_FIRST_SIZE, _GROWTH, _LARGEST_SIZE = 14, 1.12, 400  # of populations
# A child's swaps, as multiples of the reach. Only a rugged landscape takes them past the usual.
_SHORTEST, _USUAL, _LONGEST, _LENGTHENING = 1.5, 6, 250, 3
_KIN = 8  # members of a population that is founded on given layouts
_RUGGED = 0.8  # a population that stalls with more spread than this is on one


@dataclass(frozen=True)
class _Phase:
    """Distances and kicks are shares of the reach."""

    spacing: float  # members closer than this compete for one place
    tenure: float  # the shortest, as a multiple of the size
    kicks: tuple[float, float]  # the weakest and the strongest
    too_near: float  # a child this near a parent, as a multiple of the kick, gets one
    patience: int  # children refused in a row, for each member, that make a stall


_EXPLORING = _Phase(spacing=0.25, tenure=3, kicks=(0.25, 0.5), too_near=1.5, patience=1)
_REFINING = _Phase(spacing=0.06, tenure=0.7, kicks=(0.08, 0.25), too_near=0.5, patience=2)


def generations(search: SwapSearch) -> Iterator[float | None]:
    """Yields after each generation: None, or the best cost of a population that has just ended."""
    _descend(search)
    breeder, size, length = _Breeder(search), float(_FIRST_SIZE), _SHORTEST
    while True:
        population = _Population(search, int(size))
        yield from breeder.until_stalled(population, _EXPLORING, length)
        while population.spread >= _RUGGED * breeder.reach and length * _LENGTHENING <= _LONGEST:
            length *= _LENGTHENING
            yield from breeder.until_stalled(population, _EXPLORING, length)
        yield from breeder.until_stalled(population, _REFINING, max(_SHORTEST, length / 4))
        yield search.whole_cost(population.costs.min())
        size = min(size * _GROWTH, _LARGEST_SIZE)
        length = max(min(length * _LENGTHENING, _USUAL), length / _LENGTHENING)


def refinements(search: SwapSearch, relatives: Sequence[Layout]) -> Iterator[None]:
    """Small populations, founded on as much of some layouts of the whole problem as the limits allow."""
    breeder, walk = _Breeder(search), search.walks[0]
    founders = itertools.cycle(map(search.reduction.contract, relatives))
    while True:
        population = _Population(search, _KIN)
        for founder in itertools.islice(founders, _KIN):
            move_to(search.space, walk, search.conformed(walk, founder.copy()))
            walk.tally["best_cost"] = np.inf
            robust_tabu(search.space, walk, int(_SHORTEST * breeder.reach), _REFINING.tenure * search.size, NEVER)
            search.offer(walk.tally["best_cost"], walk.best)
            population.admit(walk.tally["best_cost"], walk.best, spacing=0)
            yield None
        yield from breeder.until_stalled(population, _REFINING, _SHORTEST)


def _descend(search: SwapSearch) -> None:
    """A short search from the starting layout, in slices, so that even a huge problem improves at once."""

    def descend(thread: int) -> None:
        walk = search.walks[thread]
        move_to(search.space, walk, search.random_layout(thread) if thread else search.reduction.anchor)
        for _ in itertools.takewhile(lambda _: not search.halted, range(0, search.size, search.slice)):
            robust_tabu(search.space, walk, min(search.size, search.slice), float(search.size), NEVER)
            search.offer(walk.tally["best_cost"], walk.best, thread)

    search.on_all_threads(descend)


def _occupants(search: SwapSearch, at: Layout) -> Layout:
    """Who stands in each location, with interchangeable facilities counted as one."""
    occupants = np.empty_like(at)
    occupants[at] = search.space.twins
    return occupants


class _Population:
    def __init__(self, search: SwapSearch, size: int) -> None:
        self.search, self.born = search, 0
        self.members = np.tile(search.reduction.anchor, (size, 1))
        self.costs = np.full(size, np.inf)
        self.occupants = np.full((size, search.size), -1)

    def admit(self, cost: float, at: Layout, spacing: float) -> tuple[bool, int]:
        """A child competes with the members near it, or else with the worst. Also returns how near the nearest is."""
        occupants = _occupants(self.search, at)
        distances = (self.occupants != occupants).sum(axis=1)
        near = np.flatnonzero(distances <= spacing)
        rival = near[self.costs[near].argmin()] if len(near) else self.costs.argmax()
        admitted = cost < self.costs[rival] * (1 - 1e-11)
        if admitted:
            self.members[rival], self.costs[rival], self.occupants[rival] = at, cost, occupants
        self.born += 1
        return bool(admitted), int(distances.min())

    @property
    def parents(self) -> Layout:
        """None, until as many children as it has places have been made from nothing."""
        return self.members[np.isfinite(self.costs) & (self.born >= len(self.costs))]

    @property
    def spread(self) -> float:
        """In how many locations a member differs from the best, on average."""
        differences = self.occupants[np.isfinite(self.costs)] != self.occupants[self.costs.argmin()]
        return float(differences.sum(axis=1).mean())


class _Breeder:
    def __init__(self, search: SwapSearch) -> None:
        self.search = search
        # The reach is how far apart unrelated layouts are. Limits, rules and twins make it less than the size.
        samples = np.array([_occupants(search, search.random_layout(0)) for _ in range(4)])
        self.reach = max(4.0, float((samples[1:] != samples[:-1]).sum(axis=1).mean()))
        flows, distances = search.reduction.terms[0]
        # The fuller matrix is the geometry: in many benchmark files that is the first.
        self.by_location = bool(np.count_nonzero(distances) >= np.count_nonzero(flows))
        self.nearness = np.argsort(np.argsort(distances if self.by_location else flows, kind="stable")).astype(np.int16)

    def until_stalled(self, population: _Population, phase: _Phase, length: float) -> Iterator[None]:
        search, size, idle = self.search, len(population.costs), 0
        weakest, strongest = phase.kicks
        kick, spacing = (weakest * strongest) ** 0.5, max(2, phase.spacing * self.reach)
        # On small problems a short search would take less time than admitting its child.
        swaps = int(self.reach * max(length, search.slice / 80 / search.size))
        # Enough children at a time to outweigh handing them out, but few enough for the population to move on.
        count = int(np.clip(search.slice // swaps, 1, max(1, size // search.threads)))
        while idle < phase.patience * size:
            work = partial(self._breed, population.parents, count, swaps, phase, max(2, int(kick * self.reach)))
            for brood in search.on_all_threads(work):
                for cost, child, kicked in zip(brood.costs, brood.children, brood.kicked, strict=True):
                    admitted, distance = population.admit(cost, child, spacing) if cost < np.inf else (False, 0)
                    idle = 0 if admitted else idle + 1
                    if kicked:  # stronger while kicked children fall back to where they were
                        kick = min(max(kick * (1.05 if distance <= 2 else 0.97), weakest), strongest)
            yield None

    def _breed(self, parents: Layout, count: int, swaps: int, phase: _Phase, kick: int, thread: int) -> Brood:
        search = self.search
        brood = Brood(
            parents=parents,
            nearness=self.nearness,
            by_location=self.by_location,
            swaps=swaps,
            shortest_tenure=float(phase.tenure * search.size),
            too_near=max(2, int(phase.too_near * kick)),
            kick=kick,
            children=np.full((count, search.size), -1),
            costs=np.full(count, np.inf),
            kicked=np.zeros(count, dtype=bool),
        )
        breed(search.space, search.walks[thread], brood)
        search.offer(brood.costs.min(), brood.children[brood.costs.argmin()], thread)
        return brood
