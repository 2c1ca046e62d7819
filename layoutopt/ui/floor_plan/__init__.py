"""The Floor plan page."""
