"""What a result rests on, and which assumptions could change it."""

import re
from typing import NamedTuple

from layoutopt.analysis import effects
from layoutopt.analysis.options import moves_are_priced
from layoutopt.analysis.wording import has_move_costs, noun
from layoutopt.model.layouts import Rooms
from layoutopt.model.problem import Problem
from layoutopt.model.remarks import ASSUMED_TODAY
from layoutopt.model.words import counted, listed, number

_PLAUSIBLE_DAYS = (7, 3660)  # that a log spans
# A consulting room that no trip goes to is unused. Of an office, the flows would know nothing.
_FREE_ROOM = (
    r"(?i)^$|\b(vacant|empty|spare|unused|unassigned|leer|libre)\b"
    r"|^(room|space|raum|(consulting|consultation|exam|examination)( room)?)\W*\d*$"
)


class Doubt(NamedTuple):
    """An assumption that can change the answer, and how to settle it."""

    assumed: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.assumed} {self.remedy}"


_FREE_FLOORS = Doubt(
    "Changing floors counts as no distance, so walks between floors are too short.",
    'Give a "Floor change distance" in Settings.',
)
_SPAN_REMEDY = "Correct the dates, or say how many months it covers, and count again."
# By the notes that the readers leave, the gravest first. The pattern's groups fill in the text.
_FROM_NOTES = {
    ASSUMED_TODAY: Doubt(
        "Today's layout was assumed from the order of the file, so the saving and the moves may be wrong.",
        'Fill in "Current location" under Facilities.',
    ),
    r"Nothing happens between (\S+) and (\S+)\.": Doubt(
        "The log is empty from {0} to {1}; if a date is mistyped, every flow is too low.", _SPAN_REMEDY
    ),
    r"The unit was taken as (\w+) .* That is uncertain": Doubt(
        "The drawing's unit was guessed as {0}, and every distance depends on it.",
        "Check the size of a room, and choose the unit if it is wrong.",
    ),
    r"No door is drawn for": Doubt(
        "Some doors are not drawn, and were assumed.", "Check them on the drawing; the notes name the rooms."
    ),
    r"It names no unit of length": Doubt(
        "The model names no unit, so metres were taken, and every distance depends on it.", "Check the size of a room."
    ),
    r"It lacks the shapes of|The shapes of \S+ walls? cannot be read": Doubt(
        "Parts of the drawing could not be read, so rooms, doors or walls may be missing.",
        "Check a few walks on the drawing.",
    ),
    r"(\S+ rooms?) cannot be reached or used": Doubt(
        "The layout leaves out {0} with no way in.", "Add a door on the drawing, or link the floors."
    ),
    r'(".*?" is ambiguous: it could be \S+ and was read as \S+),': Doubt(
        "{0}.", "If that is wrong, write the numbers without thousands separators."
    ),
    r'The corner says "To" first': Doubt(
        'A matrix is headed "To" first, but its rows were read as "From".', "If they are not, transpose it."
    ),
    r"Cases come to each place twice": Doubt(
        "In the log, cases come to each place twice, and each row counts as a stop.",
        'If the rows are starts and ends, add a column that says "start" or "end", and count again.',
    ),
    r"a case goes on to a later day": Doubt(
        "In the log, going on to a later day counts as a trip.",
        "If patients went home in between, start a new visit each day, and count again.",
    ),
    r"The flows are symmetric": Doubt(
        "The flows are the same both ways, and both count.", "If a cell is the two-way total, halve the flows."
    ),
    r'Where no "Spread" is given': Doubt(
        "Departments were kept on one floor and close together, by a default limit.",
        'Give a "Spread" under Facilities to widen or narrow it.',
    ),
}


def is_about_today(note: str) -> bool:
    """Such a note no longer holds once the planner has said what today's layout is."""
    return bool(re.search(f"{ASSUMED_TODAY}|^Taken to stand today", note))


def today_is_in_doubt(problem: Problem) -> bool:
    return any(re.search(ASSUMED_TODAY, note) for note in problem.notes)


def doubts(problem: Problem, rooms: Rooms | None = None) -> list[Doubt]:
    """Those about the data, and those about a proposed layout, if its `rooms` are given."""
    settings, notes = problem.settings, "\n".join(problem.notes)
    found = [
        doubt._replace(assumed=doubt.assumed.format(*match.groups()))
        for pattern, doubt in _FROM_NOTES.items()
        if (match := re.search(pattern, notes))
    ]
    if _floors_are_free(problem, notes):
        found.insert(today_is_in_doubt(problem), _FREE_FLOORS)
    span = re.search(r"The log spans (([\d,]+) days?, from \S+ to \S+)\.", notes)
    if span and not any(doubt.remedy == _SPAN_REMEDY for doubt in found):
        days, (fewest, most) = int(span[2].replace(",", "")), _PLAUSIBLE_DAYS
        if days > most:
            found.append(Doubt(f"The log spans {span[1]}; if a date is mistyped, every flow is too low.", _SPAN_REMEDY))
        elif days < fewest:
            found.append(Doubt(f"The log spans only {span[1]}, scaled up to a month.", "Count a longer log."))
    if unit_is_in_doubt(problem):
        assumed = f"No unit is stated, so distances were taken as metres, with trips per {settings.period}."
        found.append(Doubt(assumed, 'Give the "Distance unit" and "Period" in Settings.'))
    return found + (_beyond_the_flows(problem, rooms) if rooms else [])


