"""The Methods page."""

from layoutopt.solvers.methods import METHODS
from layoutopt.ui.widgets import solver_name
from tests import naive
from tests.ui.app import App


def test_a_study_on_the_methods_page():
    app = App(naive.random_problem(1, 8)).go("methods").set("number_input", "Seconds", 0.01).click("Start the study")
    app.workspace.study.wait()
    assert len(app.run().test.dataframe[0].value) == 4
    assert "Recommended (auto)" in set(app.test.dataframe[0].value["0"])
    assert "more than chance?" in app.words and app.words.count("of 10 paired runs") == 3


def test_every_solver_has_a_name():
    assert [code for code in METHODS if solver_name(code) == code] == []
