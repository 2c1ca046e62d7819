"""The floor plan in the browser: zoomed, searched and, on the Floor plan page, dragged."""

from collections.abc import Callable, Collection, Mapping
from importlib.resources import files
from typing import Any

import streamlit as st

from layoutopt.model.problem import Problem
from layoutopt.plots.colours import themed
from layoutopt.plots.plan import USUAL_LINES, plan_svg

_PALETTE = themed("var(--st-background-color)", "var(--st-text-color)")
_SOURCES = {
    kind: files(__name__).joinpath(f"board.{kind}").read_text(encoding="utf-8") for kind in ("html", "css", "js")
}


def show_plan(
    key: str,
    problem: Problem,
    layout: Mapping[str, str],
    moved: Collection[str] = (),
    lines: int = USUAL_LINES,
    editing: Mapping[str, Any] | None = None,
    on_action: Callable[[dict[str, Any]], None] | None = None,
) -> None:
    """`editing` has each facility's `permitted` rooms and the `message` to show. Actions come back by name."""
    holders = {room: name for name, room in layout.items()}
    data = {
        "svg": plan_svg(problem, layout, moved, lines, _PALETTE),
        "rooms": [[room, holders.get(room, "")] for room in problem.location_names],
        "words": f"{problem.settings.facility} or {problem.settings.location}",
        "editing": editing,
    }

    def act() -> None:
        if on_action and (action := st.session_state[key].get("action")):
            on_action(action)

    # Registered on every use: a registration belongs to one Streamlit runtime, and repeating it is free.
    board = st.components.v2.component("layoutopt_board", html=_SOURCES["html"], css=_SOURCES["css"], js=_SOURCES["js"])
    board(key=key, data=data, on_action_change=act)
