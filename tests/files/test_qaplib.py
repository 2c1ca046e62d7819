"""QAPLIB files."""

import pytest

from layoutopt.files.formats.disk import Source
from tests.sheets import read


@pytest.mark.parametrize("first_line", ["2", "2 99"])
def test_qaplib_is_read_as_tokens_and_its_diagonals_count(first_line):
    assert read(Source("a.dat", f"{first_line}\n\n1 2 3\n4 5\n6 7 8".encode())).current_cost == 5 + 12 + 21 + 32
