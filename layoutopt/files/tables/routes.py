"""Routes written as text: "Entrance > Echo > Pharmacy"."""

import re

from layoutopt.files.formats.cells import Cell, complaint
from layoutopt.files.tables.records import Records
from layoutopt.model.names import name_key

_ARROW = re.compile(r"\s*(?:-+>|=>|>+|→|➔|⟶)\s*")


def is_route(cell: Cell) -> bool:
    return isinstance(cell, str) and "<" not in cell and len(stops := _ARROW.split(cell)) > 1 and all(stops)


def read_routes(records: Records) -> list[list[str]]:
    routes = []
    for k, route in enumerate(records.texts("route", required=True)):
        stops = _ARROW.split(route)
        if not all(map(name_key, stops)) or (len(stops) == 1 and re.search(r"[,;] | - ", route)):
            if route:
                records.diagnostics.error(
                    records.where(k, "route"), complaint(route, 'a route such as "Entrance > Echo > Pharmacy"')
                )
            stops = []
        routes.append(stops)
    return routes
