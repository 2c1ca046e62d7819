"""Why facilities should be near each other: kinds of traffic, and wishes for closeness."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from layoutopt.model.errors import InputError
from layoutopt.model.matrices import LARGEST_VALUE, labelled_matrix
from layoutopt.model.names import Names
from layoutopt.model.parts import require_amount
from layoutopt.model.words import listed

LETTER_WEIGHTS = {"A": 64.0, "E": 16.0, "I": 4.0, "O": 1.0, "U": 0.0, "X": -64.0}
MOST_KINDS = 20
UNNAMED_KIND = "Other"  # for the trips that name no kind, where the rest do


def refuse_too_many_kinds(count: int) -> None:
    if count > MOST_KINDS:
        raise InputError(
            f"There are {count:,} kinds of traffic, and the limit is {MOST_KINDS}. Merge those that are alike."
        )


@dataclass(frozen=True, eq=False)
class Traffic:
    """Patients, staff, beds or goods. Its own `distances` are inf where it has no way; None means the usual ones."""

    name: str
    flows: Any = field(repr=False)
    weight: float = 1.0
    speed: float | None = None  # distance units a second
    cost_per_hour: float | None = None
    distances: Any = field(default=None, repr=False)

    def __post_init__(self) -> None:
        require_amount(self.weight, f"The weight of {self.name}")
        require_amount(self.cost_per_hour, f"The cost per hour of {self.name}")
        require_amount(self.speed, f"The speed of {self.name}")
        if self.speed == 0:
            raise InputError(f"The speed of {self.name} is 0. Use a speed above zero, or leave it blank.")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Traffic) and all(
            np.array_equal(mine, theirs) for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True)
        )

    def checked(self, facilities: Names, locations: Names, usual: np.ndarray) -> "Traffic":
        flows = labelled_matrix(self.flows, f"flows of {self.name}", "facility", list(facilities))[0]
        own = None
        if self.distances is not None:
            own = labelled_matrix(self.distances, f"distances of {self.name}", "location", list(locations), True)[0]
        return replace(self, flows=flows, distances=None if own is None or np.array_equal(own, usual) else own)


class Wish(NamedTuple):
    """One cell of a closeness chart. It holds for the pair, either way round."""

    facility: str
    other: str
    letter: str
    reason: str = ""


Wishes = Iterable[Wish] | Mapping[tuple[str, str], str]


def checked_wishes(given: Wishes, facilities: Names) -> tuple[Wish, ...]:
    """One wish for each pair, in the order of the facilities."""
    wishes: dict[tuple[int, ...], Wish] = {}
    if isinstance(given, Mapping):
        given = [Wish(first, second, letter) for (first, second), letter in given.items()]
    for wish in given:
        pair = tuple(sorted(map(facilities.position, wish[:2])))
        first, second, letter = facilities[pair[0]], facilities[pair[1]], str(wish.letter).strip().upper()
        if letter not in LETTER_WEIGHTS:
            raise InputError(
                f'The closeness of {first} and {second} is "{letter}". Use {listed(LETTER_WEIGHTS, "or")}.'
            )
        if first == second:
            raise InputError(f"The closeness chart pairs {first} with itself. Remove that letter.")
        if (kept := wishes.setdefault(pair, Wish(first, second, letter, wish.reason))).letter != letter:
            raise InputError(f"The closeness of {first} and {second} is both {kept.letter} and {letter}. Keep one.")
    return tuple(wishes[pair] for pair in sorted(wishes))


def checked_weights(given: Mapping[str, float]) -> dict[str, float]:
    weights = dict(LETTER_WEIGHTS)
    for letter, weight in given.items():
        if letter not in weights:
            raise InputError(f'"{letter}" is not a closeness letter. Use {listed(weights, "or")}.')
        if not (isinstance(weight, Real) and math.isfinite(weight) and abs(weight) <= LARGEST_VALUE):
            raise InputError(f"The weight of {letter} is {weight!r}. Use a number.")
        weights[letter] = float(weight)
    return weights
