"""Encodings and separators."""

import pytest

from layoutopt import InputError
from layoutopt.files.formats.disk import Source
from tests.files.examples import notes
from tests.sheets import labelled, read, text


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


def test_one_damaged_byte_does_not_turn_unicode_into_a_code_page():
    with pytest.raises(InputError, match="line 2: A character is damaged"):
        read(Source("flows.csv", ",Pédiatrie,Hôpital\nPédiatrie".encode() + b"\xff,0,1\n"))
