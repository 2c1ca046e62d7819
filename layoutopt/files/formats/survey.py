"""A first pass over an xlsx or ods package, for what calamine does not tell.

calamine reads error cells and uncalculated formulas as blanks, and takes memory for a sheet's whole
extent at once. So this finds those cells, and refuses an extent past the limits.
"""

import posixpath
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from layoutopt.files.formats.cells import refuse_oversize
from layoutopt.files.formats.disk import MEGABYTE
from layoutopt.model.errors import InputError

_LARGEST_UNPACKED = 500 * MEGABYTE


@dataclass
class Survey:
    rows: int = 0
    columns: int = 0
    errors: list[tuple[int, int]] = field(default_factory=list)
    formulas: list[tuple[int, int]] = field(default_factory=list)  # other than those that give text
    never_calculated: bool = False  # the writer asks for a recalculation, so a stored 0 may be a stand-in


Handler = Callable[[str, dict[str, str]], None]
Extend = Callable[[Survey, int, int], None]


def survey(file: str, package: ZipFile) -> dict[str, Survey]:
    if sum(entry.file_size for entry in package.infolist()) > _LARGEST_UNPACKED:
        raise InputError(f"{file} unpacks to more than the limit of 500 MB. Remove the sheets that are not needed.")
    surveys: dict[str, Survey] = {}

    def extend(sheet: Survey, rows: int, columns: int) -> None:
        sheet.rows, sheet.columns = max(sheet.rows, rows), max(sheet.columns, columns)
        elsewhere = sum(other.rows * other.columns for other in surveys.values() if other is not sheet)
        refuse_oversize(file, sheet.rows, sheet.columns, elsewhere)

    (_survey_ods if "content.xml" in package.namelist() else _survey_xlsx)(package, surveys, extend)
    if package.testzip():  # a part longer than it claims would slip past the limit
        raise ValueError("a part is damaged")
    return surveys


def _parse(package: ZipFile, part: str, start: Handler) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    with package.open(part) as stream:
        while chunk := stream.read(MEGABYTE):
            parser.Parse(chunk, False)
    parser.Parse(b"", True)


@cache
def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters.upper())))


@cache
def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def _survey_xlsx(package: ZipFile, surveys: dict[str, Survey], extend: Extend) -> None:
    parts = {name.replace("\\", "/").lower(): name for name in package.namelist()}
    workbook = ElementTree.fromstring(package.read(parts["xl/workbook.xml"]))
    links = ElementTree.fromstring(package.read(parts["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    recalculates = any(entry.get("fullCalcOnLoad") in ("1", "true") for entry in workbook.iterfind("{*}calcPr"))
    for entry in workbook.iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in entry.attrib.items() if key.endswith("}id"))
        sheet = surveys[entry.attrib["name"]] = Survey(never_calculated=recalculates)
        _parse(package, parts[posixpath.normpath(targets[link])[1:].lower()], _xlsx_handler(sheet, extend))


def _xlsx_handler(sheet: Survey, extend: Extend) -> Handler:
    row = column = 0
    cell: dict[str, str] = {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, cell
        tag = _local(tag)
        if tag == "c":
            cell = attributes
            if place := cell.get("r"):
                letters = place.rstrip("0123456789")
                row, column = int(place[len(letters) :]), _column_number(letters)
            else:
                column += 1
        elif tag == "row":
            row, column = int(attributes.get("r", row + 1)), 0
        elif tag in ("v", "is", "f") and column:
            if row > sheet.rows or column > sheet.columns:
                extend(sheet, row, column)
            if cell.get("t") == "e":
                sheet.errors.append((row - 1, column - 1))
            elif tag == "f" and cell.get("t") != "str":
                sheet.formulas.append((row - 1, column - 1))
        elif tag in ("extLst", "conditionalFormatting", "dataValidations"):
            column = 0  # their formulas belong to no cell

    return start


def _survey_ods(package: ZipFile, surveys: dict[str, Survey], extend: Extend) -> None:
    sheet, top, bottom, column = Survey(), 0, 0, 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal sheet, top, bottom, column
        if tag == "table:table":
            sheet, bottom = surveys.setdefault(attributes.get("table:name", ""), Survey()), 0
        elif tag == "table:table-row":
            top, bottom, column = bottom, bottom + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            left, column = column, column + int(attributes.get("table:number-columns-repeated", 1))
            kind = attributes.get("calcext:value-type") or attributes.get("office:value-type")
            if kind or "table:formula" in attributes:
                if bottom > sheet.rows or column > sheet.columns:
                    extend(sheet, bottom, column)
                if kind in (None, "error"):
                    covered = [(r, c) for r in range(top, bottom) for c in range(left, column)]
                    (sheet.errors if kind else sheet.formulas).extend(covered)

    _parse(package, "content.xml", start)
