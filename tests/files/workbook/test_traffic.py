"""Kinds of traffic, and their ways."""

import numpy as np
import pytest

from layoutopt import InputError
from tests.sheets import labelled, read, text, xlsx

NAMES = ["Ward", "Theatre", "Store"]
STAFF, BEDS = [[0, 5, 2], [1, 0, 0], [0, 0, 0]], [[0, 3, 0], [0, 0, 0], [0, 0, 0]]
LISTED = [
    ["From", "To", "Trips", "Traffic"],
    ["Ward", "Theatre", 5, "Staff"],
    ["Ward", "Theatre", 3, "Beds"],
    ["Ward", "Store", 2, "staff "],
    ["Theatre", "Ward", 1, "Staff"],
]
MATRICES = {"Flows - Staff": labelled(NAMES, STAFF), "Flows - Beds": labelled(NAMES, BEDS)}


def corridors(closed="Beds", other=None):
    return [["From", "To", "Length", "Closed to"], ["A", "B", 10, closed], ["A", "C", 20, other], ["C", "B", 25]]


BUILDING = {
    "Traffic": [["Traffic", "Weight", "Speed", "Cost per hour"], ["Staff", None, 1.3, 45], ["Beds", 4]],
    "Facilities": [["Facility", "Current location"], *map(list, zip(NAMES, "ABC", strict=True))],
    "Locations": [["Location", "Floor"], ["A", 0], ["B", 1], ["C", 0]],
    "Corridors": corridors(),
}
COST = (5 + 1) * 10 + 2 * 20 + 4 * 3 * 45


def opened(**sheets):
    return read(xlsx({title: rows for title, rows in (BUILDING | sheets).items() if rows}))


@pytest.mark.parametrize(
    "flows",
    [
        {"Flows": LISTED},
        MATRICES,
        {"Staff flows": MATRICES["Flows - Staff"], "Flows (beds)": labelled(["Theatre", "Ward"], [[0, 0], [3, 0]])},
        MATRICES | {"Flows": labelled(NAMES, np.add(STAFF, BEDS).tolist())},
        {"Flows": MATRICES["Flows - Staff"], "Flows - Beds": [["From", "To", "Trips"], ["Ward", "Theatre", 3]]},
        {
            "Flows": [
                ["From", "To", "Staff", "Beds"],
                ["Ward", "Theatre", 5, 3],
                ["Ward", "Store", 2],
                ["Theatre", "Ward", 1],
            ]
        },
        {
            "Routes": [
                ["Route", "Volume", "Traffic"],
                ["Theatre > Ward > Store", 1, "Staff"],
                ["Ward > Store", 1, "Staff"],
                ["Ward > Theatre", 5, "Staff"],
                ["Ward > Theatre", 3, "Beds"],
            ]
        },
    ],
)
def test_each_kind_takes_its_own_shortest_walk(flows):
    problem = opened(**flows)
    assert problem.current_cost == COST
    assert problem.distance_by_kind(problem.current) == {"Staff": 100, "Beds": 135}
    assert [(kind.weight, kind.speed, kind.cost_per_hour) for kind in problem.traffic] == [
        (1, 1.3, 45),
        (4, None, None),
    ]


def test_kinds_in_files_of_their_own():
    assert read(xlsx(BUILDING), *(text(f"{title}.csv", rows) for title, rows in MATRICES.items())).current_cost == COST


def test_new_flows_replace_those_of_every_kind_or_of_one():
    book, beds = xlsx(BUILDING | MATRICES), labelled(NAMES, np.multiply(BEDS, 2).tolist())
    assert read(book, text("Flows - Beds.csv", beds), **{"Flows - Beds.csv": "Flows"}).current_cost == COST + 540
    assert read(book, text("new.csv", LISTED[:3]), **{"new.csv": "Flows"}).current_cost == 50 + 540
    plain = read(book, text("new.csv", beds), **{"new.csv": "Flows"})
    assert plain.current_cost == 60 and any("do not say" in note for note in plain.notes)


