"""The Methods page."""

from layoutopt.solvers.methods import METHODS
from layoutopt.ui.widgets import solver_name
from tests import naive
from tests.mixtures import mixture
from tests.ui.app import App


def test_a_study_on_the_methods_page():
    app = App(naive.random_problem(1, 8)).go("methods").set("number_input", "Seconds", 0.01).click("Start the study")
    app.workspace.study.wait()
    assert len(app.run().test.dataframe[0].value) == 4
    assert "Recommended (auto)" in set(app.test.dataframe[0].value["0"])
    assert "more than chance?" in app.words and app.words.count("of 10 paired runs") == 3


def test_every_solver_has_a_name():
    assert [code for code in METHODS if solver_name(code) == code] == []


def test_solvers_that_cannot_take_the_project_are_named_before_the_study():
    app = App(mixture(1, [2, 1, 1], [1] * 5)).go("methods")
    assert not app.control("button", "Start the study").disabled
    app.set("multiselect", "Solvers", ["auto", "tabu", "dde"])
    assert "Not for this project: Swapping pairs (tabu) and Evolution alone (dde)." in app.words
    assert app.control("button", "Start the study").disabled
