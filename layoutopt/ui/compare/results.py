"""The Compare page: a layout against today's."""

from functools import partial

import streamlit as st

from layoutopt.analysis import summary
from layoutopt.analysis.curve import Curve, curve_for, natural_axis
from layoutopt.analysis.stages import stages
from layoutopt.model.project import Project
from layoutopt.model.result import Result
from layoutopt.model.words import counted, number
from layoutopt.plots import charts
from layoutopt.reports.formats import needs_curve, report_bytes
from layoutopt.ui.board import show_plan
from layoutopt.ui.shell import registry
from layoutopt.ui.state.workspace import Workspace
from layoutopt.ui.widgets import (
    file_name,
    lines,
    live_chart,
    plain,
    remembered,
    show_chart,
    show_listing,
    while_running,
)

_EXPORTS = {
    "PDF report": (".pdf", "For printing and sending."),
    "Excel report": (".xlsx", "The same in a workbook, which also opens here as a project."),
    "Web page": (".html", "The same in one HTML file that works offline."),
    "Plan as SVG": (".svg", "The new floor plan, as a drawing."),
}
_AXES = {"moves": "Number of moves", "budget": "Budget"}


def headline(result: Result) -> None:
    st.subheader(plain(summary.headline(result)), anchor=False)
    st.text(summary.quality(result))
    figures = summary.figures(result)
    for column, (label, before, after, unit) in zip(st.columns(len(figures)), figures, strict=True):
        today = None if before is None else plain(f"today {number(before)} {unit}")
        column.metric(
            plain(label),
            plain(f"{number(after)} {unit}"),
            today,
            delta_color="off",
            delta_arrow="off",
            border=True,
            help="With the new layout.",
        )


def exports(workspace: Workspace, project: Project, result: Result) -> None:
    by, threads = _axis(workspace, result), registry().fair_threads()

    def render(ending: str) -> bytes:
        curve = None
        if needs_curve(result, ending):
            job = workspace.curve(result, by, threads)
            job.wait()
            curve = curve_for(result, by, threads=threads) if job.stop.is_set() else job.outcome  # it was cut short
        return report_bytes(result, ending, curve, project.scenarios)

    for label, (ending, meaning) in _EXPORTS.items():
        name = file_name(project, f" report{ending}")
        st.download_button(label, partial(render, ending), name, on_click="ignore", help=meaning)


def plans(result: Result) -> None:
    problem, moved = result.problem, result.moved
    layouts = {
        title: layout
        for title, layout in (("Current layout", problem.current), ("New layout", result.layout))
        if layout
    }
    for column, (title, layout) in zip(
        st.container(key="wide plans").columns(len(layouts)), layouts.items(), strict=True
    ):
        with column:
            st.markdown(f"**{title}**")
            show_plan(title, problem, layout, moved)


def details(workspace: Workspace, result: Result) -> None:
    if not result.moves:
        if result.problem.current is None:
            show_listing(summary.moves_listing(result))
        _convergence(workspace, result)
        return
    views = {
        "What to move": _moves,
        "Savings curve": _savings_curve,
        "Who gains": _gains,
        "Busiest routes": _routes,
        "If the flows change": _uncertainty,
        "Convergence": _convergence,
    }
    for tab, view in zip(st.tabs(list(views), key="compare tab", on_change="rerun"), views.values(), strict=True):
        if tab.open:
            with tab:
                view(workspace, result)


def _moves(workspace: Workspace, result: Result) -> None:
    settings, (left, right) = result.problem.settings, st.columns([2, 3])
    with left:
        st.markdown("**All moves**")
        show_listing(summary.moves_listing(result))
    right.markdown("**In stages, the most valuable first**")
    for k, stage in enumerate(stages(result), start=1):
        saved, so_far = settings.distance(stage.saving), settings.distance(stage.running_saving)
        title = f"{k}. {stage.kind}: saves {saved}, {so_far} so far. Move cost {number(stage.move_cost)}"
        with right.expander(plain(title), expanded=k == 1):
            lines([*(f"{n}. {step}" for n, step in enumerate(stage.steps, start=1)), *stage.cautions(result.problem)])


def _axis(workspace: Workspace, result: Result) -> str:
    return str(workspace.choices.get("axis", natural_axis(result)))


def _savings_curve(workspace: Workspace, result: Result) -> None:
    memory = remembered(workspace, "axis", _axis(workspace, result))
    by = st.segmented_control(
        "Saving against",
        list(_AXES),
        format_func=_AXES.__getitem__,
        required=True,
        help="What limits the change.",
        **memory,
    )
    job = workspace.curve(result, by or "moves", registry().fair_threads())
    if job.running:
        while_running(workspace, job, lambda: _filling(job.update))
    elif (curve := job.outcome) and curve.points:
        _pickable(workspace, curve)
    else:
        lines(job.errors)


def _filling(curve: Curve | None) -> None:
    st.caption("Searching for the best layout at each limit.")
    if curve and curve.points:
        live_chart(charts.savings(curve), 360)


def _pickable(workspace: Workspace, curve: Curve) -> None:
    names = [
        f"Within {counted(limit, 'move')}" if curve.by == "moves" else f"Within a budget of {number(limit)}"
        for limit, _ in curve.points
    ]

    def open_point(k: int | None) -> None:
        if k is not None and curve.points[k].result.moves:
            workspace.keep(names[k], curve.points[k].result)

    def open_clicked() -> None:
        limits = [point.limit for point in curve.points]
        for point in st.session_state["curve"]["selection"]["points"][:1]:
            open_point(min(range(len(limits)), key=lambda k: abs(limits[k] - point["x"])))

    st.text(summary.knee_sentence(curve))
    show_chart(charts.savings(curve), "curve", on_select=open_clicked, selection_mode="points")
    st.selectbox(
        "Click a point to open its layout, or choose it here",
        [k for k, point in enumerate(curve.points) if point.result.moves],
        None,
        names.__getitem__,
        key="point",
        on_change=lambda: open_point(st.session_state["point"]),
        help="It opens above, and is kept as a scenario.",
    )


def _gains(workspace: Workspace, result: Result) -> None:
    st.caption(summary.FACILITIES_CAPTION)
    show_listing(summary.facilities_listing(result))


def _routes(workspace: Workspace, result: Result) -> None:
    st.caption(summary.ROUTES_CAPTION)
    show_chart(charts.distance_intensity(result), "intensity")
    show_listing(summary.routes_listing(result))


def _uncertainty(workspace: Workspace, result: Result) -> None:
    spread = st.slider(
        "How far each flow may be off",
        0,
        100,
        step=5,
        format="%d%%",
        help="Each flow is redrawn on its own.",
        **remembered(workspace, "spread", 20),
    )
    st.text(summary.uncertainty_sentence(result, spread / 100))


def _convergence(workspace: Workspace, result: Result) -> None:
    if result.run:
        show_chart(charts.convergence(result), "convergence")
        lines(f"{item}: {value}" for item, value in summary.repeat_listing(result).rows)
    else:
        st.caption("No search belongs to this layout.")
