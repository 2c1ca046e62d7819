"""Routes: written as "Entrance > Echo > Pharmacy", with a column for each stop, or numbered under each machine."""

import re

from layoutopt.files.diagnostics import Remedy
from layoutopt.files.formats.cells import Cell, complaint, text_of
from layoutopt.files.formats.numbers import DASHES
from layoutopt.files.tables.columns import holds_numbers
from layoutopt.files.tables.records import Records, name_in
from layoutopt.files.tables.vocabulary import field_of, words_of
from layoutopt.model.names import name_key
from layoutopt.model.words import listed

STOP, ORDER = "stop", "order"  # meanings that several columns share
SHARED_MEANINGS = {STOP: "Stop", ORDER: "Order of stops"}

_ARROW = re.compile(r"\s*(?:-+>|=>|>+|→|➔|⟶)\s*")
_OTHER_MARKS = (" - ", " – ", ";", ",", "|", "-", "–")  # names may hold these, so the plainest goes first
_NO_STOP = DASHES | {"N/A", "n/a", "NULL", "NaN", "nan"}
NO_VOLUME = re.compile(r"\b(id|no|nr|code|time|minutes|cost|price|weight|size)\b")
_VOLUME = re.compile(r"(batches|lots|pieces|pcs|units|pallets|output|menge|stückzahl)( (per|a) \w+| \w+)?")


def volume_titles(titles: list[str]) -> list[str]:
    """Those that are a word for a volume; failing that, those that hold one."""
    plain = {title: words for title in titles if (words := words_of(title)) != "number" and not NO_VOLUME.search(words)}
    return [title for title in plain if field_of("Routes", title) == "amount"] or [
        title
        for title, words in plain.items()
        if _VOLUME.fullmatch(words)
        or any(field_of("Routes", word) == "amount" for word in {*words.split()} - {"number"})
    ]


def is_route(cell: Cell) -> bool:
    return isinstance(cell, str) and "<" not in cell and len(stops := _ARROW.split(cell)) > 1 and all(stops)


def is_written_route(cell: Cell) -> bool:
    return is_route(cell) or (isinstance(cell, str) and any(mark in cell[1:] for mark in _OTHER_MARKS))


def turns_in(cell: Cell) -> list[int] | None:
    """A machine's places in a product's order: "2, 5" if it is visited twice. None for anything else."""
    text = f"{cell:g}" if isinstance(cell, float) else re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", text_of(cell))
    if text in DASHES or text == "0":
        return []
    return list(map(int, re.findall(r"\d+", text))) if re.fullmatch(r"\d{1,4}([ ,;/&+]+\d{1,4})*", text) else None


def read_routes(records: Records) -> list[list[str]]:
    table, meanings = records.table, records.table.meanings or {}
    if len(volumes := [column for column, field in meanings.items() if field == "amount"]) > 1:
        titles = listed((f'"{text_of(table.header[table.columns.index(column)])}"' for column in volumes), "or")
        records.diagnostics.error(table.where, f"{titles} could be the volume. Keep one. Or: {Remedy.POINT}")
    for meaning, read in ((STOP, _stops), (ORDER, _ordered)):
        if columns := sorted(column for column, field in meanings.items() if field == meaning):
            how = "the stops of a route, from left to right" if meaning == STOP else "the order of a route's stops"
            records.diagnostics.note(table.where, f"Each row was read as {how}.")
            _note_unused(records)
            routes = [read(records, row, columns) for row in records.rows]
            return _without_padding(routes, records) if meaning == STOP else routes
    return _written(records)


def _note_unused(records: Records) -> None:
    """A batch size, or the pieces on a pallet, would turn the volume into fewer trips."""
    table = records.table
    others = [
        f'"{text_of(title)}"'
        for column, title in list(zip(table.columns, table.header, strict=False))[1:]
        if column not in (table.meanings or {}) and holds_numbers(table, column)
    ]
    if others:
        records.diagnostics.note(table.where, f"Numbers not used: {listed(others)}. One of the volume is one trip.")


def _without_padding(routes: list[list[str]], records: Records) -> list[list[str]]:
    """Zeros that fill up the shorter routes are no machine."""
    bare = [[stop for stop in route if stop != "0"] for route in routes]
    is_padding = all(route[: len(stops)] == stops for route, stops in zip(routes, bare, strict=True))
    if bare == routes or not is_padding or len(set(map(len, routes))) > 1:
        return routes
    records.diagnostics.note(records.table.where, "A 0 at the end of a route was taken as no stop.")
    return bare


def _stops(records: Records, row: int, columns: list[int]) -> list[str]:
    sheet, stops = records.table.sheet, []
    for column in columns:
        if (cell := sheet.rows[row][column]) in _NO_STOP:
            continue
        if name := name_in(cell):
            stops.append(name)
        else:
            records.diagnostics.error(sheet.where((row, column)), complaint(cell, "a name"))
    return stops


def _ordered(records: Records, row: int, columns: list[int]) -> list[str]:
    table, stops = records.table, dict[int, str]()
    for column in columns:
        cell, where = table.sheet.rows[row][column], table.sheet.where((row, column))
        machine = name_in(table.header[table.columns.index(column)]) if table.header else None
        if (turns := turns_in(cell)) is None:
            records.diagnostics.error(where, complaint(cell, "the number of a stop"))
        elif turns and machine is None:
            records.diagnostics.error(where, "This column has no name above it. Head it with its machine.")
        elif stops.keys() & turns:
            records.diagnostics.error(where, "Another stop of this route has the same number. Give each its own.")
        else:
            stops |= dict.fromkeys(turns, machine or "")
    return [stops[turn] for turn in sorted(stops)]


def _written(records: Records) -> list[list[str]]:
    texts, separator = records.texts("route", required=True), _ARROW
    if not any(map(is_route, texts)):
        for mark in _OTHER_MARKS:
            if 2 * sum(mark in text for text in texts) > len(texts):
                separator = re.compile(rf"\s*{re.escape(mark)}\s*")
                records.diagnostics.note(records.table.where, f'"{mark.strip()}" was taken to separate the stops.')
                break
    routes = []
    for k, route in enumerate(texts):
        stops = separator.split(route)
        if not all(map(name_key, stops)) or (len(stops) == 1 and re.search(r"[,;] | - ", route)):
            if route:
                records.diagnostics.error(
                    records.where(k, "route"), complaint(route, 'a route such as "Entrance > Echo > Pharmacy"')
                )
            stops = []
        routes.append(stops)
    return routes
