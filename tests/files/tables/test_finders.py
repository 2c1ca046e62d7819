"""Tables of every shape."""

import pytest

from layoutopt import InputError
from layoutopt.files.formats.disk import Source
from tests.files.examples import SHAPES, notes
from tests.sheets import DISTANCES, FLOWS, NAMES, ROOMS, clean, labelled, read, text, xlsx


def test_names_that_look_like_values_stay_names():
    names = ["NA", "007", "To", "O_MC", "O-MC"]
    book = {"Flows": labelled(names, FLOWS), "Distances": labelled([101, 102, 103, 104, 105], DISTANCES)}
    book["Facilities"] = [["Facility", "Room"], *([name, str(105 - k)] for k, name in enumerate(names))]
    assert read(xlsx(book)).current == {"NA": "105", "007": "104", "To": "103", "O_MC": "102", "O-MC": "101"}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_matrices_of_every_shape(shape, separator):
    rows = SHAPES[shape]
    problem = read(
        text("flows.csv", rows(NAMES, FLOWS), separator), text("distances.txt", rows(ROOMS, DISTANCES), separator)
    )
    assert (problem.flows.tolist(), problem.distances.tolist()) == (FLOWS, DISTANCES)


def test_a_merged_name_in_a_list_covers_its_rows():
    book = {
        **clean(),
        "Flows": [["From", "To", "Trips"], ["Entrance", "X-ray", 5], [None, "Pharmacy", 7], ["Entrance", "X-ray", 1]],
    }
    del book["Facilities"]
    assert read(xlsx(book, merged=[("Flows", "A2:A3")])).flows[0].tolist() == [0, 6, 7]


def test_merged_numbers_are_refused():
    with pytest.raises(InputError, match="C2:D2: These cells are merged"):
        read(xlsx(clean(), merged=[("Flows", "C2:D2")]))


@pytest.mark.parametrize("header", ["Route,Volume\n", ""])
def test_routes_become_flows(header):
    routes = Source("products.csv", f"{header}Entrance > Echo > Pharmacy, 120\nEntrance > Pharmacy, 5\n".encode())
    assert read(routes, text("distances.csv", DISTANCES)).flows.tolist() == [[0, 120, 5], [0, 0, 120], [0, 0, 0]]


@pytest.mark.parametrize(("across", "down"), [("All clinics", "All clinics"), ("Trips out", "Trips in")])
def test_totals_are_known_by_their_sums(across, down):
    rows = [[*row, sum(row[1:]) if k else across] for k, row in enumerate(labelled(NAMES, FLOWS))]
    rows.append([down, *map(sum, zip(*(row[1:] for row in rows[1:]), strict=True))])
    problem = read(xlsx(clean() | {"Flows": rows}))
    assert problem.flows.tolist() == FLOWS and "left out as totals" in notes(problem)
