from functools import partial

import streamlit as st

from layoutopt.ui import methods
from layoutopt.ui.shell import enter
from layoutopt.ui.widgets import complain, stop_button, while_running

workspace = enter()
job = workspace.study

running = job is not None and job.running
study = job.outcome if job and not running and job.outcome and job.outcome.outcomes else None

st.subheader("Compare and tune the solvers", anchor=False)
settings, answer = st.columns([2, 3], gap="medium")
with settings:
    methods.setup(workspace, running)
with answer:
    if job and running:
        stop_button(job, "End the study, and show the runs that are finished.")
        while_running(workspace, job, partial(methods.watch, job))
    elif job and job.errors:
        complain("The study could not run.", job.errors)
    elif study:
        methods.ranking(study)
    else:
        st.caption(
            "For researchers. A planner needs nothing here: the recommended solver is the one that measures best. "
            "A study ranks the methods, and says whether their differences are more than chance."
        )
if study:
    methods.details(study)
