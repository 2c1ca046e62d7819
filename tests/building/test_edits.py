from dataclasses import replace

import pytest

from layoutopt.building import edits
from layoutopt.building.problems import with_drawing
from layoutopt.building.rooms import locations_of, propose_rooms, unreachable
from layoutopt.building.ways import walks
from layoutopt.model.drawing import Drawing, Floor
from layoutopt.model.errors import InputError
from layoutopt.model.project import Scenario
from tests.building.examples import project_in, rectangle, ward


def rooms(drawing):
    return [place.name for place in locations_of(drawing)]


def test_a_new_name_reaches_doors_layouts_rules_and_scenarios():
    project = project_in(ward())
    project = replace(project, problem=project.problem.pin("Echo", "A0")).keeping(
        Scenario("Plan", project.problem.current_rooms)
    )
    after = with_drawing(project, edits.rename(ward(), "a0", "G.01"), {"A0": "G.01"})
    assert after.problem.pins == {"Echo": "G.01"} and after.scenarios[0].rooms["Echo"] == ("G.01",)
    assert after.problem.current_cost == project.problem.current_cost


def test_only_rooms_are_locations():
    drawing = edits.change_space(edits.change_space(ward(), "B0", use="toilet"), "lift1", use="room")
    assert rooms(drawing) == ["A0", "C0", "A1", "B1", "C1", "lift1"]


def test_a_closed_door_cuts_a_room_off_and_a_new_one_brings_it_back():
    closed = edits.change_way(ward(), "Door B1", closed=True)
    assert [space.name for space in unreachable(closed)] == ["B1"] and "B1" not in rooms(closed)
    mended = edits.add_door(closed, 1, (7, 2.4))
    assert (set(mended.doors[-1].spaces), mended.doors[-1].at) == ({"B1", "Hall1"}, (7, 2.1))
    assert not unreachable(mended)


def test_floors_are_linked_again():
    apart = edits.remove_way(edits.remove_space(ward(), "lift1"), "stairs")
    assert not apart.links and len(rooms(apart)) == 3
    linked = edits.link_floors(apart, "stairs1", "stairs0", length=12)
    assert walks(linked)["A0"]["A1"] == pytest.approx(walks(ward())["A0"]["A1"] + 2)


def test_a_corridor_drawn_roughly_gives_way_to_the_rooms_in_either_order():
    steps = [(rectangle(0, 0, 10, 8), "corridor"), (rectangle(0, 3, 10, 8), "room")]
    for order in (steps, steps[::-1]):
        drawing = Drawing(floors=(Floor(0),))
        for outline, use in order:
            drawing = edits.add_space(drawing, 0, outline, use=use)
        assert {space.use: space.area for space in drawing.spaces} == {"room": 50, "corridor": 28.5}


def test_corridors_that_touch_are_joined():
    drawing = edits.add_space(ward(), 0, rectangle(8, -10, 10, 1), use="corridor", name="Wing")
    assert walks(drawing)["Hall0"]["Wing"] == pytest.approx(6, abs=0.1)


def test_the_scale_stretches_one_floor():
    drawing = edits.set_scale(ward(), 1, (0, 0), (18, 0), 36)
    assert (drawing.space("A0").area, drawing.space("A1").area) == (23.2, 92.8)
    assert [(door.at, door.width) for door in drawing.doors if "A" in door.name] == [((2.9, 2.1), 1), ((5.8, 4.2), 2)]


@pytest.mark.parametrize(
    ("edit", "arguments", "words"),
    [
        (edits.rename, ("A0", "b0"), "(?i)b0"),
        (edits.rename, ("A0", "1;2"), "semicolon"),
        (edits.add_door, (0, (40, 40)), "a space on each side"),
        (edits.add_space, (0, rectangle(1, 3, 4, 5)), "a space there already"),
        (edits.add_space, (0, rectangle(8, -1, 10, 2.1)), "cut the corridor Hall0 in two"),
        (edits.add_space, (0, ((30, 0), (31, 0))), "three corners"),
        (edits.link_floors, ("A0", "B0"), "different floors"),
        (edits.set_scale, (0, (1, 1), (1, 1), 5), "two different points"),
    ],
)
def test_what_cannot_be_done_is_explained(edit, arguments, words):
    with pytest.raises(InputError, match=words):
        edit(ward(), *arguments)


def test_an_edit_never_takes_a_room_that_is_in_use_or_pinned():
    project = project_in(ward())
    with pytest.raises(InputError, match="Echo in A0"):
        with_drawing(project, edits.change_way(ward(), "Door A0", closed=True))
    with pytest.raises(InputError, match="a rule needs"):
        with_drawing(replace(project, problem=project.problem.pin("Lab", "B1")), edits.remove_space(ward(), "B1"))
    with pytest.raises(InputError, match="no way for Beds"):
        with_drawing(project, edits.change_way(ward(), "Door A1", closed_to=("Beds",)))


def test_rooms_are_proposed_by_number_or_label():
    proposed = propose_rooms(["Lab", "X-Ray room", "c1", "Dental"], ward())
    assert proposed == {"Lab": "B0", "X-Ray room": "A0", "c1": "C1"}
