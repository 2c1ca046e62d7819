"""What a drop on the floor plan does, and why one is refused."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from layoutopt.model.errors import InputError, NoLayoutFoundError
from layoutopt.model.problem import Problem
from layoutopt.model.project import Project
from layoutopt.model.rules import Rule
from layoutopt.solvers.solve import first_layout

_SECONDS_TO_CHECK = 2.0


@dataclass(frozen=True)
class Draft:
    """A project, and the layout that the planner is arranging by hand."""

    project: Project
    layout: dict[str, str]

    @classmethod
    def of(cls, project: Project) -> "Draft":
        problem = project.problem
        layout = problem.current or problem.named(np.arange(len(problem.facilities)))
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
        with suppress(NoLayoutFoundError):  # an open question is left to the search, which has more time
            first_layout(problem, seconds=_SECONDS_TO_CHECK)
        return self.with_problem(problem)

    def with_rule(self, rule: Rule) -> "Draft":
        draft = self.with_checked(self.problem.with_rule(rule))
        return (
            replace(draft, layout=_swapped(self.layout, rule.facility, rule.locations[0]))
            if rule.kind == "pin"
            else draft
        )

    def dropped(self, facility: str, location: str, pinning: bool) -> "Draft":
        if refusing := self.refusals(facility, pinning).get(location):
            reason = refusing.describe(self.problem.settings)
            raise InputError(f"{facility} cannot go in {location}, because of this rule: {reason}.")
        if pinning:
            return self.with_rule(Rule("pin", facility, (location,)))
        return replace(self, layout=_swapped(self.layout, facility, location))

    def refusals(self, facility: str, pinning: bool) -> dict[str, Rule]:
        """For each location that a drop would be refused in, a rule that refuses it."""
        names = self.problem.location_names
        return {
            names[k]: rule for rule, barred in self._bars(pinning).get(facility, []) for k in np.flatnonzero(barred)
        }

    def permitted(self, pinning: bool) -> dict[str, str]:
        """For the board: each facility's locations, as a string of 1 (permitted) and 0."""
        masks = {name: ~np.any([barred for _, barred in bars], axis=0) for name, bars in self._bars(pinning).items()}
        return {name: (mask + ord("0")).astype(np.uint8).tobytes().decode() for name, mask in masks.items()}

    def _bars(self, pinning: bool) -> dict[str, list[tuple[Rule, np.ndarray]]]:
        """By facility, each rule with the locations that it bars.

        A pin must suit the other pins. A swap by hand must suit the layout shown, for both who move.
        """
        problem, locations = self.problem, self.problem.location_names
        settled = problem.pins if pinning else self.layout
        at = {name: locations.position(room) for name, room in self.layout.items()}
        bars: dict[str, list[tuple[Rule, np.ndarray]]] = {name: [] for name in problem.facility_names}

        def bar(name: str, rule: Rule, barred: np.ndarray) -> None:
            if not (pinning and rule.kind == "pin"):
                bars[name].append((rule, barred))
            if rule.kind == "pin" or not pinning:
                taken = np.arange(len(locations)) == (locations.position(settled[name]) if pinning else at[name])
                for other in bars:
                    if (
                        other != name
                        and (pinning or barred[at[other]])
                        and not (rule.other and other in (rule.facility, rule.other))
                    ):
                        bars[other].append((rule, taken))

        for rule in problem.all_rules:
            if not rule.other:
                bar(rule.facility, rule, ~rule.permits(locations))
                continue
            clashes = rule.forbids(locations, problem.distances)
            for name, other, table in ((rule.facility, rule.other, clashes), (rule.other, rule.facility, clashes.T)):
                if other in settled:
                    there = locations.position(settled[other])
                    barred = table[:, there].copy()
                    barred[there] = not pinning and table[there, at[name]]  # the two change places
                    bar(name, rule, barred)
        return {name: found for name, found in bars.items() if found}


def _swapped(layout: dict[str, str], facility: str, location: str) -> dict[str, str]:
    return {
        name: location if name == facility else layout[facility] if room == location else room
        for name, room in layout.items()
    }
