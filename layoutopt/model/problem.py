"""The problem: flows, distances, names, today's layout and the rules."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from layoutopt.model.drawing import Drawing
from layoutopt.model.errors import InputError
from layoutopt.model.matrices import Layout, Matrix, labelled_matrix
from layoutopt.model.names import Names, name_key
from layoutopt.model.parts import Corridor, Facility, Location, Settings, Waypoint
from layoutopt.model.rules import Rule
from layoutopt.model.words import listed


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Problem:
    """Facilities to place in locations so that the sum of flow times distance is least.

    A problem never changes: `pin` and the other rule methods return a new one.
    """

    flows: Matrix
    distances: Matrix
    facilities: tuple[Facility, ...]
    locations: tuple[Location, ...]
    current: dict[str, str] | None
    rules: tuple[Rule, ...]
    settings: Settings
    waypoints: tuple[Waypoint, ...]
    corridors: tuple[Corridor, ...]
    drawing: Drawing | None
    notes: tuple[str, ...]

    def __init__(
        self,
        flows: ArrayLike,
        distances: ArrayLike,
        *,
        facilities: Iterable[Facility | str] = (),
        locations: Iterable[Location | str] = (),
        current: Mapping[str, str] | None = None,
        rules: Iterable[Rule] = (),
        settings: Settings | None = None,
        waypoints: Iterable[Waypoint] = (),
        corridors: Iterable[Corridor] = (),
        drawing: Drawing | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        units = [unit if isinstance(unit, Facility) else Facility(str(unit)) for unit in facilities]
        places = [place if isinstance(place, Location) else Location(str(place)) for place in locations]
        flows, unit_names = labelled_matrix(flows, "flows", "facility", [unit.name for unit in units])
        distances, place_names = labelled_matrix(distances, "distances", "location", [place.name for place in places])
        if len(flows) > len(distances):
            raise InputError(
                f"There are {len(flows)} facilities but only {len(distances)} locations. "
                "Add locations, or merge facilities that share one."
            )
        vars(self).update(
            flows=flows,
            distances=distances,
            facilities=tuple(units or map(Facility, unit_names)),
            locations=tuple(places or map(Location, place_names)),
            rules=tuple(dict.fromkeys(rule.checked(unit_names, place_names) for rule in rules)),
            settings=settings or Settings(),
            waypoints=tuple(waypoints),
            corridors=tuple(corridors),
            drawing=drawing,
            notes=tuple(notes),
        )
        vars(self)["current"] = None if current is None else self.named(self.positions(current))

    def __repr__(self) -> str:
        return f"<Problem: {len(self.facilities)} facilities, {len(self.locations)} locations>"

    def __eq__(self, other: object) -> bool:
        """Equal data, whatever the order of the rules and the notes made while reading."""
        compared = ("fingerprint", "facilities", "locations", "settings", "waypoints", "corridors", "drawing")
        return isinstance(other, Problem) and all(getattr(self, a) == getattr(other, a) for a in compared)

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of all that a result depends on. Workbooks store it, so its recipe is frozen."""
        rules = sorted(
            (rule.kind, rule.facility, rule.locations, rule.other, rule.other_locations, float(rule.distance or 0))
            for rule in self.all_rules
        )
        move_costs = [float(facility.move_cost) for facility in self.facilities]
        facts = (list(self.facility_names), list(self.location_names), self.current, rules, move_costs)
        digest = hashlib.sha256(ascii(facts).encode())
        for matrix in (self.flows, self.distances):
            digest.update(matrix.astype("<f8").tobytes())
        return digest.hexdigest()[:16]

    @cached_property
    def facility_names(self) -> Names:
        return Names((facility.name for facility in self.facilities), "facility")

    @cached_property
    def location_names(self) -> Names:
        return Names((location.name for location in self.locations), "location")

    @cached_property
    def all_rules(self) -> tuple[Rule, ...]:
        """The written rules, and those that follow from types and areas."""
        derived = []
        by_type = {
            kind: tuple(place.name for place in self.locations if place.takes(kind))
            for kind in {facility.type for facility in self.facilities if name_key(facility.type)}
        }
        for unit in self.facilities:
            if unit.type in by_type:
                derived.append(Rule("type", unit.name, by_type[unit.type]))
            if unit.area:
                roomy = (place.name for place in self.locations if place.area is None or place.area >= unit.area)
                derived.append(Rule("area", unit.name, tuple(roomy)))
        return (*self.rules, *(rule for rule in derived if len(rule.locations) < len(self.locations)))

    @property
    def pins(self) -> dict[str, str]:
        return {rule.facility: rule.locations[0] for rule in self.rules if rule.kind == "pin"}

    @cached_property
    def current_cost(self) -> float | None:
        return None if self.current is None else self.cost(self.current)

    def positions(self, layout: Mapping[str, str]) -> Layout:
        """A layout of names, checked, as the position of each facility's location."""
        at = np.full(len(self.facilities), -1, dtype=np.int64)
        holders: dict[int, str] = {}
        for facility, location in layout.items():
            position = self.location_names.position(location)
            if holders.setdefault(position, facility) != facility:
                raise InputError(f"{holders[position]} and {facility} are both in {location}. Move one of them.")
            at[self.facility_names.position(facility)] = position
        if missing := [self.facility_names[i] for i in np.flatnonzero(at < 0)]:
            raise InputError(f"The layout leaves out {listed(missing)}. Give every facility a location.")
        return at

    def named(self, at: Layout) -> dict[str, str]:
        return {facility: self.location_names[i] for facility, i in zip(self.facility_names, at, strict=True)}

    def travel(self, at: Layout) -> Matrix:
        """The distance covered in a period between each pair of facilities."""
        return self.flows * self.distances[np.ix_(at, at)]

    def travel_of(self, at: Layout, some: Layout) -> float:
        """The same, summed over the trips that start or end at some facilities."""
        leaving = self.flows[some] * self.distances[at[some]][:, at]
        arriving = self.flows[:, some] * self.distances[:, at[some]][at]
        return float(leaving.sum() + arriving.sum() - leaving[:, some].sum())

    def cost(self, layout: Mapping[str, str]) -> float:
        """The distance covered in a period under a layout of facility name -> location name."""
        return float(self.travel(self.positions(layout)).sum())

    def broken_rules(self, layout: Mapping[str, str]) -> list[Rule]:
        """The rules that a layout, spelt as the problem spells its names, does not obey."""

        def is_broken(rule: Rule) -> bool:
            here = layout[rule.facility]
            if not rule.other:
                return (here in rule.locations) == (rule.kind == "never")
            pair = Names((here, layout[rule.other]))
            at = [self.location_names.position(name) for name in pair]
            return bool(rule.forbids(pair, self.distances[np.ix_(at, at)])[0, 1])

        return list(filter(is_broken, self.all_rules))

    def changed(self, **changes: Any) -> "Problem":
        return Problem(**{field.name: getattr(self, field.name) for field in fields(self)} | changes)

    def with_rule(self, rule: Rule) -> "Problem":
        base = self.unpin(rule.facility) if rule.kind == "pin" else self
        return base.changed(rules=(*base.rules, rule))

    def without_rule(self, rule: Rule) -> "Problem":
        return self.changed(rules=[kept for kept in self.rules if kept != rule])

    def pin(self, facility: str, location: str) -> "Problem":
        """Hold a facility in a location, in place of any earlier pin of that facility."""
        return self.with_rule(Rule("pin", facility, (location,)))

    def unpin(self, facility: str) -> "Problem":
        """Free a facility of its pin."""
        pin = ("pin", self.facility_names.spelling(facility))
        return self.changed(rules=[rule for rule in self.rules if (rule.kind, rule.facility) != pin])

    def only(self, facility: str, locations: Sequence[str]) -> "Problem":
        """Keep a facility within these locations."""
        return self.with_rule(Rule("only", facility, _several(locations)))

    def never(self, facility: str, locations: Sequence[str]) -> "Problem":
        """Keep a facility out of these locations."""
        return self.with_rule(Rule("never", facility, _several(locations)))

    def near(self, facility: str, other: str, distance: float) -> "Problem":
        """Keep two facilities at most this far apart, in both directions."""
        return self.with_rule(Rule("near", facility, other=str(other), distance=distance))

    def apart(self, facility: str, other: str, distance: float) -> "Problem":
        """Keep two facilities at least this far apart, in both directions."""
        return self.with_rule(Rule("apart", facility, other=str(other), distance=distance))

    def link(self, facility: str, locations: Sequence[str], other: str, other_locations: Sequence[str]) -> "Problem":
        """The "if" rule: when the facility is in `locations`, the other is in `other_locations`."""
        return self.with_rule(Rule("if", facility, _several(locations), str(other), _several(other_locations)))


def _several(names: Sequence[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)
