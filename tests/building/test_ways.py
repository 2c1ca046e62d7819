import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely
from scipy.sparse.csgraph import shortest_path

from layoutopt.building import edits
from layoutopt.building.ways import network_of_drawing, packed_ways, walks
from layoutopt.model.drawing import Door, Drawing, Space
from tests.building.examples import project_in, rectangle, ward


def shortest_inside(area, start, end):
    """Along all lines of sight between all corners."""
    points = [start, end, *shapely.get_coordinates(area).tolist()]
    sight = np.zeros((len(points),) * 2)
    for a, b in combinations(range(len(points)), 2):
        sight[a, b] = math.dist(points[a], points[b]) * area.covers(shapely.LineString([points[a], points[b]]))
    return shortest_path(sight, directed=False)[0, 1]


@pytest.mark.parametrize("seed", range(6))
def test_a_walk_goes_round_obstacles_and_is_nearly_the_shortest(seed):
    random = np.random.default_rng(seed)
    blocks = [rectangle(x, y, x + 2, y + random.uniform(3, 9)) for x in (3, 8, 13, 18) for y in [random.uniform(1, 5)]]
    hall = Space("Hall", rectangle(0, 0, 24, 16), use="corridor", holes=tuple(blocks))
    west, east = (random.uniform(2, 14) for _ in range(2))
    rooms = [Space("W", rectangle(-4, west - 2, 0, west + 2)), Space("E", rectangle(24, east - 2, 28, east + 2))]
    doors = [Door("w", ("W", "Hall"), (0, west), 1, 90), Door("e", ("E", "Hall"), (24, east), 1, 90)]
    drawing = Drawing((hall, *rooms), doors)
    least = 4 + shortest_inside(hall.polygon, doors[0].at, doors[1].at)
    route = network_of_drawing(drawing).route("W", "E")
    line = shapely.LineString([point[:2] for point in route.points])
    assert least - 0.01 <= route.length <= 1.06 * least and line.length == pytest.approx(route.length, abs=0.01)
    assert not any(line.intersects(shapely.Polygon(block)) for block in blocks)
    assert walks(drawing)["W"]["E"] == walks(drawing)["E"]["W"] == route.length


def passed(drawing, start, end, traffic=None):
    network = network_of_drawing(drawing)
    return {network.links[k].through for k in network.route(start, end, traffic).links}


def test_a_third_room_is_crossed_only_where_there_is_no_other_way():
    drawing = edits.add_door(edits.add_door(ward(), 0, (5.9, 4.2)), 0, (11.9, 4.2))
    assert walks(drawing)["A0"]["B0"] == pytest.approx(6, abs=0.01) and "B0" not in passed(drawing, "A0", "C0")
    assert walks(edits.change_way(drawing, "Door C0", closed=True))["A0"]["C0"] == pytest.approx(12, abs=0.01)


def test_stairs_closed_to_beds_send_them_by_the_lift():
    drawing = edits.change_way(ward(), "Stairs", closed_to=("beds",))
    assert "Stairs" in passed(drawing, "A0", "A1", "Patients") and "Lift" in passed(drawing, "A0", "A1", "Beds")
    problem, found = project_in(drawing).problem, walks(drawing)
    start, end = map(problem.location_names.position, ("A0", "A1"))
    by_kind = [problem.ways(kind)[start, end] for kind in problem.traffic]
    assert by_kind == pytest.approx([2 * found["A0"][by] + 10 for by in ("stairs0", "lift0")])


def test_a_door_closed_to_beds_leaves_only_them_no_way():
    network = network_of_drawing(edits.change_way(ward(), "Door B1", closed_to=("Beds",)))
    assert network.route("A0", "B1", "Beds") is None and network.route("A0", "B1", "Patients")


def test_loads_times_lengths_are_the_total_distance():
    problem = project_in(edits.change_way(ward(), "Stairs", closed_to=("Beds",))).problem
    network, rooms = network_of_drawing(problem.drawing), list(problem.current.values())
    totals = problem.distance_by_kind(problem.current_rooms)
    loads = {kind.name: network.loads(rooms, kind.flows, kind.name) for kind in problem.traffic}
    assert {name: load @ network.lengths for name, load in loads.items()} == pytest.approx(totals, rel=1e-12)
    stairs = next(k for k, link in enumerate(network.links) if link.through == "Stairs")
    assert (loads["Patients"][stairs], loads["Beds"][stairs]) == (10 + 7, 0)


def test_saved_ways_count_only_for_the_drawing_that_they_were_measured_on():
    saved = replace(ward(), saved_ways=packed_ways(ward()))
    assert walks(saved) == walks(ward()) == walks(replace(saved, saved_ways=saved.saved_ways[:50]))
    longer = edits.change_way(saved, "Stairs", length=11)
    assert walks(longer)["A0"]["A1"] == pytest.approx(walks(saved)["A0"]["A1"] + 1)
