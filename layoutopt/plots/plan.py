"""The floor plan as SVG: one drawing for the board, the pages and the reports."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from html import escape

from layoutopt.analysis.effects import busiest_pairs
from layoutopt.model.problem import Problem
from layoutopt.plots.colours import ON_PAPER, ORANGE, SERIES
from layoutopt.plots.geometry import Geometry, Segment, geometry_of
from layoutopt.plots.lettering import LINE_HEIGHT, fit, text_width

USUAL_LINES = 25

_STYLE = """
.plan text{{fill:{ink};font-family:{font}}} .plan .faint{{fill:{faint}}} .plan .paper{{fill:{paper}}}
.plan .wall{{fill:{room};stroke:{wall};stroke-width:1}} .plan .empty .wall{{fill:{paper};stroke-dasharray:4 3}}
.plan .pinned .wall{{fill:{pinned}}} .plan .moved .wall{{fill:{moved};stroke:{orange};stroke-width:2.5}}
.plan .corridor{{stroke:{corridor};stroke-width:20;stroke-linecap:square}}
.plan .flow{{fill:none;stroke:{blue};stroke-linecap:round}} .plan .direct{{stroke-opacity:.42}}
.plan .backing{{fill:{room};opacity:.85}} .plan .empty .backing{{fill:{paper}}}
.plan .pinned .backing{{fill:{pinned}}} .plan .moved .backing{{fill:{moved}}}
.plan .mark{{fill:none;stroke:{ink};stroke-width:1.6;stroke-linecap:round;stroke-linejoin:round}}
.plan .solid{{fill:{ink}}} .plan .lift{{fill:{paper};stroke:{ink}}}
"""
# Marks are drawn around the origin, in a box of 12.
_PIN = '<path class="mark" d="M0 0V6"/><circle class="solid" cy="-2.5" r="3.3"/>'
_ARROW = '<path class="mark" d="M-5 0H5M1 -4L5 0L1 4"/>'
_LIFT = (
    '<rect class="lift" x="-9" y="-9" width="18" height="18" rx="3"/>'
    '<path class="solid" d="M-4 -1.5L0 -6.5L4 -1.5ZM-4 1.5L0 6.5L4 1.5Z"/>'
)
_FOOTER = 46


def plan_svg(
    problem: Problem,
    layout: Mapping[str, str],
    moved: Collection[str] = (),
    lines: int = USUAL_LINES,
    palette: Mapping[str, str] = ON_PAPER,
) -> str:
    """`lines` is how many of the busiest pairs get a flow line."""
    geometry, holders, pins = geometry_of(problem), {room: name for name, room in layout.items()}, problem.pins
    rooms, labels = [], []
    for k, room in enumerate(problem.location_names):
        name = holders.get(room, "")
        states = {"empty": not name, "pinned": pins.get(name) == room, "moved": name in moved}
        group = f'<g class="room {" ".join(state for state in states if states[state])}" data-room="{k}">'
        (x, y), (width, height) = geometry.points[k] - geometry.sizes[k] / 2, geometry.sizes[k]
        wall = _box("wall", x + 1.5, y + 1.5, max(1, width - 3), max(1, height - 3))
        rooms.append(f"{group}<title>{_safe(f'{room}: {name}' if name else room)}</title>{wall}</g>")
        marks = [mark for mark, state in ((_PIN, "pinned"), (_ARROW, "moved")) if states[state]]
        labels.append(f"{group}{_label(room, name, marks, x, y, width, height)}</g>")
    corridors = [segment for segment in geometry.corridors if _is_drawn(geometry, segment)]
    along, direct = _flows(problem, geometry, layout, lines)
    zoom = max(1, geometry.width / 1100)  # keeps the legend readable on a large plan
    height = geometry.height + _FOOTER * zoom
    font = "'DejaVu Sans',Verdana,sans-serif" if palette is ON_PAPER else "inherit"
    return "".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" class="plan" viewBox="0 0 {geometry.width:.0f} {height:.0f}">',
            f"<style>{_STYLE.format(**palette, font=font, orange=ORANGE, blue=SERIES[0])}</style>",
            f'<rect class="paper" width="{geometry.width:.0f}" height="{height:.0f}"/>',
            *(_line(geometry, segment, 'class="corridor"') for segment in corridors),
            *along,
            '<g class="rooms">', *rooms, '</g><g class="labels" pointer-events="none">', *direct, *labels, "</g>",
            *(_at(x, y, _LIFT) for x, y in geometry.points[_lifts(geometry)]),
            *(_text(title.text, title.x, title.y, 15, 'font-weight="bold"') for title in geometry.titles),
            _at(14, geometry.height, _footer(problem, geometry, bool(moved), lines, geometry.width / zoom - 28), zoom),
            "</svg>",
        ]
    )  # fmt: skip


def _safe(text: str) -> str:
    return escape(re.sub("[\x00-\x1f\ufffe\uffff]", " ", text))


def _text(text: str, x: float, y: float, size: float, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size:.2f}" {attributes}>{_safe(text)}</text>'


def _at(x: float, y: float, drawing: str, scale: float = 1) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f}) scale({scale:.2f})">{drawing}</g>'


def _label(room: str, name: str, marks: list[str], x: float, y: float, width: float, height: float) -> str:
    """The room's name and marks along the top, and its facility's name in the rest."""
    scale = min(1, width / 70, height / 50)
    pad, top = 6 * scale, 19 * scale
    size = min(10.5 * scale, (width - 2 * pad - 14 * scale * len(marks)) / text_width(room))
    parts = [
        _backing(room, x + pad, y + top - 4 * scale, size),
        _text(room, x + pad, y + top - 4 * scale, size, 'class="faint"'),
    ]
    parts += [_at(x + width - (12 + 14 * k) * scale, y + 12 * scale, mark, scale) for k, mark in enumerate(marks)]
    if name:
        size, lines = fit(name, round(width - 2 * pad, 2), round(height - top - pad, 2), 15.0)
        first = y + top + (height - top - pad - len(lines) * size * LINE_HEIGHT) / 2 + 0.9 * size
        placed = [(line, first + k * size * LINE_HEIGHT) for k, line in enumerate(lines)]
        parts += [
            _backing(line, x + (width - size * text_width(line)) / 2, baseline, size) for line, baseline in placed
        ]
        parts += [_text(line, x + width / 2, baseline, size, 'text-anchor="middle"') for line, baseline in placed]
    return "".join(parts)


def _backing(text: str, left: float, baseline: float, size: float) -> str:
    """Keeps a line of text readable where flow lines pass under it."""
    return _box("backing", left, baseline - 0.92 * size, size * text_width(text), size * LINE_HEIGHT)


def _box(kind: str, x: float, y: float, width: float, height: float) -> str:
    return f'<rect class="{kind}" x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" rx="4"/>'


def _is_drawn(geometry: Geometry, segment: Segment) -> bool:
    return bool(geometry.floors[segment[0]] == geometry.floors[segment[1]])


def _lifts(geometry: Geometry) -> list[int]:
    ends = {place for segment in geometry.corridors if not _is_drawn(geometry, segment) for place in segment}
    return sorted(place for place in ends if place >= len(geometry.sizes))


def _line(geometry: Geometry, segment: Segment, attributes: str) -> str:
    (x1, y1), (x2, y2) = geometry.points[list(segment)]
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" {attributes}/>'


def _flows(problem: Problem, geometry: Geometry, layout: Mapping[str, str], lines: int) -> tuple[list[str], list[str]]:
    """Lines along the corridors, summed where they share one; and curves where there is no corridor."""
    at, flows, pairs = problem.positions(layout).tolist(), problem.flows, busiest_pairs(problem, lines)
    traffic: dict[Segment, float] = defaultdict(float)
    direct = []
    for i, j in pairs:
        there, back = geometry.walk(at[i], at[j]), geometry.walk(at[j], at[i])
        if there and back:
            for walk, trips in ((there, flows[i, j]), (back, flows[j, i])):
                for segment in walk:
                    traffic[segment] += trips
            continue
        start, end = geometry.points[at[i]], geometry.points[at[j]]
        bend = (start + end) / 2 + (end - start)[::-1] * (0.08, -0.08)  # so that lines in a row do not merge
        weight = (flows[i, j] + flows[j, i]) / (flows[pairs[0]] + flows[pairs[0][::-1]])
        dashes = "" if _is_drawn(geometry, (at[i], at[j])) else ' stroke-dasharray="10 12"'
        path = "M{:.1f} {:.1f}Q{:.1f} {:.1f} {:.1f} {:.1f}".format(*start, *bend, *end)
        direct.append(f'<path class="flow direct" d="{path}" stroke-width="{1 + 8 * weight:.1f}"{dashes}/>')
    # The scale comes from the flows alone, so that two layouts can be compared.
    full = 0.6 * sum(flows[i, j] + flows[j, i] for i, j in pairs)
    along = [
        _line(geometry, segment, f'class="flow" stroke-width="{min(20, 1 + 17 * trips / full):.1f}"')
        for segment, trips in traffic.items()
        if trips and _is_drawn(geometry, segment)
    ]
    return along, direct


def _footer(problem: Problem, geometry: Geometry, any_moved: bool, lines: int, width: float) -> str:
    entries = [
        (_PIN, "Pinned", bool(problem.pins)),
        (_ARROW, "Moves", any_moved),
        (_at(0, 0, _LIFT, 0.75), "Lift or stairs", bool(_lifts(geometry))),
        ('<path class="flow" d="M-6 0H6" stroke-width="4"/>', "Busiest routes: thicker is more trips", lines > 0),
    ]
    parts, x = [], 8.0
    for mark, words, shown in entries:
        if shown:
            parts += [_at(x, 8, mark), _text(words, x + 13, 12, 12)]
            x += 36 + 12 * text_width(words)
    caption = problem.settings.title + (
        ". Schematic: rooms are placed from the distances, not to scale." if geometry.schematic else ""
    )
    return "".join(parts) + _text(caption, 0, 33, min(12, width / text_width(caption)), 'class="faint"')
