"""Distances from coordinates and corridors."""

import pytest

from layoutopt import InputError, Location
from layoutopt.building.corridors import Building
from layoutopt.model.parts import Corridor, Settings, Waypoint

ROOMS = [Location("A", x=0, y=0), Location("B", x=3, y=4), Location("C", x=3, y=4, floor=2)]


@pytest.mark.parametrize(("metric", "flat"), [("rectilinear", 7), ("straight", 5)])
def test_distances_from_coordinates(metric, flat):
    distances = Building(ROOMS, [], [], Settings(metric=metric, floor_change=10)).distances()
    assert distances[0].tolist() == [0, flat, flat + 20]


def test_walks_follow_corridors_lifts_and_one_way_links():
    lift = [Waypoint("Down", 0, 4), Waypoint("Up", 0, 4, 2)]
    links = [Corridor("A", "Down"), Corridor("Down", "B"), Corridor("Down", "Up"), Corridor("Up", "C", 0)]
    links += [Corridor("B", "A", 1, one_way=True), Corridor("A", "Down", 50)]
    assert Building(ROOMS, lift, links, Settings(floor_change=10)).distances().tolist() == [
        [0, 7, 24],
        [1, 0, 23],
        [24, 23, 0],
    ]


@pytest.mark.parametrize(
    ("extra", "words"), [([], "C cannot be reached"), ([Corridor("A", "C", 1, True)], "C can be reached, but no way")]
)
def test_a_room_that_is_cut_off_is_named(extra, words):
    with pytest.raises(InputError, match=words):
        Building(ROOMS, [], [Corridor("A", "B"), *extra], Settings()).distances()
