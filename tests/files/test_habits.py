"""Files as people save them: any combination of habits reads as the same problem."""

import random

import pytest

from layoutopt.model.names import name_key
from tests import sheets
from tests.sheets import CURRENT, DISTANCES, FLOWS, NAMES, ROOMS

TITLES = {
    "Flows": ["Flows", "From-to chart", "PATIENT FLOW", "Trips"],
    "Distances": ["Distances", "distance (m)", "Distance matrix"],
    "Facilities": ["Facilities", "Clinics", "Departments"],
}
ARABIC = str.maketrans("0123456789.", "٠١٢٣٤٥٦٧٨٩٫")


class Person:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.container = self.pick("xlsx", "xlsx", "xlsm", "xls", "ods", "text", "text")
        self.encoding = (
            self.pick("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252") if self.container == "text" else "utf-8"
        )

    def pick(self, *options):
        return self.random.choice(options)

    def does(self, chance=0.3):
        return self.random.random() < chance

    def spelling(self):
        return self.pick(
            str,
            str,
            str.upper,
            " {} ".format,
            lambda name: name.replace("é", "e\u0301" if self.encoding != "cp1252" else "é"),
        )

    def numbers(self, unit):
        styles = [
            lambda v: v,
            lambda v: v,
            str,
            lambda v: f"{v:,}",
            lambda v: f"{v:,.1f}".replace(",", "\xa0").replace(".", ","),
        ]
        styles += [lambda v: f"{v:,.2f}".translate(str.maketrans(",.", ".,")), lambda v: f"{v} {unit}"]
        return self.pick(*styles, *[lambda v: str(v).translate(ARABIC)] * (self.encoding != "cp1252"))

    def as_list(self, names, values, unit):
        spell, write = self.spelling(), self.numbers(unit)
        pairs = [(i, j) for i in range(5) for j in range(5) if values[i][j] and (unit != "m" or i < j or self.does())]
        amounts = ["Metres", "Distance (m)"] if unit == "m" else ["Trips", "Patients per month"]
        header = [*self.pick(["From", "To"], ["Origin", "Destination"]), self.pick(*amounts)]
        rows = [[spell(names[i]), names[j], write(values[i][j])] for i, j in pairs]
        self.random.shuffle(rows)
        return [header, *rows] + [["Total", None, write(sum(values[i][j] for i, j in pairs))]] * self.does()

    def as_matrix(self, names, values, unit):
        spell, write = self.spelling(), self.numbers(unit)
        zero, diagonal = self.pick(write(0), None, "-"), self.pick(write(0), None, "-", "X", "inf", 9999)
        half = self.pick(0, 0, 1, -1) if unit == "m" else 0
        rows, columns = list(range(5)), list(range(5))
        if unit != "m" and self.does():
            rows, columns = rows[:-1], columns[1:]
        if self.does():
            self.random.shuffle(columns)

        def cell(i, j):
            return diagonal if i == j else write(values[i][j]) if values[i][j] and half * (i - j) >= 0 else zero

        table = [[self.pick(None, None, "From \\ To"), *(spell(names[j]) for j in columns)]]
        table += [[names[i], *(cell(i, j) for j in columns)] for i in rows]
        if self.does():
            for row, total in zip(table, ["Total", *(write(sum(values[i])) for i in rows)], strict=True):
                row.append(total)
        if self.does():
            table.append([self.pick("Total", "SUM"), *(write(sum(values[i][j] for i in rows)) for j in columns)])
        return table

    def facilities(self):
        spell = self.spelling()
        rows = [[spell(name), spell(room)] for name, room in CURRENT.items()]
        self.random.shuffle(rows)
        return [self.pick(["Facility", "Current location"], ["Clinic", "Room"], ["DEPARTMENT", "Current room"]), *rows]

    def decorated(self, table, caption):
        width, table = len(table[0]), [list(row) for row in table]
        if self.does(0.2):
            table[2] += [None, "counted by hand"]
        if self.does(0.2):
            table.insert(self.random.randrange(1, len(table)), [])
        if self.does(0.2):
            table += [[]] * self.pick(0, 1) * (width > 3) + [[]] * (width <= 3) + [["Source: our own count, 2026"]]
        if caption or self.does():
            table = [[caption or "Outpatient wing, March 2026"], *[[]] * self.pick(0, 1), *table]
        indent = self.pick(0, 0, 1, 3)
        return [[]] * self.pick(0, 0, 2) + [[None] * indent + row for row in table]

    def files(self):
        shapes = (self.as_matrix, self.as_matrix, self.as_list)
        tables = {
            "Flows": self.pick(*shapes)(NAMES, FLOWS, "trips"),
            "Distances": self.pick(*shapes)(ROOMS, DISTANCES, "m"),
            "Facilities": self.facilities(),
        }
        titled = [(self.pick(*TITLES[role]), table) for role, table in tables.items()]
        self.random.shuffle(titled)
        arrangement = self.pick("apart", "apart", "stacked", "side by side")
        blocks = {title: self.decorated(table, title * (arrangement != "apart")) for title, table in titled}
        if arrangement == "stacked":
            blocks = {"Data": [row for block in blocks.values() for row in [*block, *[[]] * self.pick(1, 2)]]}
        if arrangement == "side by side":
            rows = [[] for _ in range(max(map(len, blocks.values())))]
            for block in blocks.values():
                left = max(map(len, rows)) + 1
                for row, more in zip(rows, block, strict=False):
                    row += [None] * (left - len(row)) + more
            blocks = {"Sheet1": rows}
        if self.container == "text":
            separator, newline = self.pick(",", ";", "\t"), self.pick("\n", "\r\n")
            return [
                sheets.text(f"{title}.csv", rows, separator, self.encoding, newline) for title, rows in blocks.items()
            ]
        write = {"xls": sheets.xls, "ods": sheets.ods}.get(
            self.container, lambda book: sheets.xlsx(book, f"book.{self.container}")
        )
        return [write(blocks)]


def by_name(names, values):
    return {(name_key(a), name_key(b)): values[i][j] for i, a in enumerate(names) for j, b in enumerate(names)}


def check(seed):
    problem = sheets.read(*Person(seed).files())
    assert by_name(problem.facility_names, problem.flows) == by_name(NAMES, FLOWS)
    assert by_name(problem.location_names, problem.distances) == by_name(ROOMS, DISTANCES)
    assert {name_key(a): name_key(b) for a, b in problem.current.items()} == {
        name_key(a): name_key(b) for a, b in CURRENT.items()
    }


@pytest.mark.parametrize("batch", range(10))
def test_habits_combine(batch):
    for seed in range(100 * batch, 100 * (batch + 1)):
        check(seed)
