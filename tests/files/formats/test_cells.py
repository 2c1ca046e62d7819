"""Cells that hold no usable value."""

import datetime
import io

import pytest
import xlsxwriter

from layoutopt import InputError
from layoutopt.files.formats.disk import Source
from tests import sheets
from tests.files.examples import with_cell
from tests.sheets import clean, read, xlsx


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
