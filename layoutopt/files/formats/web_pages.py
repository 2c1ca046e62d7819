"""Tables in HTML, which many hospital systems export under a name that ends in .xls."""

import re
from html.parser import HTMLParser

from layoutopt.files.formats.cells import Cell, Sheet, Span, refuse_oversize

_BLOCKS = ("p", "div", "caption", "h1", "h2", "h3", "h4", "table", "tr", "td", "th")


def is_web_page(head: str) -> bool:
    return bool(re.match(r"\s*<", head) and re.search(r"<(html|table|!doctype html)", head, re.IGNORECASE)) and (
        "<Workbook" not in head
    )


def web_sheet(file: str, text: str) -> Sheet:
    """The page as a spreadsheet program shows it: its tables below each other, with the text between them."""
    page = _Page(file)
    page.feed(text)
    page.close()
    page.handle_endtag("table")
    rows: list[list[Cell]] = [[""] * page.width for _ in range(page.height)]
    for (row, column), cell in page.cells.items():
        rows[row][column] = cell
    return Sheet(file, "", rows, page.merged)


class _Page(HTMLParser):
    def __init__(self, file: str) -> None:
        super().__init__()
        self.file, self.height, self.width, self.row, self.column = file, 0, 0, -1, 0
        self.cells: dict[tuple[int, int], str] = {}
        self.merged: list[Span] = []
        self.covered_to: dict[int, int] = {}  # column -> the last row that a cell from above covers
        self.place: tuple[int, int] | None = None
        self.words: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "br":
            self.words.append(" ")
        elif tag in ("table", "tr", "td", "th") or (tag in _BLOCKS and not self.place):
            self._put()
        if tag == "tr":
            self.row, self.column = self.row + 1, 0
        elif tag in ("td", "th"):
            self.row = max(self.row, 0)
            while self.covered_to.get(self.column, -1) >= self.row:
                self.column += 1
            spans = (dict(attrs).get(name) or "" for name in ("rowspan", "colspan"))
            tall, wide = (max(1, int(span)) if re.fullmatch(r"\d{1,4}", span) else 1 for span in spans)
            self.place, self.column = (self.row, self.column), self.column + wide
            self._reach(self.row + tall, self.column)
            if tall * wide > 1:
                self.merged.append((self.place, (self.row + tall - 1, self.column - 1)))
                self.covered_to |= dict.fromkeys(range(self.place[1], self.column), self.row + tall - 1)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("style", "script", "title"):
            self.words = []
        elif tag in ("table", "tr", "td", "th") or (tag in _BLOCKS and not self.place):
            self._put()
            self.row += tag == "table"

    def handle_data(self, data: str) -> None:
        self.words.append(data)

    def _put(self) -> None:
        if text := " ".join("".join(self.words).split()):
            if self.place is None:
                self.row += 1
                self._reach(self.row + 1, 1)
            self.cells[self.place or (self.row, 0)] = text
        self.place, self.words = None, []

    def _reach(self, rows: int, columns: int) -> None:
        self.height, self.width = max(self.height, rows), max(self.width, columns)
        refuse_oversize(self.file, self.height, self.width)
