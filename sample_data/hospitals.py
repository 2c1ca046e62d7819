"""Two synthetic hospitals of several floors. Their plans, flows, weights and costs are all made up."""

from itertools import pairwise
from typing import Any

from layoutopt.building.measuring import in_building
from layoutopt.model.parts import Corridor, Facility, Location, Settings, Waypoint
from layoutopt.model.problem import Problem
from layoutopt.model.traffic import Traffic, Wish
from sample_data.pieces import corridor, flows_of

SPARE = ""
# Today's floors from west to east: a department, its rooms, and what it costs to move one of them.
DEPARTMENTS = (
    (("Emergency", 6, 8), ("Rehabilitation", 4, 2), ("Main entrance", 2, 5), ("Administration", 3, 1), (SPARE, 1, 0),
     ("Radiology", 8, 20)),
    (("Maternity", 6, 6), ("Dialysis", 3, 6), (SPARE, 1, 0), ("Pharmacy", 2, 3), ("Medical ward", 8, 3),
     ("Sterile services", 2, 8), (SPARE, 2, 0)),
    (("Operating theatres", 6, 25), ("Recovery", 2, 6), ("Oncology", 4, 4), ("Intensive care", 4, 15),
     ("Ophthalmology", 2, 3), ("Laboratory", 4, 7), (SPARE, 2, 0)),
    (("Outpatient clinics", 6, 1), ("Endoscopy", 2, 6), ("Paediatrics", 4, 3), ("Surgical ward", 6, 3),
     ("Cardiology", 3, 4), ("Neonatal unit", 2, 10), ("Blood tests", 1, 1)),
)  # fmt: skip
PATHWAYS = """
2600 Main entrance > Outpatient clinics > Main entrance
1900 Main entrance > Outpatient clinics > Blood tests > Pharmacy > Main entrance
1400 Main entrance > Outpatient clinics > Radiology > Outpatient clinics > Main entrance
1500 Main entrance > Blood tests > Main entrance
700 Main entrance > Radiology > Main entrance
800 Main entrance > Cardiology > Pharmacy > Main entrance
900 Main entrance > Ophthalmology > Pharmacy > Main entrance
550 Main entrance > Blood tests > Oncology > Pharmacy > Main entrance
750 Main entrance > Dialysis > Main entrance
650 Main entrance > Rehabilitation > Main entrance
380 Main entrance > Endoscopy > Recovery > Main entrance
420 Main entrance > Paediatrics > Main entrance
300 Main entrance > Maternity > Main entrance
120 Main entrance > Administration > Main entrance
1700 Emergency > Radiology > Emergency
620 Emergency > Medical ward
190 Emergency > Surgical ward
210 Emergency > Paediatrics
140 Emergency > Cardiology > Medical ward
90 Emergency > Operating theatres > Intensive care > Surgical ward
640 Surgical ward > Operating theatres > Recovery > Surgical ward
70 Maternity > Operating theatres > Recovery > Maternity
520 Maternity > Neonatal unit > Maternity
480 Medical ward > Radiology > Medical ward
260 Surgical ward > Rehabilitation > Surgical ward
110 Intensive care > Radiology > Intensive care
900 Sterile services > Operating theatres > Sterile services
240 Sterile services > Endoscopy > Sterile services
1100 Blood tests > Laboratory
950 Emergency > Laboratory
400 Intensive care > Laboratory
380 Medical ward > Laboratory
330 Pharmacy > Medical ward > Surgical ward > Pharmacy
"""


def routes_in(text: str) -> list[tuple[list[str], int]]:
    lines = (line.split(" ", 1) for line in text.strip().splitlines())
    return [(route.split(" > "), int(volume)) for volume, route in lines]


def numbered(floor: int, k: int) -> str:
    return f"{floor or 'G'}.{k + 1:02}"


def shaft(
    name: str, x: float, y: float, halls: list[str], storey: float, **link: Any
) -> tuple[list[Waypoint], list[Corridor]]:
    """Stairs or a lift, with a landing off the hall of each floor."""
    landings = [Waypoint(f"{name} {floor}", x, y, floor) for floor in range(len(halls))]
    links = [Corridor(hall, landing.name, **link) for hall, landing in zip(halls, landings, strict=True)]
    return landings, links + [Corridor(low.name, high.name, storey, **link) for low, high in pairwise(landings)]


def general_hospital() -> Problem:
    """Two wings on either side of the lifts. Odd rooms face north, and even ones south."""
    xs = [4 + 8 * k + 8 * (k >= 6) for k in range(12)]
    rooms, parts, facilities, current = [], [], [], {}
    for floor, departments in enumerate(DEPARTMENTS):
        boxes = [(x, y, "West wing" if x < 52 else "East wing") for x in xs for y in (12.5, 0)]
        level = [
            Location(numbered(floor, k), "", 72, x, y, 8, 9, floor, zone=wing) for k, (x, y, wing) in enumerate(boxes)
        ]
        rooms += level
        parts.append(corridor(f"Hall {floor} at", 6.25, level, [52], floor))
        free = iter(room.name for room in level)
        for name, count, move_cost in departments:
            taken = [next(free) for _ in range(count)]
            if name != SPARE:
                facilities.append(Facility(name, move_cost=move_cost, rooms=count, inner_trips=150 * (count - 1)))
                current[name] = taken
    parts.append(shaft("Lift", 52, 11, [f"Hall {floor} at 52" for floor in range(4)], 20))
    waypoints = [point for points, _ in parts for point in points]
    corridors = [link for _, links in parts for link in links]
    settings = Settings("General hospital", synthetic=True)
    problem = in_building(
        flows_of(routes_in(PATHWAYS), list(current)),
        facilities=facilities,
        locations=rooms,
        current=current,
        settings=settings,
        waypoints=waypoints,
        corridors=corridors,
    )
    for name in ("Main entrance", "Operating theatres"):
        problem = problem.pin(name, current[name])
    for ward in ("Medical ward", "Surgical ward"):
        problem = problem.never(ward, ["Floor 0"])
    problem = problem.only("Emergency", ["Floor 0"]).only("Maternity", ["West wing"])
    return problem.same_floor("Recovery", "Operating theatres").same_floor("Intensive care", "Operating theatres")


