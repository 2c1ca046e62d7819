"""The project as the planner is editing it."""

from dataclasses import dataclass, replace

import numpy as np

from layoutopt.model.layouts import Rooms
from layoutopt.model.problem import Problem
from layoutopt.model.project import Project
from layoutopt.model.rules import Rule
from layoutopt.solvers.starting import refuse_clashes


@dataclass(frozen=True)
class Draft:
    """A project, and the layout that the planner is arranging by hand."""

    project: Project
    layout: Rooms

    @classmethod
    def of(cls, project: Project) -> "Draft":
        problem = project.problem
        layout = problem.current_rooms or problem.rooms_at(np.arange(len(problem.owner)) % len(problem.locations))
        for facility, location in problem.pins.items():
            layout = _swapped(layout, facility, location)
        return cls(project, layout)

    @property
    def problem(self) -> Problem:
        return self.project.problem

    def with_problem(self, problem: Problem) -> "Draft":
        return replace(self, project=replace(self.project, problem=problem))

    def with_checked(self, problem: Problem) -> "Draft":
        """Refused where it is proved that the problem's rules cannot all hold."""
        refuse_clashes(problem)
        return self.with_problem(problem)

    def with_rule(self, rule: Rule) -> "Draft":
        draft = self.with_checked(self.problem.with_rule(rule))
        return draft.swapped(rule.facility, rule.locations[0]) if rule.kind == "pin" else draft

    def swapped(self, facility: str, location: str) -> "Draft":
        return replace(self, layout=_swapped(self.layout, facility, location))


def _swapped(layout: Rooms, facility: str, location: str) -> Rooms:
    """The facility leaves its first location, which those in the other one take."""
    if location in layout[facility]:
        return layout
    exchange = {layout[facility][0]: location}
    return {
        name: tuple(
            exchange.get(room, room) if name == facility else layout[facility][0] if room == location else room
            for room in rooms
        )
        for name, rooms in layout.items()
    }
