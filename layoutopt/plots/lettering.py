"""Fitting a name into a box, whole, and with no word broken.

Widths are DejaVu Sans's, which is wider than browsers' fonts.
"""

import importlib.util
import re
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path

from fontTools.ttLib import TTFont

LINE_HEIGHT = 1.18
_LONGEST_WORD = 36  # letters
# A line may end after a space, a hyphen or a slash, and after any sign of Chinese or Japanese.
_PIECES = re.compile(r".+?(?:\s|(?<=\w\w[-/])(?=\w\w)|(?<=[\u3001-\u30ff\u3400-\u9fff])\s?|$)")


def font_folder() -> Path:
    """matplotlib ships DejaVu Sans, which covers Latin, Greek, Cyrillic, Arabic and Hebrew."""
    spec = importlib.util.find_spec("matplotlib")  # without the cost of importing it
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"


@cache
def _advances() -> dict[str, float]:
    with TTFont(font_folder() / "DejaVuSans.ttf") as font:
        metrics, em = font["hmtx"], font["head"].unitsPerEm
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


@lru_cache(maxsize=16384)
def text_width(text: str) -> float:
    """At a font size of 1."""
    advances = _advances()
    return sum(advances.get(letter, 1.1) for letter in text)


@lru_cache(maxsize=8192)
def fit(text: str, width: float, height: float, largest: float) -> tuple[float, list[str]]:
    """The largest font size at which the text fits, and its lines."""
    pieces = [part for piece in _PIECES.findall(" ".join(text.split())) for part in _parts(piece)]
    longest = max((text_width(piece.rstrip()) for piece in pieces), default=0)
    size = min(largest, height / LINE_HEIGHT, width / (longest or 1)) * (1 - 1e-9)
    while len(lines := _wrap(pieces, width / size)) * size * LINE_HEIGHT > height:
        size *= 0.95
    return size, lines


def _parts(piece: str) -> list[str]:
    """A run too long to be a word, such as a code or a line of Thai, may break before any letter."""
    if len(piece) <= _LONGEST_WORD:
        return [piece]
    starts = [k for k, sign in enumerate(piece) if not k or sign.isalnum()]
    return [piece[start:end] for start, end in pairwise([*starts, len(piece)])]


def shortened(line: str, width: float) -> str:
    if text_width(line) <= width:
        return line
    line = line[: int(4 * width)]  # no letter is narrower than a quarter
    while line and text_width(line + "…") > width:
        line = line[:-1]
    return line.rstrip() + "…"


def _wrap(pieces: list[str], width: float) -> list[str]:
    lines = [""]
    for piece in pieces:
        if lines[-1] and text_width((lines[-1] + piece).rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return [line.rstrip() for line in lines]
