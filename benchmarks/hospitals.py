"""Synthetic hospitals of any size: skewed flows, wings on several floors, pins and spare rooms."""

import numpy as np

from layoutopt.building.corridors import Building
from layoutopt.model.parts import Facility, Location, Settings
from layoutopt.model.problem import Problem
from layoutopt.model.rules import Rule

_ROOMS_A_FLOOR = 100


def hospital(rooms: int, seed: int = 0) -> Problem:
    """A tenth of the rooms are spare, and a twentieth of the clinics are pinned."""
    random, clinics = np.random.default_rng(seed), rooms - rooms // 10
    popularity = random.lognormal(0, 1.2, clinics)
    related = random.random((clinics, clinics)) < min(0.4, 12 / clinics)
    flows = np.rint(20 * np.outer(popularity, popularity) * related * random.lognormal(0, 0.7, related.shape))
    flows[0] += np.rint(60 * popularity)  # the entrance
    flows[:, 1] += np.rint(50 * popularity)  # the pharmacy
    np.fill_diagonal(flows, 0)
    locations = []
    for k in range(rooms):
        floor, place = divmod(k, _ROOMS_A_FLOOR)
        row, column = divmod(place, 10)
        locations.append(
            Location(
                f"{floor}.{place + 1:02}", x=9.0 * column, y=7.0 * row + 3 * (row // 2), width=9, height=7, floor=floor
            )
        )
    settings = Settings(f"Hospital of {rooms} rooms", floor_change=40, synthetic=True)
    names = ["Entrance", "Pharmacy", *(f"Clinic {k}" for k in range(3, clinics + 1))]
    current = {name: locations[k].name for name, k in zip(names, random.permutation(rooms), strict=False)}
    return Problem(
        flows,
        Building(locations, (), (), settings).distances(),
        facilities=names,
        locations=locations,
        current=current,
        rules=[Rule("pin", name, (current[name],)) for name in names[::20]],
        settings=settings,
    )


def departments(rooms: int, seed: int = 0) -> Problem:
    """The same building, nine tenths full of departments of one to eight rooms. Today they follow its numbering."""
    building, random = hospital(rooms, seed), np.random.default_rng(seed)
    sizes = random.integers(1, 9, rooms)
    sizes = sizes[np.cumsum(sizes) <= 0.9 * rooms]
    units = [Facility(f"Department {k + 1}", rooms=size) for k, size in enumerate(sizes.tolist())]
    today = np.split(np.array(building.location_names), np.cumsum(sizes))
    return Problem(
        building.flows[: len(units), : len(units)],
        building.distances,
        facilities=units,
        locations=building.locations,
        current={unit.name: names.tolist() for unit, names in zip(units, today, strict=False)},
        settings=building.settings,
    )


def with_mixed_rules(problem: Problem, count: int, seed: int = 0) -> Problem:
    """Add rules of every kind that one shuffled layout obeys, so that they can all hold."""
    random, rooms = np.random.default_rng(seed), problem.location_names
    assert problem.current is not None
    free, witness = [name for name in problem.facility_names if name not in problem.pins], problem.current
    for _ in range(300):
        first, second = random.choice(free, 2, replace=False).tolist()
        trial = witness | {first: witness[second], second: witness[first]}
        witness = witness if problem.broken_rules(trial) else trial
    for k in range(count):
        first, second = random.choice(free, 2, replace=False).tolist()
        gap = problem.distances[rooms.position(witness[first]), rooms.position(witness[second])]
        some = [
            room for room in random.choice(rooms, len(rooms) // 3, replace=False).tolist() if room != witness[first]
        ]
        problem = [
            problem.near(first, second, gap),
            problem.apart(first, second, gap),
            problem.only(first, [witness[first], *some]),
            problem.never(first, some),
            problem.link(first, [witness[first], *some], second, [witness[second], *some[:4]]),
        ][k % 5]
    return problem
