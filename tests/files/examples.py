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


# A bakery, in which today's layout costs 20*4 + 3*9 + 15*5 + 6*11 + 12*6 + 2*15 = 350.
BAKERY = ["Mixer", "Prover", "Oven", "Packer"]
TRAYS = [[0, 20, 3, 0], [0, 0, 15, 6], [0, 0, 0, 12], [2, 0, 0, 0]]
WALKS = [[0, 4, 9, 15], [4, 0, 5, 11], [9, 5, 0, 6], [15, 11, 6, 0]]
TODAY = 350
LEGS = [[BAKERY[i], BAKERY[j], trays] for i, row in enumerate(TRAYS) for j, trays in enumerate(row) if trays]


def bakery(**changes):
    return {"Flows": labelled(BAKERY, TRAYS), "Distances": labelled(BAKERY, WALKS)} | changes


def with_column(rows, title, values, at=None):
    at = len(rows[0]) if at is None else at
    return [[*row[:at], value, *row[at:]] for row, value in zip(rows, [title, *values], strict=True)]
