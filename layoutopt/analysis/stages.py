"""Splitting a change into stages that can be carried out one by one."""

from dataclasses import dataclass

import numpy as np

from layoutopt.model.problem import Problem
from layoutopt.model.result import Move, Result, independent_groups
from layoutopt.model.rules import Rule
from layoutopt.model.words import number


@dataclass(frozen=True)
class Stage:
    moves: list[Move]  # each goes where the one before it came from
    move_cost: float
    saving: float
    running_saving: float
    breaks: list[Rule]  # rules that it breaks, until a later stage mends them
    vacant: str | None  # a location that stands empty meanwhile

    @property
    def is_chain(self) -> bool:
        return self.moves[0].target != self.moves[-1].source

    @property
    def kind(self) -> str:
        if self.is_chain:
            return "Move" if len(self.moves) == 1 else f"Chain of {len(self.moves)}"
        return "Swap" if len(self.moves) == 2 else f"Cycle of {len(self.moves)}"

    @property
    def steps(self) -> list[str]:
        """In the order of doing: a cycle's last facility clears the way for the first."""
        words = [f"Move {move.facility} from {move.source} to {move.target}." for move in self.moves]
        if self.is_chain:
            return words
        last = self.moves[-1]
        return [f"Move {last.facility} out of {last.source}.", *words[:-1], f"Move {last.facility} into {last.target}."]

    def cautions(self, problem: Problem) -> list[str]:
        settings, cautions = problem.settings, []
        if not self.is_chain:
            offer = f" ({self.vacant} is empty)" if self.vacant else ""
            cautions.append(
                f"{self.moves[-1].facility} needs a temporary {settings.location}{offer}, unless all move at once."
            )
        if self.saving < 0:
            cautions.append(
                f"It adds {number(-self.saving)} {settings.cost_unit}, and is needed for a rule or a later stage."
            )
        return cautions + [f"Breaks a rule until a later stage: {rule.describe(settings)}." for rule in self.breaks]


def stages(result: Result) -> list[Stage]:
    """At each step, the chain or cycle that saves most given those before it."""
    problem, today = result.problem, result.problem.current
    if today is None or problem.current_cost is None:
        return []
    layout, at = dict(today), problem.positions(today)
    wanted = problem.positions(result.layout)
    groups = independent_groups(result.moves)
    movers = [np.array([problem.facility_names.position(move.facility) for move in group]) for group in groups]
    tolerated = {*problem.broken_rules(today), *problem.broken_rules(result.layout)}
    plan: list[Stage] = []

    def saving_of(some: np.ndarray) -> float:
        trial = at.copy()
        trial[some] = wanted[some]
        return problem.travel_of(at, some) - problem.travel_of(trial, some)

    while groups:
        savings = list(map(saving_of, movers))
        best = int(np.argmax(savings))
        group, some = groups.pop(best), movers.pop(best)
        vacant = np.setdiff1d(np.arange(len(problem.locations)), at)
        nearest = (
            problem.location_names[vacant[problem.distances[at[some[-1]], vacant].argmin()]] if len(vacant) else None
        )
        at[some] = wanted[some]
        layout |= {move.facility: move.target for move in group}
        plan.append(
            Stage(
                moves=group,
                move_cost=sum(problem.facilities[i].move_cost for i in some),
                saving=savings[best],
                running_saving=problem.current_cost - float(problem.travel(at).sum()),
                breaks=[rule for rule in problem.broken_rules(layout) if rule not in tolerated],
                vacant=nearest,
            )
        )
    return plan
