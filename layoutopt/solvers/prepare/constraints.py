"""A problem's rules and limits as arrays."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from layoutopt.model.limit import NO_LIMIT, ChangeLimit
from layoutopt.model.matrices import Layout, Mask, Matrix
from layoutopt.model.problem import Problem
from layoutopt.model.rules import Rule

_ROUNDING = 1e-12  # so that move costs of 0.1 and 0.2 fit a budget of 0.3


@dataclass(frozen=True)
class Constraints:
    allowed: Mask  # [facility, location]
    clashes: dict[tuple[int, int], Mask]  # for facilities i < j: [location of i, location of j]
    home: Layout  # -1 throughout where there is no current layout
    move_cost: Matrix
    max_moves: int
    budget: float

    @classmethod
    def of(cls, problem: Problem, rules: Iterable[Rule], limit: ChangeLimit = NO_LIMIT) -> "Constraints":
        facilities, locations = problem.facility_names, problem.location_names
        allowed = np.ones((len(facilities), len(locations)), dtype=bool)
        clashes: dict[tuple[int, int], Mask] = {}
        for rule in rules:
            i = facilities.position(rule.facility)
            if rule.other:
                j, broken = facilities.position(rule.other), rule.forbids(problem.site)
                pair, broken = ((i, j), broken) if i < j else ((j, i), broken.T)
                clashes[pair] = broken | clashes.get(pair, False)
            else:
                allowed[i] &= rule.permits(problem.site)
        return cls(
            allowed=allowed,
            clashes=clashes,
            home=problem.positions(problem.current_rooms) if problem.current_rooms else np.full(len(facilities), -1),
            move_cost=np.array([facility.move_cost for facility in problem.facilities], dtype=float),
            max_moves=len(facilities) if limit.moves is None else min(limit.moves, len(facilities)),
            budget=np.inf if limit.budget is None else limit.budget * (1 + _ROUNDING),
        )

    @property
    def limited(self) -> bool:
        return bool(self.max_moves < len(self.home) or self.budget < self.move_cost.sum())

    def broken_links(self, at: Layout) -> list[tuple[int, int]]:
        return [(i, j) for (i, j), clash in self.clashes.items() if clash[at[i], at[j]]]

    def hold_for(self, at: Layout) -> bool:
        moved = at != self.home
        return bool(
            self.allowed[np.arange(len(at)), at].all()
            and not self.broken_links(at)
            and moved.sum() <= self.max_moves
            and self.move_cost[moved].sum() <= self.budget
        )

    def narrowed(self) -> Mask:
        """`allowed`, less what facilities with only one location left rule out for the others."""
        allowed, settled = self.allowed.copy(), np.zeros(len(self.allowed), dtype=bool)
        while (fresh := (allowed.sum(axis=1) == 1) & ~settled).any():
            settled |= fresh
            at = allowed.argmax(axis=1)
            for i in np.flatnonzero(fresh).tolist():
                kept = allowed[i, at[i]]
                allowed[:, at[i]] = False
                allowed[i, at[i]] = kept
            for (i, j), clash in self.clashes.items():
                if fresh[i]:
                    allowed[j] &= ~clash[at[i]]
                if fresh[j]:
                    allowed[i] &= ~clash[:, at[j]]
        return allowed
