"""What is written in a room: its number along the top, who is in it, and where they came from."""

from functools import lru_cache

from layoutopt.plots import marks
from layoutopt.plots.lettering import LINE_HEIGHT, fit, shortened, text_width
from layoutopt.plots.marks import Box

_WORTH_TURNING = 1.45  # a name stands upright in a narrow room, unless on its side it is this much larger


def _scale(box: Box) -> float:
    return min(1, box.width / 60, box.height / 50)


def below_heading(box: Box, largest: float) -> Box:
    return box.inset(5 * _scale(box), (5 + 0.8 * largest) * _scale(box))


@lru_cache(maxsize=8192)
def heading(box: Box, words: str, pinned: bool, largest: float) -> str:
    scale = _scale(box)
    width = max(1, box.width - (12 + 14 * pinned) * scale)
    size = min(0.7 * largest * scale, width / text_width(words))
    left, baseline = box.x + 6 * scale, box.y + (4.5 + 0.7 * largest) * scale
    return (
        _backing(words, left, baseline, size)
        + marks.text(words, left, baseline, size, 'class="faint"')
        + pin(box) * pinned
    )


def pin(box: Box) -> str:
    return marks.at(box.x + box.width - 12 * _scale(box), box.y + 12 * _scale(box), marks.PIN, _scale(box))


def size_in(box: Box, words: str, largest: float) -> float:
    return fit(words, box.width, box.height, largest)[0]


@lru_cache(maxsize=8192)
def name(box: Box, words: str, note: str, largest: float, kind: str = "name") -> str:
    """In the middle of the box, with a note in small type beneath it."""
    (x, y), turned = box.centre, Box(0, 0, box.height, box.width)
    upright = size_in(box, words, largest)
    turn = upright < 0.66 * largest and size_in(turned, words, largest) > _WORTH_TURNING * upright
    width, height = (turned if turn else box)[2:]
    small = min(0.68 * largest, 0.26 * height, max(0.45 * largest, width / text_width(note))) if note else 0
    size, lines = fit(words, width, height - small * LINE_HEIGHT, largest) if words else (0, [])
    rows = [(line, size, kind) for line in lines] + (
        [(shortened(note, width / small + 1e-6), small, "note")] if note else []
    )
    top, backings, texts = y - sum(size for _, size, _ in rows) * LINE_HEIGHT / 2, [], []
    for line, size, style in rows:
        backings.append(_backing(line, x - size * text_width(line) / 2, top + 0.92 * size, size))
        texts.append(marks.text(line, x, top + 0.92 * size, size, f'class="{style}" text-anchor="middle"'))
        top += size * LINE_HEIGHT
    drawn = "".join(backings + texts)
    return f'<g transform="rotate(-90 {x:.1f} {y:.1f})">{drawn}</g>' if turn else drawn


def _backing(line: str, left: float, baseline: float, size: float) -> str:
    """Keeps a line of text readable where lines and arrows pass under it."""
    return marks.rectangle("backing", Box(left, baseline - 0.92 * size, size * text_width(line), size * LINE_HEIGHT))
