"""A wrong kind of argument says what to pass."""

import inspect
import pickle

import numpy as np
import pytest

import layoutopt
import layoutopt as lo

PROBLEM = lo.Problem([[0, 1], [2, 0]], [[0, 3], [3, 0]], current={"1": "1", "2": "2"})
RESULT = lo.Result(PROBLEM, {"1": "2", "2": "1"})
FUNCTIONS = [name for name in lo.__all__ if inspect.isfunction(getattr(lo, name))]


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: lo.solve("file.xlsx"), "layoutopt.read"),
        (lambda: lo.solve(PROBLEM, solver=["tabu"]), "one solver"),
        (lambda: lo.solve(PROBLEM, params=[1]), "a dict"),
        (lambda: lo.solve(PROBLEM, stop=True), "threading.Event"),
        (lambda: lo.solve(PROBLEM, progress=True), "a function"),
        (lambda: lo.read(["a.csv", "b.csv"]), "each file by itself"),
        (lambda: lo.read(flows=np.eye(2)), "layoutopt.Problem"),
        (lambda: lo.write(RESULT, "a.xlsx"), "result.problem"),
        (lambda: lo.write(PROBLEM, None), "the path"),
        (lambda: lo.write_report(PROBLEM, "a.pdf"), "layoutopt.solve"),
        (lambda: lo.write_report(RESULT, "a.pdf", curve=True), "savings_curve"),
        (lambda: lo.savings_curve(PROBLEM, known={}), "a result"),
        (lambda: lo.bench([PROBLEM]), "a dict of problems"),
        (lambda: lo.bench({"a": "a.xlsx"}), "a dict of problems"),
        (lambda: lo.bench({"a": PROBLEM}, executor=2), "an executor"),
        (lambda: lo.tune({"a": PROBLEM}, "tabu", {"tenure": 8}), "a list of values"),
        (lambda: lo.walks("a.ifc"), "read_drawing"),
        (lambda: lo.Problem("a.csv", "b.csv"), "layoutopt.read"),
        (lambda: lo.Problem(np.eye(2), np.eye(2), facilities="Lab"), "a list of names"),
        (lambda: lo.Problem(np.eye(2), np.eye(2), current=[0, 1]), "a dict"),
        (lambda: PROBLEM.cost(RESULT), "result.layout"),
        (lambda: lo.Facility("MRI", 40), "area=40"),
        (lambda: lo.Location("G01", x="12"), "a number"),
    ],
)
def test_the_error_says_what_to_pass(call, advice):
    with pytest.raises(lo.InputError, match=f"Pass .*{advice}"):
        call()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_public_function_checks_its_first_argument(name):
    with pytest.raises(lo.InputError, match="Pass "):
        getattr(lo, name)(object())
    assert pickle.loads(pickle.dumps(getattr(lo, name))) is getattr(lo, name)


def test_matrices_and_column_numbers_are_told_what_to_pass():
    with pytest.raises(layoutopt.InputError, match="Pass a problem"):
        layoutopt.solve([[0, 1], [1, 0]], [[0, 2], [2, 0]])
    with pytest.raises(layoutopt.InputError, match="Pass the header of a column"):
        layoutopt.count_trips("visits.csv", case=0)
    with pytest.raises(layoutopt.InputError, match="Pass the name of one place"):
        layoutopt.count_trips("visits.csv", start=["Entrance"])
    with pytest.raises(layoutopt.InputError, match="`locations` is"):
        layoutopt.in_building([[0]], locations=4)
