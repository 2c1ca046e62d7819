"""A layout for a problem, and the record of the search that found it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from layoutopt.model.limit import ChangeLimit
from layoutopt.model.problem import Problem


class Move(NamedTuple):
    facility: str
    source: str
    target: str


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

    @property
    def limit(self) -> ChangeLimit:
        return ChangeLimit(self.max_moves, self.budget)


@dataclass(frozen=True)
class Result:
    """`layout` maps facility names to location names. A hand-made layout has no `run`."""

    problem: Problem
    layout: dict[str, str]
    run: Run | None = field(default=None, repr=False)

    @cached_property
    def cost(self) -> float:
        return self.problem.cost(self.layout)

    @property
    def current_cost(self) -> float | None:
        return self.problem.current_cost

    @property
    def saving(self) -> float | None:
        return None if self.current_cost is None else self.current_cost - self.cost

    @property
    def moves(self) -> list[Move]:
        return moves_between(self.problem.current or self.layout, self.layout)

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


def moves_between(before: Mapping[str, str], after: Mapping[str, str]) -> list[Move]:
    return [Move(name, before[name], place) for name, place in after.items() if before[name] != place]


def independent_groups(moves: list[Move]) -> list[list[Move]]:
    """Split moves into chains and cycles. In each, a move goes where the one before it came from."""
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
