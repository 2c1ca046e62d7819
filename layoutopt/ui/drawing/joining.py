"""The Data page while a drawing is open and its flows are yet to come."""

import streamlit as st

from layoutopt.model.drawing import Drawing
from layoutopt.model.parts import Settings
from layoutopt.ui.drawing.arrival import summary
from layoutopt.ui.shell import next_step
from layoutopt.ui.state.workspace import Workspace
from layoutopt.ui.widgets import plain, save_button


def retry_waiting_flows(workspace: Workspace) -> None:
    """Those that found too few rooms may find enough now."""
    waiting = workspace.waiting
    if workspace.sketch and waiting and waiting.reading.given_drawing not in (None, workspace.sketch):
        workspace.offer(waiting)


def ask_for_flows(workspace: Workspace, sketch: Drawing) -> None:
    st.header(plain(title_of(sketch)), anchor=False)
    st.write(
        f"{summary(sketch)} **Now upload the flows:** a from-to chart, a list of trips, a visit log or a routing "
        "sheet. They join this drawing."
    )
    with st.container(horizontal=True):
        next_step("drawing", "Back to the drawing", primary=False)
        save_button(workspace, sketch)


def title_of(sketch: Drawing) -> str:
    return Settings(name=sketch.name, synthetic=sketch.synthetic).title
