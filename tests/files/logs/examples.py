"""A small log that several tests share."""

import datetime

from layoutopt.files.logs.columns import read_log
from layoutopt.files.logs.gathering import visits_in_log
from layoutopt.files.logs.visits import Edits
from tests.sheets import text

HEADER = ["Patient", "Visit no", "Clinic", "Arrival"]
STOPS = [
    ("V-771", "X-ray", (3, 1, 13)),
    ("V-882", "Lab", (3, 30, 9)),
    ("V-771", "Lab", (3, 1, 9)),
    ("V-771", "lab ", (3, 1, 10)),
    ("V-882", "X-ray", (3, 30, 11)),
    ("V-882", "Echo", (3, 30, 15)),
    ("", "Echo", (3, 5, 9)),
    ("V-771", "", (3, 5, 9)),
]


TRIPS = {("Lab", "X-ray"): 2, ("X-ray", "Echo"): 1}


def rows(spell=str):
    return [HEADER, *(["P-9", case, place, spell(datetime.datetime(2026, *time))] for case, place, time in STOPS)]


def counts(visits, months=1, **edits):
    return {(start, end): trips for start, end, trips in visits.trips(Edits(**edits), months).rows}


def visits_of(table, **options):
    return visits_in_log(read_log(text("log.csv", table)), **options)


def log_of(*times):
    return [HEADER, *([1, 1, place, time] for place, time in zip("ABCD", times, strict=False))]
