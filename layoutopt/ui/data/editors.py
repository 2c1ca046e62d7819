"""The Data page's editors. Each returns the problem as it shows it, and a change counts at once."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from layoutopt.model.errors import LayoutError
from layoutopt.model.matrices import Matrix
from layoutopt.model.parts import KINDS, Facility
from layoutopt.model.problem import Problem
from layoutopt.ui.state.draft import Draft
from layoutopt.ui.state.workspace import Workspace
from layoutopt.ui.widgets import complain


def corrections(workspace: Workspace, draft: Draft) -> None:
    problem, facilities = draft.problem, f"{draft.problem.settings.facility.title()}s"
    editors = {"Flows": _flows, "Distances": _distances, facilities: _facilities, "Settings": _settings}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        meaning = "Changes go into the project at once. Your file is not touched."
        chosen = st.segmented_control("Table", list(editors), default="Flows", required=True, help=meaning) or "Flows"
    try:
        corrected = editors[chosen](problem, f"{chosen} {workspace.edition}")
    except LayoutError as error:
        complain("This change is not in the project yet.", error.messages)
        return
    if corrected != problem:
        changed = draft.with_problem(corrected)
        workspace.change(changed if corrected.current == problem.current else Draft.of(changed.project))
        st.rerun()


def _matrix(values: Matrix, names: tuple[str, ...], key: str) -> Any:
    columns = {str(k): st.column_config.NumberColumn(name, min_value=0, required=True) for k, name in enumerate(names)}
    frame = pd.DataFrame(values.copy(), list(names), list(columns))
    return st.data_editor(frame, column_config=columns, disabled=["_index"], key=key).to_numpy()


def _flows(problem: Problem, key: str) -> Problem:
    st.caption("Trips from the row to the column. Double-click a cell to change it.")
    return problem.changed(flows=_matrix(problem.flows, problem.facility_names, key))


def _distances(problem: Problem, key: str) -> Problem:
    st.caption("From the row to the column. The way back has a cell of its own, so you usually need to change two.")
    return problem.changed(distances=_matrix(problem.distances, problem.location_names, key))


def _facilities(problem: Problem, key: str) -> Problem:
    rows = [(f.name, (problem.current or {}).get(f.name), f.type, f.area, f.move_cost) for f in problem.facilities]
    edited = st.data_editor(
        pd.DataFrame(rows, columns=["Name", "Current location", "Type", "Area", "Move cost"]).astype({"Area": float}),
        hide_index=True,
        disabled=["Name"],
        placeholder="",
        key=key,
        column_config={
            "Current location": st.column_config.SelectboxColumn(options=list(problem.location_names)),
            "Move cost": st.column_config.NumberColumn(required=True),
        },
    )
    filled = edited.astype(object).where(edited.notna(), None).to_numpy().tolist()
    return problem.changed(
        facilities=[Facility(name, (kind or "").strip(), area, cost or 0.0) for name, _, kind, area, cost in filled],
        current={name: room for name, room, *_ in filled if room} or None,
    )


def _settings(problem: Problem, key: str) -> Problem:
    old, kinds = problem.settings, list(KINDS)

    def text(label: str, value: str, meaning: str) -> str:
        return st.text_input(label, value, key=f"{key} {label}", help=meaning).strip()

    with st.container(horizontal=True):
        new = replace(
            old,
            name=text("Name", old.name, "Shown on plans and reports."),
            kind=st.selectbox("Kind", kinds, kinds.index(old.kind), key=f"{key} kind", help="Clinics, or machines."),
            unit=text("Distance unit", old.unit, "A label only: nothing is converted.") or old.unit,
            period=text("Period", old.period, "What the flows were counted over.") or old.period,
            walking_speed=st.number_input(
                "Walking speed", 0.0, value=old.walking_speed, key=f"{key} speed", help="Distance units a second."
            )
            or None,
        )
    return problem.changed(settings=new)
