"""Layouts by name. Most facilities take one location, and a department takes several."""

from collections.abc import Iterable, Mapping, Sequence

Rooms = dict[str, tuple[str, ...]]  # facility -> its locations
Placement = Mapping[str, str | Sequence[str]]  # the same as callers may write it, with a lone name for one


def several(names: str | Iterable[str]) -> tuple[str, ...]:
    return tuple(names) if isinstance(names, Iterable) and not isinstance(names, str) else (names,)


def as_rooms(layout: Placement) -> Rooms:
    return {facility: several(rooms) for facility, rooms in layout.items()}


def first_rooms(rooms: Rooms) -> dict[str, str]:
    return {facility: names[0] for facility, names in rooms.items()}


def occupants(layout: Placement) -> dict[str, list[str]]:
    """Who is in each location that is not empty."""
    found: dict[str, list[str]] = {}
    for facility, rooms in layout.items():
        for room in several(rooms):
            found.setdefault(room, []).append(facility)
    return found
