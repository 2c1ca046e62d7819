"""A method's parameters: a frozen dataclass whose fields carry their range and meaning."""

import math
from collections.abc import Mapping
from dataclasses import field, fields
from typing import Any

from layoutopt.model.errors import InputError
from layoutopt.model.names import did_you_mean
from layoutopt.model.words import listed


def param(default: float, lowest: float, highest: float, meaning: str) -> Any:
    return field(default=default, metadata={"range": (lowest, highest), "meaning": meaning})


def checked_number(value: Any, name: str, lowest: float, highest: float = math.inf, whole: bool = False) -> Any:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not (lowest <= number <= highest and math.isfinite(number)) or (whole and not number.is_integer()):
        span = f"from {lowest:g} to {highest:g}" if highest < math.inf else f"of {lowest:g} or more"
        span = span if lowest > -math.inf else "such as 1500"
        raise InputError(f'{name} is "{value}". Use a {"whole " * whole}number {span}.')
    return (value if isinstance(value, int) else int(number)) if whole else number


def parse_params(kind: Any, solver: str, given: Mapping[str, Any]) -> Any:
    known = {parameter.name: parameter for parameter in fields(kind)}
    values = {}
    for name, value in given.items():
        if name not in known:
            choice = f"It takes {listed(known, most=99)}." if known else "It takes none."
            raise InputError(f'{solver} has no parameter "{name}".{did_you_mean(name, known)} {choice}')
        lowest, highest = known[name].metadata["range"]
        values[name] = checked_number(value, f"The parameter {name}", lowest, highest, known[name].type is int)
    return kind(**values)
