"""Putting tables with known roles together as a project."""

from dataclasses import replace

import numpy as np

from layoutopt.files import lists
from layoutopt.files.findings import Findings
from layoutopt.files.grids import Grid, read_grid
from layoutopt.files.lists import FacilityRow, Placed
from layoutopt.files.numbers import LENGTH_UNITS
from layoutopt.files.records import Records
from layoutopt.files.settings import read_settings
from layoutopt.files.table import Table
from layoutopt.model.building import Building
from layoutopt.model.matrices import Matrix
from layoutopt.model.names import Names, did_you_mean
from layoutopt.model.parts import Facility, Location
from layoutopt.model.problem import Problem
from layoutopt.model.project import Project
from layoutopt.model.rules import Rule
from layoutopt.model.words import counted, listed


def assemble(tables: dict[str, Table], findings: Findings) -> Project:
    """Raises one InputError that lists every fault found."""
    options = read_settings(
        Records(tables["Settings"], "Settings", findings) if "Settings" in tables else None, findings
    )
    others = (role for role in tables if role not in ("Flows", "Distances", "Settings"))
    records = {role: Records(tables[role], role, findings, options.as_written) for role in others}
    settings = options.settings
    facility_rows = lists.read_facilities(records["Facilities"]) if "Facilities" in records else []
    location_rows = lists.read_locations(records["Locations"]) if "Locations" in records else []
    waypoints = lists.read_waypoints(records["Waypoints"]) if "Waypoints" in records else []
    declared = {
        "Flows": [Placed(row.facility.name, row.where) for row in facility_rows],
        "Distances": [Placed(row.part.name, row.where) for row in location_rows],
    }
    grids: dict[str, Grid] = {}
    for role in (role for role in declared if role in tables):
        with findings.at(tables[role].where):
            grids[role] = read_grid(
                tables[role], role, Names(name for name, _ in declared[role]), options.as_written, findings
            )
    if "Flows" not in tables:
        findings.error(
            "",
            'No flows were found. Add a sheet or file called "Flows", with a matrix or a list of From, To and Trips.',
        )
    if "Distances" not in tables and not location_rows:
        findings.error(
            "",
            'No distances were found. Add a sheet or file called "Distances", or "Locations" with an X and Y for each.',
        )
    if "Flows" not in grids or not ("Distances" in grids or ("Distances" not in tables and location_rows)):
        findings.raise_errors()

    facility_names = _reconciled(grids["Flows"], declared["Flows"], "Facilities", findings)
    names_agree = len(facility_names) == max(len(grids["Flows"].names), len(facility_rows))
    location_names = _reconciled(grids.get("Distances"), declared["Distances"], "Locations", findings)
    described = {location_names.position(row.part.name): row.part for row in location_rows}
    locations = [replace(described.get(k, Location(name)), name=name) for k, name in enumerate(location_names)]
    rows = {facility_names.position(row.facility.name): row for row in facility_rows}
    facilities = [
        replace(rows[k].facility, name=name) if k in rows else Facility(name) for k, name in enumerate(facility_names)
    ]

    corridors = []
    if "Corridors" in records:
        with findings.at(tables["Corridors"].where):
            places = Building(locations, waypoints, (), settings).names
            corridors = lists.read_corridors(records["Corridors"], places)
    distances = np.zeros((len(locations),) * 2)
    if "Distances" in grids:
        grid = grids["Distances"]
        distances = np.pad(_distances(grid, options.as_written, findings), (0, len(locations) - len(grid.names)))
        if grid.unit in LENGTH_UNITS and grid.unit != settings.unit:
            if options.states_unit:
                findings.note(
                    tables["Distances"].where,
                    f"The distances say {grid.unit}, but are shown as {settings.unit}, as Settings asks.",
                )
            else:
                settings = replace(settings, unit=grid.unit)
    elif not findings.errors:
        with findings.at(tables["Corridors" if corridors else "Locations"].where):
            distances = _from_building(Building(locations, waypoints, corridors, settings), findings)

    flows = np.pad(np.nan_to_num(grids["Flows"].values), (0, len(facilities) - len(grids["Flows"].names)))
    _note_symmetry(flows, tables["Flows"].where, findings)
    current = None
    if len(facilities) <= len(locations):
        current = _current_layout(rows, facility_names, location_names, options.assume_current, findings)
    elif names_agree:  # a misspelt name would count as one facility too many
        findings.error(
            tables.get("Distances", tables.get("Locations", tables["Flows"])).where,
            f"There are {len(facilities)} facilities but only {len(locations)} locations. "
            "Add locations, or merge facilities.",
        )
    rules = _fixed_pins(rows, facility_names, current, findings)
    rules += lists.read_rules(records["Rules"], facility_names, location_names) if "Rules" in records else []
    scenarios = lists.read_scenarios(records["Scenarios"]) if "Scenarios" in records else []
    findings.raise_errors()
    problem = Problem(
        flows,
        distances,
        facilities=facilities,
        locations=locations,
        current=current,
        rules=rules,
        settings=settings,
        waypoints=waypoints,
        corridors=corridors,
        notes=dict.fromkeys(findings.notes),
    )
    return Project(problem, tuple(scenarios))


