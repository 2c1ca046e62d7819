"""A log that says who travels."""

import json

import pytest

import layoutopt
from layoutopt.cli.main import main
from layoutopt.files.logs.gathering import visits_in_routes
from layoutopt.files.logs.visits import Edits
from layoutopt.model.errors import InputError
from tests.files.logs.examples import visits_of
from tests.sheets import text


def log(*stops, title="Traffic"):
    rows = [[case, place, f"2026-03-01 {8 + k}:00", kind] for k, (case, place, kind) in enumerate(stops)]
    return [["Visit", "Clinic", "Arrival", title], *rows]


STOPS = [
    (1, "Lab", "Patients"),
    (2, "Ward", "Staff"),
    (1, "Echo", "patients"),
    (2, "Lab", "Staff"),
    (2, "Echo", "Staff"),
]
BY_KIND = {"Patients": [("Lab", "Echo", 1)], "Staff": [("Lab", "Echo", 1), ("Ward", "Lab", 1)]}


def by_kind(visits, **edits):
    return {kind: sorted(rows) for kind, rows in visits.trips(Edits(**edits), 1).by_kind.items()}


@pytest.mark.parametrize("title", ["Traffic", "Kind", "Role", "Patient type"])
def test_the_column_is_known_by_its_header_or_its_words(title):
    visits = visits_of(log(*STOPS, title=title))
    assert by_kind(visits) == BY_KIND
    assert visits.trips(Edits(), 1).rows == [("Lab", "Echo", 2), ("Ward", "Lab", 1)]


def test_it_can_be_named_or_refused():
    table = log((1, "Lab", "Red"), (1, "Echo", "Red"), title="Team")
    assert by_kind(visits_of(table)) == by_kind(visits_of(log(*STOPS), traffic="")) == {}
    assert by_kind(visits_of(table, traffic="team"), start="Door") == {"Red": [("Door", "Lab", 1), ("Lab", "Echo", 1)]}


def test_a_nurse_is_not_the_patient_of_her_number_but_a_patient_may_take_a_bed():
    assert by_kind(visits_of(log(*((1, place, kind) for _, place, kind in STOPS)))) == BY_KIND
    visits = visits_of(log((1, "Door", "Patients"), (1, "Ward", ""), (1, "Theatre", "Beds")))
    assert by_kind(visits) == {"Patients": [("Door", "Ward", 1)], "Beds": [("Ward", "Theatre", 1)]}


def test_moves_and_routes_have_kinds_too():
    moves = [["From", "To", "Time", "Who"], ["A", "B", "2026-03-01 08:00", "Beds"], ["B", "C", "2026-03-01 09:00", ""]]
    assert by_kind(visits_of(moves)) == {"Beds": [("A", "B", 1)], "Other": [("B", "C", 1)]}
    routes = text("r.csv", [["Route", "Volume", "Traffic"], ["A > B > C", 5, "Staff"], ["A > C", 2, "Goods"]])
    assert by_kind(visits_in_routes(routes)) == {"Staff": [("A", "B", 5), ("B", "C", 5)], "Goods": [("A", "C", 2)]}


def test_a_column_of_names_is_refused_without_showing_one():
    table = [["Visit", "Clinic", "Step", "Name"], *([k // 2, "AB"[k % 2], k, f"Secret {k}"] for k in range(60))]
    with pytest.raises(InputError, match="more than 20 different values") as error:
        visits_of(table, traffic="Name")
    assert "Secret" not in str(error.value)


def test_the_kinds_reach_a_project_from_the_library_and_the_command(tmp_path, capsys):
    (file := tmp_path / "log.csv").write_bytes(text("log.csv", log(*STOPS)).data)
    (rooms := tmp_path / "rooms.csv").write_text("Location,X,Y\nLab,0,0\nEcho,10,0\nWard,30,0\n")
    layoutopt.count_trips(file, months=1, out=tmp_path / "flows.csv")
    problem = layoutopt.read(tmp_path / "flows.csv", rooms)
    assert problem.distance_by_kind(problem.current) == {"Patients": 10, "Staff": 40}
    with pytest.raises(SystemExit, match=r"^0$"):
        main(["flows", str(file), "--months", "1", "--json"])
    answer = json.loads(capsys.readouterr().out)
    assert answer["traffic"]["Patients"] == [{"from": "Lab", "to": "Echo", "trips": 1}] and len(answer["flows"]) == 2