@pytest.mark.parametrize("titles", [("Flows - 2024", "Flows - 2025"), ("Flows", "Flows - old"), ("Flows", "Flows (2)")])
def test_versions_of_one_table_are_never_added_up(titles):
    with pytest.raises(InputError, match="Each of these seems to hold the flows"):
        opened(Traffic=None, **dict(zip(titles, MATRICES.values(), strict=True)))


def test_a_column_of_numbers_headed_traffic_is_the_trips():
    problem = opened(Traffic=None, Flows=[["From", "To", "Traffic"], ["Ward", "Theatre", 5], ["Ward", "Store", 2]])
    assert (problem.traffic, problem.current_cost) == ((), 90)
    assert any('Closing ways to "Beds" changes nothing' in note for note in problem.notes)


def test_a_table_of_distances_overrules_closed_ways_and_says_so():
    distances = labelled("ABC", [[0, 1, 1], [1, 0, 1], [1, 1, 0]])
    assert any("count for Beds too" in note for note in opened(Flows=LISTED, Distances=distances).notes)
    own = {"Distances - Beds": labelled("BAC", [[0, 7, "no way"], [7, 0, "no way"], ["no way", "no way", 0]])}
    problem = opened(Flows=LISTED, Distances=distances, **own)
    assert problem.distance_by_kind(problem.current) == {"Staff": 8, "Beds": 21}
    assert problem.broken_rules({"Ward": "C", "Theatre": "B", "Store": "A"})


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (
            {"Corridors": corridors("Bed")},
            'Corridors, cell D2: No kind of traffic is called "Bed". Did you mean "Beds"',
        ),
        ({"Corridors": corridors("Beds", "Staff, Beds")}, r"no way for Beds from Ward \(A\) to Theatre \(B\).* Open"),
        ({"Flows": [*LISTED, ["Ward", "Store", 1, "Staf"]]}, 'Flows, cell D6: The Traffic table has no "Staf"'),
        ({"Traffic": [["Traffic", "Weight"], ["Beds", -1]]}, "Traffic, cell B2: .*negative. Use zero or more"),
        ({"Traffic": [["Traffic", "Weight"], ["Beds", "high"]]}, "Traffic, cell B2: .*a number belongs"),
        ({"Traffic": [["Traffic", "Speed"], ["Beds", 0]]}, "Traffic, cell B2: .*a speed above zero"),
        ({"Traffic": [["Traffic", "Speed (km/h)"], ["Beds", 3]]}, "Traffic, cells A1:B2: .*units a second"),
        ({"Traffic": [["Traffic", "Weight"], ["Beds", 1], ["beds", 2]]}, "Traffic, cell A3: .*appears twice"),
        ({"Flows": [LISTED[0], *(["Ward", "Store", 1, f"K{k}"] for k in range(21))]}, "limit is 20"),
        ({"Flows - Goods": labelled(["Theatr", "Ward"], [[0, 1], [2, 0]])}, 'Goods, cell A2: .*Did you mean "Theatre"'),
        ({"Facilities": [["Facility", "Rooms"], ["Ward", 1.5]]}, "Facilities, cell B2: .*a whole number"),
        ({"Facilities": [["Facility", "Rooms"], ["Ward", 2]]}, "need 4 places.* 1 too few"),
        ({"Facilities": [["Facility", "Spread"], ["Ward", "near"]]}, "Facilities, cell B2: .*a number"),
        ({"Facilities": [["Facility", "Inner trips"], ["Ward", -3]]}, "Facilities, cell B2: .*negative"),
        ({"Locations": [["Location", "Holds"], ["A", 0], ["B", 1], ["C", 1]]}, "Locations, cell B2: .*1 or more"),
        ({"Corridors": [["From", "To", "Length", "Width"], ["A", "B", 1, "wide"]]}, "Corridors, cell D2: .*a number"),
        ({"Settings": [["Setting", "Value"], ["Peak share", 12]]}, "Settings, cell B2: .*from 0 to 1"),
    ],
)
def test_errors_name_the_cell_and_the_remedy(sheets, words):
    with pytest.raises(InputError, match=words):
        opened(**{"Flows": LISTED} | sheets)
