"""Headers propose a log's columns, and what they hold decides."""

import pytest

from tests.files.logs.examples import counts, visits_of
from tests.files.logs.test_stops import HEADER, PATHS, STOPS, TRIPS, at

MOVES = [[case, path[k], path[k + 1], at(k + 1)] for case, path in PATHS.items() for k in range(len(path) - 1)]


def hour(time):
    return int(time[11:13])


LOGS = {
    "what describes a case is none": (
        ["Admission source", "Admitting ward", "MRN", "Ward", "Time"],
        lambda case, place, time: ["GP", "Gate", case, place, time],
    ),
    "one site for all": (["Visit", "Facility", "Room", "Time"], lambda case, place, time: [case, "Main", place, time]),
    "a count of stops": (["Stop order", "Patient", "Clinic", "Time"], lambda *stop: [hour(stop[2]), *stop]),
    "visits numbered for each patient": (["Visit no", "Patient", "Clinic", "Time"], lambda *stop: [1, *stop]),
    "the end before the start": (["Time out", *HEADER], lambda *stop: [at(15 - hour(stop[2]) % 8), *stop]),
    "a duration": (["Job", "Machine", "Seq", "Run time"], lambda job, to, time: [job, to, hour(time), 30 - hour(time)]),
    "where the case came from": ([*HEADER, "Source clinic"], lambda *stop: [*stop, "Scan"]),
}


@pytest.mark.parametrize("log", LOGS)
def test_a_column_that_only_sounds_right_is_passed_over(log):
    header, row = LOGS[log]
    assert counts(visits_of([header, *(row(*stop) for stop in STOPS[::-1])])) == TRIPS


@pytest.mark.parametrize(
    "ends", [("Ward before", "Ward after"), ("Room", "Next room"), ("Clinic", "Sent to"), ("Ward", "Destination")]
)
def test_a_move_may_name_where_it_goes_next(ends):
    assert counts(visits_of([["Visit", *ends, "Time"], *MOVES])) == TRIPS


def test_moves_are_between_wards_though_beds_are_given_too():
    header = ["AdmissionUnitCode", "AccountNumber", "FromUnitCode", "FromBed", "ToUnitCode", "ToBed", "Time"]
    rows = [["Gate", case, a, f"{a} 1", b, f"{b} 2", time] for case, a, b, time in MOVES]
    assert counts(visits_of([header, *rows])) == TRIPS


def test_an_identifier_is_no_place():
    rows = [[k // 2, ("Gate", "Scan")[k % 2], k, at(k % 2)] for k in range(400)]
    assert counts(visits_of([["Patient", "Event", "Activity id", "Time"], *rows])) == {("Gate", "Scan"): 200}
