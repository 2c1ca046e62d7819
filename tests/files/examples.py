"""Small files that several tests of reading share."""

from tests.sheets import clean, labelled


def with_cell(value, sheet="Flows", row=2, column=3):
    book = clean()
    book[sheet][row][column] = value
    return book


def notes(problem):
    return "\n".join(problem.notes)


SHAPES = {
    "no labels": lambda names, values: values,
    "blank diagonal": lambda names, values: [
        [None if i == j else v for j, v in enumerate(row)] for i, row in enumerate(values)
    ],
    "dashes": lambda names, values: [["-" if i == j else v for j, v in enumerate(row)] for i, row in enumerate(values)],
    "header only": lambda names, values: [names, *values],
    "row names only": lambda names, values: [[name, *row] for name, row in zip(names, values, strict=True)],
    "numbered header": lambda names, values: [list(range(5)), *values],
    "numbered columns": lambda names, values: [[None, 1, 2, 3, 4, 5], *labelled(names, values)[1:]],
    "no corner": lambda names, values: [names, *labelled(names, values)[1:]],
    "title": lambda names, values: [["Counted in March"], *values],
    "double spaced": lambda names, values: [line for row in values for line in (row, [])],
    "banners": lambda names, values: [
        [None, None, "To"],
        *([("From" if k == 1 else None), *row] for k, row in enumerate(labelled(names, values))),
    ],
    "spacer column": lambda names, values: [[*row[:3], None, *row[3:]] for row in labelled(names, values)],
}
