import streamlit as st

from layoutopt.ui.data import recent, review, upload
from layoutopt.ui.shell import enter, next_step
from layoutopt.ui.widgets import plain, save_button

workspace = enter()
draft = workspace.draft

st.header(
    plain(draft.problem.settings.title) if draft else "layoutopt: find the layout with the least walking", anchor=False
)
if draft:
    review.overview(draft.problem)
    with st.container(horizontal=True):
        next_step("optimise", "Optimise")
        next_step("floor_plan", "Pins and rules first", primary=False)
        save_button(workspace, draft.project)
    review.details(workspace, draft)
    st.subheader("Open another project", anchor=False)
else:
    st.write(
        "Say how many trips go between your clinics or machines, and how far apart the rooms are. "
        "Your data stays on this machine."
    )

upload.waiting_upload(workspace)
recent.recent_projects(workspace)
upload.uploader(workspace)
st.markdown("**Or try a sample**")
upload.samples(workspace)
