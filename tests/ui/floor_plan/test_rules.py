"""Editing rules."""

from tests import naive
from tests.ui.app import App


def test_rules_are_added_refused_removed_and_undone():
    app = App(naive.random_problem(1, 5)).go("floor_plan")
    app.set("multiselect", "Rooms", ["R1"]).click("Add the rule")
    assert "F0 can only go in R1" in app.words
    app.set("selectbox", "Clinic", "F1").click("Add the rule")
    assert "F0 and F1 can only go in R1" in app.words and len(app.workspace.draft.problem.rules) == 1
    app.set("selectbox", "Rule", "near").set("number_input", "At most", 28.0).click("Add the rule")
    app.set("selectbox", "Rule", "area").set("number_input", "Area", 30.0).click("Add the rule")
    app.set("number_input", "Its area", 20.0).click("Apply")
    assert [rule.kind for rule in app.workspace.draft.problem.all_rules] == ["only", "near", "area"]
    app.set("selectbox", "Remove one", 2).click("Remove the rule").set("selectbox", "Remove one", 0).click(
        "Remove the rule"
    )
    assert [rule.kind for rule in app.workspace.draft.problem.all_rules] == ["near"]
    assert "F0 can only go in R1" in app.click("Undo").words


def test_an_incomplete_rule_changes_nothing(hospital):
    app = App(hospital).go("floor_plan").set("selectbox", "Rule", "type").click("Add the rule")
    assert "not complete" in app.words and app.workspace.draft.problem == hospital
