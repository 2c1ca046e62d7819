"""The Methods page."""

from tests import naive
from tests.ui.app import App


def test_a_study_on_the_methods_page():
    app = App(naive.random_problem(1, 8)).go("methods").set("number_input", "Seconds", 0.01).click("Start the study")
    app.workspace.study.wait()
    assert len(app.run().test.dataframe[0].value) == 4
