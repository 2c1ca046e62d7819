"""Where each facility stands today, and which must stay there."""

from layoutopt.files.diagnostics import Diagnostics
from layoutopt.files.workbook.lists import FacilityRow
from layoutopt.model.names import Names
from layoutopt.model.rules import Rule
from layoutopt.model.words import listed


def current_layout(
    rows: dict[int, FacilityRow],
    facilities: Names,
    locations: Names,
    may_assume: bool,
    diagnostics: Diagnostics,
    in_order: bool = True,
) -> dict[str, str] | None:
    """`in_order`: the order of the locations may mean something, as that of a drawing's rooms never does."""
    holders: dict[str, str] = {}
    stated = {facilities[k]: row.current for k, row in rows.items() if row.current.part}
    for facility, (location, where) in stated.items():
        with diagnostics.at(where):
            location = locations.spelling(location)
            if holders.setdefault(location, facility) != facility:
                diagnostics.error(
                    where, f"{holders[location]} and {facility} are both in {location}. Give each its own location."
                )
    others = [name for name in facilities if name not in stated]
    if others and not may_assume and not stated:
        return None
    namesakes = {
        locations[k]: name for name in others if (k := locations.find(name)) is not None and locations[k] not in holders
    }
    holders |= namesakes
    rest = [name for name in others if name not in namesakes.values()]
    if rest and not (in_order and len(facilities) == len(locations)):
        diagnostics.note(
            "", f'No "Current location" is given for {listed(rest)}, so there is no current layout to compare with.'
        )
        return None
    if namesakes:
        diagnostics.note(
            "", f"Taken to stand today in the location of the same name: {listed(namesakes.values(), most=5)}."
        )
    if rest:
        diagnostics.note(
            "", f"Taken to stand today in the order of the file: {listed(rest, most=5)}. Add a Current location if not."
        )
    holders |= dict(zip([name for name in locations if name not in holders], rest, strict=False))
    return {facility: location for location, facility in holders.items()}


def fixed_pins(
    rows: dict[int, FacilityRow], facilities: Names, current: dict[str, str] | None, diagnostics: Diagnostics
) -> list[Rule]:
    pins = []
    for k, row in rows.items():
        location = row.current.part or (current or {}).get(facilities[k])
        if row.fixed and location:
            pins.append(Rule("pin", facilities[k], (location,)))
        elif row.fixed:
            diagnostics.error(row.current.where, f"{facilities[k]} is fixed, but has no current location. Give it one.")
    return pins
