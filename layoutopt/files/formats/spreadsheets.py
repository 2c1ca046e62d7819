"""Any supported file as sheets of cells. The kind of file is told by its content, not its name."""

import io
from typing import Any
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum

from layoutopt.files.diagnostics import Diagnostics
from layoutopt.files.formats.cells import ERROR_VALUE, UNCALCULATED, Cell, Sheet, refuse_oversize, tidy
from layoutopt.files.formats.disk import Source
from layoutopt.files.formats.survey import Survey, survey
from layoutopt.files.formats.text import text_sheet
from layoutopt.model.errors import InputError

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_spreadsheet(source: Source) -> bool:
    return source.data.startswith((_ZIP, _OLE))


def read_sheets(source: Source, diagnostics: Diagnostics) -> list[Sheet]:
    if not is_spreadsheet(source):
        return [text_sheet(source, diagnostics)]
    try:
        return _package_sheets(source) if source.data.startswith(_ZIP) else _xls_sheets(source)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the parsers fail in many ways, and a panic in calamine is no Exception
        raise InputError(
            f"{source.name} cannot be read: it is damaged, has a password, or is not a spreadsheet. "
            "Open it in your spreadsheet program, and save it as .xlsx without a password."
        ) from None


def _package_sheets(source: Source) -> list[Sheet]:
    with ZipFile(io.BytesIO(source.data)) as package:
        surveys = survey(source.name, package)
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(source.data)) as workbook:
        for entry in workbook.sheets_metadata:
            if entry.typ == SheetTypeEnum.WorkSheet and surveys[entry.name].rows:
                content = workbook.get_sheet_by_name(entry.name)
                rows = _with_unreadable(content.to_python(skip_empty_area=False), surveys[entry.name])
                sheets.append(Sheet(source.name, entry.name, rows, content.merged_cell_ranges or []))
    return sheets


def _with_unreadable(rows: list[list[Any]], found: Survey) -> list[list[Cell]]:
    width = max(found.columns, len(rows[0]) if rows else 0)
    rows.extend([] for _ in range(found.rows - len(rows)))
    for row in rows:
        row[:] = [value if type(value) is float else tidy(value) for value in row] + [""] * (width - len(row))
    stand_ins = found.never_calculated and all(rows[r][c] in (0, "") for r, c in found.formulas)
    for r, c in found.formulas:
        if stand_ins or rows[r][c] == "":
            rows[r][c] = UNCALCULATED
    for r, c in found.errors:
        rows[r][c] = ERROR_VALUE
    return rows


def _xls_sheets(source: Source) -> list[Sheet]:
    import xlrd  # unlike calamine, it tells error cells from blanks

    workbook = xlrd.open_workbook(
        file_contents=source.data, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )

    def value(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return tidy(xlrd.xldate_as_datetime(cell.value, workbook.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return ERROR_VALUE
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:  # what programs store for a formula they cannot work out
            return UNCALCULATED
        return tidy(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    sheets, cells = [], 0
    for sheet in workbook.sheets():
        refuse_oversize(source.name, sheet.nrows, sheet.ncols, cells)
        cells += sheet.nrows * sheet.ncols
        rows = [[*map(value, row), *[""] * (sheet.ncols - len(row))] for row in sheet.get_rows()]
        merged = [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in sheet.merged_cells]
        sheets.append(Sheet(source.name, sheet.name, rows, merged))
    return sheets
