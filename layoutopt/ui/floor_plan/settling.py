"""The Floor plan page: holding on to the layout shown, in part as pins, or whole as today's."""

import streamlit as st

from layoutopt.model.errors import LayoutError
from layoutopt.model.rules import Rule
from layoutopt.model.words import listed
from layoutopt.ui.state.draft import Draft
from layoutopt.ui.state.workspace import Workspace
from layoutopt.ui.widgets import complain


def buttons(workspace: Workspace, draft: Draft) -> None:
    """Only for a layout that is not today's."""
    problem = draft.problem
    if draft.layout == problem.current_rooms:
        return
    with st.popover("Pin in place", help="Hold on to a part of this layout. The next search arranges the rest."):
        names = st.multiselect(
            f"{problem.settings.facility.capitalize()}s to pin where they are now",
            [name for name, rooms in draft.layout.items() if set(problem.pinned_rooms.get(name, ())) != set(rooms)],
            key=f"pin in place {workspace.edition} {len(problem.rules)}",
            help="Type a part of a name to find it.",
        )
        if st.button("Pin them", disabled=not names, help="Undo takes all of these pins back."):
            try:
                workspace.change(pinned_in_place(draft, names))
            except LayoutError as error:
                complain("They were not pinned.", error.messages)
            else:
                workspace.news = f"Pinned in place: {listed(names, most=5)}."
                st.rerun()
    st.button(
        "Make this today's layout",
        on_click=workspace.make_today,
        args=(draft.layout,),
        help="If this is how things stand now. Savings and moves are then counted from it.",
    )


def pinned_in_place(draft: Draft, names: list[str]) -> Draft:
    others = [rule for rule in draft.problem.rules if rule.kind != "pin" or rule.facility not in names]
    pins = [Rule("pin", name, draft.layout[name]) for name in names]
    return draft.with_checked(draft.problem.changed(rules=[*others, *pins]))
