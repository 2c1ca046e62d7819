"""What a problem is made of, apart from its two matrices and its rules."""

import math
from dataclasses import dataclass, field
from numbers import Real

from layoutopt.model.arguments import require
from layoutopt.model.errors import InputError
from layoutopt.model.names import name_key
from layoutopt.model.words import listed, number

KINDS = {"hospital": ("clinic", "room"), "workshop": ("machine", "cell")}
METRICS = ("rectilinear", "straight")


def require_amount(value: float | None, what: str) -> None:
    if value is not None and not (isinstance(value, Real) and math.isfinite(value) and value >= 0):
        raise InputError(f"{what} is {value!r}. Use a number that is zero or more.")


def _text(value: object, wanted: str) -> str:
    """A DataFrame's blank is NaN."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    require("type", value, str, wanted)
    return str(value)


def _count(value: float, what: str) -> int:
    if not (isinstance(value, Real) and 1 <= float(value) < math.inf and float(value).is_integer()):
        raise InputError(f"{what} is {value!r}. Use a whole number of 1 or more.")
    return int(value)


@dataclass(frozen=True)
class Facility:
    """A clinic, a department or a machine. Its type, area and move cost apply to each of its `rooms`."""

    name: str
    type: str = ""
    area: float | None = None
    move_cost: float = 1.0
    rooms: int = 1
    spread: float | None = None  # the longest walk between two of its rooms: inf for any, None for the usual
    inner_trips: float = 0.0

    def __post_init__(self) -> None:
        require("name", self.name, str, "the facility's name as text")
        vars(self)["type"] = _text(self.type, 'a text such as "Shielded". Give other values by name, as in area=40')
        require_amount(self.area, f"The area of {self.name}")
        require_amount(self.move_cost, f"The move cost of {self.name}")
        require_amount(self.inner_trips, f"The number of inner trips of {self.name}")
        require_amount(None if self.spread == math.inf else self.spread, f"The spread of {self.name}")
        vars(self)["rooms"] = _count(self.rooms, f"The number of rooms of {self.name}")


@dataclass(frozen=True)
class Location:
    """A room or a cell. `type` lists the types it takes, separated by ";". x and y are its centre."""

    name: str
    type: str = ""
    area: float | None = None
    x: float | None = None
    y: float | None = None
    width: float | None = None
    height: float | None = None
    floor: int = 0
    holds: float = 1  # how many facilities fit; inf for any
    zone: str = ""

    def __post_init__(self) -> None:
        require("name", self.name, str, "the location's name as text")
        vars(self)["type"] = _text(self.type, 'a text such as "Shielded; Wet". Give other values by name, as in x=12')
        for what in ("x", "y"):
            require(what, getattr(self, what), Real | None, "a number")
        vars(self)["zone"] = _text(self.zone, 'a zone as a text, such as "West wing"')
        require("floor", self.floor, Real | None, "a whole number")
        if self.holds != math.inf:
            _count(self.holds, f"The number that {self.name} holds")
        for what in ("area", "width", "height"):
            require_amount(getattr(self, what), f"The {what} of {self.name}")

    def takes(self, facility_type: str) -> bool:
        types = {name_key(part) for part in (self.type, *self.type.split(";"))}
        return not name_key(self.type) or name_key(facility_type) in types


@dataclass(frozen=True)
class Waypoint:
    name: str
    x: float | None = None
    y: float | None = None
    floor: int = 0


@dataclass(frozen=True)
class Corridor:
    start: str
    end: str
    length: float | None = None
    one_way: bool = False
    closed_to: tuple[str, ...] = ()  # kinds of traffic
    width: float | None = None

    def __post_init__(self) -> None:
        vars(self)["closed_to"] = (self.closed_to,) if isinstance(self.closed_to, str) else tuple(self.closed_to)
        for what in ("length", "width"):
            require_amount(getattr(self, what), f"The {what} of the corridor from {self.start} to {self.end}")


@dataclass(frozen=True)
class Settings:
    name: str = ""
    kind: str = "hospital"
    unit: str = "m"
    period: str = "month"
    metric: str = "rectilinear"
    floor_change: float | None = None
    walking_speed: float | None = None  # distance units a second
    synthetic: bool = False
    peak_share: float | None = None  # of a period's trips, in its busiest hour
    currency: str = ""  # that of costs per hour; once it is given, move costs are money too
    unit_is_assumed: bool = field(default=False, compare=False, repr=False)  # the files that were read name none

    def __post_init__(self) -> None:
        for what, choices in (("kind", tuple(KINDS)), ("metric", METRICS)):
            if getattr(self, what) not in choices:
                raise InputError(f"The {what} is {getattr(self, what)!r}. Use {listed(map(repr, choices), 'or')}.")
        for what in ("floor_change", "walking_speed", "peak_share"):
            require_amount(getattr(self, what), f"The {what.replace('_', ' ')}")
        if self.walking_speed == 0:
            raise InputError("The walking speed is 0. Use a speed above zero, or leave it blank.")
        if (self.peak_share or 0) > 1:
            raise InputError(f"The peak share is {self.peak_share}. Use a share from 0 to 1.")

    @property
    def facility(self) -> str:
        return KINDS[self.kind][0]

    @property
    def location(self) -> str:
        return KINDS[self.kind][1]

    @property
    def title(self) -> str:
        name = self.name or "Untitled project"
        unlabelled = self.synthetic and "synthetic" not in name.casefold()
        return f"{name} (synthetic data)" if unlabelled else name

    @property
    def cost_unit(self) -> str:
        return f"{self.unit} per {self.period}"

    def distance(self, value: float) -> str:
        return f"{number(value)} {self.unit}"
