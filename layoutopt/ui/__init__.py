"""The app: all that knows Streamlit, and the state that it keeps for each planner."""
