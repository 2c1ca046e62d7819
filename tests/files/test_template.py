"""The template."""

import io

import openpyxl

from layoutopt.files.formats.disk import Source
from layoutopt.files.template import template_bytes
from tests.sheets import read


def test_it_opens_as_a_plain_problem_with_every_table_accounted_for():
    problem = read(Source("template.xlsx", template_bytes()))
    assert problem.is_one_to_one and problem.is_distance and problem.pins == {"Entrance": "G01"}
    assert [note for note in problem.notes if "These distances count" not in note] == []


def test_its_empty_sheets_can_be_filled_in():
    book, data = openpyxl.load_workbook(io.BytesIO(template_bytes())), io.BytesIO()
    plain = read(Source("template.xlsx", template_bytes())).current_cost
    book["Traffic"].append(["Patients", 2])
    book["Closeness"].append(["Entrance", "Laboratory", "E", "noise"])
    book["Placement costs"].append(["X-ray", "G03", 1000])
    book.save(data)
    assert read(Source("filled.xlsx", data.getvalue())).current_cost == 2 * plain + 16 * 12 + 1000
