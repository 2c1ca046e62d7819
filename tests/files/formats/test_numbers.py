"""Numbers typed as text."""

import pytest

from layoutopt import InputError
from tests.files.examples import notes
from tests.sheets import FLOWS, NAMES, clean, labelled, read, xlsx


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


def test_thousands_typed_with_points_among_real_numbers():
    flows = [[f"{value:,}".replace(",", ".") if value > 999 else value for value in row] for row in FLOWS]
    problem = read(xlsx(clean() | {"Flows": labelled(NAMES, flows)}))
    assert problem.flows.tolist() == FLOWS and "ambiguous" in notes(problem)
