"""Single habits and faults."""

import datetime
import io

import pytest
import xlsxwriter

from layoutopt import InputError
from layoutopt.files.disk import Source
from layoutopt.files.reading import Reading
from tests import sheets
from tests.sheets import DISTANCES, FLOWS, NAMES, ROOMS, clean, labelled, read, text, xlsx


def with_cell(value, sheet="Flows", row=2, column=3):
    book = clean()
    book[sheet][row][column] = value
    return book


def notes(problem):
    return "\n".join(problem.notes)


def test_a_clean_workbook_needs_no_notes():
    problem = read(xlsx(clean()))
    assert (problem.flows.tolist(), problem.current, problem.notes) == (FLOWS, sheets.CURRENT, ())


@pytest.mark.parametrize("write", [xlsx, sheets.xls, sheets.ods])
@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("#DIV/0!", "DIV/0"),
        ("=1+1", "formula with no stored value"),
        (datetime.date(2026, 3, 1), "date or time"),
        ("many", '"many"'),
        ("12k", '"12k"'),
        ("nan", '"nan"'),
        (-4, "negative"),
    ],
)
def test_a_bad_cell_is_named_and_never_zero(write, value, words):
    with pytest.raises(InputError, match=f"sheet Flows, cell D3: .*{words}"):
        read(write(with_cell(value)))


def formula_book(stored):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        for name, rows in clean().items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows):
                sheet.write_row(r, 0, row)
        book.get_worksheet_by_name("Flows").write_formula("D3", "=60+9", None, stored)
    return Source("book.xlsx", data.getvalue())


def test_a_formula_counts_by_its_stored_value_but_not_by_a_stand_in():
    assert read(formula_book(69)).flows[1, 2] == 69
    with pytest.raises(InputError, match="D3: It holds a formula"):
        read(formula_book(0))


def test_all_errors_come_at_once():
    book = with_cell("many")
    book["Distances"][1][2] = book["Distances"][2][1] = None
    book["Facilities"][2][1] = "G4"
    book["Rules"] = [["Rule", "Facility", "Locations"], ["only", "Xray", "G01"], ["beside", "X-ray", "G01"]]
    with pytest.raises(InputError) as error:
        read(xlsx(book))
    expected = [
        "Flows, cell D3",
        "between G01 and G02",
        'B3: There is no location called "G4". Did you mean "G04"',
        '"X-ray"?',
        '"beside"',
    ]
    assert [sum(words in message for message in error.value.messages) for words in expected] == [1] * 5


@pytest.mark.parametrize(
    ("cells", "values", "ambiguous"),
    [
        (["1,200", "35"], [1200, 35], True),
        (["1.200", "35"], [1.2, 35], True),
        (["1,200", "3,5"], [1.2, 3.5], False),
        (["1,200", "3.5"], [1200, 3.5], False),
        (["1.200", "1.000,5"], [1200, 1000.5], False),
        (["1'200", "1e2"], [1200, 100], False),
        (["١٬٢٠٠", "٣٫٥"], [1200, 3.5], False),
        (["1,20,000", "0"], [120000, 0], False),
    ],
)
def test_a_table_has_one_number_convention(cells, values, ambiguous):
    problem = read(xlsx({**clean(), "Flows": labelled(NAMES[:2], [[0, cells[0]], [cells[1], 0]])}))
    assert [problem.flows[0, 1], problem.flows[1, 0]] == values
    assert ("ambiguous" in notes(problem)) == ambiguous


@pytest.mark.parametrize(
    ("cells", "words"), [(["1,5", "2.5"], "another decimal mark"), (["3 m", "9 ft"], "Use one unit")]
)
def test_mixed_conventions_are_refused(cells, words):
    with pytest.raises(InputError, match=words):
        read(xlsx({"Flows": [[0, 1], [2, 0]], "Distances": labelled("AB", [[0, cells[0]], [cells[1], 0]])}))


def test_names_that_look_like_values_stay_names():
    names = ["NA", "007", "To", "O_MC", "O-MC"]
    book = {"Flows": labelled(names, FLOWS), "Distances": labelled([101, 102, 103, 104, 105], DISTANCES)}
    book["Facilities"] = [["Facility", "Room"], *([name, str(105 - k)] for k, name in enumerate(names))]
    assert read(xlsx(book)).current == {"NA": "105", "007": "104", "To": "103", "O_MC": "102", "O-MC": "101"}


SHAPES = {
    "no labels": lambda names, values: values,
    "blank diagonal": lambda names, values: [
        [None if i == j else v for j, v in enumerate(row)] for i, row in enumerate(values)
    ],
    "dashes": lambda names, values: [["-" if i == j else v for j, v in enumerate(row)] for i, row in enumerate(values)],
    "header only": lambda names, values: [names, *values],
    "row names only": lambda names, values: [[name, *row] for name, row in zip(names, values, strict=True)],
    "numbered header": lambda names, values: [list(range(5)), *values],
    "numbered columns": lambda names, values: [[None, 1, 2, 3, 4, 5], *labelled(names, values)[1:]],
    "no corner": lambda names, values: [names, *labelled(names, values)[1:]],
    "title": lambda names, values: [["Counted in March"], *values],
    "double spaced": lambda names, values: [line for row in values for line in (row, [])],
    "banners": lambda names, values: [
        [None, None, "To"],
        *([("From" if k == 1 else None), *row] for k, row in enumerate(labelled(names, values))),
    ],
    "spacer column": lambda names, values: [[*row[:3], None, *row[3:]] for row in labelled(names, values)],
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_matrices_of_every_shape(shape, separator):
    rows = SHAPES[shape]
    problem = read(
        text("flows.csv", rows(NAMES, FLOWS), separator), text("distances.txt", rows(ROOMS, DISTANCES), separator)
    )
    assert (problem.flows.tolist(), problem.distances.tolist()) == (FLOWS, DISTANCES)


def test_columns_lined_up_with_spaces():
    aligned = "        Front desk  Lab\nFront desk       0   12\nLab            3,5    0\n"
    problem = read(Source("flows.txt", aligned.encode()), Source("distances.txt", b"0 4\n5 0\n"))
    assert (problem.facility_names[0], problem.flows.tolist(), problem.distances[1, 0]) == (
        "Front desk",
        [[0, 12], [3.5, 0]],
        5,
    )


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp1256", ["المدخل", "الصيدلية", "المختبر"]), ("cp1251", ["Регистратура", "Аптека", "Лаборатория"])],
)
def test_legacy_code_pages(encoding, names):
    ones = [[1] * 3] * 3
    problem = read(text("flows.csv", labelled(names, ones), encoding=encoding), text("distances.csv", ones))
    assert list(problem.facility_names) == names
    assert encoding in notes(problem)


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