def _beyond_the_flows(problem: Problem, rooms: Rooms) -> list[Doubt]:
    """A drawing shows the whole building, but the flows know neither its other occupants nor its entrance."""
    drawing, today, found = problem.drawing, problem.current_rooms, []
    if not (drawing and today):
        return []
    held = {room for own in (*today.values(), *problem.pinned_rooms.values()) for room in own}
    entered = {room for own in rooms.values() for room in own} - held
    if labelled := [
        f"{space.name} ({space.label})"
        for space in drawing.spaces
        if space.name in entered
        and not re.search(_FREE_ROOM, space.label)
        and problem.facility_names.find(space.label) is None  # it has moved out since this was drawn
    ]:
        found.append(
            Doubt(
                f"Taken as empty, since no {noun(problem)} is there today: {listed(labelled, most=4)}.",
                'On the drawing, set the use of an occupied room to "other", and label a free one "Vacant".',
            )
        )

    def floors(own: tuple[str, ...]) -> set[int]:
        return {problem.locations[problem.location_names.position(room)].floor for room in own}

    is_anchored = problem.pinned_rooms or problem.placement_costs is not None
    if not is_anchored and any(floors(own) != floors(today[name]) for name, own in rooms.items()):
        found.append(
            Doubt(
                f"Some {noun(problem)}s change floor, and walks from the entrance are not counted.",
                "Pin the place where visits start.",
            )
        )
    return found


def unit_is_in_doubt(problem: Problem) -> bool:
    """Without trips, no figure depends on it."""
    return problem.settings.unit_is_assumed and problem.settings.unit == "m" and effects.trip_count(problem) > 0


def _floors_are_free(problem: Problem, notes: str) -> bool:
    change = problem.settings.floor_change
    if change is None:
        return "Changing floors was counted as no distance" in notes
    floors = {place.name: place.floor for place in problem.locations}
    floors |= {point.name: point.floor for point in problem.waypoints}
    climbs = [link for link in problem.corridors if floors.get(link.start) != floors.get(link.end)]
    unmeasured = any(not link.length for link in climbs) if problem.corridors else len(set(floors.values())) > 1
    return change == 0 and unmeasured and "Distances are " in notes


def basis(problem: Problem) -> list[str]:
    """The data behind the figures, in a few sentences."""
    settings, trips, sentences = problem.settings, effects.trip_count(problem), []
    if settings.synthetic:
        sentences.append("The data are synthetic: they were generated, and describe no real place.")
    who = counted(len(problem.facilities), noun(problem))
    where = counted(len(problem.locations), "location" if problem.site.shared.any() else settings.location)
    walks = f"{who} in {where}, with {_source_of_distances(problem)}"
    if trips:
        unchanged = " Moving is taken not to change the trips." * bool(problem.current)
        sentences.append(
            f"{number(round(trips) if trips >= 100 else trips)} trips per {settings.period} among {walks}.{unchanged}"
        )
    else:
        sentences.append(f"{walks}. No trips are counted.")
    sentences += [note for note in problem.notes if note.startswith(("The log spans", "A change of floor"))][:3]
    if (
        settings.floor_change
        and not problem.drawing
        and len(set(problem.site.floors.tolist())) > 1
        and _is_measured(problem)
    ):
        sentences.append(
            f"A change of floor counts as {settings.distance(settings.floor_change)}, unless its link has a length."
        )
    if len(problem.traffic) > 1 or any(kind.weight != 1 for kind in problem.traffic):
        weights = listed(f"{number(kind.weight)} for {kind.name}" for kind in problem.traffic)
        sentences.append(f"A trip weighs {weights}. Weights are a choice: others give another layout.")
    if closed := [
        f"{way.name} to {'all' if way.closed else listed(way.closed_to)}"
        for way in (problem.drawing.ways if problem.drawing else ())
        if way.closed or way.closed_to
    ]:
        sentences.append(f"Closed on the drawing: {listed(closed, most=4)}.")
    if problem.closeness:
        used = {wish.letter for wish in problem.closeness}
        weights = ", ".join(f"{k} = {weight:g}" for k, weight in problem.closeness_weights.items() if k in used)
        sentences.append(f"The score counts each closeness wish as its weight ({weights}) times the pair's distance.")
    if problem.placement_costs is not None:
        sentences.append("The score includes the placement costs.")
    if problem.all_rules:
        sentences.append(_rules_kept(problem))
    return sentences + ([_move_costs(problem)] if problem.current else [])


def _rules_kept(problem: Problem) -> str:
    pinned, rest = problem.pinned_rooms, sum(rule.kind != "pin" for rule in problem.all_rules)
    pins = f"{listed(pinned, most=8)} {'is' if len(pinned) == 1 else 'are'} pinned." if pinned else ""
    rules = f"The search {'also ' * bool(pinned)}kept to {counted(rest, 'rule')} on what may go where." if rest else ""
    return f"{pins} {rules}".strip()


def _is_measured(problem: Problem) -> bool:
    return any(note.startswith("Distances are ") for note in problem.notes)


def _source_of_distances(problem: Problem) -> str:
    if _is_measured(problem):
        return (
            "walks along the corridors"
            if problem.corridors
            else f"{problem.settings.metric} distances from coordinates"
        )
    drawn = problem.drawing and not any("These distances count" in note for note in problem.notes)
    return "walks measured on the drawing" if drawn else "distances as given"


def _move_costs(problem: Problem) -> str:
    if not has_move_costs(problem):
        return "No move costs are given, so every move counts the same, and there is no payback."
    priced = [kind.name for kind in problem.traffic if kind.speed and kind.cost_per_hour is not None]
    if moves_are_priced(problem) and priced:
        return f"Payback sets the move costs against the time of {listed(priced)}, without interest."
    if moves_are_priced(problem):
        return "There is no payback, since no kind of traffic has a speed and a cost per hour."
    return "Move costs are relative, since no currency is given, so there is no payback."
