"""Where each facility stands today, and which must stay there."""

from layoutopt.files.findings import Findings
from layoutopt.files.lists import FacilityRow
from layoutopt.model.names import Names
from layoutopt.model.rules import Rule
from layoutopt.model.words import listed


def current_layout(
    rows: dict[int, FacilityRow], facilities: Names, locations: Names, may_assume: bool, findings: Findings
) -> dict[str, str] | None:
    holders: dict[str, str] = {}
    stated = {facilities[k]: row.current for k, row in rows.items() if row.current.part}
    for facility, (location, where) in stated.items():
        with findings.at(where):
            location = locations.spelling(location)
            if holders.setdefault(location, facility) != facility:
                findings.error(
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
    if rest and len(facilities) != len(locations):
        findings.note(
            "", f'No "Current location" is given for {listed(rest)}, so there is no current layout to compare with.'
        )
        return None
    if namesakes:
        findings.note(
            "", f"Taken to stand today in the location of the same name: {listed(namesakes.values(), most=5)}."
        )
    if rest:
        findings.note(
            "", f"Taken to stand today in the order of the file: {listed(rest, most=5)}. Add a Current location if not."
        )
    holders |= dict(zip([name for name in locations if name not in holders], rest, strict=False))
    return {facility: location for location, facility in holders.items()}


def fixed_pins(
    rows: dict[int, FacilityRow], facilities: Names, current: dict[str, str] | None, findings: Findings
) -> list[Rule]:
    pins = []
    for k, row in rows.items():
        location = row.current.part or (current or {}).get(facilities[k])
        if row.fixed and location:
            pins.append(Rule("pin", facilities[k], (location,)))
        elif row.fixed:
            findings.error(row.current.where, f"{facilities[k]} is fixed, but has no current location. Give it one.")
    return pins
