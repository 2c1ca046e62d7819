import streamlit as st

from layoutopt.ui.compare import results, scenarios
from layoutopt.ui.shell import enter, next_step, require_project

workspace = enter()
project = require_project(workspace).project

if not project.scenarios:
    st.info("The search is still running." if workspace.searching else "There is no new layout to compare yet.")
    next_step("optimise", "Watch the search" if workspace.searching else "Search for one")
    st.stop()

with st.container(horizontal=True, vertical_alignment="bottom"):
    scenario = scenarios.choose(workspace, project)
    result = scenario.result(project.problem)
    if result:
        st.space("stretch")
        results.exports(workspace, project, result)
scenarios.warn_if_stale(project, scenario, result)
if result:
    results.headline(result)
    results.plans(result)
    results.details(workspace, result)
scenarios.manage(workspace, project, scenario)
