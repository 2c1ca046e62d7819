"""Rules on where facilities may go. Each forbids single placements, or pairs of them."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from layoutopt.model.errors import InputError
from layoutopt.model.names import Names
from layoutopt.model.parts import Settings, require_amount
from layoutopt.model.words import listed

Mask = NDArray[np.bool_]

# The fields that each kind of rule takes, beside its facility.
FIELDS = {
    "pin": ("locations",),
    "only": ("locations",),
    "never": ("locations",),
    "near": ("other", "distance"),
    "apart": ("other", "distance"),
    "if": ("locations", "other", "other_locations"),
}
_FIELD_WORDS = {
    "locations": "locations",
    "other": "other facility",
    "other_locations": "other locations",
    "distance": "distance",
}
# Distances summed along corridors carry rounding, which must not decide a rule.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Rule:
    """One row of the Rules sheet. The kinds "type" and "area" are derived, and act as "only"."""

    kind: str
    facility: str
    locations: tuple[str, ...] = ()
    other: str = ""
    other_locations: tuple[str, ...] = ()
    distance: float | None = None

    def checked(self, facilities: Names, locations: Names) -> "Rule":
        """The same rule with its names spelt as the problem spells them."""
        if self.kind not in FIELDS:
            raise InputError(f'"{self.kind}" is not a rule. Use {listed(FIELDS, "or")}.')
        subject = f'The "{self.kind}" rule for {self.facility}'
        for field, words in _FIELD_WORDS.items():
            given = self.distance is not None if field == "distance" else bool(getattr(self, field))
            if given != (field in FIELDS[self.kind]):
                advice = f"takes no {words}. Remove that" if given else f"needs its {words}. Add that"
                raise InputError(f"{subject} {advice}.")
        require_amount(self.distance, f"The distance in the rule for {self.facility}")
        rule = replace(
            self,
            distance=None if self.distance is None else float(self.distance),
            facility=facilities.spelling(self.facility),
            other=self.other and facilities.spelling(self.other),
            locations=tuple(dict.fromkeys(map(locations.spelling, self.locations))),
            other_locations=tuple(dict.fromkeys(map(locations.spelling, self.other_locations))),
        )
        if rule.kind == "pin" and len(rule.locations) > 1:
            raise InputError(f'{subject} names several locations. Keep one, or use "only".')
        if rule.other == rule.facility:
            raise InputError(f"{subject} names {rule.other} twice. Choose another facility.")
        return rule

    def permits(self, locations: Names) -> Mask:
        """For a rule on one facility: the locations that it may take."""
        named = _among(self.locations, locations)
        return ~named if self.kind == "never" else named

    def forbids(self, locations: Names, distances: NDArray[np.float64]) -> Mask:
        """For a rule on two: [the facility's location, the other's] wherever it is broken."""
        if self.distance is None:
            broken = np.outer(_among(self.locations, locations), ~_among(self.other_locations, locations))
        else:
            if self.kind == "near":
                broken = distances > self.distance * (1 + _ROUNDING)
            else:
                broken = distances < self.distance * (1 - _ROUNDING)
            broken = broken | broken.T
        np.fill_diagonal(broken, False)
        return broken

    def describe(self, settings: Settings, most: int = 12) -> str:
        places = listed(self.locations, "or", most)
        distance = settings.distance(self.distance or 0)
        fitting = f"only {places}" if places else "and there is none"
        return {
            "pin": f"{self.facility} is pinned to {places}",
            "only": f"{self.facility} can only go in {places}",
            "never": f"{self.facility} cannot go in {places}",
            "near": f"{self.facility} must be within {distance} of {self.other}",
            "apart": f"{self.facility} must be at least {distance} from {self.other}",
            "if": f"If {self.facility} is in {places}, {self.other} must be in "
            + listed(self.other_locations, "or", most),
            "type": f"{self.facility} must have a {settings.location} of the right type ({fitting})",
            "area": f"{self.facility} must have a {settings.location} that is large enough ({fitting})",
        }[self.kind]


def _among(chosen: tuple[str, ...], locations: Names) -> Mask:
    wanted = set(chosen)
    return np.array([name in wanted for name in locations], dtype=bool)