def _reconciled(grid: Grid | None, declared: list[Placed[str]], title: str, findings: Findings) -> Names:
    """The names of a matrix, and those that only the list describing them has."""
    noun, listed_names = "facility" if title == "Facilities" else "location", Names(name for name, _ in declared)
    if grid is None:
        return Names(listed_names, noun)
    unlisted = [name for name in grid.names if declared and listed_names.find(name) is None]
    extra = [row for row in declared if grid.names.find(row.part) is None]
    for name, where in extra:
        if title == "Locations":
            findings.error(
                where,
                f'The distances have no "{name}".{did_you_mean(name, unlisted) or " Add it there, or remove it here."}',
            )
        elif unlisted:
            advice = (
                did_you_mean(name, unlisted)
                or f" They have {listed(unlisted)}, which this list lacks. Use the same names in both."
            )
            findings.error(where, f'The flows have no "{name}".{advice}')
    if extra and not unlisted:
        findings.note("", f"No flows are given for {listed(name for name, _ in extra)}.")
    if unlisted and not extra:
        findings.note(grid.where_named(unlisted[0]), f"The {title} table does not list {listed(unlisted)}.")
    return Names([*grid.names, *(name for name, _ in extra)], noun)


def _distances(grid: Grid, as_written: bool, findings: Findings) -> Matrix:
    values, names = grid.values.copy(), grid.names
    np.fill_diagonal(values, np.nan_to_num(values.diagonal()))
    upper = np.triu(np.ones(values.shape, dtype=bool), 1)
    for half in (upper, upper.T):
        if not as_written and not (values[half] > 0).any() and (values[half.T] > 0).any():
            values[half] = np.nan
    missing = np.isnan(values)
    for i, j in np.argwhere(missing & missing.T & upper)[:1000].tolist():
        findings.error(
            grid.where(i, j),
            f"The distance between {names[i]} and {names[j]} is missing in both directions. Fill in one.",
        )
    if mirrored := int((missing & ~missing.T).sum()):
        findings.note(
            "", f"{counted(mirrored, 'distance')} given in one direction only: the way back was taken to be as long."
        )
    values = np.nan_to_num(np.where(missing, values.T, values), nan=1.0)
    if len(zeros := np.argwhere((values == 0) & (upper | upper.T))):
        i, j = zeros[0].tolist()
        findings.note(
            grid.where(i, j),
            f"The distance from {names[i]} to {names[j]} is 0, and was taken as such ({len(zeros):,} in all).",
        )
    return np.asarray(values)


def _from_building(building: Building, findings: Findings) -> Matrix:
    settings = building.settings
    source = (
        "the shortest walks along the corridors" if building.corridors else f"{settings.metric}, from the coordinates"
    )
    findings.note("", f"Distances are {source}.")
    floor = {place.name: place.floor for place in building.places}
    climbs = [link for link in building.corridors if link.length is None and floor[link.start] != floor[link.end]]
    if settings.floor_change is None and (climbs if building.corridors else len(set(floor.values())) > 1):
        findings.note("", 'Changing floors was counted as no distance at all. Add "Floor change distance" to Settings.')
    return building.distances()


def _note_symmetry(flows: Matrix, where: str, findings: Findings) -> None:
    if not flows.any():
        findings.note(where, "All flows are zero, so every layout is as good as any other.")
    elif np.array_equal(flows, flows.T):
        findings.note(
            where,
            "The flows are symmetric, and both directions are counted. If a cell holds the two-way total, halve it.",
        )


def _current_layout(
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


def _fixed_pins(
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
