import datetime
import random

import pytest

from layoutopt import InputError, LayoutError
from layoutopt.files.disk import Source
from layoutopt.files.logs import read_log
from layoutopt.files.times import AmbiguousDatesError
from layoutopt.files.visits import Edits, visits_in_log, visits_in_routes
from tests.sheets import DISTANCES, read, text, xlsx
from tests.test_fuzzing import damaged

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


SPELLINGS = [
    "%Y-%m-%d %H:%M:%S",
    "%Y-%m-%dT%H:%M:%S+02:00",
    "%d/%m/%Y %H:%M",
    "%d.%m.%y %H:%M",
    "%m/%d/%Y %I:%M %p",
    "%d-%b-%Y %H:%M",
    "%B %d, %Y %H:%M",
    "%Y/%m/%d %H:%M",
]


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_usual_date_spellings(spelling):
    visits = visits_of(rows(lambda time: time.strftime(spelling)))
    assert counts(visits) == TRIPS
    assert visits.months == pytest.approx(30 / 30.4375)


@pytest.mark.parametrize(
    "spell", [lambda time: time, lambda time: (time - datetime.datetime(1899, 12, 30)) / datetime.timedelta(1)]
)
def test_a_log_in_a_workbook_under_a_title(spell):
    assert counts(visits_in_log(read_log(xlsx({"Log": [["Export"], [], *rows(spell)]})))) == TRIPS


def test_date_and_time_in_two_columns():
    table = [
        ["Case", "Ward", "Date", "Time"],
        [1, "B", "2026-03-02", "08:00"],
        [1, "C", "2026-03-02", "07:00"],
        [1, "A", "2026-03-01", "23:00"],
    ]
    assert counts(visits_of(table)) == counts(visits_of(table, time="Date")) == {("A", "C"): 1, ("C", "B"): 1}


def test_ambiguous_dates_are_asked_about():
    table = [HEADER, [1, 1, "A", "01/02/2026"], [1, 1, "B", "02/01/2026"]]
    with pytest.raises(AmbiguousDatesError, match="01/02/2026"):
        visits_of(table)
    assert counts(visits_of(table, day_first=True)) == {("B", "A"): 1}
    assert counts(visits_of(table, day_first=False)) == {("A", "B"): 1}


@pytest.mark.parametrize("bad", ["soon", "31/02/2026", "03/25/2026", "9"])
def test_an_unreadable_time_is_named_by_its_row(bad):
    with pytest.raises(InputError, match='column "Arrival", row 3'):
        visits_of([HEADER, [1, 1, "A", "25/03/2026"], [1, 1, "B", bad]])


def test_scaling_and_skipped_rows():
    trips = visits_of(rows()).trips(Edits())
    assert trips.rows[0].trips == pytest.approx(2 * 30.4375 / 30)
    assert "Skipped 2 rows without a case or a place." in trips.notes
    assert counts(visits_of(rows()), months=4)["Lab", "X-ray"] == 0.5
    with pytest.raises(InputError, match="--months"):
        visits_of(rows(lambda time: time.hour)).trips(Edits())


def test_merging_dropping_starting_and_ending():
    visits = visits_of(rows())
    assert counts(visits, drop=("X-ray",)) == {("Lab", "Echo"): 1}
    assert counts(visits, merge={"X-ray": "Imaging", "Echo": "X-ray"}) == {("Lab", "Imaging"): 2}
    assert counts(visits, start="Door", end="Echo") == {("Door", "Lab"): 2, ("Lab", "X-ray"): 2, ("X-ray", "Echo"): 2}


def test_routes_with_volumes():
    visits = visits_in_routes(Source("routes.csv", b"Entrance > Echo > Pharmacy, 120\nEcho -> Pharmacy, 5\n"))
    assert counts(visits, months=None) == {("Entrance", "Echo"): 120, ("Echo", "Pharmacy"): 125}


def test_no_identifier_comes_out():
    trips = visits_of(rows()).trips(Edits())
    everything = (
        repr(trips) + trips.as_csv().decode() + repr(read(trips.as_source(), text("distances.csv", DISTANCES)).notes)
    )
    assert "Lab" in everything and "V-" not in everything and "P-9" not in everything


def test_names_survive_the_csv_without_becoming_formulas():
    data = visits_of([HEADER, [1, 1, "=1+1", 1], [1, 1, "B", 2]]).trips(Edits(), 1).as_csv()
    assert b"\n=" not in data
    assert list(read(Source("flows.csv", data), text("distances.csv", DISTANCES)).facility_names) == ["=1+1", "B"]


def test_a_shifted_row_is_refused():
    with pytest.raises(InputError, match="row 3: It has more columns"):
        read_log(Source("log.csv", b"case,place,time\n1,A,1\n1,Ear, nose,2\n1,B,3\n1,C,4\n"))


def test_fuzzing_yields_trips_or_a_clear_error():
    counted = 0
    for seed in range(300):
        chance = random.Random(seed)
        spelling = chance.choice(SPELLINGS)
        source = Source("log.csv", damaged(text("", rows(lambda time, s=spelling: time.strftime(s))).data, chance))
        try:
            (visits_in_routes(source) or visits_in_log(read_log(source))).trips(Edits())
            counted += 1
        except LayoutError as error:
            assert "V-" not in str(error) or "No column" in str(error)
    assert 30 < counted < 290


def log_of(*times):
    return [HEADER, *([1, 1, place, time] for place, time in zip("ABCD", times, strict=False))]


def test_going_home_overnight_is_noted_and_can_be_left_out():
    table = log_of("2026-03-16 09:00", "2026-03-16 10:00", "2026-03-23 09:00", "2026-03-23 10:00")
    assert "--each-day" in " ".join(visits_of(table).notes) and ("B", "C") in counts(visits_of(table))
    assert counts(visits_of(table, each_day=True)) == {("A", "B"): 1, ("C", "D"): 1}


@pytest.mark.parametrize("times", [("31 Dec 23:00", "1 Jan 01:00"), ("24-01-31", "24-02-01")])
def test_a_year_is_never_made_up(times):
    with pytest.raises(InputError):
        visits_of(log_of(*times))


@pytest.mark.parametrize("times", [("12/30/99", "12/31/99"), (19991230, 19991231), ("30-Dec-99", "31-Dec-99")])
def test_short_dates(times):
    assert "from 1999-12-30 to 1999-12-31" in " ".join(visits_of(log_of(*times)).notes)


def test_a_mistyped_year_is_pointed_out():
    assert "between 2026-03-02 and 2062-03-03" in " ".join(visits_of(log_of("2026-03-02", "2062-03-03")).notes)


def test_a_date_of_birth_is_not_the_day_of_the_visit():
    table = [["Case", "Ward", "DOB date", "Time"], [1, "A", "1950-01-01", "09:00"], [1, "B", "1950-01-01", "10:00"]]
    assert visits_of(table, time="Time").months is None


def test_a_null_case_joins_no_stops():
    assert counts(visits_of([*rows(), [1, "NULL", "A", "2026-03-02"], [1, "NULL", "B", "2026-03-03"]])) == TRIPS
