"""Fitting a name into a box, whole. Widths are DejaVu Sans's, which is wider than browsers' fonts."""

import importlib.util
from functools import cache, lru_cache
from pathlib import Path

from fontTools.ttLib import TTFont

LINE_HEIGHT = 1.18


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


def text_width(text: str) -> float:
    """At a font size of 1."""
    advances = _advances()
    return sum(advances.get(letter, 1.1) for letter in text)


@lru_cache(maxsize=8192)
def fit(text: str, width: float, height: float, largest: float) -> tuple[float, list[str]]:
    """The largest font size at which the text fits, and its lines. Words are broken only to stay legible."""
    size, words = largest, text.split()
    longest = max(map(text_width, words), default=0)
    while True:
        lines = _wrap(words, width / size)
        fits = len(lines) * size * LINE_HEIGHT <= height and max(map(text_width, lines)) * size <= width
        if size < 0.01 * largest or (fits and (longest * size <= width or size < 0.62 * largest)):
            return size, lines
        size *= 0.95


def _wrap(words: list[str], width: float) -> list[str]:
    lines = [""]
    for word in words:
        if lines[-1] and text_width(f"{lines[-1]} {word}") > width:
            lines.append("")
        elif lines[-1]:
            lines[-1] += " "
        for letter in word:
            if lines[-1] and text_width(lines[-1] + letter) > width:
                lines.append("")
            lines[-1] += letter
    return lines
