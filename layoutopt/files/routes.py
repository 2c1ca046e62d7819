"""Routes written as text: "Entrance > Echo > Pharmacy"."""

import re

from layoutopt.files.cells import Cell

_ARROW = re.compile(r"\s*(?:-+>|=>|>+|→|➔|⟶)\s*")


def stops_of(route: str) -> list[str]:
    return _ARROW.split(route.strip())


def is_route(cell: Cell) -> bool:
    return isinstance(cell, str) and "<" not in cell and len(stops_of(cell)) > 1 and all(stops_of(cell))
