"""The Floor plan page: pinning and swapping on the board."""

from functools import partial
from typing import Any

import streamlit as st

from layoutopt.model.errors import LayoutError
from layoutopt.model.result import Result
from layoutopt.model.words import number, percent
from layoutopt.plots.plan import USUAL_LINES
from layoutopt.ui.board import show_plan
from layoutopt.ui.floor_plan import drops, settling
from layoutopt.ui.shell import next_step
from layoutopt.ui.state.draft import Draft
from layoutopt.ui.state.workspace import BY_HAND, Workspace
from layoutopt.ui.widgets import lines, remembered

_PIN, _SWAP = "Pin", BY_HAND
_REFUSED = "Refused. "
_LINES = {"No flow lines": 0, "Busiest flows": USUAL_LINES, "More flows": 300}


def board(workspace: Workspace, draft: Draft) -> None:
    problem, settings = draft.problem, draft.problem.settings
    result = Result(problem, draft.layout)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        mode = st.segmented_control(
            "Dragging",
            [_PIN, _SWAP],
            required=True,
            help=f"A pin holds a {settings.facility} in place during the search. A swap only tries out a layout.",
            **remembered(workspace, "mode", _PIN),
        )
        shown = st.selectbox(
            "Show",
            _LINES,
            width=160,
            help="How many flows are drawn.",
            **remembered(workspace, "lines", "Busiest flows"),
        )
        start = Draft.of(draft.project)
        st.button(
            "Reset",
            on_click=_reset,
            args=(workspace, start),
            disabled=start.layout == draft.layout,
            help="Take back all swaps by hand. Pins stay.",
        )
        settling.buttons(workspace, draft)
        st.space("stretch")
        next_step("optimise", "Next: optimise")
    if workspace.choices.setdefault("hinted", mode) != mode:  # the hint for the new mode replaces old news
        workspace.choices["hinted"], workspace.message = mode, ""
    hint = f"Drag a {settings.facility} onto a {settings.location} to " + (
        "pin it there. Click a pin to remove it." if mode == _PIN else "swap."
    )
    editing = {
        "permitted": drops.permitted(draft, mode == _PIN),
        "message": f"{_cost_line(result)}\n{workspace.message or hint}",
    }
    moved = result.moved
    show_plan(
        "board",
        problem,
        result.rooms,
        moved,
        _LINES[shown],
        editing=editing,
        on_action=partial(_act, workspace, mode == _PIN),
    )
    st.caption("Keyboard: Tab to the plan, arrows to go round it, Enter to pick up and to put down, Delete to unpin.")
    if broken := problem.broken_rules(draft.layout):
        st.warning("The layout shown breaks these rules. The search will obey them.")
        lines(f"• {rule.describe(settings)}" for rule in broken)
    if draft.layout != start.layout and st.button(
        "Keep this layout as a scenario", help="Compare it with others, and save it."
    ):
        workspace.keep(draft.project.free_name("By hand"), result)
        st.toast("Kept. It is on the Compare page.")


def _reset(workspace: Workspace, start: Draft) -> None:
    workspace.change(start)
    workspace.message = ""


def _cost_line(result: Result) -> str:
    line = f"This layout: {number(result.cost)} {result.problem.settings.cost_unit}"
    if result.saving is None or not result.moves:
        return line + (", as today" if result.saving is not None else "")
    amount = abs(result.saving)
    change = f"{result.problem.settings.distance(amount)} ({percent(amount, result.current_cost or 0)})"
    return f"{line}, {change} {'less' if result.saving >= 0 else 'more'} than today"


def _act(workspace: Workspace, pinning: bool, action: dict[str, Any]) -> None:
    draft, facility, location = workspace.draft, action["facility"], action["location"]
    assert draft is not None
    try:
        facility = draft.problem.facility_names.spelling(facility)
        if location is None:
            changed, workspace.message = (
                draft.with_problem(draft.problem.unpin(facility)),
                f"{facility} is no longer pinned.",
            )
        else:
            changed = drops.dropped(draft, facility, draft.problem.location_names.spelling(location), pinning)
            workspace.message = f"{facility} is {'pinned to' if pinning else 'now in'} {location}."
        workspace.change(changed)
    except LayoutError as error:
        workspace.message = _REFUSED + "\n".join(error.messages)