# Today's rooms, and what it costs to move each unit, in thousands.
UNITS = (
    (("Reception", 40), ("Offices", 6), ("Staff room", 8), ("X-ray", 180), ("Sterile store", 25), (SPARE, 0),
     ("Café", 30), ("Goods in", 20)),
    (("Ward A", 45), ("Laboratory", 60), ("Theatre 1", 400), ("Theatre 2", 400), ("Physiotherapy", 12),
     ("Consulting rooms", 10), ("Waste hold", 8), (SPARE, 0)),
    (("Recovery", 50), ("Pre-op assessment", 10), ("Pharmacy", 25), ("Ward B", 45), ("Changing rooms", 15),
     (SPARE, 0), ("High dependency", 120), ("Linen store", 5)),
)  # fmt: skip
# A kind's weight, speed, cost per hour and routes.
TRAFFIC = {
    "Patients": (1, 1.0, None, """
1500 Reception > Consulting rooms > Reception
700 Reception > Consulting rooms > X-ray > Consulting rooms > Pharmacy > Reception
620 Reception > Pre-op assessment > Laboratory > Reception
800 Reception > Physiotherapy > Reception
300 Reception > Ward A
260 Reception > Ward B
500 Reception > Café > Reception
"""),
    "Staff": (2, 1.3, 48, """
500 Changing rooms > Theatre 1 > Staff room > Theatre 1 > Changing rooms
450 Changing rooms > Theatre 2 > Staff room > Theatre 2 > Changing rooms
600 Ward A > Pharmacy > Ward A
520 Ward B > Pharmacy > Ward B
400 Ward A > Staff room > Ward B
380 High dependency > Laboratory > High dependency
450 Recovery > High dependency > Recovery
250 Offices > Consulting rooms > Offices
"""),
    "Beds": (4, 0.8, 70, """
290 Ward A > Theatre 1 > Recovery > Ward A
240 Ward B > Theatre 2 > Recovery > Ward B
45 Theatre 1 > High dependency > Ward A
90 Ward A > X-ray > Ward A
70 Ward B > X-ray > Ward B
"""),
    "Goods": (1.5, 1.0, 30, """
260 Sterile store > Theatre 1 > Waste hold
230 Sterile store > Theatre 2 > Waste hold
120 Goods in > Sterile store
90 Goods in > Pharmacy
150 Goods in > Linen store > Ward A > Ward B > Waste hold > Goods in
60 Goods in > Café
"""),
}  # fmt: skip
WISHES = (
    Wish("Recovery", "Theatre 1", "A", "anaesthetist on call"),
    Wish("Recovery", "Theatre 2", "A", "anaesthetist on call"),
    Wish("High dependency", "Recovery", "E", "shared nurses"),
    Wish("Ward A", "Ward B", "E", "night cover"),
    Wish("Pre-op assessment", "Consulting rooms", "I", "shared waiting area"),
    Wish("Offices", "Reception", "O"),
    Wish("Waste hold", "Sterile store", "X", "hygiene"),
    Wish("Waste hold", "Café", "X", "smell"),
)


def surgical_centre() -> Problem:
    """Stairs at the west end, which beds and goods cannot take, and a lift at the east end."""
    rooms, parts, facilities, current = [], [], [], {}
    for floor, units in enumerate(UNITS):
        boxes = [(6 + 12 * k, y) for k in range(4) for y in (12, 0)]
        level = [Location(numbered(floor, k), "", 108, x, y, 12, 9, floor) for k, (x, y) in enumerate(boxes)]
        rooms += level
        parts.append(corridor(f"Hall {floor} at", 6, level, [], floor, width=2.4))
        for room, (name, move_cost) in zip(level, units, strict=True):
            if name != SPARE:
                facilities.append(Facility(name, move_cost=1000 * move_cost))
                current[name] = room.name
    west, east = ([f"Hall {floor} at {x}" for floor in range(3)] for x in (6, 42))
    parts.append(shaft("Stairs", -3, 6, west, 12, closed_to=("Beds", "Goods"), width=1.2))
    parts.append(shaft("Lift", 51, 6, east, 25))
    waypoints = [point for points, _ in parts for point in points]
    corridors = [link for _, links in parts for link in links]
    settings = Settings("Surgical centre", synthetic=True, peak_share=0.007, currency="€")
    problem = in_building(
        facilities=facilities,
        locations=rooms,
        current=current,
        settings=settings,
        waypoints=waypoints,
        corridors=corridors,
        traffic=[
            Traffic(name, flows_of(routes_in(routes), list(current)), weight, speed, cost)
            for name, (weight, speed, cost, routes) in TRAFFIC.items()
        ],
        closeness=WISHES,
        closeness_weights={"A": 1280, "E": 320, "I": 80, "O": 20, "X": -1280},  # to count beside hundreds of trips
    )
    for name in ("Reception", "Goods in", "Theatre 1", "Theatre 2", "X-ray"):
        problem = problem.pin(name, current[name])
    return problem
