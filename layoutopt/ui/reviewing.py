"""The Data page's second half: what was read, and correcting it."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from layoutopt.analysis.summary import breaches_today
from layoutopt.model.errors import InputError, LayoutError
from layoutopt.model.parts import KINDS, Facility
from layoutopt.model.problem import Problem
from layoutopt.model.words import number
from layoutopt.plots.interactive import heat_map
from layoutopt.ui.editing import Draft
from layoutopt.ui.opening import role_choices
from layoutopt.ui.widgets import PLOTLY_CONFIG, complain, lines, plain
from layoutopt.ui.workspace import Workspace


def overview(problem: Problem) -> None:
    settings, current = problem.settings, problem.current_cost
    tiles = {
        f"{settings.facility.title()}s": (number(len(problem.facilities)), "What is to be placed."),
        f"{settings.location.title()}s": (number(len(problem.locations)), "Where they can go."),
        f"Trips per {settings.period}": (number(problem.flows.sum()), "All flows added up."),
        f"Distance per {settings.period} today": (
            "Unknown" if current is None else settings.distance(current),
            "Every trip times its length.",
        ),
    }
    for column, (label, (value, meaning)) in zip(st.columns([2, 2, 3, 4]), tiles.items(), strict=True):
        column.metric(plain(label), plain(value), help=meaning, border=True)


def details(workspace: Workspace, draft: Draft) -> None:
    problem = draft.problem
    titles = ["Notes", "Heat map", "Tables found", "Correct the data"]
    notes, heat, tables, correct = st.tabs(titles, key="data tab", on_change="rerun")
    with notes:
        texts = [*problem.notes, *breaches_today(problem)]
        lines(f"• {text}" for text in texts or ["Everything was read as it stands. Nothing had to be assumed."])
    if heat.open:
        heat.plotly_chart(heat_map(problem), config=PLOTLY_CONFIG)
    if tables.open and workspace.origin:
        with tables:
            role_choices(workspace, workspace.origin)
    if correct.open:
        with correct:
            _corrections(workspace, draft)


def _corrections(workspace: Workspace, draft: Draft) -> None:
    problem = draft.problem
    editors = {
        "Flows": _flows,
        "Distances": _distances,
        f"{problem.settings.facility.title()}s": _facilities,
        "Settings": _settings,
    }
    chosen = st.segmented_control("Table", list(editors), default="Flows", required=True, help="The table to correct.")
    with st.form(f"correct {chosen} {problem.fingerprint}", border=False):
        changes = editors[chosen or "Flows"](problem)
        if st.form_submit_button("Apply the corrections", help="Change the project. Your file is not touched."):
            try:
                corrected = problem.changed(**changes())
            except LayoutError as error:
                complain("Nothing was changed.", error.messages)
            else:
                same_start = corrected.current == problem.current
                workspace.change(
                    draft.with_problem(corrected) if same_start else Draft.of(draft.with_problem(corrected).project)
                )
                st.rerun()
    st.button("Undo", on_click=workspace.undo, disabled=not workspace.can_undo, help="Take back the last change.")


def _matrix(field: str, values: Any, names: tuple[str, ...]) -> Any:
    st.caption("From the row to the column. Double-click a cell to change it.")
    columns = {str(k): st.column_config.NumberColumn(name, min_value=0, required=True) for k, name in enumerate(names)}
    edited = st.data_editor(
        pd.DataFrame(values.copy(), list(names), list(columns)), column_config=columns, disabled=["_index"]
    )
    return lambda: {field: edited.to_numpy()}


def _flows(problem: Problem) -> Any:
    return _matrix("flows", problem.flows, problem.facility_names)


def _distances(problem: Problem) -> Any:
    return _matrix("distances", problem.distances, problem.location_names)


def _facilities(problem: Problem) -> Any:
    rows = [(f.name, (problem.current or {}).get(f.name), f.type, f.area, f.move_cost) for f in problem.facilities]
    edited = st.data_editor(
        pd.DataFrame(rows, columns=["Name", "Current location", "Type", "Area", "Move cost"]).astype({"Area": float}),
        hide_index=True,
        disabled=["Name"],
        placeholder="",
        column_config={"Current location": st.column_config.SelectboxColumn(options=list(problem.location_names))},
    )

    def changes() -> dict[str, Any]:
        filled = edited.astype(object).where(edited.notna(), None).to_numpy().tolist()
        if any(cost is None for *_, cost in filled):
            raise InputError("A move cost is blank. Type a number, or 1 to count moves.")
        facilities = [Facility(name, (kind or "").strip(), area, cost) for name, _, kind, area, cost in filled]
        return {"facilities": facilities, "current": {name: room for name, room, *_ in filled if room} or None}

    return changes


def _settings(problem: Problem) -> Any:
    settings, columns = problem.settings, st.columns(3)
    given: dict[str, Any] = {
        "name": columns[0].text_input("Name", settings.name, help="Shown on plans and reports.").strip(),
        "kind": columns[1].selectbox(
            "Kind", list(KINDS), list(KINDS).index(settings.kind), help="Clinics and rooms, or machines and cells."
        ),
        "unit": columns[2]
        .text_input("Distance unit", settings.unit, help="A label only: nothing is converted.")
        .strip()
        or "m",
        "period": columns[0].text_input("Period", settings.period, help="What the flows were counted over.").strip()
        or "month",
        "walking_speed": columns[1].number_input(
            "Walking speed", 0.01, value=settings.walking_speed, help="Distance units a second."
        ),
    }
    return lambda: {"settings": replace(settings, **given)}
