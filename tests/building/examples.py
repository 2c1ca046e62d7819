"""Small drawings whose walks can be worked out by hand."""

import numpy as np

from layoutopt.building.problems import with_drawing
from layoutopt.building.rooms import locations_of
from layoutopt.building.ways import network_of_drawing
from layoutopt.model.drawing import Door, Drawing, FloorLink, Space
from layoutopt.model.parts import Settings
from layoutopt.model.problem import Problem
from layoutopt.model.project import Project
from layoutopt.model.traffic import Traffic


def rectangle(left, bottom, right, top):
    return (left, bottom), (right, bottom), (right, top), (left, top)


def ward():
    """Two floors of rooms A, B and C along a corridor, with stairs at its west end and a lift at its east."""
    spaces, doors = [], []
    for floor in range(2):
        hall = f"Hall{floor}"
        spaces.append(Space(hall, rectangle(0, 0, 18, 2), floor, use="corridor"))
        for k, (letter, label) in enumerate(zip("ABC", ("X-ray", "Laboratory", "Office"), strict=True)):
            spaces.append(Space(f"{letter}{floor}", rectangle(6 * k, 2.2, 6 * k + 5.8, 6.2), floor, label))
            doors.append(Door(f"Door {letter}{floor}", (hall, spaces[-1].name), (6 * k + 2.9, 2.1), 1))
        for use, left, x in (("stairs", -4.2, -0.1), ("lift", 18.2, 18.1)):
            spaces.append(Space(f"{use}{floor}", rectangle(left, 0, left + 4, 2), floor, use=use))
            doors.append(Door(f"Door {use}{floor}", (hall, spaces[-1].name), (x, 1), 1, 90))
    links = [FloorLink(use.capitalize(), (f"{use}0", f"{use}1"), 10, use) for use in ("stairs", "lift")]
    return Drawing(spaces, doors, links, name="Ward")


def project_in(drawing):
    """Three clinics, between which patients walk and beds are pushed."""
    locations = locations_of(drawing)
    flows = np.array([[0, 10, 3], [0, 0, 7], [2, 0, 0]])
    problem = Problem(
        None,
        network_of_drawing(drawing).distances([place.name for place in locations]),
        facilities=["Echo", "Lab", "Dental"],
        locations=locations,
        traffic=[Traffic("Patients", flows), Traffic("Beds", flows.T // 2, weight=3)],
        current={"Echo": "A0", "Lab": "A1", "Dental": "C0"},
        settings=Settings(name=drawing.name),
        drawing=drawing,
    )
    return with_drawing(Project(problem), drawing)
