"""Charts as SVG, for reports, which cannot count on a browser."""

import io
import threading
import warnings
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from layoutopt.plots.charts import Chart
from layoutopt.plots.colours import GREY, ON_PAPER, SERIES

_STYLES: dict[str, dict[str, Any]] = {
    "steps": {"drawstyle": "steps-post"},
    "points on steps": {"drawstyle": "steps-post", "marker": "o", "markersize": 5, "fillstyle": "none"},
    "proved": {"linestyle": "", "marker": "o", "markersize": 5, "color": SERIES[0]},
    "dashes": {"linestyle": "--", "color": GREY},
    "dots": {"linestyle": "", "marker": "o", "markersize": 3.5},
    "crosses": {"linestyle": "", "marker": "x", "markersize": 4},
    "ring": {"linestyle": "", "marker": "o", "markersize": 12, "fillstyle": "none", "markeredgewidth": 2},
}
_DASHES = ("-", "--", ":", "-.")
_SETTINGS: Any = {
    "svg.fonttype": "none",  # text stays text, so that the viewer shapes Arabic
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    **dict.fromkeys(("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color"), ON_PAPER["ink"]),
}
_one_at_a_time = threading.Lock()  # matplotlib's settings are global


def chart_svg(chart: Chart) -> str:
    with _one_at_a_time, matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure = Figure(figsize=(7.2, 2.9), layout="constrained")
        axes = figure.add_subplot(xlabel=chart.x_title, ylabel=chart.y_title, xscale="log" if chart.log_x else "linear")
        for k, series in enumerate(chart.series):
            style: dict[str, Any] = {
                "color": SERIES[k % len(SERIES)],
                "linestyle": _DASHES[k % len(_DASHES)],
            } | _STYLES[series.style]
            axes.plot(series.x, series.y, label=series.name, **style)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{round(value, 9):,.12g}"))
            axis.set_minor_formatter(NullFormatter())
        if chart.whole_x:
            axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.grid(color=GREY, alpha=0.25)
        figure.legend(loc="outside upper right", ncols=4, frameon=False)
        text = io.StringIO()
        figure.savefig(
            text, format="svg", transparent=True, metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
    return text.getvalue()[text.getvalue().index("<svg") :]
