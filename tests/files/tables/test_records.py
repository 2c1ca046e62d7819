"""Rows and columns that are not what they seem."""

import pytest

from layoutopt import InputError
from layoutopt.analysis.assumptions import doubts
from layoutopt.files.reading import Reading
from tests.sheets import xlsx

PAIRS = [["Saw", "Mill", 10], ["Saw", "Oven", 5], ["Mill", "Oven", 20]]
FLOWS = [[0, 10, 5], [0, 0, 20], [0, 0, 0]]
ROOMS = [["Location", "X", "Y"], *([f"R{k}", k, 0] for k in range(5))]


def problem_of(pairs, **sheets):
    return Reading([xlsx({"Flows": [["From", "To", "Trips"], *pairs], "Locations": ROOMS, **sheets})]).project().problem


@pytest.mark.parametrize(
    "totals",
    [
        [["All", "All", 35]],
        [["All areas", "All areas", 36]],
        [["Yhteensä", "Yhteensä", 35]],
        [["Saw", "(All)", 15], ["Mill", "(All)", 20], ["(All)", "Oven", 25], ["(All)", "(All)", 35]],
    ],
)
def test_totals_under_other_names_add_no_facility(totals):
    for pairs in (PAIRS + totals, totals + PAIRS):
        assert problem_of(pairs).flows.tolist() == FLOWS


@pytest.mark.parametrize("row", [["Saw", "All Saints", 15], ["ALL", "Mill", 3], ["Store", "Store", 4]])
def test_a_name_that_is_no_total_stays(row):
    assert len(problem_of([*PAIRS, row]).facilities) == 4


def test_a_ditto_mark_is_the_cell_above():
    assert problem_of([PAIRS[0], ['"', "Oven", 5], ["Mill", "〃", 20]]).flows.tolist() == FLOWS


@pytest.mark.parametrize(("speed", "weight", "cost"), [("1,3 m/s", 1.5, 1200), ("1.3", 1500, 1.2)])
def test_another_column_decides_the_decimal_mark(speed, weight, cost):
    table = [["Traffic", "Weight", "Speed", "Cost per hour"], ["Cranes", "1,500", speed, "1.200"]]
    (kind,) = problem_of(PAIRS, Traffic=table).traffic
    assert (kind.weight, kind.speed, kind.cost_per_hour) == (weight, 1.3, cost)


def test_a_cost_that_nothing_decides_gets_a_note():
    problem = problem_of(PAIRS, Traffic=[["Traffic", "Cost per hour"], ["Cranes", "1.200"]])
    assert '"1.200" is ambiguous: it could be 1200, and was read as 1.2' in " ".join(problem.notes)


def test_a_list_with_unknown_headers_is_told_how_to_point():
    rows = [["Kuhu", "Kes", "Kust", "Kordi"], *([end, "Mari", start, trips] for start, end, trips in PAIRS)]
    with pytest.raises(InputError, match=r"head the columns of a list.*--table"):
        problem_of([], Flows=rows)


def test_rows_with_numbers_and_names_under_numbered_columns():
    rows = [["", "", 1, 2, 3], *([k + 1, name, *FLOWS[k]] for k, name in enumerate(["Saw", "Mill", "Oven"]))]
    problem = problem_of([], Flows=rows)
    assert (problem.facility_names, problem.flows.tolist()) == (("Saw", "Mill", "Oven"), FLOWS)


def test_a_corner_that_says_to_first_stands_beside_the_answer():
    rows = [["To \\ From", "Saw", "Mill"], ["Saw", 0, 1], ["Mill", 5, 0]]
    assert any('headed "To" first' in doubt.assumed for doubt in doubts(problem_of([], Flows=rows)))
