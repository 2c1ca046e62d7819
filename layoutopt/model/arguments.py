"""Saying what to pass, where a caller of the library passes another kind of thing."""

import reprlib
from collections.abc import Iterable, Mapping, Sized
from types import UnionType

from layoutopt.model.errors import InputError

Kinds = type | UnionType | tuple[type, ...]


def wrong_kind(name: str, value: object, wanted: str) -> InputError:
    is_plain = value is None or isinstance(value, str | int | float)
    return InputError(
        f"`{name}` is {reprlib.repr(value) if is_plain else 'of type ' + type(value).__name__}. Pass {wanted}."
    )


def require(name: str, value: object, kinds: Kinds, wanted: str) -> None:
    if not isinstance(value, kinds):
        raise wrong_kind(name, value, wanted)


def is_several(value: object) -> bool:
    """A text can be gone through too, but is seldom meant so."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def require_several(name: str, value: object, wanted: str) -> None:
    if not is_several(value):
        raise wrong_kind(name, value, wanted)


def require_names(name: str, value: object, matrix: object, part: str) -> None:
    """A text will do where it has a letter for each row, as in "ABCD"."""
    if not (isinstance(value, str) and isinstance(matrix, Sized) and len(value) == len(matrix)):
        require_several(name, value, f"a list of names or of {part}")


def require_layout(name: str, value: object) -> None:
    if not isinstance(value, Mapping) and not hasattr(value, "items"):  # a pandas Series does as well
        raise wrong_kind(name, value, "a dict from each facility's name to its location's, such as result.layout")
