import streamlit as st

from layoutopt.ui.drawing.editor import editor
from layoutopt.ui.shell import enter, next_step

workspace = enter()

if drawing := workspace.drawing:
    editor(workspace, drawing)
else:
    st.info("No drawing is open.")
    next_step("data", "Upload an IFC model, a DXF plan, a PDF or a picture")
