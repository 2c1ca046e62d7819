"""The Data page's first half: opening a workbook or a sample."""

import streamlit as st

from layoutopt.files.reading import Reading
from layoutopt.files.samples import SAMPLES, Sample, open_sample, template_bytes
from layoutopt.files.tables.roles import UNUSED, possible_roles
from layoutopt.ui.state.workspace import Upload, Workspace
from layoutopt.ui.widgets import complain, plain, save_button, sources_of

TABLE_TYPES = ["xlsx", "xlsm", "xls", "ods", "csv", "tsv", "txt"]
_MOST_ROLES_SHOWN = 30


def uploader(workspace: Workspace) -> None:
    # A new key empties the control once its files are the project, so that the next upload stands alone.
    key = f"files {workspace.edition}"

    def offer() -> None:
        files = st.session_state[key]
        if files:
            workspace.offer(Upload(Reading(sources_of(files))))
        else:
            workspace.waiting = None

    st.file_uploader(
        "Your flows and distances: one workbook, or several files",
        [*TABLE_TYPES, "dat"],
        accept_multiple_files=True,
        key=key,
        on_change=offer,
        help="Flows are trips between clinics or machines. For distances, coordinates or corridors also do.",
    )
    st.download_button(
        "Download a template",
        template_bytes,
        "layoutopt template.xlsx",
        on_click="ignore",
        help="A small workbook to type over.",
    )


def samples(workspace: Workspace) -> None:
    def offer(sample: Sample) -> None:
        workspace.offer(Upload(open_sample(sample)))

    for column, sample in zip(st.columns(len(SAMPLES), border=True), SAMPLES, strict=True):
        column.button(sample.title, on_click=offer, args=(sample,), help="Open this sample.", width="stretch")
        column.caption(sample.about)


def waiting_upload(workspace: Workspace) -> None:
    """Why the last upload is not the project yet, and what the planner can do about it."""
    upload = workspace.waiting
    if upload is None:
        return

    def dismiss() -> None:
        workspace.waiting = None

    if upload.errors:
        complain(
            "These files cannot be opened yet." + " The open project is unchanged." * bool(workspace.draft),
            upload.errors,
        )
        if upload.reading.tables:
            with st.expander(
                "Tables found, and their roles", expanded=any("Data page" in error for error in upload.errors)
            ):
                role_choices(workspace, upload)
        st.button("Dismiss", on_click=dismiss, help="Hide these messages.")
        return
    _ask_before_replacing(workspace)


@st.dialog("Replace the open project?", dismissible=False)
def _ask_before_replacing(workspace: Workspace) -> None:
    st.write("It has unsaved changes or a running search.")
    with st.container(horizontal=True):
        if st.button("Keep it open", type="primary", help="Leave everything as it is."):
            workspace.waiting = None
        if workspace.draft:
            save_button(workspace, workspace.draft.project, key="save first")
        if st.button("Replace it", help="Close the open project. What is not saved is lost."):
            workspace.accept()
    if workspace.waiting is None:
        st.rerun()


def role_choices(workspace: Workspace, upload: Upload) -> None:
    tables, roles = upload.reading.tables, upload.reading.roles(upload.chosen)
    with st.form(f"roles {upload.serial}", border=False):
        chosen, columns = {}, st.columns(2)
        for k, (table, role) in enumerate(list(zip(tables, roles, strict=True))[:_MOST_ROLES_SHOWN]):
            options = [*possible_roles(table), UNUSED]
            chosen[table.where] = columns[k % 2].selectbox(
                plain(table.where),
                options,
                options.index(role),
                key=f"role {upload.serial} {k}",
                help="What this table holds.",
            )
        if st.form_submit_button("Read with these roles", help="Read the same files again."):
            workspace.offer(Upload(upload.reading, chosen))
            st.rerun()
