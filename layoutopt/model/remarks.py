"""Which notes follow from a problem's own figures, and go out of date with them, and which must outlast a save."""

import re
from collections.abc import Iterator

from layoutopt.model.implied import USUAL_SPREAD, spreads
from layoutopt.model.problem import Problem
from layoutopt.model.words import listed, number

ASSUMED_TODAY = r"in the order of the file|the order of the file as the current layout"
_GUESSES = rf"{ASSUMED_TODAY}|The log spans|Nothing happens between|a case goes on to a later day|is ambiguous: it"


def lasting_notes(problem: Problem) -> list[str]:
    """Guesses that can change the answer, and that a saved workbook would otherwise pass off as facts."""
    return [note for note in problem.notes if re.search(_GUESSES, note)]


def remarks_on(problem: Problem) -> Iterator[str]:
    settings, units = problem.settings, problem.facilities
    sizes = {unit.name: unit.rooms for unit in units if unit.spread is None}
    limits = {sizes[r.facility]: r.distance or 0 for r in spreads(units, problem.site, {}, {}) if r.facility in sizes}
    if limits:
        figures = listed((f"{settings.distance(limits[rooms])} for {rooms}" for rooms in sorted(limits)), most=99)
        yield (
            f'Where no "Spread" is given, a department keeps to one floor, and its {settings.location}s to '
            f"{USUAL_SPREAD:g} times what as many neighbours usually span: {figures} {settings.location}s. "
            "It may always stay where it is."
        )
    needed, offered = sum((unit.area or 0) * unit.rooms for unit in units), float(problem.site.areas.sum())
    if problem.site.shared.any() and needed > offered * (1 + 1e-9):
        need, have, lack = (f"{number(area)} {settings.unit}²" for area in (needed, offered, needed - offered))
        yield f"No layout can fit: {need} are needed and there are {have}, so {lack} are lacking."
    if lone := [unit.name for unit in units if unit.inner_trips and unit.rooms == 1]:
        yield f"The inner trips of {listed(lone)} cover no distance, since each takes one location."
    if problem.closeness:
        figures = ", ".join(f"{letter} = {weight:g}" for letter, weight in problem.closeness_weights.items())
        beside = f" A weight counts like that many trips per {settings.period}." if problem.flows.any() else ""
        yield f"The closeness letters weigh {figures}, and each pair counts once.{beside} The cost is a score."


def with_remarks_renewed(before: Problem, after: Problem) -> Problem:
    old, new = list(remarks_on(before)), list(remarks_on(after))
    return after if old == new else after.changed(notes=[*(note for note in after.notes if note not in old), *new])
