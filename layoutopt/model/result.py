"""A layout for a problem, and the record of the search that found it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from layoutopt.model.layouts import Placement, Rooms, as_rooms, first_rooms
from layoutopt.model.limit import ChangeLimit
from layoutopt.model.problem import Problem


class Move(NamedTuple):
    facility: str
    source: str
    target: str


class Relocation(NamedTuple):
    """The locations that a facility leaves, and the equally many that it enters."""

    facility: str
    sources: tuple[str, ...]
    targets: tuple[str, ...]


@dataclass(frozen=True)
class Run:
    """How a search went, and what is needed to repeat it."""

    solver: str
    seed: int
    threads: int
    iterations: int = 0
    params: dict[str, float] = field(default_factory=dict)
    max_moves: int | None = None
    budget: float | None = None
    seconds: float = 0.0
    seconds_to_best: float = 0.0
    swaps: int = 0
    evaluations: int = 0
    optimal: bool = False
    lower_bound: float | None = None
    history: tuple[tuple[float, float], ...] = ()  # (seconds, cost) at each improvement

    def __post_init__(self) -> None:
        """It is saved as JSON, which takes none of NumPy's own numbers and truth values."""
        vars(self).update({name: value.item() for name, value in vars(self).items() if isinstance(value, np.generic)})

    @property
    def limit(self) -> ChangeLimit:
        return ChangeLimit(self.max_moves, self.budget)


@dataclass(frozen=True, init=False)
class Result:
    """`rooms` has each facility's locations, and `layout` the first of them. A hand-made layout has no `run`."""

    problem: Problem
    layout: dict[str, str]
    run: Run | None = field(repr=False)
    rooms: Rooms = field(init=False, repr=False)

    def __init__(self, problem: Problem, layout: Placement, run: Run | None = None) -> None:
        rooms = as_rooms(layout)
        vars(self).update(problem=problem, layout=first_rooms(rooms), run=run, rooms=rooms)

    @cached_property
    def cost(self) -> float:
        return self.problem.cost(self.rooms)

    @property
    def current_cost(self) -> float | None:
        return self.problem.current_cost

    @property
    def saving(self) -> float | None:
        return None if self.current_cost is None else self.current_cost - self.cost

    @property
    def moves(self) -> list[Move]:
        """One for each location that a facility enters."""
        return moves_between(self.problem.current_rooms or self.rooms, self.rooms)

    @property
    def relocations(self) -> list[Relocation]:
        """One for each facility that moves."""
        return relocations_between(self.problem.current_rooms or self.rooms, self.rooms)

    @property
    def moved(self) -> frozenset[str]:
        return frozenset(move.facility for move in self.moves)

    @property
    def move_cost(self) -> float:
        names, facilities = self.problem.facility_names, self.problem.facilities
        return sum(facilities[names.position(move.facility)].move_cost for move in self.moves)

    @property
    def optimal(self) -> bool:
        """True only where it is proved that no permitted layout is better."""
        return self.run is not None and self.run.optimal

    @property
    def lower_bound(self) -> float | None:
        return self.run.lower_bound if self.run else None


def relocations_between(before: Rooms, after: Rooms) -> list[Relocation]:
    def only_in(mine: tuple[str, ...], theirs: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(room for room in mine if room not in theirs)

    changes = ((name, before[name], rooms) for name, rooms in after.items() if before[name] != rooms)
    found = (Relocation(name, only_in(old, new), only_in(new, old)) for name, old, new in changes)
    return [relocation for relocation in found if relocation.targets]


def moves_between(before: Rooms, after: Rooms) -> list[Move]:
    return [
        Move(name, source, target)
        for name, sources, targets in relocations_between(before, after)
        for source, target in zip(sources, targets, strict=True)
    ]


def independent_groups(moves: list[Move]) -> list[list[Move]]:
    """Split moves into chains and cycles. In each, a move goes where the one before it came from.

    Only for locations that hold one facility each.
    """
    into = {move.target: move for move in moves}
    sources = {move.source for move in moves}
    groups = []
    for first in sorted(moves, key=lambda move: move.target in sources):  # the heads of chains first
        group, place = [], first.target
        while place in into:
            group.append(into.pop(place))
            place = group[-1].source
        if group:
            groups.append(group)
    return groups
