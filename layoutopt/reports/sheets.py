"""What the Excel report shares with the results that are added to the planner's own workbook."""

import itertools
import re
from collections.abc import Iterable
from typing import Any

from layoutopt.analysis.listing import Listing
from layoutopt.files.reading import REPORT_PREFIX

_LONGEST_NAME = 31  # Excel's limit


def sheet_name(title: str, taken: Iterable[str]) -> str:
    """A free name that Excel allows. Its prefix keeps our readers from taking the sheet for data."""
    words, used = re.sub(r"[\[\]:*?/\\']", "", title.split(", ")[0]).split(), {name.casefold() for name in taken}
    for count in itertools.count(1):
        ending = f" {count}" * (count > 1)
        shorter = (REPORT_PREFIX + " ".join(words[:kept]) + ending for kept in range(len(words), -1, -1))
        name = next(name for name in shorter if len(name) <= _LONGEST_NAME)
        if name.casefold() not in used:
            break
    return name


def lines_of(listing: Listing) -> list[tuple[Any, ...]]:
    """A row for each line of text, since not every spreadsheet program grows a row to fit."""
    lines: list[tuple[Any, ...]] = []
    for row in listing.rows:
        cells: list[Any] = [cell.split("\n") if isinstance(cell, str) else [cell] for cell in row]
        lines += itertools.zip_longest(*cells, fillvalue="")
    return lines
