"""Assumptions that can change the answer, as the readers leave them."""

import datetime

import pytest

from layoutopt import Traffic
from layoutopt.analysis.assumptions import basis, doubts
from layoutopt.files.formats.disk import Source
from layoutopt.files.logs.visits import Edits
from layoutopt.files.reading import Reading
from layoutopt.files.workbook.writing import workbook_bytes
from layoutopt.model.project import Project
from layoutopt.model.rules import Rule
from tests import sheets
from tests.analysis.examples import row, trips
from tests.files.logs.examples import log_of, visits_of

METRES = [["Setting", "Value"], ["Distance unit", "m"]]
STATED = sheets.clean() | {"Settings": METRES}
FLOORS = [["Location", "X", "Y", "Floor"], *([room, 9 * k, 0, k % 2] for k, room in enumerate(sheets.ROOMS))]
ON_FLOORS = {"Flows": STATED["Flows"], "Facilities": STATED["Facilities"], "Locations": FLOORS, "Settings": METRES}


def doubted(problem):
    return [doubt.assumed for doubt in doubts(problem)]


@pytest.mark.parametrize(
    ("book", "words"),
    [
        (STATED, None),
        (sheets.clean(), "No unit is stated"),
        ({name: STATED[name] for name in ("Flows", "Distances", "Settings")}, "Today's layout was assumed"),
        (STATED | {"Flows": sheets.labelled(sheets.NAMES, [[7] * 5] * 5)}, "the same both ways"),
        (ON_FLOORS, "Changing floors counts as no distance"),
        (ON_FLOORS | {"Settings": [*METRES, ["Floor change distance", 0]]}, "Changing floors counts as no distance"),
        (ON_FLOORS | {"Settings": [*METRES, ["Floor change distance", 20]]}, None),
        (ON_FLOORS | {"Settings": [METRES[0], ["Floor change distance", 20]]}, "No unit is stated"),
    ],
)
def test_a_doubt_arises_only_where_something_was_assumed(book, words):
    assert [words in text for text in doubted(sheets.read(sheets.xlsx(book)))] == [True] * bool(words)


def reopened(problem):
    return sheets.read(Source("a.xlsx", workbook_bytes(Project(problem))))


@pytest.mark.parametrize(
    "book",
    [
        sheets.clean(),
        {name: STATED[name] for name in ("Flows", "Distances", "Settings")},
        STATED | {"Flows": sheets.labelled(sheets.NAMES, [[0, "1,200", 0, 0, 0], *[[0] * 5] * 4])},
    ],
)
def test_saving_does_not_turn_a_guess_into_a_fact(book):
    problem = sheets.read(sheets.xlsx(book))
    again = reopened(reopened(problem))
    assert doubted(again) == doubted(problem) != []
    assert again.fingerprint == problem.fingerprint and len(set(again.notes)) == len(again.notes)


@pytest.mark.parametrize(
    ("days", "words"), [([0, 1, 33_000], "is empty from"), ([0, 1, 2], "spans only 3 days"), ([0, 20, 40], None)]
)
def test_an_implausible_span_of_a_log(days, words):
    times = [datetime.datetime(1935, 1, 13, 9) + datetime.timedelta(day) for day in days]
    counts = visits_of(log_of(*times)).trips(Edits())
    rooms = sheets.xlsx({"Distances": STATED["Distances"], "Settings": METRES})
    problem = Reading([rooms, counts.as_source()], counts.notes).project().problem
    for found in map(doubted, (problem, reopened(problem))):
        assert [words in text for text in found if text.startswith("The log")] == [True] * bool(words)


def test_the_basis_names_who_is_pinned():
    problem = row(traffic=[Traffic("Staff", trips("Ward", "Lab", 9))]).pin("Ward", "R1")
    assert "Ward is pinned." in basis(problem)
    ruled = problem.changed(rules=[*problem.rules, Rule("never", "Lab", ("R4",))])
    assert "Ward is pinned. The search also kept to 1 rule on what may go where." in basis(ruled)
