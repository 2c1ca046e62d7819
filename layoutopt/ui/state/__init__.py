"""What the server keeps for each planner. It knows no Streamlit."""
