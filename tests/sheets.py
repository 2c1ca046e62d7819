"""Writing cells as the files that people have."""

import csv
import datetime
import io

import openpyxl
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from layoutopt.files.formats.disk import Source
from layoutopt.files.reading import Reading

NAMES = ["Entrance", "Laboratory", "X-ray", "Pédiatrie", "Pharmacy"]
ROOMS = ["G01", "G02", "G03", "G04", "G05"]
FLOWS = [[0, 1536, 1286, 719, 22], [0, 0, 69, 0, 2069], [0, 2164, 0, 94, 5], [0, 824, 1971, 0, 0], [0, 0, 0, 0, 0]]
DISTANCES = [
    [0, 10.5, 23, 26, 50],
    [10.5, 0, 32.5, 36.5, 40.5],
    [23, 32.5, 0, 43, 73],
    [26, 36.5, 43, 0, 30],
    [50, 40.5, 73, 30, 0],
]
CURRENT = dict(zip(NAMES, ["G02", "G04", "G05", "G03", "G01"], strict=True))


def labelled(names, values):
    return [[None, *names], *([name, *row] for name, row in zip(names, values, strict=True))]


def clean():
    facilities = [["Facility", "Current location"], *map(list, CURRENT.items())]
    return {"Flows": labelled(NAMES, FLOWS), "Distances": labelled(ROOMS, DISTANCES), "Facilities": facilities}


def xlsx(sheets, name="book.xlsx", merged=()):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for title, cells in merged:
        book[title].merge_cells(cells)
    book.save(data)
    return Source(name, data.getvalue())


def xls(sheets):
    book, data = xlwt.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value == "#DIV/0!":
                    sheet.row(r).set_cell_error(c, value)
                elif isinstance(value, datetime.date):
                    sheet.write(r, c, value, xlwt.easyxf(num_format_str="YYYY-MM-DD"))
                elif isinstance(value, str) and value.startswith("="):
                    sheet.write(r, c, xlwt.Formula(value[1:]))
                elif value is not None:
                    sheet.write(r, c, value)
    book.save(data)
    return Source("book.xls", data.getvalue())


def ods(sheets):
    book, data = OpenDocumentSpreadsheet(), io.BytesIO()
    for title, rows in sheets.items():
        table = Table(name=title)
        for values in rows:
            table.addElement(row := TableRow())
            for value in values or [None]:
                row.addElement(_ods_cell(value))
        book.spreadsheet.addElement(table)
    book.write(data)
    return Source("book.ods", data.getvalue())


def _ods_cell(value):
    if value is None:
        return TableCell()
    if isinstance(value, datetime.date):
        return TableCell(valuetype="date", datevalue=value.isoformat())
    if not isinstance(value, str):
        return TableCell(valuetype="float", value=value)
    if value.startswith("="):
        return TableCell(formula=f"of:{value}")
    cell = TableCell(valuetype="string")
    cell.addElement(P(text=value))
    return cell


def text(name, rows, separator=",", encoding="utf-8", newline="\r\n"):
    data = io.StringIO()
    csv.writer(data, delimiter=separator, lineterminator=newline).writerows(rows)
    return Source(name, data.getvalue().encode(encoding))


def read(*sources, **chosen):
    return Reading(sources).project(chosen).problem
