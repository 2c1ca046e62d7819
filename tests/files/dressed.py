"""Workbooks that show something else than they store: with hidden parts, and number formats."""

import io
from typing import NamedTuple

import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.style import Style, TableProperties
from odf.table import Table, TableCell, TableColumn, TableRow
from odf.text import P

from layoutopt.files.formats.disk import Source


class Formatted(NamedTuple):
    value: float
    code: str
    shown: str


class Page(NamedTuple):
    rows: list
    hidden: bool = False
    hidden_rows: tuple = ()
    hidden_columns: tuple = ()


def _pages(sheets):
    return [(title, page if isinstance(page, Page) else Page(page)) for title, page in sheets.items()]


def _cells(page):
    return [(r, c, value) for r, row in enumerate(page.rows) for c, value in enumerate(row) if value is not None]


def xlsx(sheets):
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        for title, page in _pages(sheets):
            sheet = book.add_worksheet(title)
            sheet.hide() if page.hidden else sheet.activate()
            for r in page.hidden_rows:
                sheet.set_row(r, options={"hidden": True})
            for c in page.hidden_columns:
                sheet.set_column(c, c, options={"hidden": True})
            for r, c, value in _cells(page):
                is_formatted = isinstance(value, Formatted)
                sheet.write(
                    r, c, *((value.value, book.add_format({"num_format": value.code})) if is_formatted else [value])
                )
    return Source("book.xlsx", data.getvalue())


def xls(sheets):
    book = xlwt.Workbook()
    for title, page in _pages(sheets):
        sheet = book.add_sheet(title)
        sheet.visibility = int(page.hidden)
        for line in [*map(sheet.row, page.hidden_rows), *map(sheet.col, page.hidden_columns)]:
            line.hidden = True
        for r, c, value in _cells(page):
            is_formatted = isinstance(value, Formatted)
            sheet.write(r, c, *((value.value, xlwt.easyxf(num_format_str=value.code)) if is_formatted else [value]))
    book.save(data := io.BytesIO())
    return Source("book.xls", data.getvalue())


def ods(sheets):
    book = OpenDocumentSpreadsheet()
    book.automaticstyles.addElement(unseen := Style(name="unseen", family="table"))
    unseen.addElement(TableProperties(display="false"))
    for title, page in _pages(sheets):
        book.spreadsheet.addElement(table := Table(name=title, **{"stylename": unseen} if page.hidden else {}))
        for c in range(max(map(len, page.rows))):
            table.addElement(TableColumn(visibility="collapse" if c in page.hidden_columns else "visible"))
        for r, values in enumerate(page.rows):
            table.addElement(row := TableRow(visibility="filter" if r in page.hidden_rows else "visible"))
            for value in values or [None]:
                row.addElement(_ods_cell(value))
    book.write(data := io.BytesIO())
    return Source("book.ods", data.getvalue())


def _ods_cell(value):
    if value is None:
        return TableCell()
    stored, shown = (value.value, value.shown) if isinstance(value, Formatted) else (value, str(value))
    cell = TableCell(valuetype="string") if isinstance(stored, str) else TableCell(valuetype="float", value=stored)
    cell.addElement(P(text=shown))
    return cell


WRITERS = [xlsx, xls, ods]