def test_an_unclear_role_is_asked_for_and_can_be_given():
    files = [text("a.csv", DISTANCES), text("b.csv", FLOWS)]
    with pytest.raises(InputError, match="--flows and --distances"):
        read(*files)
    assert read(*files, **{"b.csv": "Flows"}).flows.tolist() == FLOWS
    reading = Reading([xlsx(clean() | {"Flows 2027": labelled(NAMES, DISTANCES)})])
    with pytest.raises(InputError, match="Each of these seems to hold the flows"):
        reading.project()
    assert reading.project({reading.tables[-1].where: "Flows"}).problem.flows.tolist() == DISTANCES


def test_a_misspelt_row_is_not_taken_for_a_new_facility():
    book = with_cell("Labratory", column=0)
    del book["Facilities"]
    with pytest.raises(InputError, match=r'A3: "Labratory" has a row but no column. Did you mean "Laboratory"'):
        read(xlsx(book))


def test_a_row_without_a_name_is_an_error():
    with pytest.raises(InputError, match="cell A3: It is empty"):
        read(xlsx(with_cell(None, column=0)))


def test_who_stands_where_without_a_current_location():
    book = {"Flows": labelled(NAMES, FLOWS), "Distances": labelled([*ROOMS[:4], "Entrance"], DISTANCES)}
    assert list(read(xlsx(book)).current.values()) == ["Entrance", *ROOMS[:4]]
    problem = read(xlsx(book | {"Flows": labelled(NAMES[:2], [[0, 1], [1, 0]])}))
    assert problem.current is None and "no current layout" in notes(problem) and "symmetric" in notes(problem)


def test_distances_from_the_building():
    book = {"Flows": [[0, 1], [2, 0]], "Settings": [["Setting", "Value"], ["Floor change distance", "20 m"]]}
    book["Locations"] = [["Room", "X", "Y", "Floor"], ["A", 0, -1, "Ground"], ["B", 3, 3, "1st"]]
    assert read(xlsx(book)).distances[0, 1] == 27
    book["Waypoints"] = [["Waypoint", "X", "Y"], ["Lift", 10, -1]]
    book["Corridors"] = [["From", "To", "Length", "One way"], ["A", "Lift"], ["Lift", "B", 8], ["B", "A", 2, "yes"]]
    assert read(xlsx(book)).distances.tolist() == [[0, 18], [2, 0]]
    book["Locations"].append(["C", 5, 5])
    with pytest.raises(InputError, match=r"sheet Corridors.*C cannot be reached"):
        read(xlsx(book))


def test_a_newer_format_is_refused():
    with pytest.raises(InputError, match="Upgrade layoutopt"):
        read(xlsx(clean() | {"Settings": [["Setting", "Value"], ["Format version", 2]]}))


@pytest.mark.parametrize("first_line", ["2", "2 99"])
def test_qaplib_is_read_as_tokens_and_its_diagonals_count(first_line):
    assert read(Source("a.dat", f"{first_line}\n\n1 2 3\n4 5\n6 7 8".encode())).current_cost == 5 + 12 + 21 + 32


@pytest.mark.parametrize(("across", "down"), [("All clinics", "All clinics"), ("Trips out", "Trips in")])
def test_totals_are_known_by_their_sums(across, down):
    rows = [[*row, sum(row[1:]) if k else across] for k, row in enumerate(labelled(NAMES, FLOWS))]
    rows.append([down, *map(sum, zip(*(row[1:] for row in rows[1:]), strict=True))])
    problem = read(xlsx(clean() | {"Flows": rows}))
    assert problem.flows.tolist() == FLOWS and "left out as totals" in notes(problem)


def test_a_distance_that_differs_by_direction_gets_a_note():
    assert "From G02 to G03 is 325, but back is 32.5" in notes(read(xlsx(with_cell(325, "Distances"))))


def test_thousands_typed_with_points_among_real_numbers():
    flows = [[f"{value:,}".replace(",", ".") if value > 999 else value for value in row] for row in FLOWS]
    problem = read(xlsx(clean() | {"Flows": labelled(NAMES, flows)}))
    assert problem.flows.tolist() == FLOWS and "ambiguous" in notes(problem)


def test_one_damaged_byte_does_not_turn_unicode_into_a_code_page():
    with pytest.raises(InputError, match="line 2: A character is damaged"):
        read(Source("flows.csv", ",Pédiatrie,Hôpital\nPédiatrie".encode() + b"\xff,0,1\n"))
