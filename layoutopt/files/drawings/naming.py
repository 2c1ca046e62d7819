"""Giving every space and door a name of its own."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import TypeVar

from layoutopt.model.drawing import Door, FloorLink, Space, one_line
from layoutopt.model.names import name_key
from layoutopt.model.words import counted, listed

Way = TypeVar("Way", Door, FloorLink)


def with_distinct_names(spaces: Sequence[Space], notes: list[str]) -> list[Space]:
    """One with no number takes its label. Of those that share a name, the first keeps it."""
    wanted = [one_line(space.name if name_key(space.name) else space.label).replace(";", ",")[:80] for space in spaces]
    wanted = [name if name_key(name) else "Space" for name in wanted]
    often, taken = Counter(map(name_key, wanted)), set(map(name_key, wanted))
    named, seen, unnumbered, repeated = [], set(), [], []
    for space, name in zip(spaces, wanted, strict=True):
        numbered, key = bool(name_key(space.name)), name_key(name)
        if key in seen or (not numbered and often[key] > 1):
            options = (f"{name} ({k + 1})" if numbered else f"{name} {k}" for k in count(1))
            name = next(option for option in options if name_key(option) not in taken)
            taken.add(name_key(name))
            repeated += [name] * numbered
        seen.add(key)
        unnumbered += [name] * (not numbered)
        named.append(replace(space, name=name))
    if unnumbered:
        notes.append(
            f"Names were made up for {counted(len(unnumbered), 'space')} with no number: {listed(unnumbered)}."
        )
    if repeated:
        notes.append(f"Some room numbers are used twice. The later rooms are called {listed(repeated)}.")
    return named


def numbered_ways(ways: Iterable[Way], taken: Iterable[str] = ()) -> list[Way]:
    """Door 1, Door 2, Lift 1 and so on."""
    keys, last, named = set(map(name_key, taken)), Counter[str](), []
    for way in ways:
        last[way.kind] = next(k for k in count(last[way.kind] + 1) if name_key(f"{way.kind}{k}") not in keys)
        named.append(replace(way, name=f"{way.kind.capitalize()} {last[way.kind]}"))
    return named
