"""Charts as Plotly figures. Plotly reads tags in text, so all text is escaped."""

from html import escape
from typing import Any

import plotly.graph_objects as go

from layoutopt.model.problem import Problem
from layoutopt.plots.charts import Chart
from layoutopt.plots.colours import GREY, SERIES

_STYLES: dict[str, dict[str, Any]] = {
    "steps": {"mode": "lines", "line_shape": "hv"},
    "points on steps": {
        "mode": "lines+markers",
        "line_shape": "hv",
        "marker_size": 10,
        "marker_symbol": "circle-open",
        "marker_line_width": 2,
    },
    "proved": {"mode": "markers", "marker_size": 10, "marker_color": SERIES[0]},
    "dashes": {"mode": "lines", "line_dash": "dash", "line_color": GREY},
    "dots": {"mode": "markers", "marker_size": 7},
    "crosses": {"mode": "markers", "marker_symbol": "x", "marker_size": 7},
    "ring": {"mode": "markers", "marker_symbol": "circle-open", "marker_size": 20, "marker_line_width": 3},
}
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_MARGIN = {"l": 10, "r": 10, "t": 30, "b": 10}


def _safe(text: str) -> str:
    return escape(text, quote=False)


def figure(chart: Chart) -> go.Figure:
    traces = []
    for k, series in enumerate(chart.series):
        colour = SERIES[k % len(SERIES)]
        style = {"line_color": colour, "marker_color": colour, "line_dash": _DASHES[k % len(_DASHES)]} | _STYLES[
            series.style
        ]
        hover = "%{text}<br>" * bool(series.labels) + "%{x:,.4~r}: %{y:,.7~r}<extra></extra>"
        labels = list(map(_safe, series.labels))
        traces.append(
            go.Scatter(
                name=_safe(series.name), x=list(series.x), y=list(series.y), text=labels, hovertemplate=hover, **style
            )
        )
    x_axis = {"type": "log", "dtick": 1} if chart.log_x else {}
    layout = {
        "xaxis": {"title": _safe(chart.x_title), "tickformat": ",~r", **x_axis},
        "yaxis": {"title": _safe(chart.y_title), "tickformat": ",~r"},
        "legend": {"orientation": "h", "y": 1.12},
        "showlegend": True,
        "margin": _MARGIN,
        "height": 360,
    }
    return go.Figure(traces, layout)


def heat_map(problem: Problem) -> go.Figure:
    names = list(map(_safe, problem.facility_names))
    trace = go.Heatmap(
        z=problem.flows.astype("float32"),
        x=names,
        y=names,
        colorscale=[(0, "rgba(43,140,203,0.04)"), (0.15, "rgba(43,140,203,0.45)"), (1, SERIES[0])],
        colorbar={"title": _safe(f"Trips per {problem.settings.period}"), "tickformat": ",~r"},
        hovertemplate="From %{y} to %{x}: %{z:,.6~r}<extra></extra>",
    )
    axis = {"type": "category", "showgrid": False, "automargin": True, "dtick": -(-len(names) // 40)}
    name_room = min(400, 6 * max(map(len, problem.facility_names)))
    layout = {
        "xaxis": {**axis, "title": "To", "tickangle": -45},
        "yaxis": {**axis, "title": "From", "autorange": "reversed"},
        "height": min(700, 130 + 18 * len(names)) + name_room,
        "margin": _MARGIN,
    }
    return go.Figure(trace, layout)
