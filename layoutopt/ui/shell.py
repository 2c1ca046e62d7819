"""What surrounds every page: the navigation, and finding the planner's workspace again."""

import time
from contextvars import ContextVar

import streamlit as st

from layoutopt.paths import APP_FOLDER
from layoutopt.ui.state.draft import Draft
from layoutopt.ui.state.registry import Registry
from layoutopt.ui.state.workspace import Workspace

PAGES = {"data": "Data", "floor_plan": "Floor plan", "optimise": "Optimise", "compare": "Compare", "methods": "Methods"}

_TOKEN = "project"
_COOKIE = "layoutopt"
_STYLE = """<style>
[data-testid="stMainBlockContainer"] { padding: 4.2rem 2.2rem 3rem; }
[data-testid="stMetricValue"] { font-size: 1.6rem; }
[data-testid="stText"] { overflow-wrap: anywhere; }
@media (max-width: 1000px) { .st-key-wide-plans [data-testid="stColumn"] { min-width: 100%; } }
.st-key-cookie { display: none; }
</style>"""
_navigating = ContextVar("navigating", default=False)


@st.cache_resource(show_spinner=False)
def registry() -> Registry:
    return Registry().keep_sweeping()


def page(name: str) -> st.Page:
    return st.Page(APP_FOLDER / "pages" / f"{name}.py", title=PAGES[name], url_path=name, default=name == "data")


def navigate() -> None:
    st.set_page_config(page_title="layoutopt", layout="wide")
    chosen = st.navigation([page(name) for name in PAGES], position="top")
    st.html(_STYLE)
    flag = _navigating.set(True)
    try:
        chosen.run()
    finally:
        _navigating.reset(flag)


def enter() -> Workspace:
    """Every page starts here."""
    if not _navigating.get():  # with a pages/ folder, a cold deep link runs the page without app.py
        navigate()
        st.stop()
    offered = (st.session_state.get(_TOKEN), st.query_params.get(_TOKEN), st.context.cookies.get(_COOKIE))
    token = next((token for token in offered if isinstance(token, str) and registry().find(token)), None)
    if token is None:
        token = registry().create()
        if any(offered[:2]):
            st.toast("That project is no longer on the server. Open its saved workbook to go on.")
    st.session_state[_TOKEN] = token
    if st.query_params.get(_TOKEN) != token:
        st.query_params[_TOKEN] = token
    with st.container(key="cookie"):  # for a link that comes without the token
        st.html(
            f'<script>document.cookie = "{_COOKIE}={token}; path=/; SameSite=Strict"</script>',
            unsafe_allow_javascript=True,
        )
    workspace = registry().find(token)
    assert workspace is not None
    workspace.last_seen = time.monotonic()
    return workspace


def require_project(workspace: Workspace) -> Draft:
    if workspace.draft is None:
        st.info("No project is open yet.")
        next_step("data", "Upload a workbook or pick a sample")
        st.stop()
    return workspace.draft


def next_step(name: str, label: str, primary: bool = True) -> None:
    if st.button(
        label,
        type="primary" if primary else "secondary",
        help=f"Go to the {PAGES[name]} page.",
        key=f"to {name}: {label}",
    ):
        st.switch_page(page(name))
