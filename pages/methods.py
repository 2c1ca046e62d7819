from functools import partial

import streamlit as st

from layoutopt.ui import methods
from layoutopt.ui.shell import enter
from layoutopt.ui.widgets import complain, stop_button, while_running

workspace = enter()
job = workspace.study

st.header("Compare and tune the solvers", anchor=False)
st.caption("For researchers. A planner needs nothing here: the default solver is the one that measures best.")
running = job is not None and job.running
methods.setup(workspace, running)
if job and running:
    stop_button(job, "End the study, and show the runs that are finished.")
    while_running(workspace, job, partial(methods.watch, job))
elif job and job.errors:
    complain("The study could not run.", job.errors)
elif job and job.outcome and job.outcome.outcomes:
    methods.results(job.outcome)
