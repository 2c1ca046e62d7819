"""The Data page's second half: what was read."""

import streamlit as st

from layoutopt.analysis.summary import breaches_today
from layoutopt.model.problem import Problem
from layoutopt.model.words import number
from layoutopt.plots.interactive import heat_map
from layoutopt.ui.data.editors import corrections
from layoutopt.ui.data.pointing import point
from layoutopt.ui.data.upload import hidden_choice, role_choices
from layoutopt.ui.state.draft import Draft
from layoutopt.ui.state.workspace import Workspace
from layoutopt.ui.widgets import PLOTLY_CONFIG, lines, plain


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
    titles = ["Notes", "Heat map", "Tables found", "Point at a table", "Correct the data"]
    notes, heat, tables, pointing, correct = st.tabs(titles, key="data tab", on_change="rerun")
    with notes:
        texts = [*problem.notes, *breaches_today(problem)]
        lines(f"• {text}" for text in texts or ["Everything was read as it stands. Nothing had to be assumed."])
    if heat.open:
        heat.plotly_chart(heat_map(problem), config=PLOTLY_CONFIG)
    if tables.open and workspace.origin:
        with tables:
            hidden_choice(workspace, workspace.origin)
            role_choices(workspace, workspace.origin)
    if pointing.open and workspace.origin:
        with pointing:
            point(workspace, workspace.origin)
    if correct.open:
        with correct:
            corrections(workspace, draft)
