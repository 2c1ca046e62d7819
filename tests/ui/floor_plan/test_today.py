"""Saying where each clinic is today."""

import pytest

from layoutopt import Facility, InputError
from layoutopt.model.project import Project
from layoutopt.ui.floor_plan import today
from layoutopt.ui.state.draft import Draft
from tests.plots import examples
from tests.ui.app import App


def unplaced():
    units = ["Lab", Facility("Imaging", rooms=2), Facility("Dental", area=500)]
    return Draft.of(Project(examples.drawn(facilities=units, current=None)))


def test_matches_by_name_are_proposed():
    assert today.stated(unplaced()) == {"Lab": ("R0",), "Imaging": ("R2", "R3")}


def test_whoever_loses_a_room_goes_to_the_tray_or_changes_places():
    draft = today.placed(unplaced(), "Dental", "R2")  # though it is too small: that is how things are
    assert today.stated(draft) == {"Lab": ("R0",), "Dental": ("R2",)}
    assert today.stated(draft := today.placed(draft, "Lab", "R2")) == {"Lab": ("R2",), "Dental": ("R0",)}
    assert today.stated(draft := today.placed(draft, "Imaging", "R4"))["Imaging"] == ("R3", "R4")
    assert today.stated(today.placed(draft, "Imaging", "R1", "R4"))["Imaging"] == ("R1", "R3")
    assert "Lab" not in today.stated(today.placed(draft, "Lab", None))


def test_a_full_location_takes_no_more():
    draft = Draft.of(Project(examples.wings().changed(current=None)))
    draft = today.placed(today.placed(draft, "Lab", "Annexe"), "Eyes", "Annexe")
    with pytest.raises(InputError, match="holds 2 clinics and is full"):
        today.placed(draft, "Skin", "Annexe")


def test_it_is_confirmed_only_once_all_are_placed():
    app = App()
    app.workspace.draft = unplaced()
    assert app.go("floor_plan").control("button", "This is today").disabled
    app.workspace.change(today.placed(app.workspace.draft, "Dental", "R4"))
    problem = app.run().click("This is today's layout").workspace.draft.problem
    assert problem.current_rooms == {"Lab": ("R0",), "Imaging": ("R2", "R3"), "Dental": ("R4",)}
    assert app.control("button_group", "Dragging").value == "Pin"
