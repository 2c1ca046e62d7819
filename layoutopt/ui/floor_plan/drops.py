"""What a drop on the floor plan does, and why one is refused."""

import numpy as np

from layoutopt.model.errors import InputError
from layoutopt.model.layouts import first_rooms
from layoutopt.model.rules import Rule
from layoutopt.ui.state.draft import Draft


def dropped(draft: Draft, facility: str, location: str, pinning: bool) -> "Draft":
    if refusing := refusals(draft, facility, pinning).get(location):
        reason = refusing.describe(draft.problem.settings)
        raise InputError(f"{facility} cannot go in {location}, because of this rule: {reason}.")
    if pinning:
        return draft.with_rule(Rule("pin", facility, (location,)))
    return draft.swapped(facility, location)


def refusals(draft: Draft, facility: str, pinning: bool) -> dict[str, Rule]:
    """For each location that a drop would be refused in, a rule that refuses it."""
    names = draft.problem.location_names
    return {names[k]: rule for rule, barred in _bars(draft, pinning).get(facility, []) for k in np.flatnonzero(barred)}


def permitted(draft: Draft, pinning: bool) -> dict[str, str]:
    """For the board: each facility's locations, as a string of 1 (permitted) and 0."""
    masks = {name: ~np.any([barred for _, barred in bars], axis=0) for name, bars in _bars(draft, pinning).items()}
    return {name: (mask + ord("0")).astype(np.uint8).tobytes().decode() for name, mask in masks.items()}


def _bars(draft: Draft, pinning: bool) -> dict[str, list[tuple[Rule, np.ndarray]]]:
    """By facility, each rule with the locations that it bars.

    A pin must suit the other pins. A swap by hand must suit the layout shown, for both who move.
    """
    problem, locations = draft.problem, draft.problem.location_names
    settled = problem.pins if pinning else first_rooms(draft.layout)
    at = {name: locations.position(room) for name, room in first_rooms(draft.layout).items()}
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
            bar(rule.facility, rule, ~rule.permits(problem.site))
            continue
        clashes = rule.forbids(problem.site)
        for name, other, table in ((rule.facility, rule.other, clashes), (rule.other, rule.facility, clashes.T)):
            if other in settled:
                there = locations.position(settled[other])
                barred = table[:, there].copy()
                barred[there] = not pinning and table[there, at[name]]  # the two change places
                bar(name, rule, barred)
    return {name: found for name, found in bars.items() if found}
