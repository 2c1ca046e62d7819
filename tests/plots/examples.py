"""Small buildings to draw and to drag in."""

import numpy as np

from layoutopt import Facility, Location, Problem
from layoutopt.building.corridors import Building
from layoutopt.building.rooms import locations_of
from layoutopt.building.ways import network_of_drawing
from layoutopt.model.drawing import Door, Drawing, Space
from layoutopt.model.parts import Settings

SIZES = {"Radiology": 4, "Laboratory": 4, "Dental": 2, "Eyes": 4, "Therapy": 6, "Pharmacy": 1}


def _flows(count):
    return np.random.default_rng(0).integers(1, 40, (count, count)) * (1 - np.eye(count))


def wards(sizes=SIZES, floors=2, rooms=12):
    """Floors of two rows of rooms, 0.01 facing 0.02, filled with departments in their order."""
    places = [
        Location(f"{floor}.{k + 1:02}", x=5.0 * (k // 2), y=7.0 * (k % 2), width=5, height=4, floor=floor)
        for floor in range(floors)
        for k in range(rooms)
    ]
    names, current = iter(place.name for place in places), {}
    for name, size in sizes.items():
        current[name] = [next(names) for _ in range(size)]
        if name == "Dental":
            next(names), next(names)
    distances = Building(places, (), (), settings := Settings(floor_change=30)).distances()
    units = [Facility(name, rooms=size) for name, size in sizes.items()]
    return Problem(
        _flows(len(units)), distances, facilities=units, locations=places, current=current, settings=settings
    )


def wings():
    """East has 20 m² free and West 50, and the Annexe holds two."""
    areas = {"Lab": 100, "X-ray": 80, "Eyes": 90, "Dental": 60, "Skin": 10, "Ears": 10}
    places = [
        Location("East", area=200, holds=np.inf),
        Location("West", area=200, holds=np.inf),
        Location("Annexe", holds=2),
    ]
    return Problem(
        _flows(6),
        [[0, 30, 50], [30, 0, 40], [50, 40, 0]],
        facilities=[Facility(name, area=area) for name, area in areas.items()],
        locations=places,
        current=dict(zip(areas, ["East", "East", "West", "West", "Annexe", "Annexe"], strict=True)),
    )


def rectangle(left, bottom, right, top):
    return (left, bottom), (right, bottom), (right, top), (left, top)


def drawn(flows=None, floors=(), **options):
    """Five rooms along a corridor 2 m wide. The last is an L."""
    labels = ["Laboratory", "Office", "Imaging", "Imaging"]
    rooms = [Space(f"R{k}", rectangle(5 * k, 2, 5 * k + 5, 6), label=label) for k, label in enumerate(labels)]
    rooms.append(Space("R4", ((20, 2), (28, 2), (28, 5), (22, 5), (22, 12), (20, 12))))
    doors = [Door(f"D{k}", (f"R{k}", "Hall"), (5 * k + 2.5, 2), 0.9) for k in range(5)]
    drawing = Drawing((*rooms, Space("Hall", rectangle(0, 0, 28, 2), use="corridor")), tuple(doors), floors=floors)
    places = locations_of(drawing)
    distances = network_of_drawing(drawing).distances([place.name for place in places])
    options = {
        "facilities": ["Lab", "Eyes", "Dental"],
        "current": {"Lab": "R0", "Eyes": "R1", "Dental": "R4"},
    } | options
    flows = _flows(len(options["facilities"])) if flows is None and "traffic" not in options else flows
    return Problem(flows, distances, locations=places, drawing=drawing, **options)
