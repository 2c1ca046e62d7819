"""The Optimise page."""

from dataclasses import replace

from tests import naive
from tests.mixtures import mixture
from tests.ui.app import App


def figures(app):
    return {
        metric.label: (metric.value.replace("\\", ""), metric.delta.replace("\\", "")) for metric in app.test.metric
    }


def test_departments_move_by_rooms_and_an_unfit_solver_cannot_be_started():
    problem = mixture(1, [3, 2, 1], [1] * 7)
    app = App(problem.changed(settings=replace(problem.settings, currency="EUR"))).go("optimise")
    assert app.control("number_input", "Budget").label == r"Budget \(EUR\)"
    app.set("selectbox", "Solver", "tabu")
    assert "Swapping pairs (tabu) cannot take this project" in app.words and app.control("button", "Start").disabled
    app.set("selectbox", "Solver", "auto").set("number_input", "Most rooms to move", 2).optimise()
    result = app.workspace.search.outcome
    assert len(result.moves) == 2 and figures(app)["New distance per month"][1] == "2 departments to move"


def test_a_score_has_no_percentage_and_a_weighted_distance_says_so():
    app = App(mixture(1, [2, 1, 1], [1] * 5, placements=True)).optimise()
    gain, share = figures(app)["Score improved by"]
    assert gain.endswith(" points") and share == "" and "%" not in app.words
    gain, share = figures(App(mixture(1, [2, 1, 1], [1] * 5, networks=2)).optimise())["Saving per month"]
    assert gain.endswith(" weighted m") and share.endswith("%")


def test_a_limit_is_set_aside_once_todays_layout_is_not_known():
    app = App(problem := naive.random_problem(1, 5)).go("optimise").set("number_input", "Most clinics to move", 2)
    app.workspace.change(app.workspace.draft.with_problem(problem.changed(current=None)))
    assert app.run().control("button", "Say where each is today")
    assert app.optimise().workspace.search.outcome.run.max_moves is None
