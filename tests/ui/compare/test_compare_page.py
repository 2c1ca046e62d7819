"""The savings curve and scenarios on the Compare page."""

from layoutopt.ui.floor_plan import drops
from tests import naive
from tests.ui.app import App


def test_a_limit_on_moves_and_picking_a_point_of_the_curve():
    app = App(naive.random_problem(3, 7)).go("optimise").set("number_input", "Most clinics", 2).go("data").optimise()
    assert "Moving 2 clinics" in app.words and "within 2 moves" in app.words
    app.go("compare").tab("compare tab", "Savings curve")
    app.workspace.curve(app.workspace.search.outcome, "moves", 1).wait()
    app.tab("compare tab", "Savings curve").set("selectbox", "Click a point", 4)
    assert app.control("selectbox", "Scenario").value == "Within 4 moves" and "within 4 moves" in app.words


def test_scenarios_are_named_and_go_out_of_date():
    app = App(naive.random_problem(1, 6)).optimise().go("compare")
    app.set("text_input", "A name", "Plan A").click("Rename").optimise().go("compare")
    assert [scenario.name for scenario in app.workspace.draft.project.scenarios] == ["Plan A", "Run 1"]
    assert "Out of date" not in app.words
    app.workspace.change(drops.dropped(app.workspace.draft, "F0", "R0", pinning=True))
    assert "Out of date" in app.run().words and "proved optimal" not in app.words
