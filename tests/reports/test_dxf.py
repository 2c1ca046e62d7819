import io
from collections import defaultdict
from dataclasses import replace

import ezdxf
import numpy as np
import pytest
import shapely

from layoutopt import Facility, InputError, Problem, Result
from layoutopt.building.rooms import locations_of
from layoutopt.building.ways import network_of_drawing
from layoutopt.model.drawing import Floor
from layoutopt.reports.formats import report_bytes
from tests.building.examples import ward

ODD = "%%d^J"  # a degree sign and a line break, to a CAD program


@pytest.fixture(scope="module")
def document():
    drawing = replace(ward(), floors=tuple(Floor(k, "", (4000, 9000), 0.001) for k in range(2)))
    locations = [replace(place, holds=2) for place in locations_of(drawing)]
    problem = Problem(
        np.ones((3, 3)) - np.eye(3),
        network_of_drawing(drawing).distances([place.name for place in locations]),
        facilities=[Facility("Imaging", rooms=2), "Lab", ODD],
        locations=locations,
        current={"Imaging": ("A0", "C0"), "Lab": "A1", ODD: "B1"},
        drawing=drawing,
    )
    data = report_bytes(Result(problem, {"Imaging": ("A0", "B0"), "Lab": "B1", ODD: "B1"}), ".dxf", None)
    return ezdxf.read(io.StringIO(data.decode()))


def shapes(document, layer):
    lines = document.modelspace().query(f'LWPOLYLINE[layer=="LAYOUTOPT-{layer}"]')
    return [shapely.Polygon(line.get_points("xy")) for line in lines]


def test_it_lies_on_the_drawing_on_layers_of_its_own(document):
    assert document.units == ezdxf.units.MM and not document.audit().has_errors
    assert all(entity.dxf.layer.startswith("LAYOUTOPT-FLOOR") for entity in document.modelspace())
    (moved,), (stays,) = shapes(document, "FLOOR0-MOVED"), shapes(document, "FLOOR0-STAYS")
    assert moved.bounds == pytest.approx((4006000, 9002200, 4011800, 9006200), abs=0.01)
    assert stays.bounds == pytest.approx((4000000, 9002200, 4005800, 9006200), abs=0.01)
    assert [document.layers.get(f"LAYOUTOPT-FLOOR{k}-MOVED").is_on() for k in range(2)] == [True, False]


def test_every_room_of_a_department_and_everyone_in_a_shared_room_is_named(document):
    written = defaultdict(list)
    for floor in range(2):
        for text in document.modelspace().query(f'TEXT[layer=="LAYOUTOPT-FLOOR{floor}-FACILITIES"]'):
            x, y, _ = text.dxf.align_point / 1000 - (4000, 9000)
            room = next(space for space in ward().spaces_on(floor) if shapely.contains_xy(space.polygon, x, y))
            written[room.name].append(text.plain_text())
    assert written == {"A0": ["Imaging"], "B0": ["Imaging", "(from C0)"], "B1": ["Lab", "(from A1)", "% %d^J"]}


def test_without_shapes_it_says_what_is_missing():
    problem = Problem([[0, 1], [1, 0]], [[0, 5], [5, 0]], facilities=["a", "b"], locations=["1", "2"])
    with pytest.raises(InputError, match="needs a drawing"):
        report_bytes(Result(problem, {"a": "1", "b": "2"}), ".dxf", None)
