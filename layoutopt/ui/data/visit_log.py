"""The Data page's way from a visit log, or routes, to flows."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from layoutopt.analysis.listing import Listing
from layoutopt.files.formats.disk import Source
from layoutopt.files.logs.columns import Log, read_log
from layoutopt.files.logs.dates import AmbiguousDatesError
from layoutopt.files.logs.visits import Edits, Trips, Visits, visits_in_log, visits_in_routes
from layoutopt.files.reading import Reading
from layoutopt.files.workbook.writing import workbook_bytes
from layoutopt.model.errors import LayoutError
from layoutopt.ui.data.upload import TABLE_TYPES
from layoutopt.ui.state.workspace import Upload, Workspace
from layoutopt.ui.widgets import complain, lines, show_listing, sources_of

_COLUMNS = {
    "case": "The column that is the same for all stops of one visit or job.",
    "place": "The column with the clinic or machine.",
    "time": "The column that puts the stops in order.",
}
_DATE_ORDERS = {"Day first (31/12)": True, "Month first (12/31)": False}


@dataclass
class _Opened:
    """Kept in the browser's session only, and only while its file is in the uploader."""

    file_id: str
    content: Log | Visits
    counted: dict[tuple[Any, ...], Visits] = field(default_factory=dict)


def count_trips(workspace: Workspace) -> None:
    file = st.file_uploader(
        "A visit log (case, place, time), or routes with volumes (Entrance > Echo > Pharmacy, 120)",
        TABLE_TYPES,
        key=f"log {workspace.origin.serial if workspace.origin else 0}",
        help="Only the counts of trips are kept. No case identifier reaches the project or a report.",
    )
    if file is None:
        st.session_state.pop("log", None)
        return
    try:
        if getattr(st.session_state.get("log"), "file_id", None) != file.file_id:
            source = sources_of([file])[0]
            st.session_state["log"] = _Opened(file.file_id, visits_in_routes(source) or read_log(source))
        if visits := _confirmed(st.session_state["log"]):
            _use(workspace, _edited(visits))
    except LayoutError as error:
        complain("The trips cannot be counted yet.", error.messages)


def _confirmed(opened: _Opened) -> Visits | None:
    log = opened.content
    if isinstance(log, Visits):
        return log
    chosen = []
    for column, (what, meaning) in zip(st.columns(3), _COLUMNS.items(), strict=True):
        guess = log.guess(what)
        chosen.append(
            column.selectbox(what.title(), log.columns, log.columns.index(guess) if guess else None, help=meaning)
        )
    if None in chosen:
        st.info("Choose the three columns.")
        return None

    each_day = st.checkbox(
        "A new visit starts each day",
        help="For a log that names patients and not visits: the way home and back is no trip.",
    )

    def count(day_first: bool | None) -> Visits:
        if (key := (*chosen, day_first, each_day)) not in opened.counted:
            opened.counted = {key: visits_in_log(log, chosen[0], chosen[1], chosen[2], day_first, each_day)}
        return opened.counted[key]

    try:
        return count(None)
    except AmbiguousDatesError:
        order = st.radio(
            "These dates can be read in two ways. Which comes first?",
            _DATE_ORDERS,
            None,
            help="03/04 is 3 April, or 4 March.",
        )
        return count(_DATE_ORDERS[order]) if order else None


def _edited(visits: Visits) -> Trips:
    left, right = st.columns([3, 2])
    places = left.data_editor(
        pd.DataFrame({"Place": list(visits.places), "Count as": "", "Drop": False}),
        hide_index=True,
        disabled=["Place"],
        height=250,
        column_config={
            "Count as": st.column_config.TextColumn(
                help="Type another name to rename this place, or merge it into another."
            ),
            "Drop": st.column_config.CheckboxColumn(help="Leave out the stops at this place."),
        },
    ).fillna({"Count as": "", "Drop": False})
    start, end = (
        right.selectbox(
            label,
            visits.places,
            None,
            accept_new_options=True,
            placeholder="As recorded",
            help="Pick a place, or type a new one.",
        )
        for label in ("Every visit starts at", "Every visit ends at")
    )
    months = right.number_input(
        "Months covered", 0.001, value=None, placeholder="From the dates", help="Counts are divided by this."
    )
    merge = {
        place: into.strip() for place, into in zip(places["Place"], places["Count as"], strict=True) if into.strip()
    }
    return visits.trips(Edits(merge, tuple(places["Place"][places["Drop"].astype(bool)]), start, end), months)


def _use(workspace: Workspace, trips: Trips) -> None:
    lines([trips.summary, *trips.notes])
    with st.expander("The trips"):
        show_listing(Listing(["From", "To", "Trips per month"], [list(trip) for trip in trips.rows]))
    building = st.file_uploader(
        "The building: distances, coordinates or corridors"
        + ". Leave it empty to use the open project's" * bool(workspace.draft),
        TABLE_TYPES,
        accept_multiple_files=True,
        help="Any flows in these files are replaced by the counted trips.",
    )
    with st.container(horizontal=True):
        if st.button(
            "Use these flows",
            type="primary",
            disabled=not (building or workspace.draft),
            help="Open the building with these flows.",
        ):
            sources = sources_of(building)
            if not sources and workspace.draft:
                sources = [Source("The open project", workbook_bytes(workspace.draft.project))]
            flows = trips.as_source()
            workspace.offer(Upload(Reading([flows, *sources], trips.notes), {flows.name: "Flows"}))
            st.rerun()
        st.download_button(
            "Download the flows",
            trips.as_workbook,
            "flows.xlsx",
            on_click="ignore",
            help="The counted trips as a workbook.",
        )
