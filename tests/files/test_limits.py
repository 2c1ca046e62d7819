"""Input past the limits."""

import io
import zipfile

import pytest
import xlsxwriter

from layoutopt import InputError
from layoutopt.files.formats.disk import LARGEST_FILE, Source
from tests.sheets import read


def bomb():
    data = io.BytesIO()
    with (
        zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package,
        package.open("xl/workbook.xml", "w") as part,
    ):
        for _ in range(501):
            part.write(bytes(2**20))
    return data.getvalue()


def far_corner():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    return data.getvalue()


PAST_THE_LIMITS = {
    "501 MB unpacked": ("a.xlsx", bomb, "500 MB"),
    "a cell in the far corner": ("a.xlsx", far_corner, "XFD1048576"),
    "a file over 100 MB": ("a.csv", lambda: bytes(LARGEST_FILE + 1), "100 MB"),
    "a QAPLIB size of a million": ("a.dat", lambda: b"1000000\n1 2 3", "2,000"),
    "a matrix of 5,000": ("flows.csv", lambda: (b"1," * 4999 + b"1\n") * 5000, "2,000 locations"),
    "45 million cells in a line": ("flows.csv", lambda: b"1," * 45_000_000, "cells"),
    "a list of 2 million names": (
        "flows.csv",
        lambda: b"From,To,Trips\n" + b"".join(b"A%d,B%d,1\n" % (k, k) for k in range(10**6)),
        "2,000",
    ),
}


@pytest.mark.parametrize("case", PAST_THE_LIMITS)
def test_input_past_the_limits_is_refused(case):
    name, make, words = PAST_THE_LIMITS[case]
    with pytest.raises(InputError, match=words):
        read(Source(name, make()))
